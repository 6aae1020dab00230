"""The last pages of the atlas, which give the sheet and the square of every town and shelter."""

from collections.abc import Sequence
from typing import NamedTuple

from ekijoka.figures.scene import truncate_to_width
from ekijoka.text import Text
from maps.city.overlays import Shelter
from maps.printing import page
from maps.printing.atlas_grid import AtlasSheet
from maps.printing.column import Column, split_into_columns
from maps.printing.content import Features, PrintContent, Town
from maps.printing.page import BODY, GUTTER
from maps.printing.paper import BASELINE_DROP, Box, Paper

_LIST = BODY._replace(top=BODY.top - 8)
_SIZE = 3.1
_LEAST_SIZE = 2.0  # a long name is made smaller, down to this, before it is cut
_ROW_HEIGHT = 4.45
_ROWS = int(_LIST.height / _ROW_HEIGHT)
_STRIPE = "#eef1f7"
_EXPLANATION = Text(
    "数字は詳細図の番号、続く記号はその図の中のます目です（横が a〜f、縦が 1〜4）。",
    "The number is that of the sheet. The square on it follows: a to f across, and 1 to 4 down.",
)


class IndexEntry(NamedTuple):
    """Where a named place is found."""

    name: str
    sheet: AtlasSheet
    square: str


def page_key(sheet: AtlasSheet) -> str:
    """Return the key by which links in the PDF lead to a sheet."""
    return f"sheet{sheet.number}"


def list_entries(places: Features[Town] | Features[Shelter], sheets: Sequence[AtlasSheet]) -> list[IndexEntry]:
    """Return an entry for each named place that lies on a sheet, in the order of the places."""
    sheet_by_point = {}
    for sheet in sheets:
        for place in places.within(sheet.core):
            sheet_by_point[place.shape] = sheet

    entries = []
    for place in places:
        if place.name and place.shape in sheet_by_point:
            sheet = sheet_by_point[place.shape]
            entries.append(IndexEntry(place.name, sheet, sheet.square_of(place.shape)))
    return entries


def add_index_pages(paper: Paper, content: PrintContent, sheets: Sequence[AtlasSheet]) -> None:
    """Add the pages of the towns, and then those of the shelters."""
    towns = list_entries(content.ground.towns, sheets)
    _add_pages(paper, content, Text("町名索引", "Index of towns"), towns, column_count=8)
    shelters = list_entries(content.ground.shelters, sheets)
    _add_pages(paper, content, Text("避難場所索引", "Index of shelters"), shelters, column_count=5)


def _add_pages(paper: Paper, content: PrintContent, title: Text, entries: list[IndexEntry], column_count: int) -> None:
    columns = split_into_columns(_LIST, column_count, GUTTER)
    for position, entry in enumerate(entries):
        position_on_page = position % (_ROWS * column_count)
        if position_on_page == 0:
            paper.next_page()
            page.draw_banner_and_footer(paper, content, title)
            Column.filling(paper, BODY).add_paragraph(_EXPLANATION, size=3.4)
        if position == 0:
            paper.name_page(title.en, paper.localise(title))

        column, row = divmod(position_on_page, _ROWS)
        top = _LIST.top - row * _ROW_HEIGHT
        box = columns[column]._replace(bottom=top - _ROW_HEIGHT, top=top)
        if row % 2 == 0:
            paper.draw(paper.rectangle(box), fill=_STRIPE)
        _write_entry(paper, box, entry)


def _write_entry(paper: Paper, box: Box, entry: IndexEntry) -> None:
    _, middle = box.centre
    baseline = middle - _SIZE * BASELINE_DROP
    room = box.width - 13
    name = truncate_to_width(entry.name, _LEAST_SIZE, room)
    paper.write(box.left + 1, baseline, name, paper.fit_size(name, _SIZE, room))
    paper.write(box.right - 6, baseline, str(entry.sheet.number), _SIZE, anchor="end", bold=True)
    paper.write(box.right - 4.8, baseline, entry.square, _SIZE)
    paper.link(box, page_key(entry.sheet))
