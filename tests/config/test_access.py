"""Every route, as a stranger, as staff and as an admin."""

import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from shapely import box

from boreholes.models import Borehole
from ekijoka.text import Text
from evaluation.engine.scenario import Scenario
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.models import GroundModel
from evaluation.services import calc_sheets, earthquake_sources, motion_records, scenarios, site_response
from evaluation.site_response.results import Study
from jobs import runner
from maps.demo.earthquake_sources import build_source_table
from maps.demo.motion_records import GROUND, invent_motion
from maps.models import PrintedFile, StaticSite
from maps.static_site import job
from tests.support import workflow
from tests.support.elevation import level_dem, load_elevation
from tests.support.samples import boring_xml, geojson, knet

ANYONE, SIGNED_IN, STAFF, ADMIN = range(4)
# By route: what its arguments point at, and who may use each method.
ROUTES = {
    "map": (None, {"get": ANYONE}),
    "frame": ("layer", {"get": ANYONE}),
    "points": ("tile", {"get": ANYONE}),
    "open_data": (None, {"get": ANYONE}),
    "download": ("download", {"get": ANYONE}),
    "towns": ("layer", {"get": ANYONE}),
    "overlay": ("overlay", {"get": ANYONE}),
    "png": ("png", {"get": ANYONE}),
    "published_png": ("published_png", {"get": ANYONE}),
    "answer": (None, {"get": ANYONE}),
    "town_list": (None, {"get": ANYONE}),
    "learn": (None, {"get": ANYONE}),
    "about": (None, {"get": ANYONE}),
    "house": (None, {"get": ANYONE, "post": ANYONE}),
    "sounding_example": (None, {"get": ANYONE}),
    "printed": (None, {"get": ANYONE}),
    "atlas": (None, {"get": ANYONE}),
    "edition_prints": ("edition", {"get": STAFF, "post": ADMIN}),
    "print_make": ("edition", {"post": ADMIN}),
    "print_base_map": ("edition", {"post": ADMIN}),
    "print_download": ("printed_file", {"get": STAFF}),
    "api:house": (None, {"post": ANYONE}),
    "site_settings": (None, {"get": ADMIN, "post": ADMIN}),
    "site_lesson": ("lesson", {"get": ADMIN, "post": ADMIN}),
    "site_export": (None, {"post": ADMIN}),
    "site_download": (None, {"get": ADMIN}),
    "healthz": (None, {"get": ANYONE}),
    "login": (None, {"get": ANYONE}),
    "api:risk": (None, {"get": ANYONE}),
    "api:schema": (None, {"get": ANYONE}),
    "logout": (None, {"post": SIGNED_IN}),
    "own_account": (None, {"get": SIGNED_IN, "post": SIGNED_IN}),
    "own_token": (None, {"post": SIGNED_IN}),
    "staff": (None, {"get": STAFF}),
    "uploads": (None, {"get": STAFF, "post": STAFF}),
    "upload": ("upload", {"get": STAFF}),
    "boreholes": (None, {"get": STAFF}),
    "borehole": ("borehole", {"get": STAFF}),
    "upload_withdraw": ("other_upload", {"get": STAFF, "post": STAFF}),
    "reread": (None, {"get": STAFF}),
    "reread_dismiss": (None, {"post": STAFF}),
    "table_template": (None, {"get": STAFF}),
    "original": ("file", {"get": STAFF}),
    "borehole_correct": ("borehole", {"get": STAFF, "post": STAFF}),
    "borehole_revert": ("borehole", {"post": STAFF}),
    "borehole_status": ("borehole", {"post": STAFF}),
    "borehole_accept": ("borehole", {"post": STAFF}),
    "borehole_frame": ("borehole", {"get": STAFF}),
    "borehole_adjust": ("stratum", {"get": STAFF, "post": STAFF}),
    "borehole_sheet": ("borehole", {"get": STAFF}),
    "borehole_published": ("borehole", {"get": STAFF}),
    "borehole_sheets_order": (None, {"post": STAFF}),
    "borehole_sheets": ("sheet_job", {"get": STAFF}),
    "borehole_sheets_file": ("sheet_file", {"get": STAFF}),
    "edition_sheet": ("edition_borehole", {"get": STAFF}),
    "engineering": (None, {"get": STAFF}),
    "engineering_frame": (None, {"get": STAFF}),
    "engineering_points": ("xyz", {"get": STAFF}),
    "comparison": (None, {"get": STAFF, "post": STAFF}),
    "sensitivity": (None, {"get": STAFF}),
    "volcanic": (None, {"get": STAFF}),
    "section": (None, {"get": STAFF}),
    "surveys": (None, {"get": STAFF, "post": STAFF}),
    "scenarios": (None, {"get": STAFF}),
    "scenario_new": (None, {"get": ADMIN, "post": ADMIN}),
    "scenario": ("scenario", {"get": ADMIN, "post": ADMIN}),
    "scenario_delete": ("scenario", {"post": ADMIN}),
    "api:savedscenario-list": (None, {"get": STAFF, "post": ADMIN}),
    "api:savedscenario-detail": ("other_scenario", {"get": STAFF, "put": ADMIN, "delete": ADMIN}),
    "api:savedscenario-meshes": (None, {"post": ADMIN}),
    "sources": (None, {"get": STAFF, "post": ADMIN}),
    "source_example": (None, {"get": STAFF}),
    "source_set": ("sources", {"get": STAFF}),
    "source_shapes": ("sources", {"get": STAFF}),
    "source_originals": ("sources", {"get": STAFF}),
    "source_use": ("sources", {"post": ADMIN}),
    "api:borehole-hazard": ("borehole", {"get": STAFF}),
    "records": (None, {"get": STAFF, "post": STAFF}),
    "record": ("record", {"get": STAFF, "post": STAFF}),
    "record_trend": ("record", {"get": STAFF}),
    "record_originals": ("record", {"get": STAFF}),
    "record_delete": ("record", {"post": STAFF}),
    "borehole_model": ("borehole", {"post": STAFF}),
    "ground_models": (None, {"get": STAFF, "post": STAFF}),
    "ground_model": ("model", {"get": STAFF, "post": STAFF}),
    "ground_edit": ("model", {"get": STAFF, "post": STAFF}),
    "response_run": ("run", {"get": STAFF, "post": STAFF}),
    "response_adopt": ("run", {"post": ADMIN}),
    "review": (None, {"get": STAFF}),
    "changes": (None, {"get": STAFF}),
    "soils": (None, {"get": STAFF, "post": ADMIN}),
    "soil_book": (None, {"get": STAFF}),
    "soil_name": (None, {"post": STAFF}),
    "soil_defaults": ("soil", {"get": ADMIN, "post": ADMIN}),
    "job_progress": ("job", {"get": STAFF}),
    "job_retry": ("job", {"post": ADMIN}),  # an edition's job
    "editions": (None, {"get": STAFF}),
    "edition": ("edition", {"get": STAFF}),
    "preview": ("edition", {"get": STAFF}),
    "edition_compare": ("edition", {"get": STAFF}),
    "edition_priorities": ("edition", {"get": STAFF}),
    "edition_pl10": ("edition", {"get": STAFF, "post": ADMIN}),
    "difference_png": ("difference", {"get": STAFF}),
    "city": (None, {"get": STAFF}),
    "city_receive": (None, {"post": STAFF}),
    "city_retire": (None, {"post": STAFF}),
    "city_layer": ("city_layer", {"get": STAFF, "post": STAFF}),
    "city_original": ("city_layer", {"get": STAFF}),
    "city_classes": (None, {"get": STAFF, "post": ADMIN}),
    "elevation": ("elevation", {"get": STAFF}),
    "elevation_load": (None, {"post": STAFF}),
    "elevation_retire": (None, {"post": STAFF}),
    "regenerate": ("edition", {"post": ADMIN}),
    "generate": (None, {"post": ADMIN}),
    "publish": ("edition", {"post": ADMIN}),
    "remove_demo": (None, {"get": ADMIN, "post": ADMIN}),
    "accounts": (None, {"get": ADMIN, "post": ADMIN}),
    "account": ("user", {"get": ADMIN, "post": ADMIN}),
    "api:upload-list": (None, {"get": STAFF, "post": STAFF}),
    "api:upload-detail": ("other_upload", {"get": STAFF, "delete": STAFF}),
    "api:sourcefile-detail": ("file", {"get": STAFF}),
    "api:change-list": (None, {"get": STAFF}),
    "api:soilname-list": (None, {"get": STAFF, "post": STAFF}),
    "api:soildefault-list": (None, {"get": STAFF}),
    "api:soildefault-table": (None, {"get": STAFF, "put": ADMIN}),
    "api:soildefault-detail": ("soil", {"patch": ADMIN}),
    "api:upload-problems": ("upload", {"get": STAFF}),
    "api:upload-records": ("upload", {"get": STAFF}),
    "api:borehole-list": (None, {"get": STAFF}),
    "api:borehole-detail": ("borehole", {"get": STAFF, "patch": STAFF}),
    "api:job-list": (None, {"get": STAFF}),
    "api:job-detail": ("job", {"get": STAFF}),
    "api:edition-list": (None, {"get": STAFF, "post": ADMIN}),
    "api:edition-detail": ("edition", {"get": STAFF}),
    "api:edition-pl10-review": ("edition", {"post": ADMIN}),
    "api:edition-publish": ("edition", {"post": ADMIN}),
}


