"""Small cities, and ways of asking about them, that several of the maps app's test files share."""

import math

import pyogrio
import pyogrio.raw
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from scipy.stats import truncnorm
from shapely import Point, box

from boreholes.models import Borehole
from jobs import runner
from jobs.models import Job
from maps.models import Edition
from maps.services import editions
from tests.support import workflow
from tests.support.samples import geojson, table_csv

# Rows for table_csv: the name, latitude, longitude, N value, and depth in metres.
LOOSE = ("loose", 35.0, 137.0, 2, 20)
DENSE = ("dense", 35.003, 137.0, 40, 10)
SHORT = ("short", 35.1, 137.0, 40, 3)

# A city that is C in the south, A in the middle, and C by PL10 in the north.
_DENSE_ROW = [(f"dense {n}", 35.01, 136.996 + n / 1000, 40, 20) for n in range(9)]
STRIP_BORINGS = table_csv(LOOSE, *_DENSE_ROW, ("short", 35.02, 137.0, 2, 10))
STRIP_CITY = box(136.99, 34.99, 137.01, 35.03)

SETTLEMENT_BORINGS = """name,lat,lon,water_m,bottom_m,soil,depth_m,n
loose,35.001,137.001,1,5,砂,3,5
,,,,8,砂岩,,
thin,35.001,137.004,4,5,砂,4.5,5
,,,,8,砂岩,,
shallow,35.001,137.007,1,5,砂,3,5
,,,,10,粘土,9,5
short,35.001,137.010,1,3,粘土,2,5
""".encode()
SETTLEMENT_SOURCES = (
    b"name,kind,mw,lat,lon,depth_km,annual_rate\n=under,interface,7,35.001,137.001,30,0.02\nbad,x,7,35,137,9,1\n"
)

HOUSE = {"width_m": 8, "length_m": 8, "load": 10, "foundation_height_m": 0.3, "estimate": "cautious"}


def risk(client, lat, lon=137.0):
    return client.get("/api/v1/risk/", {"lat": lat, "lon": lon}).json()


def points_tile(client, edition, at="10/901/405"):
    return client.get(f"/tiles/{edition.main_layer.key}/points/{at}.json")


def risk_fields(client, lon, *names):
    reply = client.get("/api/v1/risk/", {"lat": 35, "lon": lon}).json()
    return [reply[name] for name in names]


def read_gis_layer(path, name):
    about, _, shapes, values = pyogrio.raw.read(path, layer=name)
    return about, shapely.from_wkb(shapes), dict(zip(about["fields"], map(list, values), strict=True))


def publish_strip_city():
    """Return the published layer."""
    workflow.upload({"t.csv": STRIP_BORINGS})
    workflow.city_layer("boundary", geojson(STRIP_CITY))
    workflow.city_layer("landforms", geojson((STRIP_CITY, {"地形": "旧河道"})))
    return workflow.publish().main_layer


def publish_town():
    """Return an edition with a public borehole, a hidden one, a district and two towns."""
    city = box(136.98, 34.98, 137.02, 35.02)
    workflow.upload({"t.csv": table_csv(("山田邸", 35.0, 137.0, 2, 20), ("hidden", 35.001, 137.0, 2, 20))})
    Borehole.objects.filter(name="hidden").update(is_public=False)
    workflow.city_layer("boundary", geojson(city))
    workflow.city_layer("landforms", geojson((city, {"地形": "旧河道"})))
    workflow.city_layer("districts", geojson((box(136.995, 34.995, 137.005, 35.005), {"名称": "<b>本町&"})))
    workflow.city_layer(
        "towns", geojson((Point(137.0005, 35), {"名称": "本町一丁目"}), (Point(137.01, 35), {"名称": "本町二丁目"}))
    )
    return workflow.publish()


def upload_borings_and_sources(admin):
    """Return the page that shows the sources."""
    workflow.upload({"b.csv": SETTLEMENT_BORINGS})
    return admin.post(
        "/staff/engineering/sources/", {"files": SimpleUploadedFile("s.csv", SETTLEMENT_SOURCES)}, follow=True
    )


def publish_settlement_maps(admin, **asked):
    admin.post("/staff/editions/generate/", {"method": "jra2017-pl", "with_hazard": "on", "mesh_m": 250} | asked)
    runner.run_to_end(Job.objects.first())
    edition = Edition.objects.first()
    editions.record_pl10_review(edition, None, "alike", "an expert", "fit")
    editions.publish(edition, None)
    return edition


def chance_of_any_settlement(avs30):
    """That `loose` settles at all in 30 years: its FL is 0.688 at 196 gal, and so 2 at 67.4 gal."""
    median = 3.5 + 0.0043 * 30 + 0.01 + 0.61 - math.log10(30 + 0.0055 * 10**3.5) - 0.09
    sigmas = (math.log10(67.42 * 1.4 / (400 / avs30) ** 0.47) - median) / 0.27
    return 1 - math.exp(-0.02 * 30 * truncnorm.sf(sigmas, -3, 3))
