"""The calculation sheet's tables that have a row for each slice: its soil values, and the steps to its FL and PL."""

from typing import NamedTuple

from boreholes.logs.soil_classes import SoilGroup
from ekijoka.documents.blocks import Cell, DataTable, Number, Row, number_cell
from ekijoka.text import Text
from evaluation.engine import aij2019, jra2017
from evaluation.engine.slice_rows import Skip, SliceRow
from evaluation.engine.spans import Source
from evaluation.engine.strength import stress_reduction
from evaluation.reports.calc_sheet_tables import NO_VALUE, depth_cells, depth_heads
from evaluation.reports.case import Case

# The marks beside a value. The note under each table explains those that occur in it.
_SOURCE_TAGS = {
    Source.EDIT: "e",
    Source.SAMPLE: "s",
    Source.STRATUM: "t",
    Source.NEAREST_SAMPLE: "n",
    Source.DEFAULT: "d",
}
_BORROWED_TAG = "b"
_CORRECTED_TAG = "c"
_MEASURED_TAG = "m"
_SITE_RESPONSE_TAG = "s"
_ASSUMED_MARK = " *"
_VOLCANIC_MARK = " ◆"

_SOIL_KEY = {
    _SOURCE_TAGS[Source.EDIT]: Text("職員による修正", "a correction by staff"),
    _SOURCE_TAGS[Source.SAMPLE]: Text("その区間の試料", "a sample in the slice"),
    _SOURCE_TAGS[Source.STRATUM]: Text("層全体の記載値", "stated for the stratum"),
    _SOURCE_TAGS[Source.NEAREST_SAMPLE]: Text("同じ層の最も近い試料", "the stratum's nearest sample"),
    _SOURCE_TAGS[Source.DEFAULT]: Text("土質の標準値", "the soil's default"),
    _BORROWED_TAG: Text("近くの試験からの借用", "borrowed from a test nearby"),
    _ASSUMED_MARK.strip(): Text("仮定", "assumed"),
    _VOLCANIC_MARK.strip(): Text("火山灰質土", "volcanic"),
}
_STEP_KEY = {
    _CORRECTED_TAG: Text("補正後のN値", "a corrected N"),
    _MEASURED_TAG: Text("実測値", "a measured strength"),
    _SITE_RESPONSE_TAG: Text("応答解析による倍率を掛けた rd", "rd times the factor from site response"),
}


class _ScreeningLimit(NamedTuple):
    """A slice's soil value, with the most that the screening allows."""

    label: str
    value: float | None
    highest: float

    @property
    def is_exceeded(self) -> bool:
        return self.value is not None and self.value > self.highest


def _place_heads(case: Case) -> list[str]:
    return ["No.", *depth_heads(case)]


def _place_cells(case: Case, slice_number: int, row: SliceRow) -> list[Cell]:
    return [number_cell(slice_number, 0), *depth_cells(case, row.top_m, row.bottom_m, decimals=3)]


def _explain_marks(case: Case, rows: list[Row], key: dict[str, Text]) -> str:
    """Return the meanings of those of the key's marks that occur in the rows."""
    used_marks = set()
    for row in rows:
        for cell in row.cells:
            if isinstance(cell, Number):
                used_marks.add(cell.tag)
            else:
                used_marks.update(mark.strip() for mark in (_ASSUMED_MARK, _VOLCANIC_MARK) if mark in cell)
    entries = [f"{mark}: {meaning.in_language(case.language)}" for mark, meaning in key.items() if mark in used_marks]
    return case.translate("、", "; ").join(entries)


def soils_grid(case: Case) -> DataTable:
    """Return the table of each slice's soil values, each tagged with where it came from."""
    heads = [
        *_place_heads(case),
        case.translate("土質名", "Soil name"),
        case.translate("判定上の土質", "Judged as"),
        case.translate("成因", "Origin"),
        "N",
        "γt1 (kN/m³)",
        "γt2 (kN/m³)",
        "FC (%)",
        case.translate("粘土分 (%)", "Clay (%)"),
        "Ip",
        "D50 (mm)",
        "D10 (mm)",
    ]
    rows = []
    for slice_number, row in enumerate(case.verdict.slices, start=1):
        cells = _place_cells(case, slice_number, row) + _soil_name_cells(case, row) + _soil_value_cells(row)
        rows.append(Row(cells))
    note = _explain_marks(case, rows, _SOIL_KEY)
    return DataTable(case.translate("土質定数", "Soil values"), heads, rows, note)


