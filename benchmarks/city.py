"""Generated boreholes put straight into the database, as an import leaves them before they are judged."""

import io
import json
import math

from django.db import connection, transaction
from shapely import box

from benchmarks import generated
from boreholes.models import Original, SourceFile, Upload
from boreholes.readers.reading import Reading
from boreholes.services import deduplicate
from ekijoka.text import NO_TEXT
from jobs.models import Job
from maps.city.layer_kinds import LayerKind
from maps.services import city_layers

_BATCH_SIZE = 2000


def side_km(boreholes: int) -> float:
    """Return the side of a square city that has two and a half cells for each borehole, in km."""
    return 25.6 * math.sqrt(boreholes / 100_000)


@transaction.atomic
def add_boreholes(count: int, city_side_km: float, seed: int) -> None:
    """Store so many generated boreholes, as one upload."""
    job = Job.objects.create(kind="upload", state=Job.State.DONE)
    upload = Upload.objects.create(job=job, title="generated")
    original, _created = Original.objects.get_or_create(sha256="generated")
    file = SourceFile.objects.create(upload=upload, path="generated", named=True, original=original)
    readings = [Reading("generated", NO_TEXT, log, [], file.pk) for log in generated.logs(count, city_side_km, seed)]
    for start in range(0, count, _BATCH_SIZE):
        deduplicate.merge(upload, readings[start : start + _BATCH_SIZE])


def build(boreholes: int) -> None:
    """Store a square city's boundary and its boreholes."""
    half_height = side_km(boreholes) / 2 / generated.KM_A_DEGREE_LAT
    half_width = side_km(boreholes) / 2 / generated.KM_A_DEGREE_LON
    boundary = box(
        generated.CENTRE_LON - half_width,
        generated.CENTRE_LAT - half_height,
        generated.CENTRE_LON + half_width,
        generated.CENTRE_LAT + half_height,
    )
    content = json.dumps({"type": "Feature", "properties": {}, "geometry": boundary.__geo_interface__})
    city_layers.receive(LayerKind.BOUNDARY, "city.geojson", io.BytesIO(content.encode()), None)
    add_boreholes(boreholes, side_km(boreholes), seed=1)
    with connection.cursor() as cursor:  # as autovacuum would have, before anyone pressed the button
        cursor.execute("VACUUM ANALYZE")
