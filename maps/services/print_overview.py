"""The state of an edition's prints and of their base map, for the staff's page."""

from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlsplit

import msgspec
from django.conf import settings

from ekijoka.text import Text
from jobs.models import Job
from maps.city.layer_kinds import BASE_MAP_KINDS
from maps.models import BaseMapFetch, Layer, PrintedFile
from maps.services import base_map_job, base_map_tiles, print_files, printed_map


class ListedFile(NamedTuple):
    """A file that has been written."""

    file: PrintedFile
    is_current: bool  # whether it has today's texts and base map


@dataclass(frozen=True)
class Overview:
    """What the page shows. The fields are the context of maps/prints.html."""

    files: list[ListedFile]
    print_job: Job | None  # the latest
    base_map: BaseMapFetch | None  # the one in use
    has_roads: bool
    tile_host: str  # blank if there is nothing to fetch from
    missing_tiles: int
    fetch: BaseMapFetch | None  # the latest
    failure: Text | None  # why that one stopped


def get_overview(layer: Layer) -> Overview:
    """Return the state of the layer's prints."""
    edition = layer.edition
    files = []
    for file in print_files.written(layer):
        request = printed_map.build_request(layer, PrintedFile.Kind(file.kind), file.language)
        files.append(ListedFile(file, is_current=file.digest == request.digest))

    can_fetch = base_map_job.can_fetch(edition)
    fetch = base_map_job.get_latest_fetch()
    failure = None
    if fetch and fetch.failure_json and fetch.job.finished:
        failure = msgspec.convert(fetch.failure_json, Text)
    return Overview(
        files=files,
        print_job=print_files.get_latest_job(edition),
        base_map=base_map_tiles.get_in_use(edition),
        has_roads=edition.city_layers.filter(kind__in=BASE_MAP_KINDS).exists(),
        tile_host=(urlsplit(settings.BASE_MAP.url).hostname or "?") if can_fetch else "",
        missing_tiles=len(base_map_job.list_missing_tiles(edition)) if can_fetch else 0,
        fetch=fetch,
        failure=failure,
    )