def route_names(resolver, prefix=""):
    for entry in resolver.url_patterns:
        if isinstance(entry, URLResolver):
            yield from route_names(entry, f"{entry.namespace}:" if entry.namespace else prefix)
        else:
            yield f"{prefix}{entry.name}"


def test_every_route_is_classified():
    assert set(route_names(get_resolver())) == ROUTES.keys()


@pytest.fixture(scope="module")
def arguments(module_db):
    upload = workflow.upload({"b.xml": boring_xml()})
    edition = workflow.publish()
    key = edition.main_layer.key
    StaticSite.objects.filter(job=job.start(None)).update(edition_number=edition.pk, content=b"zip")
    PrintedFile.objects.update(content=b"pdf", size=3, is_draft=False)
    borehole = Borehole.objects.get().pk
    sheets = calc_sheets.start([borehole], Scenario(), "pdf", "en", None)
    runner.run_to_end(sheets)
    model = GroundModel.objects.create(name="m", ground_json=GROUND.to_json())
    return {
        None: [],
        "record": [motion_records.import_files([("m.NS", knet(invent_motion(1, 50, 200)))], "", "site", None)[0].pk],
        "model": [model.pk],
        "run": [site_response.start(Study("m", GROUND, None, ()), model, None, False).pk],
        "sources": [earthquake_sources.import_files([build_source_table()], UpperMagnitudes(), None)[0].pk],
        "xyz": [5, 28, 12],
        "stratum": [borehole, 1],
        "edition_borehole": [edition.pk, borehole],
        "sheet_job": [sheets.pk],
        "sheet_file": [sheets.sheet_files.get().pk],
        "scenario": [scenarios.save(Scenario(name=Text("一", "one")), None).pk],
        "other_scenario": [scenarios.save(Scenario(name=Text("二", "two")), None).pk],
        "layer": [key],
        "tile": [key, 5, 28, 12],
        "overlay": [key, "shelters"],
        "png": [key, "risk", 5, 28, 12],
        "published_png": ["risk", 5, 28, 12],
        "difference": [key, key, 5, 28, 12],
        "download": [key, "mesh.csv"],
        "city_layer": [workflow.city_layer("boundary", geojson(box(137, 34, 138, 35))).pk],
        "elevation": [load_elevation({"dem.xml": level_dem(3)}).pk],
        "upload": [upload.pk],
        "other_upload": [workflow.upload({"again.xml": boring_xml()}).pk],
        "file": [upload.files.get().pk],
        "soil": ["clay"],
        "lesson": ["how"],
        "printed_file": [PrintedFile.objects.first().pk],
        "borehole": [borehole],
        "job": [edition.job_id],
        "edition": [edition.pk],
        "user": [User.objects.create_user("somebody").pk],
    }


