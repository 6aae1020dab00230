"""Writes the map's CSV files: the cells by mesh code, the districts by priority, and the validation."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ekijoka.arrays import Floats, Ints
from ekijoka.documents.csv_files import csv_bytes, escape_formula
from evaluation.engine.ranks import Level
from maps.exports.feature_tables import MapMetadata, zone_label
from maps.exports.hidden_boreholes import may_show_chances
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.priorities import LEVEL_COLUMNS, District
from maps.zoning.scores import Score, Subset
from maps.zoning.sites import A, B, C
from maps.zoning.support import Support

_CELL_COLUMNS = (
    "mesh_250m cell lat lon level basis p_a p_c boreholes nearest_m legend method earthquake date edition support"
).split()
_PRIORITY_COLUMNS = (
    "順位 地区 人口 世帯数 Cの人口 Bの人口 Aの人口 未評価の人口 面積(ha) Cの面積(ha) Bの面積(ha) Aの面積(ha)"
    " 未評価の面積(ha) CのうちPL10(ha) BのうちPL10(ha) AのうちPL10(ha) 判定手法 想定地震 作成日 版"
).split()
_VALIDATION_COLUMNS = ["basis", "rule", "level", "shown_a", "shown_b", "shown_c", "not_assessed"]
_SUBSET_COLUMNS = [f"{subset}_{level.lower()}_percent" for subset, level in product(Subset, Level)]

PublicBorehole = tuple[float, float, int]  # latitude, longitude, basis


def cells_csv(cells: Cells, public: Sequence[PublicBorehole], about: MapMetadata) -> bytes:
    """Return mesh.csv, which has a row for each assessed cell.

    The counts and distances are of the `public` boreholes only, and a cell that rests on hidden ones has no
    probabilities. Otherwise the figures would give a hidden borehole away.
    """
    return csv_bytes(_CELL_COLUMNS, _cell_rows(cells, public, about))


def _cell_rows(cells: Cells, public: Sequence[PublicBorehole], about: MapMetadata) -> Iterator[list[Any]]:
    lat, lon = mesh.centres(cells.key)
    counts, nearest_m = _measure_public_boreholes(cells, public, about.range_m)
    levels = list(Level)
    descriptions = _describe_zones(about)
    for position, code in enumerate(mesh.codes(cells.key).tolist()):
        mesh_250m, cell_digits = divmod(code, 100)
        row_in_mesh, column_in_mesh = divmod(cell_digits, 10)
        level = levels[cells.level[position]]
        basis = int(cells.basis[position])
        support = Support.at(cells.nearest_m[position])

        row = [mesh_250m, f"{row_in_mesh}_{column_in_mesh}", f"{lat[position]:.6f}", f"{lon[position]:.6f}"]
        row += [level, basis]
        if may_show_chances(support, nearest_m[position], about.range_m):
            row += [cells.p_a[position], cells.p_c[position]]
        else:
            row += ["", ""]
        if counts[position]:
            row += [counts[position], round(nearest_m[position])]
        else:
            row += [0, ""]
        yield [*row, *descriptions[level, basis], support]


def _describe_zones(about: MapMetadata) -> dict[tuple[Level, int], list[Any]]:
    """Return, by level and basis, the columns of mesh.csv from `legend` to `edition`."""
    earthquake = about.scenario.earthquake().ja
    descriptions = {}
    for level, basis in product(Level, (20, 10)):
        method_name = about.scenario.method.short_name(basis).ja
        legend = zone_label(level, basis).ja
        descriptions[level, basis] = [legend, method_name, earthquake, about.date.isoformat(), about.edition]
    return descriptions


def _measure_public_boreholes(cells: Cells, public: Sequence[PublicBorehole], range_m: int) -> tuple[Ints, Floats]:
    """Return, for each cell, how many public boreholes are in range, and the distance in metres to the nearest.

    A cell of basis 20 counts only the deep boreholes. A cell of basis 10 counts them all, because all have a PL10.
    """
    counts = np.zeros(len(cells), int)
    nearest_m = np.full(len(cells), np.inf)
    for cell_basis in (20, 10):
        positions = [(lat, lon) for lat, lon, basis in public if basis >= cell_basis]
        has_basis = cells.basis == cell_basis
        if not positions or not has_basis.any():
            continue
        borehole_lat, borehole_lon = np.array(positions).T
        tree = KDTree(mesh.geocentric(borehole_lat, borehole_lon))
        centres = mesh.geocentric_centres(cells.key[has_basis])
        counts[has_basis] = tree.query_ball_point(centres, range_m, return_length=True)
        nearest_m[has_basis], _ = tree.query(centres)
    return counts, nearest_m


def priorities_csv(districts: Sequence[District], about: MapMetadata) -> bytes:
    """Return the table of priorities, with the districts numbered in the order in which they are given."""
    rows = (_priority_row(priority, district, about) for priority, district in enumerate(districts, 1))
    return csv_bytes(_PRIORITY_COLUMNS, rows)


def _priority_row(priority: int, district: District, about: MapMetadata) -> list[Any]:
    row: list[Any] = [priority, escape_formula(district.name), district.population, district.households]
    for level in LEVEL_COLUMNS:
        people = district.people(level)
        row.append(None if people is None else round(people))
    row.append(f"{district.area_ha:.2f}")
    row += [f"{district.by_level[level]:.2f}" for level in LEVEL_COLUMNS]
    row += [f"{district.by_pl10[level]:.2f}" for level in reversed(Level)]
    row += [about.scenario.method.short_name().ja, about.scenario.earthquake().ja, about.date, about.edition]
    return row


def validation_csv(validation: Mapping[int, Sequence[Score]]) -> bytes:
    """Return the confusion matrices of the validation, with a row for each basis, estimator and true level."""
    rows = []
    for basis, scores in validation.items():
        for score in scores:
            for true, true_level in enumerate(Level):
                rows.append([basis, score.contender, true_level, *score.shown[true], *_subset_percentages(score, true)])
    return csv_bytes([*_VALIDATION_COLUMNS, *_SUBSET_COLUMNS], rows)


def _subset_percentages(score: Score, true: int) -> list[str]:
    """Return how often the true level was shown as A, B and C in each subset, or blanks where it was not tried."""
    percentages = []
    for subset, shown in product(Subset, (A, B, C)):
        percent = score.subsets[subset].share(true, shown).percent
        percentages.append("" if percent is None else f"{percent:.1f}")
    return percentages
