"""The calculation sheet's tables about the borehole as a whole. Those with a row a slice are in `calc_sheet_slices`."""

from boreholes.logs import adjustments
from ekijoka.documents.blocks import Cell, DataTable, Row, number_cell
from evaluation.engine.classes import dcy_degree, pl_class
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import GRAVITY_GAL, Method
from evaluation.engine.slices import WATER_WEIGHT
from evaluation.engine.velocity import CLASS_III, GROUND_CLASS_NAMES
from evaluation.engine.verdicts import Verdict
from evaluation.reports.case import Case

NO_VALUE = "–"
_LOWER_BOUND_TAG = "+"


def result_grid(case: Case) -> DataTable:
    """Return the table of the borehole's rank and indices."""
    verdict = case.verdict
    dcy_cm = case.by_method[Method.AIJ2019_DCY].dcy_cm
    settlement = _bounded_number(case.settlement_cm, 1, is_lower_bound=verdict.basis == 10)
    columns: dict[str, Cell] = {
        case.translate("判定", "Rank"): _rank_with_meaning(case),
        "H1 (m)": _h1_cell(verdict),
        "PL20": number_cell(verdict.pl20),
        case.translate("PL20 の区分", "Class of PL20"): _pl_class_cell(case, verdict.pl20),
        "PL10": _pl10_cell(verdict),
        case.translate("PL10 の区分", "Class of PL10"): _pl_class_cell(case, verdict.pl10),
        case.translate("建築の Dcy (cm)", "AIJ's Dcy (cm)"): number_cell(dcy_cm, 1),
        case.translate("液状化の程度", "Degree"): _dcy_degree_cell(case, dcy_cm),
        case.translate("沈下量 (cm)", "Settlement (cm)"): settlement,
        case.translate("限界加速度", "Critical PGA"): _critical_cell(case, verdict),
    }
    return _one_row_grid("", columns)


def inputs_grid(case: Case) -> DataTable:
    """Return the table of the water levels, the earthquake and the ground class."""
    verdict = case.verdict
    columns: dict[str, Cell] = {
        case.translate("調査時の地下水位 hw0 (m)", "Surveyed water hw0 (m)"): number_cell(verdict.water_m),
        case.translate("設計地下水位 hw (m)", "Design water hw (m)"): number_cell(verdict.design_water_m),
        "γw (kN/m³)": number_cell(WATER_WEIGHT, 0),
    }
    columns |= _earthquake_columns(case)
    if case.log.tests:
        columns |= _ground_class_columns(case)
    note = case.translate(
        "「+」は、調査が浅く、下限しか分からない値です。", "A + marks a lower bound, from a log that ends too soon."
    )
    return _one_row_grid(case.translate("計算条件", "Inputs"), columns, note)


def _earthquake_columns(case: Case) -> dict[str, Cell]:
    scenario = case.scenario
    kh = case.verdict.kh
    if not scenario.method.is_aij:
        return {"kh": number_cell(kh, 4), case.translate("地震動", "Motion"): scenario.motion.numeral}
    pga_gal = None if kh is None else kh * GRAVITY_GAL
    return {
        "PGA (gal)": number_cell(pga_gal, 1),
        "M": number_cell(scenario.magnitude, 1),
        "Cs": number_cell(scenario.cs, 0),
    }


def _ground_class_columns(case: Case) -> dict[str, Cell]:
    ground = case.ground
    is_lower_bound = not ground.base_reached.item()
    ground_class = ground.position.item()
    class_name = GROUND_CLASS_NAMES[ground_class]
    if is_lower_bound and ground_class != CLASS_III:  # there is no softer class than III
        class_name += f" {_LOWER_BOUND_TAG}"
    return {
        case.translate("基盤面 (m)", "Base (m)"): _bounded_number(ground.base_m.item(), 2, is_lower_bound),
        "TG (s)": _bounded_number(ground.period_s.item(), 3, is_lower_bound),
        case.translate("地盤種別", "Ground class"): class_name,
    }


def adjustments_grid(case: Case) -> DataTable | None:
    """Return the table of what staff have set for strata, or None if they have set nothing."""
    rows = []
    for top_m, stratum in zip(case.log.tops_m(), case.log.strata, strict=True):
        adjustment = stratum.adjustment
        if adjustment is None:
            continue
        cells = [
            number_cell(top_m),
            number_cell(stratum.bottom_m),
            stratum.name,
            adjustments.describe_adjustment(adjustment).in_language(case.language),
            adjustments.describe_specimen(adjustment).in_language(case.language),
        ]
        is_suspect = adjustment.specimen is not None and adjustment.specimen.suspect
        rows.append(Row(cells, marked=is_suspect))
    if not rows:
        return None
    heads = [
        case.translate("上端 (m)", "Top (m)"),
        case.translate("下端 (m)", "Bottom (m)"),
        case.translate("土質名", "Soil name"),
        case.translate("設定", "Set"),
        case.translate("供試体", "Specimen"),
    ]
    return DataTable(case.translate("層ごとの補正", "Adjusted strata"), heads, rows)


