"""Turning the live site's addresses into the static export's file names. Every page lies in the top folder."""

from typing import NamedTuple
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

from lxml import html

ZIPPED_SUFFIX = ".csv.zip"  # The table of a city's cells is larger than all the rest of its site, so it is zipped.

_PAGE_STEMS = {
    "/": "index",
    "/answer/": "answer",
    "/towns/": "towns",
    "/learn/": "learn",
    "/data/": "data",
    "/about/": "about",
}
_PRINT_STEMS = {"/print.pdf": "map", "/atlas.pdf": "atlas"}
_FOLDERS_WITH_SAME_PATHS = ("/static/", "/tiles/", "/data/", "/answers/")
_FILE_ATTRIBUTES = ("href", "src")
_FOLDER_ATTRIBUTES = ("data-tiles", "data-answers")  # Scripts read these. Their files are written apart from the pages.
_PLACE_PARAMETERS = ("q", "town")


class Link(NamedTuple):
    """An address on the live site, and the language in which to ask for it."""

    address: str
    language: str


def file_name(address: str, language: str) -> str | None:
    """Return the path of an address's file in the export, or None for what only the live site has.

    >>> file_name("/?map=tendency&layer=2", "en")
    'index-tendency-2-en.html'
    >>> file_name("/answer/?q=a&town=7&lang=ja", "en")
    'answer-town7.html'
    >>> file_name("/data/KEY/mesh.csv", "ja")
    'data/KEY/mesh.csv.zip'
    >>> file_name("/house/", "ja") is None
    True
    """
    url = urlsplit(address)
    if url.path in _PAGE_STEMS:
        return _variant_name(_PAGE_STEMS[url.path], url, language) + ".html"
    if url.path in _PRINT_STEMS:
        return _variant_name(_PRINT_STEMS[url.path], url, language) + ".pdf"
    if not url.path.startswith(_FOLDERS_WITH_SAME_PATHS):
        return None
    name = url.path.removeprefix("/")
    if name.endswith(".csv"):
        return name.removesuffix(".csv") + ZIPPED_SUFFIX
    return name


def _variant_name(stem: str, url: SplitResult, language: str) -> str:
    """Return the stem followed by whatever sets this variant apart: its town, map, layer and language."""
    query = dict(parse_qsl(url.query))
    words = [stem]
    if url.path == "/answer/" and "town" in query:
        words.append(f"town{query['town']}")
    if url.path == "/" and "map" in query:
        words.append(query["map"])
    if query.get("layer", "1") != "1":
        words.append(query["layer"])
    if query.get("lang", language) == "en":
        words.append("en")
    return "-".join(words)


def rewrite_tree(root: html.HtmlElement, page_address: str, language: str) -> list[Link]:
    """Point a page's links at the export's files, in place, and return the links that the export must follow.

    Elements marked `data-live` work only on the live site, and are removed.
    """
    for element in root.xpath(".//*[@data-live]"):
        element.drop_tree()

    page_path = urlsplit(page_address).path
    links = []
    for attribute in _FILE_ATTRIBUTES + _FOLDER_ATTRIBUTES:
        for element in root.xpath(f".//*[@{attribute}]"):
            link = _rewrite_attribute(element, attribute, page_path, language)
            if link and attribute in _FILE_ATTRIBUTES:
                links.append(link)
    return links


def _rewrite_attribute(element: html.HtmlElement, attribute: str, page_path: str, language: str) -> Link | None:
    """Rewrite one attribute and return its link, or leave it and return None if it names nothing in the export."""
    address = element.get(attribute, "")
    if address.startswith("?"):
        address = page_path + address
    elif not address.startswith("/") or address.startswith("//"):
        return None
    name = file_name(address, language)
    if name is None:
        return None

    url = urlsplit(address)
    query = dict(parse_qsl(url.query))
    target = name
    # A town's own page holds its answer. On any other page the place stays in the address, for the scripts to answer.
    if "town" not in name:
        place = {key: query.pop(key) for key in _PLACE_PARAMETERS if key in query}
        if place:
            target += f"?{urlencode(place)}"
    if url.fragment:
        target += f"#{url.fragment}"
    element.set(attribute, target)

    link_language = query.pop("lang", language)
    return Link(f"{url.path}?{urlencode(query)}", link_language)


def rewrite_fragment(piece: str, language: str) -> str:
    """Return a fragment of HTML with its links pointing at the export's files."""
    container = html.fragment_fromstring(f"<div>{piece}</div>")
    rewrite_tree(container, "/", language)
    text = html.tostring(container, encoding="unicode")
    return text.removeprefix("<div>").removesuffix("</div>")
