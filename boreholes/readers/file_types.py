"""Telling what a file is, by its name where that is enough and otherwise by its content."""

import re
from enum import StrEnum

from boreholes.readers import boring_xml, lab_xml, sounding_xml
from boreholes.readers.xml_document import root_name
from ekijoka.archives import suffix_of
from ekijoka.problems import Refusal
from ekijoka.text import excerpt


class Kind(StrEnum):
    BORING = "boring"
    LAB = "lab"
    INDEX = "index"
    SOUNDING = "sounding"
    TABLE = "table"


TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".tab", ".xlsx", ".xlsm"}
# Photos, reports, drawings and schemas: what lies beside the borings in a delivery.
BYSTANDER_SUFFIXES = set(
    ".jpg .jpeg .png .tif .tiff .gif .bmp .heic .mp4 .mov .avi .pdf .xdw .doc .docx .ppt .pptx .rtf .md .htm"
    " .html .p21 .p2z .sfc .sfz .saf .dwg .dxf .jww .dtd .xsl .xsd .ini .db .inf .ico .exe .lnk".split()
)
_OTHER_ARCHIVES = {".lzh", ".7z", ".rar", ".tar", ".gz", ".tgz", ".cab", ".iso"}
_OTHER_SHEETS = {".xls", ".xlsb", ".ods", ".numbers"}
_DELIVERY_FOLDER = re.compile(r"(?:^|/)(?:BORING|REPORT|DRAWING|PHOTO|SURVEY|OTHRS)/")
_DELIVERY_ROOTS = re.compile("GRNDTEST|gyomudata|reportdata|photodata|drawingdata|.*データシート情報")
_XML_KINDS = {
    boring_xml.ROOT: Kind.BORING,
    "BORING": Kind.INDEX,
    **dict.fromkeys(lab_xml.ROOTS, Kind.LAB),
    **dict.fromkeys(sounding_xml.ROOTS, Kind.SOUNDING),
}
_DATA_FILE = re.compile(r"/(?:BORING/DATA/[^/]*|(?:BED|STB|STLIST|TS)\d*)\.XML\Z", re.IGNORECASE)


def in_delivery(path: str) -> bool:
    return bool(_DELIVERY_FOLDER.search(path))


def is_expected_in_delivery(path: str) -> bool:
    """A delivery holds all manner of files. Only those named as borings or lab results must be readable."""
    return in_delivery(path) and not _DATA_FILE.search(path) and suffix_of(path) not in _OTHER_ARCHIVES | _OTHER_SHEETS


def kind_of(path: str, start: bytes) -> Kind | None:
    """By a file's first bytes. None for a part of a delivery that holds nothing for us."""
    suffix = suffix_of(path)
    if not start.strip(b" \t\r\n\x00\xef\xbb\xbf\xff\xfe"):
        raise Refusal("ファイルが空です。", "The file is empty.")
    root = known if (known := root_name(start[:1024])) in _XML_KINDS else root_name(start)  # the first is much quicker
    if root in _XML_KINDS:
        return _XML_KINDS[root]
    if root is not None and _DELIVERY_ROOTS.fullmatch(root):
        return None
    if root is not None:
        raise Refusal(
            f"ボーリング交換用データではない XML です（最上位の要素は「{excerpt(root)}」）。",
            f'This XML is not boring data: its root element is "{excerpt(root)}".',
        )
    if suffix in TABLE_SUFFIXES:
        return Kind.TABLE
    raise foreign(path)


def may_hold_borings(path: str) -> bool:
    """Whether leaving this file unread could lose data."""
    return suffix_of(path) in {".xml", ".zip"} | _OTHER_ARCHIVES | _OTHER_SHEETS | (TABLE_SUFFIXES - {".txt"})


def foreign(path: str) -> Refusal:
    suffix = suffix_of(path)
    if suffix == ".xml":
        return Refusal(
            "拡張子は XML ですが、中身が XML でないか、先頭で切れています。",
            "The file is named as XML, but is not XML or is cut off at its start.",
        )
    if suffix in _OTHER_ARCHIVES:
        return Refusal(
            f"{suffix} 形式の書庫は開けません。展開するか、ZIP にしてください。",
            f"A {suffix} archive cannot be opened. Unpack it, or pack it as a zip.",
        )
    if suffix in _OTHER_SHEETS:
        return Refusal(
            f"{suffix} 形式は読めません。「Excel ブック (.xlsx)」か CSV で保存し直してください。",
            f"A {suffix} file cannot be read. Save it again as .xlsx or CSV.",
        )
    return Refusal(
        "対応していない種類のファイルです。読めるのはボーリング XML、CSV、TSV、XLSX と、それらの ZIP です。",
        "This kind of file is not supported. Boring XML, CSV, TSV, XLSX and zips of them can be read.",
    )