@pytest.mark.parametrize("standing", [ANYONE, SIGNED_IN, STAFF, ADMIN])
def test_who_reaches_what(standing, arguments, staff, admin):
    User.objects.create_user("no-group")
    for name, (subject, methods) in ROUTES.items():
        for method, needed in methods.items():
            client = Client()
            if standing:
                user = User.objects.get(username=["no-group", "staff", "admin"][standing - 1])
                client.force_login(user, "django.contrib.auth.backends.ModelBackend")
            response = getattr(client, method)(reverse(name, args=arguments[subject]))
            refused = response.status_code in (401, 403) or "/login/" in response.get("Location", "")
            assert refused == (standing < needed), (name, method, response.status_code)
            assert response.status_code not in (404, 405), (name, method)


def test_an_admin_adds_an_account_and_disables_it(admin, stranger):
    password = "plum-river-lantern"
    admin.post("/staff/accounts/", {"username": "clerk", "password1": password, "password2": password, "role": "staff"})
    assert stranger.post("/staff/login/", {"username": "clerk", "password": password}).url == "/staff/"
    token = re.search(r'id="token">(\w+)', stranger.post("/staff/account/token/").text)[1]
    program = Client(headers={"Authorization": f"Token {token}"})
    assert program.get("/api/v1/boreholes/").status_code == 200
    assert program.post("/api/v1/editions/").status_code == 403

    admin.post(f"/staff/accounts/{User.objects.get(username='clerk').pk}/", {"role": "staff"})
    assert program.get("/api/v1/boreholes/").status_code == 401
    assert "/login/" in stranger.get("/staff/").url


def test_an_admin_cannot_take_away_their_own_role(admin):
    admin.post(f"/staff/accounts/{User.objects.get(username='admin').pk}/", {"role": "staff"})
    assert admin.get("/staff/accounts/").status_code == 200


def test_guessing_a_password_is_cut_short(staff_user, stranger):
    for _ in range(10):
        stranger.post("/staff/login/", {"username": "staff", "password": "wrong"})
    assert stranger.post("/staff/login/", {"username": "staff", "password": "staff-password"}).status_code == 429