def methods_grid(case: Case) -> DataTable:
    """Return the table that compares the results of all methods."""
    rows = []
    for method, verdict in case.by_method.items():
        if method is Method.AIJ2019_DCY and verdict.basis == 10:
            continue  # it is then ranked by PL10, and would repeat AIJ's other row
        cells = [
            method.full_name(verdict.basis).in_language(case.language),
            _rank_cell(case, verdict.rank),
            _h1_cell(verdict),
            number_cell(verdict.pl20),
            _pl10_cell(verdict),
            number_cell(verdict.dcy_cm, 1),
            _critical_cell(case, verdict),
        ]
        rows.append(Row(cells))
    heads = [
        case.translate("判定手法", "Method"),
        case.translate("判定", "Rank"),
        "H1 (m)",
        "PL20",
        "PL10",
        "Dcy (cm)",
        case.translate("限界加速度", "Critical PGA"),
    ]
    note = case.translate(
        "限界加速度は、判定が C になる最小の地表面最大加速度です。",
        "The critical PGA is the least that gives rank C.",
    )
    return DataTable(case.translate("手法の比較", "By each method"), heads, rows, note)


def sensitivity_grid(case: Case) -> DataTable:
    """Return the table of the rank under other assumptions. Rows in which it changes are marked."""
    rows = []
    for assumption, rank in case.sensitivity.cases(case.scenario):
        changes = rank != case.sensitivity.rank
        comparison = case.translate("変わる", "changes") if changes else case.translate("同じ", "same")
        rows.append(Row([assumption.in_language(case.language), _rank_cell(case, rank), comparison], marked=changes))
    heads = [
        case.translate("条件", "If"),
        case.translate("判定", "Rank"),
        case.translate("元の判定と比べて", "Compared with the result"),
    ]
    return DataTable(case.translate("判定の確からしさ", "How firm the rank is"), heads, rows, _lab_test_advice(case))


def _lab_test_advice(case: Case) -> str:
    """Return a sentence that names the stratum most worth a lab test, or "" if no stratum alone moves the rank."""
    position = case.sensitivity.stratum
    if position is None:
        return ""
    stratum = case.log.strata[position]
    top_m = case.log.tops_m()[position]
    depths = f"{top_m:.2f}–{stratum.bottom_m:.2f} m"
    return case.translate(
        f"土質試験（粒度と塑性指数）が最も役立つのは、深度 {depths} の「{stratum.name}」です。",
        f"A lab test of grain size and Ip would settle the most in {stratum.name}, at {depths}.",
    )


def _one_row_grid(title: str, cells_by_head: dict[str, Cell], note: str = "") -> DataTable:
    """Return a table of a single row, with a dash in each empty cell."""
    cells = [cell or NO_VALUE for cell in cells_by_head.values()]
    return DataTable(title, list(cells_by_head), [Row(cells)], note)


def _bounded_number(value: float | None, decimals: int, is_lower_bound: bool) -> Cell:
    """Return a number's cell, tagged with a plus sign if the true value may be greater."""
    return number_cell(value, decimals, _LOWER_BOUND_TAG if is_lower_bound else "")


def _rank_cell(case: Case, rank: Rank | None) -> str:
    return rank.value if rank else case.translate("判定なし", "No rank")


def _rank_with_meaning(case: Case) -> str:
    rank = case.verdict.rank
    if rank is None:
        return _rank_cell(case, None)
    return f"{rank}: {rank.level.meaning.in_language(case.language)}"


def _h1_cell(verdict: Verdict) -> Cell:
    return _bounded_number(verdict.h1_m, 2, is_lower_bound=Note.H1_OPEN in verdict.notes)


def _pl10_cell(verdict: Verdict) -> Cell:
    return _bounded_number(verdict.pl10, 2, is_lower_bound=Note.LOWER_BOUND in verdict.notes)


def _pl_class_cell(case: Case, pl: float | None) -> str:
    return "" if pl is None else pl_class(pl).in_language(case.language)


def _dcy_degree_cell(case: Case, dcy_cm: float | None) -> str:
    return "" if dcy_cm is None else dcy_degree(dcy_cm).in_language(case.language)


def _critical_cell(case: Case, verdict: Verdict) -> str:
    return verdict.critical_is.words(verdict.critical_gal).in_language(case.language)
