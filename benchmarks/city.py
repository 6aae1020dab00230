"""Generated boreholes put straight into the database, as an import leaves them but not yet judged."""

import io
import json

from django.db import connection, transaction
from shapely import box

from benchmarks import generated
from boreholes.models import Original, SourceFile, Upload
from boreholes.readers.reading import Reading
from boreholes.services import deduplicate
from ekijoka.text import NO_TEXT
from jobs.models import Job
from maps.city.layer_kinds import Kind
from maps.services import city_layers


def side_km(boreholes: int) -> float:
    """Of a square with two and a half cells for each."""
    return float(25.6 * (boreholes / 100_000) ** 0.5)


@transaction.atomic
def add_boreholes(count: int, side: float, seed: int) -> None:
    upload = Upload.objects.create(job=Job.objects.create(kind="upload", state=Job.State.DONE), title="generated")
    original = Original.objects.get_or_create(sha256="generated")[0]
    file = SourceFile.objects.create(upload=upload, path="generated", named=True, original=original)
    logs = generated.logs(count, side, seed)
    for start in range(0, count, 2000):
        deduplicate.merge(
            upload, [Reading("generated", NO_TEXT, log, [], file.pk) for log in logs[start : start + 2000]]
        )


def build(count: int) -> None:
    (lat, lon), half = generated.CENTRE, side_km(count) / 2
    area = box(lon - half / 90.4, lat - half / 111, lon + half / 90.4, lat + half / 111)
    content = json.dumps({"type": "Feature", "properties": {}, "geometry": area.__geo_interface__})
    city_layers.receive(Kind.BOUNDARY, "city.geojson", io.BytesIO(content.encode()), None)
    add_boreholes(count, 2 * half, seed=1)
    with connection.cursor() as cursor:  # as autovacuum would have, before anyone pressed the button
        cursor.execute("VACUUM ANALYZE")
