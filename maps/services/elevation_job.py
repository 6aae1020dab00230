"""The stages in which the workers load an elevation layer.

Each file or tile is reduced to a small table of its own, and the last stage combines the tables. Nothing touches the
elevation in use before that.
"""

import zlib
from collections.abc import Iterator
from typing import Any

import msgspec
from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from boreholes.services.import_job import walk_chunks
from ekijoka.problems import InputError, Problem, Severity
from ekijoka.text import NO_TEXT
from jobs.models import Job
from jobs.plans import PartPlan, Stage, in_batches
from maps.city.dem import heights, tiles
from maps.city.dem.downloads import DemFile, DemWalker, combine_or_refuse
from maps.city.dem.heights import HeightTable
from maps.drawing.tile import Tile
from maps.drawing.tile_client import Pacing, TileError
from maps.models import ElevationLayer, ElevationPiece
from maps.services import elevation_layers

PACING = Pacing(pause_s=0.2)
_FILES_PER_PART = 20

Kind = ElevationPiece.Kind


def _unpack(job: Job, payload: Any) -> None:
    """Turn the upload's chunks into a piece for each XML file, and delete the chunks."""
    layer = job.elevationlayer
    chunks = layer.pieces.filter(kind=Kind.CHUNK)
    walker = DemWalker()
    for file in walk_chunks(chunks, job.settings["manifest"], walker):
        layer.pieces.create(kind=Kind.FILE, source=file.source, content=zlib.compress(file.content, level=1))
    if not layer.pieces.filter(kind=Kind.FILE).exists() and not walker.problems:
        walker.report_nothing_found(layer.title)

    for problem in walker.problems:
        _store_problem(layer, problem)
    chunks.delete()
    layer.passed_over = walker.passed_over
    layer.save(update_fields=["passed_over"])


def _plan_reading(job: Job) -> Iterator[PartPlan]:
    files = job.elevationlayer.pieces.filter(kind=Kind.FILE).order_by("pk")
    return in_batches(list(files.values_list("pk", flat=True)), _FILES_PER_PART)


def _read(job: Job, piece_ids: list[int]) -> None:
    """Turn each of some files into its table, or into its problem."""
    layer = job.elevationlayer
    files = layer.pieces.filter(pk__in=piece_ids)
    for piece in files.iterator(chunk_size=1):
        try:
            table = DemFile(piece.source, zlib.decompress(piece.content)).reduce()
        except InputError as refusal:
            _store_problem(layer, refusal.to_problem(piece.source))
        else:
            _store_table(layer, table)
    files.delete()


def _plan_fetching(job: Job) -> list[PartPlan]:
    return [PartPlan(tile) for tile in job.settings["tiles"]]


def _fetch(job: Job, tile_numbers: list[int]) -> None:
    """Fetch one tile of each product that is needed, unless an earlier tile has failed."""
    # The lock makes the workers take turns, so that the server is asked for one tile at a time.
    layer = ElevationLayer.objects.select_for_update(no_key=True).get(job=job)
    if layer.pieces.filter(kind=Kind.PROBLEM).exists():
        return
    date = int(f"{timezone.localtime(layer.at):%Y%m%d}")
    try:
        table = tiles.fetch_table(settings.ELEVATION_TILE_URL, Tile(*tile_numbers), date, PACING)
    except TileError as error:
        _store_problem(layer, Problem("", NO_TEXT, Severity.ERROR, error.message))
        return
    if table.size:
        _store_table(layer, table)


def _finish(job: Job, payload: Any) -> None:
    """Put the layer in use with all its tables combined, or else mark it as refused. Then delete its pieces."""
    layer = job.elevationlayer
    problems = [msgspec.json.decode(content, type=Problem) for content in _contents(layer, Kind.PROBLEM)]
    problems.sort(key=lambda problem: problem.source)
    tables = _contents(layer, Kind.TABLE)
    if problems and layer.origin == ElevationLayer.Origin.TILES:
        tables = tables.none()  # A fetch that broke off would leave part of the city blank.
    layer.read_count = tables.count()

    table, refusal = combine_or_refuse(heights.from_bytes(content) for content in tables.iterator(chunk_size=10))
    # Where nothing was read, the problems say why already.
    if refusal and (layer.read_count or not problems):
        problems.append(refusal.to_problem(layer.title))

    layer.problems_json = msgspec.to_builtins(problems)
    if table.size:
        elevation_layers.put_in_use(layer, table, job.created_by)
    else:
        layer.state = ElevationLayer.State.REFUSED
        layer.save()
    layer.pieces.all().delete()


def _contents(layer: ElevationLayer, kind: Kind) -> QuerySet[ElevationPiece, Any]:
    return layer.pieces.filter(kind=kind).values_list("content", flat=True)


def _store_table(layer: ElevationLayer, table: HeightTable) -> None:
    layer.pieces.create(kind=Kind.TABLE, content=heights.to_bytes(table))


def _store_problem(layer: ElevationLayer, problem: Problem) -> None:
    layer.pieces.create(kind=Kind.PROBLEM, content=msgspec.json.encode(problem))


_FINISH = Stage("finish", _("Working out the height of each cell"), weight=1, run=_finish)
FILES_STAGES = [
    Stage("unpack", _("Unpacking the files"), weight=4, run=_unpack),
    Stage("read", _("Reading the files"), weight=6, run=_read, plan=_plan_reading),
    _FINISH,
]
TILES_STAGES = [
    Stage("fetch", _("Fetching the elevation tiles"), weight=30, run=_fetch, plan=_plan_fetching),
    _FINISH,
]
