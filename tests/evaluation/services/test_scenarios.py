from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import Scenario
from evaluation.services import scenarios
from maps.residents import lookup
from tests.support import workflow
from tests.support.samples import table_csv


def test_a_cell_goes_by_the_acceleration_of_its_own_mesh(stranger):
    # In the corner of its mesh, with no value to the south and 700 gal to the west.
    workflow.upload({"t.csv": table_csv(*((f"B{k}", 35.0005 + k / 1e4, 137.013, 12, 20) for k in range(4)))})
    mesh, _ = read_pga_mesh(b"mesh,pga\n52374001,100\n52374000,700\n")
    scenarios.store_mesh(mesh, "m.csv", b"")
    layer = workflow.publish(others=[Scenario(pga_mesh=mesh.digest())]).layers.last()
    cells = [lookup.answer_at(layer, *at).cell for at in ((35.0005, 137.0135), (35.0005, 137.012), (34.9995, 137.013))]
    assert [cell and cell.level for cell in cells] == ["A", "C", None]
