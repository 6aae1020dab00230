"""The pages of the static export, and every file that they need, found by following links and imports."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from urllib.parse import urlsplit

from django.contrib.auth.models import AnonymousUser
from django.test import RequestFactory
from django.urls import resolve
from django.utils import translation
from lxml import html

from maps.models import Edition
from maps.services import static_files
from maps.services.editions import EditionError, published_layer
from maps.static_site import links
from maps.static_site.links import Link
from maps.static_site.pictures import extract_pictures
from maps.static_site.tiles import Coverage

LANGUAGES = ("ja", "en")
_INDENTATION = re.compile(rb"\n\s+")  # No public page has preformatted text.
_STATIC = "/static/"
_MODULES = "static/js/"
_ENTRY_MODULES = "static/js/pages/"


def generate_page_files(edition: Edition, coverage: Coverage) -> Iterator[tuple[str, bytes]]:
    """Yield the path and content of each file that can be reached from the map page.

    The pages are rendered by the live views, which always show the published edition. So this raises an EditionError
    at the end if that is no longer `edition`.
    """
    pending = _starting_links(edition)
    written = set()
    pictures: dict[str, bytes] = {}
    while pending:
        link = pending.pop()
        name = links.file_name(link.address, link.language)
        if name is None or name in written:
            continue
        written.add(name)

        content = _fetch(link, coverage)
        if name.endswith(".html"):
            page = html.document_fromstring(content.decode())
            pending += links.rewrite_tree(page, link.address, link.language)
            pictures |= extract_pictures(page)
            content = html.tostring(page, encoding="utf-8", doctype="<!doctype html>")
            content = _INDENTATION.sub(b"\n", content)
        elif name.endswith(links.ZIPPED_SUFFIX):
            content = _zip_one_file(PurePosixPath(name).stem, content)
        elif name.startswith(_MODULES):
            pending += _imports(name, link.language)
        yield name, content
        if name.startswith(_ENTRY_MODULES):
            yield _inlined_module(name)
    yield from pictures.items()
    _check_still_published(edition)


def _starting_links(edition: Edition) -> list[Link]:
    """Return the map page, and each layer's town names, which only a script asks for."""
    starts = [Link("/", "ja")]
    for layer in edition.layers.all():
        starts.append(Link(f"/tiles/{layer.key}/towns.json", "ja"))
    return starts


def _fetch(link: Link, coverage: Coverage) -> bytes:
    """Return what the live site would answer to a resident, with the pages told that they are being exported."""
    path = urlsplit(link.address).path
    if path.startswith(_STATIC):
        return static_files.read_bytes(path.removeprefix(_STATIC))

    request = RequestFactory().get(link.address)
    request.user = AnonymousUser()
    request.static_site = coverage  # type: ignore[attr-defined]
    route = resolve(path)
    with translation.override(link.language):
        response = route.func(request, *route.args, **route.kwargs)
        return bytes(response.content)


def _zip_one_file(name: str, content: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def _imports(name: str, language: str) -> list[Link]:
    """Return the links to the modules that an exported script imports."""
    modules = static_files.imported_modules(name.removeprefix("static/"))
    return [Link(_STATIC + module, language) for module in modules]


def _inlined_module(name: str) -> tuple[str, bytes]:
    """Return the path and content of the classic script that static/js/module-fallback.js loads for an entry module."""
    url = static_files.module_data_url(name.removeprefix("static/"))
    script = f'import("{url}");\n'
    return name.removesuffix(".js") + ".inlined.js", script.encode()


def _check_still_published(edition: Edition) -> None:
    layer = published_layer()
    if layer is None or layer.edition != edition:
        raise EditionError("Another edition was published during the export. Export again.")
