"""Parse the XML of electronic deliveries, and read its values, which are all untyped text."""

import re
from collections.abc import Iterable

from lxml import etree

from ekijoka.decoding import decode, decode_start
from ekijoka.numbers import is_blank, not_a_number_error, parse_number_or_none
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text

Element = etree._Element
MAX_NESTING = 32  # real files nest 6 deep

_ROOT_SEARCH_LENGTH = 65536  # how far into a file the root element is looked for
_END_TAG_SEARCH_LENGTH = 400  # how far from the end of a file the root's end tag is looked for
_END_OF_FILE_PADDING = "\x1a\x00"
_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*\?>")
_COMMENT_OR_DECLARATION = re.compile(r"<!--.*?(?:-->|\Z)|<[?!][^>]*>?", re.DOTALL)
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([^\s<>/]+)[\s/>]")
# The last field of the contractor's section, where the section ends before the field does.
_UNCLOSED_CONTRACTOR_FIELD = re.compile(r"<(?P<tag>調査会社_[^\s<>/]+)>[^<]*(?=</調査会社>)")
_TOO_DEEP_XPATH = "boolean(" + "/".join(["*"] * MAX_NESTING) + ")"


def root_name(content: bytes) -> str | None:
    """Return the name of the root element without parsing the file, or None if the file is not XML."""
    start = decode_start(content, _ROOT_SEARCH_LENGTH).lstrip()
    if not start.startswith("<"):
        return None
    first_tag = _START_TAG.search(_COMMENT_OR_DECLARATION.sub("", start))
    if first_tag is None:
        return None
    return first_tag.group(1)


def parse(content: bytes, report: ProblemReport) -> Element:
    """Return the root element of an XML file, with namespaces removed from its tags.

    Nothing is loaded from outside the file. That includes the DTD, which half of all real files break.
    """
    # The declaration is dropped, because it often names the wrong encoding.
    text = _DECLARATION.sub(r"\1", decode(content)).rstrip(_END_OF_FILE_PADDING)
    try:
        root = _parse_text(text)
    except InputError:
        root = _parse_text(_close_contractor_field(text, report))
    if root.xpath(_TOO_DEEP_XPATH):
        raise _too_deep()
    if "xmlns" in text:
        for element in root.iter(etree.Element):
            element.tag = etree.QName(element).localname
    return root


def _parse_text(text: str) -> Element:
    parser = etree.XMLParser(
        load_dtd=False,
        no_network=True,
        resolve_entities=False,
        remove_comments=True,
        remove_pis=True,
        encoding="utf-8",
    )
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise _syntax_refusal(error, text) from error


def _close_contractor_field(text: str, report: ProblemReport) -> str:
    """Return the text with the end tag that the contractor's last field has lost, if it has, and warn of it.

    This happens where people's names are blanked before publication. Nothing is read from that section, so nothing
    can be misread. Any other damage is refused.
    """
    field = _UNCLOSED_CONTRACTOR_FIELD.search(text)
    if field is None:
        return text
    tag = field["tag"]
    line = text.count("\n", 0, field.start()) + 1
    report.warn(
        "終了タグがありません。判定に使わない項目のため、補って読みました。",
        "The end tag is missing. It was supplied, since the field plays no part in the judgement.",
        Text(f"{line}行目 {tag}", f"line {line}, {tag}"),
    )
    return f"{text[: field.end()]}</{tag}>{text[field.end() :]}"


def _too_deep() -> InputError:
    return InputError(
        f"XML の入れ子が上限（{MAX_NESTING}段）を超えています。",
        f"The XML is nested deeper than the limit of {MAX_NESTING} levels.",
    )


def _syntax_refusal(error: etree.XMLSyntaxError, text: str) -> InputError:
    """Explain a parser's error: the file is nested too deep, is cut off, or is not well formed."""
    place = Text(f"{error.lineno}行目", f"line {error.lineno}")
    cause = str(error.msg).strip()
    if "Excessive depth" in cause:
        return _too_deep().with_place(place)
    if not _ends_with_root_tag(text):
        return InputError(
            "XML が途中で切れています。元のファイルを取り直してください。",
            "The XML is cut off before its end. Get the file again from its source.",
            place,
        )
    return InputError(f"XML の書式が壊れています（{cause}）。", f"The XML is not well formed ({cause}).", place)


def _ends_with_root_tag(text: str) -> bool:
    root = root_name(text[:_ROOT_SEARCH_LENGTH].encode())
    if root is None:
        return False
    _, _, last_end_tag = text[-_END_TAG_SEARCH_LENGTH:].rpartition("</")
    return f"{root}>" in last_end_tag


def element_place(element: Element, child_path: str = "") -> Text:
    """Return the line and the tag of an element, or of one of its children, for a message.

    A child that is missing is named all the same, at the line of its parent.
    """
    line = element.sourceline
    if child_path:
        child = element.find(child_path)
        if child is not None:
            line = child.sourceline
    name = child_path.removeprefix(".//") or str(element.tag)
    return Text(f"{line}行目 {name}", f"line {line}, {name}")


def find_text(element: Element, path: str) -> str:
    """Return the trimmed text of the first element at `path`, or "" if there is none."""
    child = _find_first(element, path)
    if child is None:
        return ""
    if len(child) and isinstance(child[0], etree._Entity):
        raise InputError(
            "値に実体参照が使われています。値を直接書いてください。",
            "The value uses an entity, which is never expanded. Write the value itself.",
            element_place(child),
        )
    return (child.text or "").strip()


def _find_first(element: Element, path: str) -> Element | None:
    if "/" in path:
        return element.find(path)
    # For a plain tag, this is quicker than `find`.
    return next(element.iterchildren(path), None)


def field_text(record: Element, suffix: str) -> str:
    """Return the text of a child whose tag is its parent's tag plus `suffix`.

    The format names most values so: the date of a `孔内水位` is in its child `孔内水位_測定年月日`.
    """
    return find_text(record, str(record.tag) + suffix)


def first_field_text(record: Element, suffixes: Iterable[str]) -> str:
    """Return the first text among the fields of a record that the versions of the format name differently."""
    for suffix in suffixes:
        if text := field_text(record, suffix):
            return text
    return ""


def optional_number(element: Element, path: str) -> float | None:
    """Return the number at `path`, or None if it is blank. Any other text is refused."""
    text = find_text(element, path)
    value = parse_number_or_none(text)
    if value is None and not is_blank(text):
        raise not_a_number_error(text).with_place(element_place(element, path))
    return value


def required_number(element: Element, path: str) -> float:
    """Return the number at `path`. A blank or any other text is refused."""
    text = find_text(element, path)
    value = parse_number_or_none(text)
    if value is None:
        raise not_a_number_error(text).with_place(element_place(element, path))
    return value
