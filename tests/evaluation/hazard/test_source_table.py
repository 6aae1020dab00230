"""Reading our own table of sources."""

import pytest

from tests.evaluation.hazard.helpers import read
from tests.support.samples import workbook

HEAD = "name,kind,mw,lat,lon,depth_km,annual_rate,mean_interval_yr,elapsed_yr,alpha,length_km,group\n"


def test_the_table_in_japanese_and_as_a_workbook():
    rows = [
        ["名称", "種類", "Mw", "緯度", "経度", "深さ (m)", "年発生頻度", "備考"],
        ["点", "プレート内", "７．０", 35, 137, 40_000, 1e-3, "x"],
    ]
    sources, problems = read({"s.xlsx": workbook({"震源": rows})})
    assert (sources["点"].kind, sources["点"].patterns[0].patches[0].depth_km) == ("intraslab", 40)
    assert problems == ["warning: s.xlsx: These columns were not read: 備考"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,inland?,7,35,137,10,0.001", "row 3, kind"),
        ("x,crustal,-7,35,137,10,0.001", "row 3, mw"),
        ("x,crustal,7,137,35,10,0.001", "row 3, lat"),
        ("x,crustal,7,35,13.7,10,0.001", "row 3, lon"),
        ("x,crustal,7,35,137,500,0.001", "row 3, depth_km"),
        ("x,crustal,7,35,137,10,0.00", "row 3, annual_rate"),
        ("x,crustal,7,35,137,10", "either annual_rate"),
        ("x,crustal,7,35,137,10,0.001,1000,500,0.24", "either annual_rate"),
        ("x,crustal,7,35,137,10,,1000", "elapsed_yr"),
        ("x,crustal,7,35,137,10,0.001,,,,30", "width_km"),
        ("a,crustal,7,35,137,10,0.001,,,,,x\nb,crustal,7,35,137,10,0.002,,,,,x", "share one kind and one occurrence"),
    ],
)
def test_a_row_that_cannot_be_used_is_named(row, message):
    sources, (problem,) = read({"s.csv": f"{HEAD}sound,crustal,7,35,137,10,0.001\n{row}\n"})
    assert list(sources) == ["sound"]
    assert message in problem
    assert 'The source "x" cannot be used' in problem
