"""Reading a ground model."""

import pytest

from ekijoka.problems import InputError, ProblemReport
from evaluation.site_response.csv_tables import model_csv
from evaluation.site_response.ground_model import read_layers
from maps.demo.motion_records import GROUND


def test_a_model_comes_back_from_its_file():
    assert read_layers(model_csv(GROUND), ProblemReport("m")) == GROUND.layers
    (layer,) = read_layers("層厚,Vs,密度 (kN/m3),φ\n2,150,17.658,30".encode("cp932"), ProblemReport("m"))
    assert (layer.density, layer.phi_deg) == (pytest.approx(1.8), 30)
    with pytest.raises(InputError, match="impossible"):
        read_layers(b"thickness_m,vs,density\n2,150,18", ProblemReport("m"))
