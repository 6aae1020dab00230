"""The ranks of the boreholes under one scenario, counted against their ranks under another."""

from collections import Counter
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet

from ekijoka.documents import csv_files
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import Scenario
from evaluation.filters import NO_RANK
from evaluation.services import comparisons

AXIS = [*RANKS, None]  # the rows and the columns alike; None is "no rank"


class RankPair(NamedTuple):
    """A borehole's rank under the first scenario and under the second. It addresses one cell of the matrix."""

    first: Rank | None
    second: Rank | None

    @property
    def name(self) -> str:
        """The name of the cell in a query string, such as "A-B3" or "C-none"."""
        return f"{self.first or NO_RANK}-{self.second or NO_RANK}"


class Cell(NamedTuple):
    """One cell of the matrix, as the page shows it."""

    name: str
    boreholes: int
    on_diagonal: bool


class Summary(NamedTuple):
    """Numbers of the boreholes that have a rank under both scenarios."""

    total: int
    rank_differs: int
    level_differs: int

    @property
    def rank_differs_percent(self) -> float:
        """The share of the boreholes whose ranks differ, or 0 if there is no borehole."""
        return 100 * self.rank_differs / max(self.total, 1)


class RankMatrix:
    """The number of boreholes in use that have each pair of ranks. Both scenarios' results must be up to date."""

    def __init__(self, first: Scenario, second: Scenario) -> None:
        self._results = comparisons.pair_results(first, second)
        self._counts: Counter[RankPair] = Counter()
        grouped = self._results.order_by().values_list("rank", "other").annotate(Count("pk"))
        for first_rank, second_rank, count in grouped:
            self._counts[RankPair(_parse_rank(first_rank), _parse_rank(second_rank))] = count

    def rows(self) -> list[tuple[Rank | None, list[Cell]]]:
        """Return each rank under the first scenario, with a cell for each rank under the second."""
        rows = []
        for first in AXIS:
            cells = []
            for second in AXIS:
                pair = RankPair(first, second)
                cells.append(Cell(name=pair.name, boreholes=self._counts[pair], on_diagonal=first == second))
            rows.append((first, cells))
        return rows

    def summarise(self) -> Summary:
        """Count the boreholes that both scenarios rank, and those of them whose rank or level differs."""
        total = 0
        rank_differs = 0
        level_differs = 0
        for (first, second), count in self._counts.items():
            if first is None or second is None:
                continue
            total += count
            if first != second:
                rank_differs += count
            if first.level != second.level:
                level_differs += count
        return Summary(total=total, rank_differs=rank_differs, level_differs=level_differs)

    def list_results(self, cell: RankPair | None) -> QuerySet[Any]:
        """Return the paired results in one cell or, with None, all whose two ranks differ."""
        pairs = [cell] if cell else self._differing_pairs()
        condition = Q(pk__in=[])  # matches nothing, whereas an empty Q would match everything
        for pair in pairs:
            condition |= Q(rank=pair.first) & Q(other=pair.second)
        return self._results.filter(condition).select_related("borehole").order_by("-rank", "pk")

    def _differing_pairs(self) -> list[RankPair]:
        return [pair for pair in self._counts if pair.first != pair.second]


def _parse_rank(stored: str | None) -> Rank | None:
    return Rank(stored) if stored else None


def find_cell(name: str | None) -> RankPair | None:
    """Return the pair of ranks that has this name, or None if no cell has it."""
    for first in AXIS:
        for second in AXIS:
            pair = RankPair(first, second)
            if pair.name == name:
                return pair
    return None


def export_csv(first: Scenario, second: Scenario, language: str) -> bytes:
    """Return a CSV file with a row for each borehole in use, which gives its position and its two ranks."""
    header = ["id", "name", "lat", "lon", _column_title(first, language), _column_title(second, language)]
    results = comparisons.pair_results(first, second)
    values = results.values_list("borehole", "borehole__name", "borehole__position", "rank", "other")
    rows = []
    for pk, name, position, first_rank, second_rank in values:
        rows.append(
            [pk, csv_files.escape_formula(name), f"{position.y:.6f}", f"{position.x:.6f}", first_rank, second_rank]
        )
    return csv_files.csv_bytes(header, rows)


def _column_title(scenario: Scenario, language: str) -> str:
    method = scenario.method.short_name().in_language(language)
    earthquake = scenario.earthquake().in_language(language)
    return f"{method}: {earthquake}"
