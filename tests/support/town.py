"""A small town that has one of everything that is stored, with `name` wherever a user can type one."""

import csv
import io

from django.contrib.auth.models import User
from msgspec.structs import replace
from shapely import Point, box

from boreholes.logs.model import Adjustment
from boreholes.logs.soil_classes import SoilClass
from boreholes.models import Borehole
from boreholes.services import soils
from config.accounts.roles import Role, set_role
from ekijoka.text import Text
from evaluation.engine.scenario import Scenario
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.models import GroundModel
from evaluation.services import calc_sheets, corrections, earthquake_sources, motion_records, scenarios, site_response
from evaluation.site_response import input_motion
from evaluation.site_response.results import Analysis, Study
from jobs import runner
from maps.demo.motion_records import GROUND, invent_motion
from maps.models import CityProfile, HazardMaps
from tests.support import workflow
from tests.support.elevation import level_dem, load_elevation
from tests.support.samples import boring_xml, geojson, knet

AREA = box(136.998, 34.998, 137.008, 35.004)
HIDDEN, CLERK = "hidden-boring", "clerk-yamada"


def _table(*rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def build(name):
    """Returns its admin."""
    set_role(user := User.objects.create_user(CLERK), Role.ADMIN)
    CityProfile(1, name[:30], name[:40], name, name, name).save()
    heads = ["name", "lat", "lon", "water_m", "bottom_m", "soil", "depth_m", "n"]
    rows = [
        [name, 35.001, 137.001, 1, 6, f"{name}砂", 2, 4],
        ["", "", "", "", 9, "砂岩", 5, 6],
        [HIDDEN, 35.001234, 137.004321, 1, 6, "粘土", 2, 8],
        ["", "", "", "", 9, "砂岩", 5, 9],
    ]
    xml = boring_xml("XML", lat=("35", "00", "09"), lon=("137", "00", "22"))
    workflow.upload({f"{name.replace('/', '')}.csv": _table(heads, *rows), "b.xml": xml})
    first, hidden = Borehole.objects.exclude(name="XML")
    corrections.set_status(hidden, user, None, False)
    top, *others = first.log.strata
    corrections.correct(
        first, replace(first.log, strata=(replace(top, adjustment=Adjustment(name, ch=1.1)), *others)), user
    )
    soils.map_name(name, SoilClass.CLAY, user)
    workflow.city_layer("boundary", geojson(AREA))
    workflow.city_layer("districts", geojson((AREA, {"name": name, "population": 10, "households": 4})))
    workflow.city_layer("towns", geojson((Point(137.001, 35.001), {"name": name})))
    workflow.city_layer("landforms", geojson((AREA, {"landform": "旧河道"})))
    load_elevation({f"{name.replace('/', '')}.xml": level_dem(3), f"{name.replace('/', '')}.txt": name.encode()})
    source = [name, "crustal", 7, 35, 137.1, 10, 0.01]
    table = _table(["name", "kind", "mw", "lat", "lon", "depth_km", "annual_rate"], source)
    earthquake_sources.import_files([(name, table)], UpperMagnitudes(), user)
    saved = scenarios.save(Scenario(pga_gal=300, name=Text(name, name)), user).scenario
    workflow.publish(
        note=name, others=[saved], hazard=HazardMaps(earthquake_sources.standard_question(), 250, public=True)
    )
    workflow.generate(note="a draft")
    runner.run_to_end(calc_sheets.start([first.pk], saved, "pdf", "ja", user))

    recording, _ = motion_records.import_files([("m.NS", knet(invent_motion(1, 60, 1000)[400:700]))], name, name, user)
    ground = replace(GROUND, layers=(replace(GROUND.layers[0], name=name), *GROUND.layers[1:3]))
    model = GroundModel.objects.create(name=name, ground_json=ground.to_json(), borehole=first, by=user)
    study = Study(
        name,
        ground,
        input_motion.shaking_from_record(name, motion_records.build_array(recording.channels)),
        tuple(Analysis)[1:],
    )
    runner.run_to_end(site_response.start(study, model, user, False).job)
    return user
