"""Tell what a file is, by its name where that is enough and otherwise by its content."""

import re
from enum import StrEnum

from boreholes.readers import boring_xml, lab_xml, sounding_xml
from boreholes.readers.xml_document import root_name
from ekijoka.archives import file_suffix
from ekijoka.file_walker import empty_file
from ekijoka.problems import InputError
from ekijoka.text import excerpt


class FileKind(StrEnum):
    """The kinds of file that are read. The values are stored with each uploaded file."""

    BORING = "boring"
    LAB = "lab"
    INDEX = "index"  # a delivery's BORING.XML, which lists its boring files
    SOUNDING = "sounding"
    TABLE = "table"


# Photos, reports, drawings and schemas, which lie beside the borings in a delivery. They are never opened.
IGNORED_SUFFIXES = set(
    ".jpg .jpeg .png .tif .tiff .gif .bmp .heic .mp4 .mov .avi .pdf .xdw .doc .docx .ppt .pptx .rtf .md .htm"
    " .html .p21 .p2z .sfc .sfz .saf .dwg .dxf .jww .dtd .xsl .xsd .ini .db .inf .ico .exe .lnk".split()
)
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".tab", ".xlsx", ".xlsm"}
UNSUPPORTED_ARCHIVE_SUFFIXES = {".lzh", ".7z", ".rar", ".tar", ".gz", ".tgz", ".cab", ".iso"}
_UNSUPPORTED_WORKBOOK_SUFFIXES = {".xls", ".xlsb", ".ods", ".numbers"}
_UNSUPPORTED_SUFFIXES = UNSUPPORTED_ARCHIVE_SUFFIXES | _UNSUPPORTED_WORKBOOK_SUFFIXES
_DATA_SUFFIXES = {".xml", ".zip"} | _UNSUPPORTED_SUFFIXES | (_TABLE_SUFFIXES - {".txt"})

_KIND_BY_ROOT_TAG = {
    boring_xml.ROOT_TAG: FileKind.BORING,
    "BORING": FileKind.INDEX,
    **dict.fromkeys(lab_xml.ROOT_TAGS, FileKind.LAB),
    **dict.fromkeys(sounding_xml.ROOT_TAGS, FileKind.SOUNDING),
}
# The other XML files of a delivery: its other indexes, and the data sheets of tests that we do not use.
_IGNORED_ROOT_TAG = re.compile(
    "GRNDTEST|COREPICTURE|SAMPLEPICTURE|OTHRFLS|(?:gyomu|report|photo|drawing)data|.*データシート情報", re.IGNORECASE
)
_DELIVERY_FOLDER = re.compile(r"(?:^|/)(?:BORING|REPORT|DRAWING|PHOTO|SURVEY|OTHRS|PIC)/")
_BORING_OR_LAB_FILE = re.compile(r"/(?:DATA/BED[^/]*|BORING/DATA/[^/]*|(?:BED|STB|STLIST|TS)\d*)\.XML\Z", re.IGNORECASE)
# Whatever the folders above it are called, this path shows that they are a delivery's.
_DELIVERED_BORING = re.compile(r"(?P<job>(?:.*?/)??)(?:BORING/)?DATA/(?P<name>BED[^/]*\.XML)", re.IGNORECASE)

_BLANK_BYTES = b" \t\r\n\x00\xef\xbb\xbf\xff\xfe"  # white space, and the bytes of byte order marks
_QUICK_LOOK_BYTES = 1024


def detect_kind(path: str, start: bytes) -> FileKind | None:
    """Return the kind of a file, from its path and its first bytes.

    Return None for a part of a delivery that holds nothing for us, and refuse any other file.
    """
    if not start.strip(_BLANK_BYTES):
        raise empty_file()
    # Decoding a short piece is much quicker, and is enough for nearly all files.
    root_tag = root_name(start[:_QUICK_LOOK_BYTES])
    if root_tag not in _KIND_BY_ROOT_TAG:
        root_tag = root_name(start)
    if root_tag is not None:
        return _xml_kind(root_tag)
    if file_suffix(path) in _TABLE_SUFFIXES:
        return FileKind.TABLE
    raise _unsupported_file(path)


def _xml_kind(root_tag: str) -> FileKind | None:
    if root_tag in _KIND_BY_ROOT_TAG:
        return _KIND_BY_ROOT_TAG[root_tag]
    if _IGNORED_ROOT_TAG.fullmatch(root_tag):
        return None
    raise InputError(
        f"ボーリング交換用データではない XML です（最上位の要素は「{excerpt(root_tag)}」）。",
        f'This XML is not boring data: its root element is "{excerpt(root_tag)}".',
    )


def may_hold_borings(path: str) -> bool:
    """Return whether leaving this file unread could lose data, to judge by its suffix."""
    return file_suffix(path) in _DATA_SUFFIXES


class DeliveryFolders:
    """Tells which files belong to a delivery, by the standard folders and by the borings that have been seen."""

    def __init__(self) -> None:
        self._job_folders: set[str] = set()  # each ends in a slash, or is empty
        self._boring_folders: set[str] = set()  # a file among the borings may be one, so it is no mere part of the job

    def note_file(self, path: str, kind: FileKind) -> None:
        """Remember the folder of the job that a boring file was delivered in, if its path shows one."""
        if kind is FileKind.BORING and (match := _DELIVERED_BORING.fullmatch(path)):
            self._job_folders.add(match["job"])
            self._boring_folders.add(path.removesuffix(match["name"]))

    def __contains__(self, path: str) -> bool:
        if _DELIVERY_FOLDER.search(path):
            return True
        folders = ["", *(path[: slash.end()] for slash in re.finditer("/", path))]
        return not self._job_folders.isdisjoint(folders) and folders[-1] not in self._boring_folders


def may_be_delivery_extra(path: str) -> bool:
    """Return whether a file that cannot be read may be passed over if it belongs to a delivery.

    A delivery holds all manner of files. Only those named as borings or lab results must be readable, and
    only archives and workbooks in an unsupported format are reported besides.
    """
    if _BORING_OR_LAB_FILE.search(path):
        return False
    return file_suffix(path) not in _UNSUPPORTED_SUFFIXES


def _unsupported_file(path: str) -> InputError:
    """Return the refusal of a file that is neither XML nor a table, with advice that fits its suffix."""
    suffix = file_suffix(path)
    if suffix == ".xml":
        return InputError(
            "拡張子は XML ですが、中身が XML でないか、先頭で切れています。",
            "The file is named as XML, but is not XML or is cut off at its start.",
        )
    if suffix in UNSUPPORTED_ARCHIVE_SUFFIXES:
        return InputError(
            f"{suffix} 形式の書庫は開けません。展開するか、ZIP にしてください。",
            f"A {suffix} archive cannot be opened. Unpack it, or pack it as a zip.",
        )
    if suffix in _UNSUPPORTED_WORKBOOK_SUFFIXES:
        return InputError(
            f"{suffix} 形式は読めません。「Excel ブック (.xlsx)」か CSV で保存し直してください。",
            f"A {suffix} file cannot be read. Save it again as .xlsx or CSV.",
        )
    return InputError(
        "対応していない種類のファイルです。読めるのはボーリング XML、CSV、TSV、XLSX と、それらの ZIP です。",
        "This kind of file is not supported. Boring XML, CSV, TSV, XLSX and zips of them can be read.",
    )
