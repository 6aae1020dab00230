"""The CSV files: cells by mesh code, districts by priority, and the validation."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ekijoka.documents.csv_files import as_text, csv_bytes
from evaluation.engine.ranks import Level
from maps.exports.feature_tables import About, zone_label
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.priorities import SHARES, District
from maps.zoning.validation import Score


def cell_table(cells: Cells, public: Sequence[tuple[float, float, int]], about: About) -> bytes:
    """Figures are given only of the `public` boreholes (lat, lon, basis), or they would give a hidden one away."""
    lat, lon = mesh.centres(cells.key)
    within, nearest = np.zeros(len(cells), int), np.full(len(cells), np.inf)
    for basis in (20, 10):
        behind = np.array([each[:2] for each in public if each[2] >= basis]).reshape(-1, 2)
        chosen = cells.basis == basis
        if behind.size and chosen.any():
            tree, places = KDTree(mesh.in_space(*behind.T)), mesh.in_space(lat[chosen], lon[chosen])
            within[chosen] = tree.query_ball_point(places, about.range_m, return_length=True)
            nearest[chosen] = tree.query(places)[0]
    method, earthquake = about.scenario.method, about.scenario.earthquake().ja
    columns = (mesh.codes(cells.key), lat, lon, cells.level, cells.basis, cells.p_a, cells.p_c, within, nearest)
    rows = (
        [
            *(code // 100, f"{code // 10 % 10}_{code % 10}", f"{north:.6f}", f"{east:.6f}", list(Level)[level], basis),
            *((p_a, p_c, count, round(distance)) if count else ("", "", 0, "")),
            *(
                zone_label(list(Level)[level], basis).ja,
                method.short_name(basis).ja,
                earthquake,
                about.date,
                about.edition,
            ),
        ]
        for code, north, east, level, basis, p_a, p_c, count, distance in zip(*map(list, columns), strict=True)
    )
    names = "mesh_250m cell lat lon level basis p_a p_c boreholes nearest_m legend method earthquake date edition"
    return csv_bytes(names.split(), rows)


def priority_table(districts: Sequence[District], about: About) -> bytes:
    def row(order: int, district: District) -> list[Any]:
        people = [district.people(level) for level in SHARES]
        areas = [district.area_ha, *(district.by_level[level] for level in SHARES)]
        return [
            *(order, as_text(district.name), district.population, district.households),
            *(None if each is None else round(each) for each in people),
            *(f"{area:.2f}" for area in (*areas, *(district.by_pl10[level] for level in SHARES[:3]))),
            *(about.scenario.method.short_name().ja, about.scenario.earthquake().ja, about.date, about.edition),
        ]

    names = (
        "順位 地区 人口 世帯数 Cの人口 Bの人口 Aの人口 未評価の人口 面積(ha) Cの面積(ha) Bの面積(ha) Aの面積(ha)"
        " 未評価の面積(ha) CのうちPL10(ha) BのうちPL10(ha) AのうちPL10(ha) 判定手法 想定地震 作成日 版"
    )
    return csv_bytes(names.split(), (row(order, district) for order, district in enumerate(districts, 1)))


def validation_table(validation: Mapping[int, Sequence[Score]]) -> bytes:
    rows = (
        [basis, score.contender, level, *shown]
        for basis, scores in validation.items()
        for score in scores
        for level, shown in zip(Level, score.shown, strict=True)
    )
    return csv_bytes(["basis", "rule", "level", "shown_a", "shown_b", "shown_c", "not_assessed"], rows)
