import pytest
from msgspec.structs import replace

from ekijoka.problems import InputError
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.helpers import SAND, log_of
from tests.support.samples import workbook

MESHES = "メッシュコード,震度,地表最大加速度(gal)\n52374000,6,300\n5237400011,6,490\n52374001,0,-9999\n"


@pytest.mark.parametrize(
    "content",
    [
        MESHES.encode("cp932"),
        MESHES.replace(",", "\t").encode("utf-16"),
        b"title\nmesh;PGA (m/s2)\n5237-40-00;3\n5237400011;4.9\n52374001;\n",
        workbook(
            {"notes": [["made up"]], "mesh": [["pga", "code"], [300, 52374000], [490, 5237400011], [0, 52374001]]}
        ),
    ],
    ids=["cp932", "tabs", "metres", "xlsx"],
)
def test_pga_by_mesh(content):
    mesh, blank = read_pga_mesh(content)
    places = (35.001, 137.001), (35.005, 137.01), (35.001, 137.02)  # 5237-40-00 starts at 35° N, 137° E
    logs = [replace(log_of(*SAND), lat=lat, lon=lon) for lat, lon in places]
    fine, coarse, outside = judge_logs(logs, Scenario(pga_mesh=mesh.digest()), mesh=mesh)
    assert (fine.kh, coarse.kh, blank) == (pytest.approx(0.5), pytest.approx(300 / 980), 1)
    assert (outside.rank, outside.h1_m, outside.notes, outside.critical_is) == (None, None, (Note.NO_PGA,), "unknown")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mesh,pga\n523740,300\n", 'row 2, mesh: "523740" is not a mesh code'),
        ("mesh,pga\n5.24E+09,300\n", "not a mesh code"),
        ("mesh,pga\n52374000,3.2\n", "If the unit is not gal"),
        ("mesh,pga\n52374000,9999\n", "row 2, pga: A value of 9999 is impossible"),
        ("mesh,pga\n52374000,abc\n", "not a number"),
        ("mesh,pga\n52374000,300\n52374000,310\n", "row 3: Mesh 52374000 has two"),
        ("mesh,pga,加速度\n52374000,300,310\n", "Two columns hold"),
        ("mesh,pga (kine)\n52374000,300\n", "units that are read"),
        ("mesh,pga\n52374000,1,300\n", "more columns"),
        ("mesh,震度\n52374000,6\n", "these columns: pga_gal"),
    ],
)
def test_a_doubtful_mesh_is_refused(text, message):
    with pytest.raises(InputError) as refused:
        read_pga_mesh(text.encode())
    assert message in refused.value.to_problem("m.csv").one_line.en
