from tests.support.samples import read


def test_a_unit_in_the_cell_after_the_water_level_counts():
    def with_water(cells):
        return read("s.csv", f"緯度,35\n経度,137\n地下水位,{cells}\n貫入深さ,Wsw,Nsw\n0.25,1,8\n0.5,1,8\n".encode())

    assert [with_water(cells).log.water_m for cells in ("80,cm", "0.8,m", "0.8,(GL-m)")] == [0.8] * 3
    assert "T.P." in with_water("7.5,(T.P.)").error
