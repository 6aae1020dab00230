"""The calculation sheet's tables about the borehole as a whole. Those with a row a slice are in `calc_sheet_slices`."""

from boreholes.logs import adjustments
from ekijoka.documents.blocks import Cell, DataTable, Row, number_cell
from ekijoka.text import join_texts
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
_UNTESTED_SOIL_NOTES = {Note.GAP, Note.LACKS_N, Note.WET_NEW_FILL}


def result_grid(case: Case) -> DataTable:
    """Return the table of the borehole's rank and indices."""
    verdict = case.verdict
    settlement = _bounded_number(case.settlement_cm, 1, is_lower_bound=verdict.basis == 10)
    columns: dict[str, Cell] = {
        case.translate("判定", "Rank"): _rank_with_meaning(case),
        case.translate("非液状化層厚 H1 (m)", "Crust H1 (m)"): _h1_cell(verdict),
        case.translate("液状化層厚 H2 (m)", "Liquefied H2 (m)"): _h2_cell(verdict),
        "PL20": number_cell(verdict.pl20),
        case.translate("PL20 の区分", "Class of PL20"): _pl_class_cell(case, verdict.pl20),
        "PL10": _pl10_cell(verdict),
        case.translate("PL10 の区分", "Class of PL10"): _pl_class_cell(case, verdict.pl10),
        _dcy_head(case): number_cell(case.dcy_cm, 1),
        case.translate("Dcy による程度（建築指針）", "Degree by AIJ's Dcy"): _dcy_degree_cell(case, case.dcy_cm),
        case.translate("参考: 石原・吉嶺法の S (cm)", "Cross-check: Ishihara's S (cm)"): settlement,
        case.translate("限界加速度", "Critical PGA"): _critical_cell(case, verdict),
    }
    return _one_row_grid(case, "", columns)


def summary_cells(case: Case) -> dict[str, Cell]:
    """Return the borehole's row in a bundle's list of results, by column head."""
    verdict = case.verdict
    water_tag = "*" if verdict.water_assumed else ""
    doubts = join_texts(doubt.concern.label for doubt in case.open_doubts)
    cells: dict[str, Cell] = {
        case.translate("地盤高 (m)", "Ground level (m)"): number_cell(case.elevation_at(0)),
        case.translate("地下水位 hw (m)", "Water hw (m)"): number_cell(verdict.design_water_m, tag=water_tag),
        case.translate("判定", "Rank"): _rank_cell(case, verdict.rank),
        "H1 (m)": _h1_cell(verdict),
        "H2 (m)": _h2_cell(verdict),
        "PL20": number_cell(verdict.pl20),
        "PL10": _pl10_cell(verdict),
        _dcy_head(case): number_cell(case.dcy_cm, 1),
        case.translate("限界加速度", "Critical PGA"): _critical_cell(case, verdict),
        case.translate("疑義（要確認）", "Open doubts"): doubts.in_language(case.language) if doubts else "",
    }
    return {head: cell or NO_VALUE for head, cell in cells.items()}


def depth_heads(case: Case) -> list[str]:
    """Return the heads of a layer's top and bottom, as depths and, where the collar's is known, as elevations."""
    heads = [case.translate("上端 (m)", "Top (m)"), case.translate("下端 (m)", "Bottom (m)")]
    if case.log.elevation_m is not None:
        heads += [case.translate("上端標高 (m)", "Top elev. (m)"), case.translate("下端標高 (m)", "Bottom elev. (m)")]
    return heads


def depth_cells(case: Case, top_m: float, bottom_m: float, decimals: int) -> list[Cell]:
    """Return the cells under `depth_heads`."""
    cells = [number_cell(top_m, decimals), number_cell(bottom_m, decimals)]
    if case.log.elevation_m is not None:
        cells += [number_cell(case.elevation_at(top_m)), number_cell(case.elevation_at(bottom_m))]
    return cells


