import pytest

from boreholes.logs.model import Sample, SoilValues
from tests.boreholes.readers.lab_files import AT_2_M, SANDY, delivery, samples
from tests.support.samples import boring_xml, lab_list, lab_sheet, read, read_paths, zipped
from tests.support.shared_data import outside


def test_a_list_and_its_sheets_make_one_sample():
    grains = {
        "粒径加積曲線_ふるい通過百分率75": 20.3,
        "粒径加積曲線_粘土分": 5.2,
        "粒径加積曲線_粒径50": 0.21,
        "粒径加積曲線_粒径10": -1,
    }
    result = delivery(
        STB0002=lab_list("BRG0002", "B-2", SANDY | {"塑性指数": -1, "湿潤密度": ""}),
        **{
            "BRG0002/TS001001": lab_sheet("粒度", "BRG0002", "Ｂ－２", 2.0, **grains),
            "BRG0002/TS001002": lab_sheet("湿潤密度", "BRG0002", "B-2", 2.0, 湿潤密度=9, 平均値ρt=1.85),
            "BRG0002/TS002001": lab_sheet("細粒分含有率", "BRG0002", "B-2", 5.0, 細粒分含有率=61),
            "BRG0002/TS002002": lab_sheet("液性限界塑性限界", "BRG0002", "B-2", 5.0, 塑性指数=18.5),
        },
    )
    assert result.problems == []
    assert samples(result) == [
        (),
        (Sample(2.15, SoilValues(18.13, fc=20.3, clay=5.2, d50=0.21)), Sample(5.15, SoilValues(fc=61, ip=18.5))),
    ]


def test_where_folder_and_name_disagree_the_name_counts():
    result = delivery(STB0001=lab_list("BRG0001", "B-2", SANDY))
    assert list(map(len, samples(result))) == [0, 1]
    assert "point at different borings" in result.warnings[0]
    assert list(map(len, samples(delivery(STB0001=lab_list("BRG0001", "No.1", SANDY))))) == [1, 0]


def test_where_list_and_sheet_disagree_the_lower_counts():
    result = delivery(
        STB0001=lab_list("BRG0001", "B-1", AT_2_M | {"塑性指数": 12}),
        TS001001=lab_sheet("液性限界塑性限界", "BRG0001", "B-1", 2.0, 塑性指数=42),
    )
    assert samples(result)[0][0].values.ip == 12
    assert "both 12 and 42" in result.warnings[0]


def test_results_never_cross_from_one_job_to_another():
    files = {f"{job}/BORING/DATA/BED0001.XML": boring_xml() for job in "ab"}
    result = read("d.zip", zipped(files | {"b/BORING/TEST/STB0001.XML": lab_list("BRG0001", "B-1", SANDY)}))
    assert list(map(len, samples(result))) == [0, 1]


def test_a_cut_off_lab_file_and_one_without_its_boring_are_errors():
    result = delivery(STB0001=lab_list("BRG0001", "B-1", SANDY)[:-20], STB0002=b"")
    assert (len(result.logs), len(result.errors)) == (2, 2)
    assert "cannot go in alone" in read("STB0001.XML", lab_list("BRG0001", "B-1", SANDY)).error


@pytest.mark.whole_city
def test_a_real_delivery_whose_folders_are_misnumbered():
    result = read_paths(outside("data/fukui-deliveries.zip"))
    job = {reading.log.name: reading.log for reading in result.readings if "/18000230651402202/" in reading.source}
    # Its lab folders BRG0006 and BRG0007 call themselves BRG0007 and BRG0008. Counted from the file names.
    assert [len(job[name].samples) for name in ("BNo.6", "BNo.8", "BNo.R8")] == [5, 12, 16]
