"""The calculation sheet's tables about the borehole as a whole. Those with a row a slice are in `calc_sheet_slices`."""

from boreholes.logs import adjustments
from ekijoka.documents.blocks import Cell, Grid, Row, number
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


def result_grid(case: Case) -> Grid:
    """Return the table of the borehole's rank and indices."""
    verdict = case.verdict
    dcy_cm = case.by_method[Method.AIJ2019_DCY].dcy_cm
    settlement = _bounded_number(case.settlement_cm, 1, is_lower_bound=verdict.basis == 10)
    columns: dict[str, Cell] = {
        case.say("判定", "Rank"): _rank_with_meaning(case),
        "H1 (m)": _h1_cell(verdict),
        "PL20": number(verdict.pl20),
        case.say("PL20 の区分", "Class of PL20"): _pl_class_cell(case, verdict.pl20),
        "PL10": _pl10_cell(verdict),
        case.say("PL10 の区分", "Class of PL10"): _pl_class_cell(case, verdict.pl10),
        case.say("建築の Dcy (cm)", "AIJ's Dcy (cm)"): number(dcy_cm, 1),
        case.say("液状化の程度", "Degree"): _dcy_degree_cell(case, dcy_cm),
        case.say("沈下量 (cm)", "Settlement (cm)"): settlement,
        case.say("限界加速度", "Critical PGA"): _critical_cell(case, verdict),
    }
    return _one_row_grid("", columns)


def inputs_grid(case: Case) -> Grid:
    """Return the table of the water levels, the earthquake and the ground class."""
    verdict = case.verdict
    columns: dict[str, Cell] = {
        case.say("調査時の地下水位 hw0 (m)", "Surveyed water hw0 (m)"): number(verdict.water_m),
        case.say("設計地下水位 hw (m)", "Design water hw (m)"): number(verdict.design_water_m),
        "γw (kN/m³)": number(WATER_WEIGHT, 0),
    }
    columns |= _earthquake_columns(case)
    if case.log.tests:
        columns |= _ground_class_columns(case)
    note = case.say(
        "「+」は、調査が浅く、下限しか分からない値です。", "A + marks a lower bound, from a log that ends too soon."
    )
    return _one_row_grid(case.say("計算条件", "Inputs"), columns, note)


def _earthquake_columns(case: Case) -> dict[str, Cell]:
    scenario = case.scenario
    kh = case.verdict.kh
    if not scenario.method.is_aij:
        return {"kh": number(kh, 4), case.say("地震動", "Motion"): scenario.motion.numeral}
    pga_gal = None if kh is None else kh * GRAVITY_GAL
    return {"PGA (gal)": number(pga_gal, 1), "M": number(scenario.magnitude, 1), "Cs": number(scenario.cs, 0)}


def _ground_class_columns(case: Case) -> dict[str, Cell]:
    ground = case.ground
    is_lower_bound = not ground.base_reached.item()
    ground_class = ground.position.item()
    class_name = GROUND_CLASS_NAMES[ground_class]
    if is_lower_bound and ground_class != CLASS_III:  # there is no softer class than III
        class_name += f" {_LOWER_BOUND_TAG}"
    return {
        case.say("基盤面 (m)", "Base (m)"): _bounded_number(ground.base_m.item(), 2, is_lower_bound),
        "TG (s)": _bounded_number(ground.period_s.item(), 3, is_lower_bound),
        case.say("地盤種別", "Ground class"): class_name,
    }


def adjustments_grid(case: Case) -> Grid | None:
    """Return the table of what staff have set for strata, or None if they have set nothing."""
    rows = []
    for top_m, stratum in zip(case.log.tops_m(), case.log.strata, strict=True):
        adjustment = stratum.adjustment
        if adjustment is None:
            continue
        cells = [
            number(top_m),
            number(stratum.bottom_m),
            stratum.name,
            adjustments.described(adjustment).of(case.language),
            adjustments.specimen_check(adjustment).of(case.language),
        ]
        is_suspect = adjustment.specimen is not None and adjustment.specimen.suspect
        rows.append(Row(cells, marked=is_suspect))
    if not rows:
        return None
    heads = [
        case.say("上端 (m)", "Top (m)"),
        case.say("下端 (m)", "Bottom (m)"),
        case.say("土質名", "Soil name"),
        case.say("設定", "Set"),
        case.say("供試体", "Specimen"),
    ]
    return Grid(case.say("層ごとの補正", "Adjusted strata"), heads, rows)


