"""What stands above a header and holds for the rows below it: 孔名 B-1, 緯度 36.06, 日本測地系."""

import re
from typing import NamedTuple

from boreholes.readers.table.columns import SITE_COLUMNS, TOKYO_DATUM, Column, Heading, heading, key_of
from boreholes.readers.table.sheets import MAX_COLUMNS, Row
from ekijoka.numbers import plain

_UNIT_OR_DATUM = re.compile(r"\(?(?:[cm]m|T\.?P|E\.?L|標高)", re.IGNORECASE)


class Stated(NamedTuple):
    heading: Heading
    text: str
    row: int
    position: int


def _label(words: str) -> Heading | None:
    found = heading(words) if len(words) > 1 and not words[0].isdigit() else None
    return found if found and found.column in SITE_COLUMNS else None


def labelled_values(row: Row) -> list[Stated]:
    """Labels with their values, in the next cell or in the same. The row must begin with one."""
    filled = [(position, cell) for position, cell in enumerate(row.cells[:MAX_COLUMNS]) if cell]
    stated = []
    for (position, cell), following in zip(filled, [*filled[1:], (0, "")], strict=False):
        if label := _label(cell):
            position, text = following
            after = plain("".join(row.cells[position + 1 : position + 2]))
            if label.column is Column.WATER and _UNIT_OR_DATUM.match(after):
                text += after
        else:
            words, _, text = re.sub(r"\s*[:=]\s*|\s+", ":", plain(cell), count=1).partition(":")
            label = _label(words) if text else None
        has_value = label and (label.column in (Column.NAME, Column.DATUM, Column.ZONE) or re.search(r"\d", text))
        if label and has_value and text and not heading(text):
            stated.append(Stated(label, text, row.number, position))
        elif not stated or heading(cell):
            return []
    return stated


def under_labels(labels: Row, values: Row) -> list[Stated] | None:
    """None unless all the headings in `labels` are of the site."""
    found = [(position, each) for position, words in enumerate(labels.cells) if (each := heading(words))]
    if any(each.column not in SITE_COLUMNS for _, each in found):
        return None
    return [Stated(each, values.cells[at], values.number, at) for at, each in found if at < len(values.cells)]


def datum_in(title: Row) -> list[Stated]:
    return [
        Stated(Heading(Column.DATUM, "測地系", ""), "日本測地系", title.number, position)
        for position, words in enumerate(title.cells)
        if TOKYO_DATUM.search(key_of(words)) and not re.search("世界測地|変換|jgd", key_of(words))
    ]
