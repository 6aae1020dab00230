from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import Scenario
from evaluation.services import scenarios
from maps.residents import lookup
from tests.support import workflow
from tests.support.samples import table_csv


def test_a_cell_goes_by_the_acceleration_of_its_own_mesh(stranger):
    # In the corner of its mesh, with no value to the south and 700 gal to the west.
    boreholes = [(f"B{k}", 35.0005 + k / 1e4, 137.013, 12, 20) for k in range(4)]
    workflow.upload({"t.csv": table_csv(*boreholes)})
    mesh, _ = read_pga_mesh(b"mesh,pga\n52374001,100\n52374000,700\n")
    scenarios.store_mesh(mesh, "m.csv", b"")
    layer = workflow.publish(others=[Scenario(pga_mesh=mesh.digest())]).layers.last()
    inside = (35.0005, 137.0135)
    west = (35.0005, 137.012)
    south = (34.9995, 137.013)
    cells = [lookup.answer_at(layer, lat, lon).cell for lat, lon in (inside, west, south)]
    assert [cell.level if cell else None for cell in cells] == ["A", "C", None]
