"""The two regions whose real borings the zones are fitted to and validated on. docs/zones.md lists the files."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.real_data import read_borings
from boreholes.logs.model import Log
from boreholes.logs.neighbours import Collar, find_neighbours_water
from boreholes.readers import repeats
from evaluation.engine.doubts import find_doubts
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from maps.city import gis_files, landforms
from maps.city.features import guess_options, read_features
from maps.city.landform_areas import stack_landforms
from maps.city.layer_content import Feature
from maps.city.layer_kinds import LayerKind
from maps.zoning import mesh
from maps.zoning.elevation import Elevation
from maps.zoning.sites import LocatedVerdict
from maps.zoning.study_area import PopulatedArea, StudyArea

RANGE_M = 1000


class RegionFiles(NamedTuple):
    """The names of a region's files in the data folder."""

    borings: list[str]
    boundary: str
    landforms: str
    districts: str | None = None


FUKUI = RegionFiles(
    borings=["fukui-deliveries.zip", "fukui-archive.zip"],
    boundary="fukui-boundary.geojson",
    landforms="fukui-landforms.geojson",
    districts="fukui-districts.geojson",
)
REINAN = RegionFiles(
    borings=["reinan-archive.zip"], boundary="reinan-boundaries.geojson", landforms="reinan-landforms.geojson"
)


class TerrainData(StrEnum):
    """What a city has loaded of its terrain."""

    NONE = "no terrain"
    LANDFORMS = "landforms"
    ELEVATION = "elevation"
    BOTH = "both"


class Region(NamedTuple):
    """A region's judged boreholes, and its layers."""

    boreholes: list[LocatedVerdict]
    area: StudyArea  # with the collars' heights for its elevation

    def area_with(self, terrain: TerrainData) -> StudyArea:
        """Return the region's layers, without the terrain that is not asked for."""
        area = self.area
        if terrain in (TerrainData.NONE, TerrainData.LANDFORMS):
            area = replace(area, elevation=None)
        if terrain in (TerrainData.NONE, TerrainData.ELEVATION):
            area = replace(area, landforms=())
        return area


def load_region(folder: Path, files: RegionFiles, scenario: Scenario) -> Region:
    """Read a region's files and judge its boreholes."""
    readings, _problems = repeats.drop_repeats(read_borings([str(folder / name) for name in files.borings]))
    boreholes = judge([reading.log for reading in readings], scenario)
    (boundary,) = _read_layer(folder / files.boundary, LayerKind.BOUNDARY)
    natural = _read_layer(folder / files.landforms, LayerKind.LANDFORMS)
    districts = []
    if files.districts:
        for district in _read_layer(folder / files.districts, LayerKind.DISTRICTS):
            districts.append(PopulatedArea(district.shape, district.population or 0))
    area = StudyArea(
        boundary=boundary.shape,
        elevation=_elevation_from_collars(boreholes),
        landforms=stack_landforms(natural, [], landforms.class_table({})),
        districts=districts,
    )
    return Region(boreholes, area)


def judge(logs: list[Log], scenario: Scenario) -> list[LocatedVerdict]:
    """Return the logs as zoning takes them, with their doubts."""
    verdicts = judge_logs(logs, scenario)
    levels_m = find_neighbours_water([Collar.from_log(log) for log in logs])
    all_doubts = find_doubts(logs, verdicts, scenario, neighbours_water_m=levels_m)
    boreholes = []
    for log, verdict, doubts in zip(logs, verdicts, all_doubts, strict=True):
        boreholes.append(LocatedVerdict(log.lat, log.lon, verdict, log.elevation_m, doubted=bool(doubts)))
    return boreholes


def _read_layer(path: Path, kind: LayerKind) -> list[Feature]:
    (table,) = gis_files.read_tables(path.name, path.read_bytes())
    return read_features(table, kind, guess_options(table, kind)).features


def _elevation_from_collars(boreholes: list[LocatedVerdict]) -> Elevation:
    """Return the median collar height of each cell that holds a borehole, in place of an elevation model."""
    rows = [(borehole.lat, borehole.lon, borehole.collar_m) for borehole in boreholes if borehole.collar_m is not None]
    lat, lon, collar_m = np.array(rows).T
    keys_of_collars = mesh.key_at(lat, lon)
    keys = mesh.unique_keys(keys_of_collars)
    return Elevation(keys, np.array([np.median(collar_m[keys_of_collars == key]) for key in keys]))
