"""A bundle of calculation sheets: a front page with what they all share and their results, then the sheets."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ekijoka.documents.blocks import Block, Cell, DataTable, Facts, Remarks, Report, Row, number_cell
from ekijoka.text import Text

_SEE_FRONT_PAGE = Text(
    "計算式、共通の仮定、記号の見方は、冒頭の「一覧」にあります。",
    "The formulas, the common assumptions and the key are on the front page, Contents.",
)


@dataclass
class Sheet(Report):
    """A borehole's calculation sheet, with what a bundle's front page says of it."""

    conditions: list[tuple[str, str]] = field(default_factory=list)  # the facts that all sheets of a bundle share
    summary: dict[str, Cell] = field(default_factory=dict)  # its results by column head; empty if it was not judged


def build_bundle(sheets: Sequence[Sheet], language: str) -> list[Report]:
    """Return the reports of one file. The sheets must share one scenario and one soil book.

    A single sheet stands alone. Several follow a front page, which takes over their general notes.
    """
    if len(sheets) <= 1:
        return list(sheets)
    return [_front_page(sheets, language), *(_without_general_notes(sheet, language) for sheet in sheets)]


def _is_general(block: Block) -> bool:
    return isinstance(block, Remarks) and block.is_general


def _front_page(sheets: Sequence[Sheet], language: str) -> Report:
    first = sheets[0]
    count = (Text("地点数", "Boreholes").in_language(language), str(len(sheets)))
    blocks: list[Block] = [Facts([*first.conditions, count])]
    for sheet in sheets:
        for block in sheet.blocks:
            if _is_general(block) and block not in blocks:
                blocks.append(block)
    blocks.append(_results_grid(sheets, language))
    return Report(first.title, Text("一覧", "Contents").in_language(language), blocks, first.sign_off)


def _results_grid(sheets: Sequence[Sheet], language: str) -> DataTable:
    """Return the table that has a row for each sheet, in their order."""
    result_heads = [Text("判定", "Rank").in_language(language)]  # stays so only if no log could be judged
    rows = []
    for number, sheet in enumerate(sheets, start=1):
        cells = [number_cell(number, 0), sheet.subject or "–"]
        if sheet.summary:
            result_heads = list(sheet.summary)
            cells += sheet.summary.values()
        else:
            cells.append(Text("判定なし", "No rank").in_language(language))
        rows.append(Row(cells))
    heads = ["No.", Text("孔名", "Borehole").in_language(language), *result_heads]
    note = Text(
        "「*」は水位の記録がない地点、「+」は下限値です。", "A * marks a log with no water level; a +, a lower bound."
    )
    return DataTable(Text("判定結果", "Results").in_language(language), heads, rows, note.in_language(language))


def _without_general_notes(sheet: Sheet, language: str) -> Report:
    blocks = [block for block in sheet.blocks if not _is_general(block)]
    return replace(sheet, blocks=blocks, footer=_SEE_FRONT_PAGE.in_language(language))
