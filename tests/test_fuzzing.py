"""Damaged files of every other kind than borings: each is read to finite values, or refused with a reason."""

import io
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Point, box

from ekijoka.problems import InputError, ProblemReport
from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.reading import distances_km, read_sources
from evaluation.reports.motion_records import record_report
from evaluation.site_response.csv_tables import model_csv
from evaluation.site_response.ground_model import Ground, read_layers
from evaluation.site_response.records import read_channels
from evaluation.site_response.transfer import transfer
from evaluation.site_response.vertical_array import VerticalArray
from maps.city import gis_files, jshis
from maps.city.features import ReadOptions, read_features
from maps.city.layer_kinds import ColumnRole, LayerKind
from maps.demo.earthquake_sources import build_source_table
from maps.demo.motion_records import GROUND, invent_motion
from tests.evaluation.hazard.jshis.samples import JSHIS
from tests.support.damage import ROUNDS, damaged
from tests.support.samples import geojson, knet, zipped

AREA = box(137, 35, 137.02, 35.01)
ARRAY = "t_s,acc_gal_0m,acc_gal_9m,u_kpa_5m\n" + "".join(
    f"{at / 100},{at % 7 - 3},{at % 3 - 1},{at}\n" for at in range(40)
)


def earthquakes(name, content):
    found, problems = read_sources(
        [*((other, JSHIS[other].encode()) for other in JSHIS if name in JSHIS and other != name), (name, content)],
        UpperMagnitudes(7),
    )
    assert found or problems
    return [*distances_km(found, 35, 137), *(each.occurrence.probability(30) for each in found)] if found else []


def record(name, content):
    channels = read_channels(content, ProblemReport(name))
    record_report(name, VerticalArray.from_channels(channels), "en")
    return [each.peak for each in channels]


def model(name, content):
    (ground := Ground(read_layers(content, ProblemReport(name)), 1)).check()
    return transfer(ground)


def accelerations(name, content):
    return read_pga_mesh(content)[0].pga_gal


def city_layer(name, content):
    kind = LayerKind(name.partition(".")[0])
    found = [
        read_features(table, kind, ReadOptions({role: role.guess(table.columns) for role in ColumnRole}, 6668))
        for table in gis_files.read_tables(name, content)
    ]
    return [each.shape.bounds for layer in found for each in layer.features]


def landforms(name, content):
    return [each.shape.bounds for each in jshis.read_features_within(io.BytesIO(content), AREA)]


SOUND = {
    "sources.csv": (earthquakes, b"\n".join(build_source_table()[1].split(b"\n")[:7])),
    "sources.zip": (earthquakes, zipped({name: text.encode() for name, text in JSHIS.items()})),
    **{name: (earthquakes, text.encode()) for name, text in JSHIS.items()},
    "m.NS": (record, knet(invent_motion(1, 50, 100))),
    "array.csv": (record, ARRAY.encode()),
    "model.csv": (model, model_csv(GROUND)),
    "mesh.csv": (accelerations, b"mesh,pga_gal\n5237400011,300\n5237400012,410.5\n"),
    "districts.geojson": (city_layer, geojson((AREA, {"name": "a", "population": 10}))),
    "towns.geojson": (city_layer, geojson((Point(137, 35), {"name": "a"}))),
    "towns.csv": (city_layer, b"name,lat,lon\na,35,137\nb,35.001,137.001\n"),
    "Z-V4.csv": (landforms, b"# CODE, JCODE, AVS, ARV\n5237400011, 15, 900.0, 1.0\n5237400012, 10, 200.0, 1.5\n"),
}


@pytest.mark.parametrize("name", SOUND)
def test_the_undamaged_file_is_read(name):
    read, content = SOUND[name]
    assert len(read(name, content))


@pytest.mark.parametrize("name", SOUND)
@settings(max_examples=40 * ROUNDS)
@given(data=st.data())
def test_damaged_bytes(name, data):
    read, content = SOUND[name]
    with suppress(InputError):
        assert np.isfinite(read(name, damaged(data, content))).all()
