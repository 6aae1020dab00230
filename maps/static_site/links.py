"""From the live site's addresses to the static site's files. Every page lies in the top folder."""

from urllib.parse import parse_qsl, urlencode, urlsplit

from lxml import html

_PAGES = {"/": "index", "/answer/": "answer", "/towns/": "towns", "/learn/": "learn", "/data/": "data"}
_AS_THEY_ARE = ("/static/", "/tiles/", "/data/", "/answers/")


def file_of(address: str, language: str) -> str | None:
    """None for what only the live site has.

    >>> file_of("/?map=tendency&layer=2", "en"), file_of("/answer/?q=a&town=7&lang=ja", "en"), file_of("/house/", "ja")
    ('index-tendency-2-en.html', 'answer-town7.html', None)
    """
    parts = urlsplit(address)
    query = dict(parse_qsl(parts.query))
    if parts.path not in _PAGES and parts.path != "/print.pdf":
        return parts.path[1:] if parts.path.startswith(_AS_THEY_ARE) else None
    words = [
        _PAGES.get(parts.path, "map"),
        f"town{query['town']}" if parts.path == "/answer/" and "town" in query else "",
        query.get("map", "") if parts.path == "/" else "",
        query.get("layer", "") if query.get("layer") != "1" else "",
        "en" if query.get("lang", language) == "en" else "",
    ]
    return "-".join(filter(None, words)) + (".html" if parts.path in _PAGES else ".pdf")


def rewrite(root: html.HtmlElement, page: str, language: str) -> list[tuple[str, str]]:
    """Returns the addresses that it links to, each with its language."""
    for element in root.xpath(".//*[@data-live]"):
        element.drop_tree()
    linked = []
    for element in root.iter("*"):
        for name in ("href", "src", "data-tiles", "data-answers"):
            address = element.get(name, "")
            if not address.startswith(("/", "?")) or address.startswith("//"):
                continue
            parts = urlsplit(urlsplit(page).path + address if address.startswith("?") else address)
            query = dict(parse_qsl(parts.query))
            if (file := file_of(parts.geturl(), language)) is None:
                continue
            place: dict[str, str] = (
                {} if "town" in file else {key: query.pop(key) for key in ("q", "town") if key in query}
            )
            element.set(
                name,
                file + (f"?{urlencode(place)}" if place else "") + (f"#{parts.fragment}" if parts.fragment else ""),
            )
            if not name.startswith("data-"):
                spoken = query.pop("lang", language)
                linked.append((f"{parts.path}?{urlencode(query)}", spoken))
    return linked


def rewritten(piece: str, language: str) -> str:
    holder = html.fragment_fromstring(f"<div>{piece}</div>")
    rewrite(holder, "/", language)
    return html.tostring(holder, encoding="unicode").removeprefix("<div>").removesuffix("</div>")