def methods_grid(case: Case) -> Grid:
    """Return the table that compares the results of all methods."""
    rows = []
    for method, verdict in case.by_method.items():
        if method is Method.AIJ2019_DCY and verdict.basis == 10:
            continue  # it is then ranked by PL10, and would repeat AIJ's other row
        cells = [
            method.full_name(verdict.basis).of(case.language),
            _rank_cell(case, verdict.rank),
            _h1_cell(verdict),
            number(verdict.pl20),
            _pl10_cell(verdict),
            number(verdict.dcy_cm, 1),
            _critical_cell(case, verdict),
        ]
        rows.append(Row(cells))
    heads = [
        case.say("判定手法", "Method"),
        case.say("判定", "Rank"),
        "H1 (m)",
        "PL20",
        "PL10",
        "Dcy (cm)",
        case.say("限界加速度", "Critical PGA"),
    ]
    note = case.say(
        "限界加速度は、判定が C になる最小の地表面最大加速度です。",
        "The critical PGA is the least that gives rank C.",
    )
    return Grid(case.say("手法の比較", "By each method"), heads, rows, note)


def firmness_grid(case: Case) -> Grid:
    """Return the table of the rank under other assumptions. Rows in which it changes are marked."""
    rows = []
    for assumption, rank in case.sensitivity.cases(case.scenario):
        changes = rank != case.sensitivity.rank
        comparison = case.say("変わる", "changes") if changes else case.say("同じ", "same")
        rows.append(Row([assumption.of(case.language), _rank_cell(case, rank), comparison], marked=changes))
    heads = [
        case.say("条件", "If"),
        case.say("判定", "Rank"),
        case.say("元の判定と比べて", "Compared with the result"),
    ]
    return Grid(case.say("判定の確からしさ", "How firm the rank is"), heads, rows, _lab_test_advice(case))


def _lab_test_advice(case: Case) -> str:
    """Return a sentence that names the stratum most worth a lab test, or "" if no stratum alone moves the rank."""
    position = case.sensitivity.stratum
    if position is None:
        return ""
    stratum = case.log.strata[position]
    top_m = case.log.tops_m()[position]
    depths = f"{top_m:.2f}–{stratum.bottom_m:.2f} m"
    return case.say(
        f"土質試験（粒度と塑性指数）が最も役立つのは、深度 {depths} の「{stratum.name}」です。",
        f"A lab test of grain size and Ip would settle the most in {stratum.name}, at {depths}.",
    )


def _one_row_grid(title: str, cells_by_head: dict[str, Cell], note: str = "") -> Grid:
    """Return a table of a single row, with a dash in each empty cell."""
    cells = [cell or NO_VALUE for cell in cells_by_head.values()]
    return Grid(title, list(cells_by_head), [Row(cells)], note)


def _bounded_number(value: float | None, decimals: int, is_lower_bound: bool) -> Cell:
    """Return a number's cell, tagged with a plus sign if the true value may be greater."""
    return number(value, decimals, _LOWER_BOUND_TAG if is_lower_bound else "")


def _rank_cell(case: Case, rank: Rank | None) -> str:
    return rank.value if rank else case.say("判定なし", "No rank")


def _rank_with_meaning(case: Case) -> str:
    rank = case.verdict.rank
    if rank is None:
        return _rank_cell(case, None)
    return f"{rank}: {rank.level.meaning.of(case.language)}"


def _h1_cell(verdict: Verdict) -> Cell:
    return _bounded_number(verdict.h1_m, 2, is_lower_bound=Note.H1_OPEN in verdict.notes)


def _pl10_cell(verdict: Verdict) -> Cell:
    return _bounded_number(verdict.pl10, 2, is_lower_bound=Note.LOWER_BOUND in verdict.notes)


def _pl_class_cell(case: Case, pl: float | None) -> str:
    return "" if pl is None else pl_class(pl).of(case.language)


def _dcy_degree_cell(case: Case, dcy_cm: float | None) -> str:
    return "" if dcy_cm is None else dcy_degree(dcy_cm).of(case.language)


def _critical_cell(case: Case, verdict: Verdict) -> str:
    return verdict.critical_is.words(verdict.critical_gal).of(case.language)