def inputs_grid(case: Case) -> DataTable:
    """Return the table of the water levels, the earthquake and the ground class."""
    verdict = case.verdict
    columns: dict[str, Cell] = {
        case.translate("調査時の地下水位 hw0 (m)", "Surveyed water hw0 (m)"): number_cell(verdict.water_m),
        case.translate("設計地下水位 hw (m)", "Design water hw (m)"): number_cell(verdict.design_water_m),
    }
    if case.log.elevation_m is not None:
        water_elevation_m = case.elevation_at(verdict.design_water_m)
        columns[case.translate("hw の標高 (m)", "Elevation of hw (m)")] = number_cell(water_elevation_m)
    columns["γw (kN/m³)"] = number_cell(WATER_WEIGHT, 0)
    columns |= _earthquake_columns(case)
    if case.log.tests:
        columns |= _ground_class_columns(case)
    return _one_row_grid(case, case.translate("計算条件", "Inputs"), columns)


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
    for top_m, stratum in zip(case.judged_log.tops_m(), case.judged_log.strata, strict=True):
        adjustment = stratum.adjustment
        if adjustment is None:
            continue
        cells = [
            *depth_cells(case, top_m, stratum.bottom_m, decimals=2),
            stratum.name,
            adjustments.describe_adjustment(adjustment).in_language(case.language),
            adjustments.describe_specimen(adjustment).in_language(case.language),
        ]
        is_suspect = adjustment.specimen is not None and adjustment.specimen.suspect
        rows.append(Row(cells, marked=is_suspect))
    if not rows:
        return None
    heads = [
        *depth_heads(case),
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
            _h2_cell(verdict),
            number_cell(verdict.pl20),
            _pl10_cell(verdict),
            number_cell(verdict.dcy_cm, 1),
            _critical_cell(case, verdict),
        ]
        rows.append(Row([cell or NO_VALUE for cell in cells]))
    heads = [
        case.translate("判定手法", "Method"),
        case.translate("判定", "Rank"),
        "H1 (m)",
        "H2 (m)",
        "PL20",
        "PL10",
        case.translate("沈下量 Dcy (cm)", "Settlement Dcy (cm)"),
        case.translate("限界加速度", "Critical PGA"),
    ]
    return DataTable(case.translate("手法の比較", "By each method"), heads, rows)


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
    stratum = case.judged_log.strata[position]
    top_m = case.judged_log.tops_m()[position]
    depths = f"{top_m:.2f}–{stratum.bottom_m:.2f} m"
    return case.translate(
        f"土質試験（粒度と塑性指数）が最も役立つのは、深度 {depths} の「{stratum.name}」です。",
        f"A lab test of grain size and Ip would settle the most in {stratum.name}, at {depths}.",
    )


def _one_row_grid(case: Case, title: str, cells_by_head: dict[str, Cell]) -> DataTable:
    """Return a table of a single row, with a dash in each empty cell, and a note if any cell is a lower bound."""
    cells = [cell or NO_VALUE for cell in cells_by_head.values()]
    note = ""
    if any(str(cell).endswith(_LOWER_BOUND_TAG) for cell in cells):
        note = case.translate("「+」は下限値です。", "A + marks a lower bound.")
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
    if case.open_doubts:
        return case.translate(f"{rank}（疑義あり）", f"{rank}, in doubt")
    return f"{rank}: {rank.level.meaning.in_language(case.language)}"


def _h1_cell(verdict: Verdict) -> Cell:
    return _bounded_number(verdict.h1_m, 2, is_lower_bound=Note.H1_OPEN in verdict.notes)


def _h2_cell(verdict: Verdict) -> Cell:
    """Return the total thickness that liquefies. It is a lower bound unless the log proves the ground to 20 m."""
    if verdict.h1_m is None:
        return ""
    is_lower_bound = verdict.basis != 20 or not _UNTESTED_SOIL_NOTES.isdisjoint(verdict.notes)
    return _bounded_number(verdict.liquefied_m, 2, is_lower_bound)


def _dcy_head(case: Case) -> str:
    return case.translate("地盤の沈下量 Dcy (cm)", "Ground settlement Dcy (cm)")


def _pl10_cell(verdict: Verdict) -> Cell:
    return _bounded_number(verdict.pl10, 2, is_lower_bound=Note.LOWER_BOUND in verdict.notes)


def _pl_class_cell(case: Case, pl: float | None) -> str:
    return "" if pl is None else pl_class(pl).in_language(case.language)


def _dcy_degree_cell(case: Case, dcy_cm: float | None) -> str:
    return "" if dcy_cm is None else dcy_degree(dcy_cm).in_language(case.language)


def _critical_cell(case: Case, verdict: Verdict) -> str:
    return verdict.critical_is.words(verdict.critical_gal).in_language(case.language)
