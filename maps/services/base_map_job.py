"""The job that fetches the base map of the prints from the configured tile server. Only an admin's request starts it.

Each tile is kept as it arrives, so a fetch that breaks off loses nothing, and the next one asks only for the rest.
"""

import hashlib
import html
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.utils.html import strip_tags
from django.utils.translation import gettext, gettext_lazy

from boreholes.models import text_to_json
from ekijoka.text import Text
from jobs import runner
from jobs.models import Job
from jobs.plans import PartPlan, Stage
from maps.drawing.tile import Tile
from maps.drawing.tile_client import Pacing, TileClient, TileError
from maps.models import BaseMapFetch, BaseMapTile, Edition, Site
from maps.printing import base_map
from maps.services import base_map_tiles, print_files, printed_map
from maps.services.editions import EditionError

JOB_KIND = "base_map"
PACING = Pacing()
_TILES_PER_PART = 32

_NO_TILES = Text(
    "サーバーに、この地域のタイルが1枚もありません（すべて HTTP 404）。タイルの URL を確かめてください。",
    "The server has no tile of this area (all gave HTTP 404). Check the URL of the tiles.",
)


def can_fetch(edition: Edition) -> bool:
    """Return whether a tile server is configured, and the edition is of a real place."""
    return bool(settings.BASE_MAP.url) and not edition.is_demo


def get_latest_fetch() -> BaseMapFetch | None:
    """Return the latest fetch, whether it is running, has stopped, or is complete."""
    return BaseMapFetch.objects.select_related("job").first()


def list_missing_tiles(edition: Edition) -> list[Tile]:
    """Return the tiles that the edition's prints need, and that have not been fetched from the configured server."""
    return base_map_tiles.list_missing(_configured_source(), printed_map.list_base_map_tiles(edition))


def _configured_source() -> str:
    return hashlib.sha256(settings.BASE_MAP.url.encode()).hexdigest()


@transaction.atomic
def start(edition: Edition, user: User | None) -> Job:
    """Queue the fetch of the tiles that the edition's prints lack, or raise EditionError."""
    if not can_fetch(edition):
        raise EditionError(gettext("There is no base map to fetch for this edition."))
    _refuse_while_fetching()
    job = Job.objects.create(kind=JOB_KIND, created_by=user, settings={"edition": edition.pk})
    credit = html.unescape(strip_tags(settings.BASE_MAP.attribution))
    BaseMapFetch.objects.create(job=job, source=_configured_source(), credit=credit)
    runner.start(job)
    return job


@transaction.atomic
def remove(user: User | None) -> None:
    """Delete the base map, and have the published edition printed without it. Raise EditionError during a fetch."""
    _refuse_while_fetching()
    Job.objects.filter(kind=JOB_KIND).delete()
    BaseMapTile.objects.all().delete()
    print_files.renew_published(user)


def _refuse_while_fetching() -> None:
    Site.load(for_update=True)  # Two admins take turns here.
    latest = get_latest_fetch()
    if latest and not latest.job.finished:
        raise EditionError(gettext("The base map is being fetched. Wait until that has finished."))


def _plan_fetching(job: Job) -> list[PartPlan]:
    missing = list_missing_tiles(Edition.objects.get(pk=job.settings["edition"]))
    batches = [missing[start : start + _TILES_PER_PART] for start in range(0, len(missing), _TILES_PER_PART)]
    return [PartPlan(batch, size=len(batch)) for batch in batches]


def _fetch(job: Job, tile_numbers: list[list[int]]) -> None:
    """Fetch and store some tiles, unless an earlier one has failed."""
    # The lock makes the workers take turns, so that the server is asked for one tile at a time.
    fetch = BaseMapFetch.objects.select_for_update().get(job=job)
    # After a restart with another URL, tiles of two servers would be mixed.
    if fetch.failure_json or fetch.source != _configured_source():
        return
    client = TileClient(settings.BASE_MAP.url, PACING)
    for zoom, x, y in tile_numbers:
        try:
            picture = client.fetch(Tile(zoom, x, y))
        except TileError as error:
            _record_failure(fetch, error.message)
            return
        content = base_map.to_stored_png(picture) if picture else None
        BaseMapTile.objects.update_or_create(source=fetch.source, zoom=zoom, x=x, y=y, defaults={"content": content})


def _finish(job: Job, payload: Any) -> None:
    """Put a complete fetch in use in place of any other server's tiles, and have the prints drawn again."""
    fetch = job.base_map_fetch
    if fetch.failure_json or fetch.source != _configured_source():
        return
    tiles = base_map_tiles.of_source(fetch.source)
    if not tiles.exclude(content=None).exists():
        tiles.delete()  # so that the next fetch asks again
        _record_failure(fetch, _NO_TILES)
        return

    fetch.is_complete = True
    fetch.save()
    BaseMapTile.objects.exclude(source=fetch.source).delete()
    edition = Edition.objects.get(pk=job.settings["edition"])
    print_files.start(edition, job.created_by)
    if edition != Site.load().edition:
        print_files.renew_published(job.created_by)


def _record_failure(fetch: BaseMapFetch, message: Text) -> None:
    fetch.failure_json = text_to_json(message)
    fetch.save()


STAGES = [
    Stage("fetch", gettext_lazy("Fetching the tiles of the base map"), weight=50, run=_fetch, plan=_plan_fetching),
    Stage("finish", gettext_lazy("Putting the base map in use"), weight=1, run=_finish),
]