def _soil_name_cells(case: Case, row: SliceRow) -> list[Cell]:
    """Return the stratum's name in the log, the soil class that it is judged as, and its origin."""
    stratum = case.judged_log.strata[row.stratum]
    soil = case.book.soil(stratum.name)

    judged_as = soil.soil_class.label.in_language(case.language)
    if soil.assumed:
        judged_as += _ASSUMED_MARK
    if soil.volcanic:
        judged_as += _VOLCANIC_MARK

    origin = ""
    if soil.soil_class.group is not SoilGroup.ROCK:
        origin = soil.origin(stratum.origin).label.in_language(case.language)
        if not stratum.origin and not soil.fill:
            origin += _ASSUMED_MARK
    return [stratum.name, judged_as, origin]


def _soil_value_cells(row: SliceRow) -> list[Cell]:
    def soil_value(name: str, decimals: int) -> Cell:
        return number_cell(row.values[name], decimals, _SOURCE_TAGS[row.sources[name]])

    weight_tag = _SOURCE_TAGS[row.sources["unit_weight"]]
    return [
        number_cell(row.n, 1, _BORROWED_TAG if row.borrowed else ""),
        number_cell(row.weight_above, 2, weight_tag),
        number_cell(row.weight_below, 2, weight_tag),
        soil_value("fc", decimals=1),
        soil_value("clay", decimals=1),
        soil_value("ip", decimals=1),
        soil_value("d50", decimals=3),
        soil_value("d10", decimals=3),
    ]


def steps_grid(case: Case) -> DataTable:
    """Return the table of the steps from each slice's stresses to its FL and its share of PL, with their sums."""
    term_symbols = _term_symbols(case)
    heads = _step_heads(case, term_symbols)
    rows = []
    for slice_number, row in enumerate(case.verdict.slices, start=1):
        cells = _place_cells(case, slice_number, row)
        cells += [number_cell(row.depth_m, 3), number_cell(row.sigma_v), number_cell(row.sigma_v_eff)]
        if row.skip:
            cells.append(case.translate("判定しない: ", "Not judged: ") + _explain_skip(case, row, row.skip))
        else:
            cells += _strength_cells(case, row, term_symbols)
            cells += _load_cells(case, row)
            cells += _index_cells(case, row)
        rows.append(Row(cells, marked=row.liquefies or row.soft))
    rows.append(_sum_row(case, column_count=len(heads)))
    note = _explain_marks(case, rows, _STEP_KEY)
    return DataTable(case.translate("FL と PL の計算", "FL and PL"), heads, rows, note)


def _term_symbols(case: Case) -> list[str]:
    """Return the symbols of the terms between N1 and Na that any judged slice uses. Each gets a column."""
    symbols: list[str] = []
    for row in case.verdict.slices:
        if row.fl is not None:
            symbols += [symbol for symbol in row.terms if symbol not in symbols]
    return symbols


def _step_heads(case: Case, term_symbols: list[str]) -> list[str]:
    is_aij = case.scenario.method.is_aij
    heads = _place_heads(case)
    heads += ["z (m)", "σv (kN/m²)", "σv′ (kN/m²)"]
    heads += ["zN (m)", "σvN′ (kN/m²)", "N", "N1", *term_symbols, "Na"]
    heads += ["R"] if is_aij else ["RL", "cw"]
    heads += ["Ch", "rd", "L", "FL", "ΔPL20", "ΔPL10"]
    if is_aij:
        heads += ["γcy (%)", "ΔDcy (cm)"]
    return heads


