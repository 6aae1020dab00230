import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod

from ekijoka.mesh_codes import parse_mesh_code
from maps.zoning import mesh

EARTH = Geod(ellps="GRS80")


@given(st.floats(24, 45), st.floats(123, 146))
@settings(derandomize=True)
def test_a_cell_lies_in_the_mesh_that_its_code_names(lat, lon):
    keys = mesh.key_at(np.array([lat]), np.array([lon]))
    code = str(mesh.codes(keys)[0])
    (middle_lat,), (middle_lon,) = mesh.centres(keys)
    assert code[:4] == f"{int(middle_lat * 1.5)}{int(middle_lon) - 100}"  # JIS X 0410
    assert shapely.box(*parse_mesh_code(code[:10]).bounds).buffer(1e-9).contains(mesh.boxes(keys)[0])
    area_m2, _ = EARTH.geometry_area_perimeter(mesh.boxes(keys)[0])
    assert mesh.areas_ha(keys)[0] == pytest.approx(abs(area_m2) / 1e4, 1e-4)
