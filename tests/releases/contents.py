"""Run by `ekijoka manage shell`, on a database of its own.

After a release that changes what is stored, add its fixture. Never change or remove an earlier one:

    ekijoka manage --data NEW migrate
    ekijoka manage --data NEW shell -v0 -c "from tests.releases.contents import *; build(); show()" > VERSION.json
    ekijoka backup --data NEW VERSION.zip
"""

import hashlib
import json

from django.contrib.auth.models import User
from django.test import Client

from boreholes.models import Borehole, Change, Original
from evaluation.models import GroundModel, Recording, ResponseRun, SavedScenario, SourceSet
from evaluation.services import earthquake_sources
from maps.models import CityFeature, Layer
from maps.services.edition_cache import get_cells
from tests.support import town
from tests.support.crawling import crawl


def build():
    town.build("架空町")


def show():
    """Prints what must come through every upgrade."""
    risk = Client(SERVER_NAME="localhost").get("/api/v1/risk/?lat=35.001&lon=137.001").json()
    found = {
        "risk": [risk[name] for name in ("level", "basis", "method", "edition", "rank", "tendency")],
        "layers": [
            [each.edition_id, str(each.key), each.scenario.pga_gal, each.counts, each.areas_ha, each.zones.count()]
            for each in Layer.objects.all()
        ],
        "cells": [hashlib.sha256(get_cells(each.key).level.tobytes()).hexdigest() for each in Layer.objects.all()],
        "boreholes": [
            [
                each.name,
                each.is_public,
                [test.n for test in each.log.tests],
                [s.adjustment and s.adjustment.ch for s in each.log.strata],
            ]
            for each in Borehole.objects.all()
        ],
        "originals": sorted(hashlib.sha256(each.content).hexdigest() for each in Original.objects.all()),
        "features": sorted([each.name, each.shape.bounds] for each in CityFeature.objects.all()),
        "changes": Change.objects.count(),
        "scenarios": [each.scenario.name.ja for each in SavedScenario.objects.all()],
        "sources": [
            source.name for each in SourceSet.objects.all() for source in earthquake_sources.load_sources(each.digest)
        ],
        "records": [round(each.channels[0].peak, 3) for each in Recording.objects.all()],
        "models": [each.ground.depth_m for each in GroundModel.objects.all()],
        "runs": [round(each.peak_gal[0], 3) for run in ResponseRun.objects.all() for each in run.study.outcomes],
    }
    print(json.dumps(found, ensure_ascii=False))


def open_every_page():
    admin = Client(SERVER_NAME="localhost")
    admin.force_login(User.objects.get(username=town.CLERK), "django.contrib.auth.backends.ModelBackend")
    assert len(crawl(admin, "/staff/")) > 60
