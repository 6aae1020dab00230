"""The pages, and whatever they link to, found by following their links."""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

from django.contrib.auth.models import AnonymousUser
from django.contrib.staticfiles import finders
from django.test import RequestFactory
from django.urls import resolve
from django.utils import translation
from lxml import html

from maps.models import Edition
from maps.services.editions import EditionError, published_layer
from maps.static_site import links
from maps.static_site.tiles import Coverage

LANGUAGES = ("ja", "en")


def files(edition: Edition, coverage: Coverage) -> Iterator[tuple[str, bytes]]:
    waiting = [("/", "ja"), *((f"/tiles/{layer.key}/towns.json", "ja") for layer in edition.layers.all())]
    written = set()
    while waiting:
        address, language = waiting.pop()
        if (name := links.file_of(address, language)) is None or name in written:
            continue
        written.add(name)
        content = _content(address, language, coverage)
        if name.endswith(".html"):
            page = html.document_fromstring(content.decode())
            waiting += links.rewrite(page, address, language)
            content = html.tostring(page, encoding="utf-8", doctype="<!doctype html>")
        yield name, content
    if (layer := published_layer()) is None or layer.edition != edition:
        raise EditionError("Another edition was published during the export. Export again.")


def _content(address: str, language: str, coverage: Coverage) -> bytes:
    path = urlsplit(address).path
    if path.startswith("/static/"):
        return Path(str(finders.find(path.removeprefix("/static/")))).read_bytes()
    request, match = RequestFactory().get(address), resolve(path)
    request.user, request.static_site = AnonymousUser(), coverage  # type: ignore[attr-defined]
    with translation.override(language):
        return bytes(match.func(request, *match.args, **match.kwargs).content)
