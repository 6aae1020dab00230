"""Starting to load the city's elevation, putting it in use, and taking it out of use.

The workers' side is in `elevation_job`.
"""

from collections.abc import Sequence

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from boreholes.logs.differences import Difference
from boreholes.logs.neighbours import Collar, Oddity
from boreholes.services import change_log, review, uploads
from boreholes.services.uploads import IncomingFile
from ekijoka.problems import InputError
from ekijoka.text import NO_TEXT, Text, untranslated
from jobs import locks, runner
from jobs.locks import Lock
from jobs.models import Job
from maps.city.dem import heights, tiles
from maps.city.dem.collars import find_collars_off_terrain
from maps.city.dem.heights import HeightTable
from maps.models import ElevationLayer, ElevationPiece
from maps.services import city_layers

FILES_JOB_KIND = "elevation_files"
TILES_JOB_KIND = "elevation_tiles"

_ELEVATION_CHANGED = Text("標高データの変更", "Elevation changed")
_ELEVATION = Text("標高", "Elevation")


def in_use(is_demo: bool = False) -> ElevationLayer | None:
    """Return the elevation that the next edition will use, or None if there is none."""
    return ElevationLayer.objects.filter(state=ElevationLayer.State.IN_USE, is_demo=is_demo).defer("cells").first()


def compare_collars(collars: Sequence[Collar]) -> list[Oddity]:
    """Return the collars that lie far from the city's elevation that is in use."""
    layer = in_use()
    if layer is None:
        return []
    return find_collars_off_terrain(collars, layer.elevation)


@transaction.atomic
def start_reading(files: Sequence[IncomingFile], user: User | None, is_addition: bool = False) -> ElevationLayer:
    """Store uploaded files, and start the job that reads them. Raise InputError if there are none, or too many."""
    uploads.check_limits(files)
    manifest = [[file.path, file.size] for file in files]
    job = Job.objects.create(kind=FILES_JOB_KIND, created_by=user, settings={"manifest": manifest})
    layer = ElevationLayer.objects.create(
        origin=ElevationLayer.Origin.FILES, job=job, title=uploads.make_title(files), is_addition=is_addition
    )
    for content in uploads.split_into_chunks(files):
        layer.pieces.create(kind=ElevationPiece.Kind.CHUNK, content=content)
    runner.start(job)
    return layer


@transaction.atomic
def start_fetching(user: User | None) -> ElevationLayer:
    """Start the job that fetches the city's elevation tiles, or raise InputError.

    The tiles reach as far beyond the boundary as a borehole may lie and still count. While one fetch is under way, its
    layer is returned and no other is started.
    """
    if not settings.ELEVATION_TILE_URL:
        raise InputError(
            "標高タイルの取得は、設定で無効になっています。", "Fetching elevation tiles is turned off in the settings."
        )
    boundary = city_layers.get_current_boundary()
    if boundary is None:
        raise InputError(
            "標高タイルは市域の範囲を取得するため、先に市域を取り込んでください。",
            "The tiles are fetched for the city, so upload the boundary first.",
        )
    wanted_tiles = tiles.list_tiles(boundary, settings.RANGE_M)

    locks.hold_until_commit(Lock.BOREHOLES)
    fetches = ElevationLayer.objects.filter(origin=ElevationLayer.Origin.TILES)
    under_way = fetches.filter(job__state__in=[Job.State.QUEUED, Job.State.RUNNING]).first()
    if under_way:
        return under_way

    job = Job.objects.create(kind=TILES_JOB_KIND, created_by=user, settings={"tiles": wanted_tiles})
    layer = ElevationLayer.objects.create(origin=ElevationLayer.Origin.TILES, job=job)
    runner.start(job)
    return layer


@transaction.atomic
def put_in_use(layer: ElevationLayer, table: HeightTable, user: User | None) -> None:
    """Store a combined table as the layer's cells, and put the layer in use in place of the current one."""
    locks.hold_until_commit(Lock.BOREHOLES)
    replaced = _retire_current(layer.is_demo)
    if replaced is None:
        layer.is_addition = False
    elif layer.is_addition:
        table = heights.combine([heights.from_bytes(replaced.cells or b""), table])

    layer.cells = heights.to_bytes(table)
    layer.products = heights.list_products(table)
    layer.state = ElevationLayer.State.IN_USE
    layer.save()
    if not layer.is_demo:
        _record_change(replaced, layer, user)


@transaction.atomic
def retire(user: User | None) -> None:
    """Take the city's elevation out of use. Existing editions keep it."""
    locks.hold_until_commit(Lock.BOREHOLES)
    retired = _retire_current(is_demo=False)
    if retired:
        _record_change(retired, None, user)


def _retire_current(is_demo: bool) -> ElevationLayer | None:
    layer = in_use(is_demo)
    if layer:
        ElevationLayer.objects.filter(pk=layer.pk).update(state=ElevationLayer.State.RETIRED)
    return layer


def _record_change(old: ElevationLayer | None, new: ElevationLayer | None, user: User | None) -> None:
    """Write the change log, and check again which collars lie far from the terrain."""
    old_name = untranslated(str(old)) if old else NO_TEXT
    new_name = untranslated(str(new)) if new else NO_TEXT
    subject = (new_name or old_name).en
    if new and new.title:
        subject = new.title
    change_log.build_entry(user, _ELEVATION_CHANGED, subject, [Difference(_ELEVATION, old_name, new_name)]).save()
    review.refresh_comparison_doubts()
