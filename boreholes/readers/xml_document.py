"""Parsing the XML of electronic deliveries, and reading its untyped values."""

import re

from lxml import etree

from ekijoka.decoding import decode, decode_start
from ekijoka.numbers import is_blank, not_a_number, number_or_none
from ekijoka.problems import Refusal
from ekijoka.text import Text

Element = etree._Element
MAX_NESTING = 32  # real files nest 6 deep

_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*\?>")
_NOT_ELEMENTS = re.compile(r"<!--.*?(?:-->|\Z)|<[?!][^>]*>?", re.DOTALL)
_FIRST_TAG = re.compile(r"<(?:[\w.-]+:)?([^\s<>/]+)[\s/>]")


def root_name(content: bytes) -> str | None:
    """The root element's name without parsing the file; None where it is no XML."""
    start = decode_start(content, 65536).lstrip()
    if not start.startswith("<"):
        return None
    tag = _FIRST_TAG.search(_NOT_ELEMENTS.sub("", start))
    return tag.group(1) if tag else None


def parse(content: bytes) -> Element:
    """Never loads the DTD, which half of all real files break, nor anything else from outside."""
    text = _DECLARATION.sub(r"\1", decode(content)).rstrip("\x1a\x00")
    parser = etree.XMLParser(
        load_dtd=False,
        no_network=True,
        resolve_entities=False,
        remove_comments=True,
        remove_pis=True,
        encoding="utf-8",
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise _syntax_refusal(error, text) from error
    if root.xpath("boolean(" + "/".join(["*"] * MAX_NESTING) + ")"):
        raise _too_deep()
    if "xmlns" in text:
        for element in root.iter(etree.Element):
            element.tag = etree.QName(element).localname
    return root


def _too_deep() -> Refusal:
    return Refusal(
        f"XML の入れ子が上限（{MAX_NESTING}段）を超えています。",
        f"The XML is nested deeper than the limit of {MAX_NESTING} levels.",
    )


def _syntax_refusal(error: etree.XMLSyntaxError, text: str) -> Refusal:
    place = Text(f"{error.lineno}行目", f"line {error.lineno}")
    cause = str(error.msg).strip()
    if "Excessive depth" in cause:
        return _too_deep().at(place)
    root = root_name(text[:65536].encode())
    if root is None or f"{root}>" not in text[-400:].rpartition("</")[2]:
        return Refusal(
            "XML が途中で切れています。元のファイルを取り直してください。",
            "The XML is cut off before its end. Get the file again from its source.",
            place,
        )
    return Refusal(f"XML の書式が壊れています（{cause}）。", f"The XML is not well formed ({cause}).", place)


def place_of(element: Element, child: str = "") -> Text:
    target = element.find(child) if child else None
    line = (element if target is None else target).sourceline
    name = child.removeprefix(".//") or str(element.tag)
    return Text(f"{line}行目 {name}", f"line {line}, {name}")


def text_of(element: Element, path: str) -> str:
    child = element.find(path) if "/" in path or path == "." else next(element.iterchildren(path), None)
    if child is None:
        return ""
    if len(child) and isinstance(child[0], etree._Entity):
        raise Refusal(
            "値に実体参照が使われています。値を直接書いてください。",
            "The value uses an entity, which is never expanded. Write the value itself.",
            place_of(child),
        )
    return (child.text or "").strip()


def field(element: Element, suffix: str) -> str:
    """The text of the child that is named after its parent: `孔内水位` and `_測定年月日`."""
    return text_of(element, str(element.tag) + suffix)


def optional_number(element: Element, path: str) -> float | None:
    """None where blank. Anything else must be a number."""
    return None if is_blank(text_of(element, path)) else required_number(element, path)


def required_number(element: Element, path: str) -> float:
    value = text_of(element, path)
    found = number_or_none(value)
    if found is None:
        raise not_a_number(value).at(place_of(element, path))
    return found
