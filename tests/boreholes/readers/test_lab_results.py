import pytest

from boreholes.logs.model import Sample, SoilValues
from tests.support.samples import boring_xml, lab_list, lab_sheet, read, read_paths, record, zipped
from tests.support.shared_data import outside

AT_2_M = {"上端深度": 2.0, "下端深度": 2.3}
SANDY = AT_2_M | {"礫分": 0, "砂分": 80, "シルト分": 15, "粘土分": 5}


def delivery(**lab_files):
    borings = {f"job/BORING/DATA/BED000{i}.XML": boring_xml(f"B-{i}", lat=("34", str(i), "0")) for i in (1, 2)}
    return read(
        "d.zip", zipped(borings | {f"job/BORING/TEST/{name}.XML": content for name, content in lab_files.items()})
    )


def samples(found):
    return [log.samples for log in found.logs]


def test_a_list_and_its_sheets_make_one_sample():
    grains = {"粒径加積曲線_ふるい通過百分率75": 20.3, "粒径加積曲線_粘土分": 5.2, "粒径加積曲線_粒径50": 0.21,
              "粒径加積曲線_粒径10": -1}  # fmt: skip
    found = delivery(
        STB0002=lab_list("BRG0002", "B-2", SANDY | {"塑性指数": -1, "湿潤密度": ""}),
        **{
            "BRG0002/TS001001": lab_sheet("粒度", "BRG0002", "Ｂ－２", 2.0, **grains),
            "BRG0002/TS001002": lab_sheet("湿潤密度", "BRG0002", "B-2", 2.0, 湿潤密度=9, 平均値ρt=1.85),
            "BRG0002/TS002001": lab_sheet("細粒分含有率", "BRG0002", "B-2", 5.0, 細粒分含有率=61),
            "BRG0002/TS002002": lab_sheet("液性限界塑性限界", "BRG0002", "B-2", 5.0, 塑性指数=18.5),
        },
    )
    assert found.problems == []
    assert samples(found) == [
        (),
        (Sample(2.15, SoilValues(18.13, fc=20.3, clay=5.2, d50=0.21)), Sample(5.15, SoilValues(fc=61, ip=18.5))),
    ]


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"砂分": 70, "シルト分": 30, "粘土分": ""}, SoilValues(fc=30)),  # and not "no clay"
        ({"砂分": 70, "シルト分": 30, "粘土分": -1}, SoilValues(fc=30)),
        ({"礫分": 60.5, "砂分": 30, "シルト分": "", "粘土分": ""}, SoilValues(fc=9.5)),
        ({"シルト分": 20, "粘土分": 5}, SoilValues(fc=25, clay=5)),
        ({"塑性指数": "NP", "D50": 0.3, "D10": 0}, SoilValues(ip=0, d50=0.3)),
    ],
)
def test_a_list_alone(stated, expected):
    assert samples(delivery(STB0001=lab_list("BRG0001", "B-1", AT_2_M | stated)))[0] == (Sample(2.15, expected),)


def test_a_limits_test_that_found_no_limit_is_non_plastic():
    found = delivery(TS001001=lab_sheet("液性限界塑性限界", "BRG0001", "B-1", 2.0, 塑性指数=-1))
    assert samples(found)[0] == (Sample(2.15, SoilValues(ip=0)),)


def test_a_2_10_list_tells_of_every_boring():
    rows = [{"フォルダ名": f"BRG000{i}", "地点名": f"B-{i}", **AT_2_M, "塑性指数": i} for i in (1, 2)]
    assert [found[0].values.ip for found in samples(delivery(STLIST=lab_list("", "", *rows)))] == [1, 2]


@pytest.mark.parametrize(
    ("lab", "said"),
    [
        (lab_list("BRG0001", "B-1", SANDY | {"砂分": 8}), "line 2, 試験情報: The fractions add up to 28 %"),
        (lab_list("BRG0001", "B-1", AT_2_M | {"湿潤密度": 18.5}), "181.3 is impossible"),
        (lab_list("BRG0001", "B-1", AT_2_M | {"塑性指数": "高"}), '"高" is not a number'),
        (lab_list("BRG0001", "B-1", SANDY | {"上端深度": ""}), "上端深度: The value is blank"),
        (lab_list("BRG0001", "B-1", SANDY | {"上端深度": 30, "下端深度": 31}), "does not lie within the log"),
        (lab_list("BRG0003", "B-3", SANDY), "belong to no boring"),
        (lab_list("SIT0001", "S-1", SANDY), "belong to no boring"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_used_is_reported(lab, said):
    found = delivery(STB0001=lab)
    assert samples(found) == [(), ()]
    (warning,) = found.warnings
    assert said in warning


def test_where_folder_and_name_disagree_the_name_counts():
    found = delivery(STB0001=lab_list("BRG0001", "B-2", SANDY))
    assert list(map(len, samples(found))) == [0, 1]
    assert "point at different borings" in found.warnings[0]
    assert list(map(len, samples(delivery(STB0001=lab_list("BRG0001", "No.1", SANDY))))) == [1, 0]


def test_where_list_and_sheet_disagree_the_lower_counts():
    found = delivery(
        STB0001=lab_list("BRG0001", "B-1", AT_2_M | {"塑性指数": 12}),
        TS001001=lab_sheet("液性限界塑性限界", "BRG0001", "B-1", 2.0, 塑性指数=42),
    )
    assert samples(found)[0][0].values.ip == 12
    assert "both 12 and 42" in found.warnings[0]


def test_results_never_cross_from_one_job_to_another():
    files = {f"{job}/BORING/DATA/BED0001.XML": boring_xml() for job in "ab"}
    found = read("d.zip", zipped(files | {"b/BORING/TEST/STB0001.XML": lab_list("BRG0001", "B-1", SANDY)}))
    assert list(map(len, samples(found))) == [0, 1]


def test_a_cut_off_lab_file_and_one_without_its_boring_are_errors():
    found = delivery(STB0001=lab_list("BRG0001", "B-1", SANDY)[:-20], STB0002=b"")
    assert (len(found.logs), len(found.errors)) == (2, 2)
    assert "cannot go in alone" in read("STB0001.XML", lab_list("BRG0001", "B-1", SANDY)).error


def test_samples_within_a_1_10_boring():
    stated = {"粒度_礫": 0, "粒度_砂": 40, "粒度_シルト": 45, "粒度_粘土": 15, "塑性指数": 9, "湿潤密度": 1.8}
    core = record("土質試験結果", **AT_2_M, **stated) + record(
        "土質試験結果", 上端深度=4, 下端深度=5, **stated | {"粒度_砂": 4}
    )
    found = read("b.xml", boring_xml(version="1.10", core=core))
    assert found.log.samples == (Sample(2.15, SoilValues(17.64, 60, 15, 9)), Sample(4.5, SoilValues(17.64, ip=9)))
    assert "add up to 64 %" in found.warnings[0]


def test_a_real_delivery_whose_folders_are_misnumbered():
    found = read_paths(outside("data/fukui-deliveries.zip"))
    job = {each.log.name: each.log for each in found.readings if "/18000230651402202/" in each.source}
    # Its lab folders BRG0006 and BRG0007 call themselves BRG0007 and BRG0008. Counted from the file names.
    assert [len(job[name].samples) for name in ("BNo.6", "BNo.8", "BNo.R8")] == [5, 12, 16]