def _strength_cells(case: Case, row: SliceRow, term_symbols: list[str]) -> list[Cell]:
    """Return the cells from zN to Ch."""
    is_aij = case.scenario.method.is_aij
    n_tag = _CORRECTED_TAG if row.n_used != row.n else ""
    rl_tag = _MEASURED_TAG if row.rl_measured else ""
    na_tag = rl_tag if is_aij else ""  # only AIJ works Na back from a measured strength

    cells = [
        number_cell(row.test_depth_m, 3),
        number_cell(row.sigma_test_eff),
        number_cell(row.n_used, 1, n_tag),
        number_cell(row.n1),
    ]
    cells += [number_cell(row.terms.get(symbol), 3) for symbol in term_symbols]
    cells += [number_cell(row.na, 2, na_tag), number_cell(row.rl, 4, rl_tag)]
    if not is_aij:
        cells.append(number_cell(row.cw, 3))
    cells.append(number_cell(row.ch))
    return cells


def _load_cells(case: Case, row: SliceRow) -> list[Cell]:
    """Return the cells of rd, L and FL. The rd that is printed includes any factor from site response."""
    load_factor = _load_factor(case, row)
    rd_tag = _SITE_RESPONSE_TAG if load_factor != 1 else ""
    rd = stress_reduction(row.depth_m) * load_factor
    return [number_cell(rd, 3, rd_tag), number_cell(row.load, 4), number_cell(row.fl, 3)]


def _load_factor(case: Case, row: SliceRow) -> float:
    """Return the factor on L that is set for the slice's stratum, or 1."""
    stratum = case.judged_log.strata[row.stratum]
    if stratum.adjustment is None:
        return 1
    return stratum.adjustment.load_factor or 1


def _index_cells(case: Case, row: SliceRow) -> list[Cell]:
    """Return the slice's shares of PL and, under AIJ, its strain and share of Dcy. They are blank unless FL ≤ 1."""
    cells = [number_cell(row.pl20, 3), number_cell(row.pl10, 3)]
    if case.scenario.method.is_aij:
        cells += [number_cell(row.strain_pct), number_cell(row.strain_pct * row.thickness_m)]
    if not row.liquefies:
        return ["" for _ in cells]
    return cells


def _sum_row(case: Case, column_count: int) -> Row:
    """Return the row that has the borehole's indices under the last columns."""
    verdict = case.verdict
    cells = [case.translate("合計", "Sum"), number_cell(verdict.pl20, 3), number_cell(verdict.pl10, 3)]
    if case.scenario.method.is_aij:
        cells += [NO_VALUE, number_cell(verdict.dcy_cm)]  # strains have no sum
    padding: list[Cell] = [""] * (column_count - len(cells))
    return Row(padding + [cell or NO_VALUE for cell in cells])


def _explain_skip(case: Case, row: SliceRow, skip: Skip) -> str:
    """Return why a slice is not judged, and whether it is soft clay."""
    explanation = skip.text.in_language(case.language)
    if skip is Skip.SCREENED:
        limits = _failed_screening_limits(case, row)
        if limits:
            figures = ", ".join(f"{limit.label} {limit.value:.4g} > {limit.highest}" for limit in limits)
            explanation += f" ({figures})"
        else:
            # The soil passes, which leaves only H8's condition on the water table.
            explanation = case.translate("地下水位が10 mより深い", "the water table is below 10 m")
    if row.soft:
        explanation += case.translate("。N値2以下の粘性土", "; soft clay")
    return explanation


def _failed_screening_limits(case: Case, row: SliceRow) -> list[_ScreeningLimit]:
    """Return the limits by which a slice fails the screening: all of those on fines, or any of those on grain size."""
    values = row.values
    if case.scenario.method.is_aij:
        fines_limits = [
            _ScreeningLimit("FC", values["fc"], aij2019.MAX_FC_PCT),
            _ScreeningLimit("Ip", values["ip"], aij2019.MAX_IP),
            _ScreeningLimit(case.translate("粘土分", "clay"), values["clay"], aij2019.MAX_CLAY_PCT),
        ]
    else:
        fines_limits = [
            _ScreeningLimit("FC", values["fc"], jra2017.MAX_FC_PCT),
            _ScreeningLimit("Ip", values["ip"], jra2017.MAX_IP),
        ]
    if all(limit.is_exceeded for limit in fines_limits):
        return fines_limits

    size_limits = [
        _ScreeningLimit("D50", values["d50"], jra2017.MAX_D50_MM),
        _ScreeningLimit("D10", values["d10"], jra2017.MAX_D10_MM),
    ]
    return [limit for limit in size_limits if limit.is_exceeded]
