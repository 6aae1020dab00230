"""The tables of the calculation sheet."""

from boreholes.logs import adjustments
from boreholes.logs.soil_classes import Group
from ekijoka.documents.blocks import Cell, Grid, Row, number
from evaluation.engine.classes import dcy_degree, pl_class
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import GRAVITY_GAL, Method, Motion
from evaluation.engine.slice_rows import Skip, SliceRow
from evaluation.engine.slices import WATER_WEIGHT
from evaluation.engine.spans import Source
from evaluation.engine.strength import stress_reduction
from evaluation.engine.verdicts import Verdict
from evaluation.reports.case import Case

_SOURCE_TAGS = {
    Source.EDIT: "e",
    Source.SAMPLE: "s",
    Source.STRATUM: "t",
    Source.NEAREST_SAMPLE: "n",
    Source.DEFAULT: "d",
}
_GRAIN_DECIMALS = {"fc": 1, "clay": 1, "ip": 1, "d50": 3, "d10": 3}


def _rank(case: Case, rank: Rank | None) -> str:
    return rank.value if rank else case.say("判定なし", "No rank")


def _indices(verdict: Verdict) -> list[Cell]:
    h1 = number(verdict.h1_m, 2, "+" * (Note.H1_OPEN in verdict.notes))
    return [h1, number(verdict.pl20), number(verdict.pl10, 2, "+" * (Note.LOWER_BOUND in verdict.notes))]


def result_grid(case: Case) -> Grid:
    say, verdict, language = case.say, case.verdict, case.language
    h1, pl20, pl10 = _indices(verdict)
    rank = f"{verdict.rank}: {verdict.rank.level.meaning.of(language)}" if verdict.rank else _rank(case, None)
    dcy_cm = case.by_method[Method.AIJ2019_DCY].dcy_cm
    columns: dict[str, Cell] = {
        say("判定", "Rank"): rank,
        "H1 (m)": h1,
        "PL20": pl20,
        say("PL20 の区分", "Class of PL20"): "" if verdict.pl20 is None else pl_class(verdict.pl20).of(language),
        "PL10": pl10,
        say("PL10 の区分", "Class of PL10"): "" if verdict.pl10 is None else pl_class(verdict.pl10).of(language),
        say("建築の Dcy (cm)", "AIJ's Dcy (cm)"): number(dcy_cm, 1),
        say("液状化の程度", "Degree"): "" if dcy_cm is None else dcy_degree(dcy_cm).of(language),
        say("沈下量 (cm)", "Settlement (cm)"): number(case.settlement_cm, 1, "+" * (verdict.basis == 10)),
        say("限界加速度", "Critical PGA"): verdict.critical_is.words(verdict.critical_gal).of(language),
    }
    return Grid("", list(columns), [Row([cell or "–" for cell in columns.values()])])


def methods_grid(case: Case) -> Grid:
    say = case.say
    rows = [
        Row(
            [
                method.full_name(verdict.basis).of(case.language),
                _rank(case, verdict.rank),
                *_indices(verdict),
                number(verdict.dcy_cm, 1),
                verdict.critical_is.words(verdict.critical_gal).of(case.language),
            ]
        )
        for method, verdict in case.by_method.items()
        if not (method is Method.AIJ2019_DCY and verdict.basis == 10)  # by PL10, it is AIJ's other row again
    ]
    heads = [say("判定手法", "Method"), say("判定", "Rank"), "H1 (m)", "PL20", "PL10", "Dcy (cm)"]
    note = say(
        "限界加速度は、判定が C になる最小の地表面最大加速度です。",
        "The critical PGA is the least that gives rank C.",
    )
    return Grid(say("手法の比較", "By each method"), [*heads, say("限界加速度", "Critical PGA")], rows, note)


def firmness_grid(case: Case) -> Grid:
    say, found = case.say, case.firmness
    cases = [(words.of(case.language), rank) for words, rank in found.cases(case.scenario)]
    rows = [
        Row(
            [words, _rank(case, rank), say("同じ", "same") if rank == found.rank else say("変わる", "changes")],
            rank != found.rank,
        )
        for words, rank in cases
    ]
    note = ""
    if found.stratum is not None:
        stratum = case.log.strata[found.stratum]
        depths = f"{case.log.tops_m()[found.stratum]:.2f}–{stratum.bottom_m:.2f} m"
        note = say(
            f"土質試験（粒度と塑性指数）が最も役立つのは、深度 {depths} の「{stratum.name}」です。",
            f"A lab test of grain size and Ip would settle the most in {stratum.name}, at {depths}.",
        )
    heads = [say("条件", "If"), say("判定", "Rank"), say("元の判定と比べて", "Compared with the result")]
    return Grid(say("判定の確からしさ", "How firm the rank is"), heads, rows, note)


def inputs_grid(case: Case) -> Grid:
    say, verdict, scenario = case.say, case.verdict, case.scenario
    columns: dict[str, Cell] = {
        say("調査時の地下水位 hw0 (m)", "Surveyed water hw0 (m)"): number(verdict.water_m),
        say("設計地下水位 hw (m)", "Design water hw (m)"): number(verdict.design_water_m),
        "γw (kN/m³)": number(WATER_WEIGHT, 0),
    }
    if scenario.method.is_aij:
        pga = None if verdict.kh is None else verdict.kh * GRAVITY_GAL
        columns |= {"PGA (gal)": number(pga, 1), "M": number(scenario.magnitude, 1), "Cs": number(scenario.cs, 0)}
    else:
        columns |= {
            "kh": number(verdict.kh, 4),
            say("地震動", "Motion"): "I" if scenario.motion is Motion.TYPE1 else "II",
        }
    if case.log.tests:
        ground = case.ground
        tag = "" if ground.base_reached[0] else "+"
        columns |= {
            say("基盤面 (m)", "Base (m)"): number(ground.base_m[0], 2, tag),
            "TG (s)": number(ground.period_s[0], 3, tag),
            say("地盤種別", "Ground class"): (f"I {tag}", f"II {tag}", "III")[ground.position[0]].strip(),
        }
    note = say(
        "「+」は、調査が浅く、下限しか分からない値です。", "A + marks a lower bound, from a log that ends too soon."
    )
    return Grid(say("計算条件", "Inputs"), list(columns), [Row([cell or "–" for cell in columns.values()])], note)


def _position(position: int, row: SliceRow) -> list[Cell]:
    return [number(position, 0), number(row.top_m, 3), number(row.bottom_m, 3)]


def _position_heads(case: Case) -> list[str]:
    return ["No.", case.say("上端 (m)", "Top (m)"), case.say("下端 (m)", "Bottom (m)")]


def soils_grid(case: Case) -> Grid:
    say, rows = case.say, []
    for position, row in enumerate(case.verdict.slices, 1):
        stratum = case.log.strata[row.stratum]
        soil = case.book.soil(stratum.name)
        origin = soil.origin(stratum.origin).label.of(case.language) + " *" * (not stratum.origin and not soil.fill)
        judged_as = soil.soil_class.label.of(case.language) + " *" * soil.assumed + " ◆" * soil.volcanic
        weights = (
            number(each, 2, _SOURCE_TAGS[row.sources["unit_weight"]]) for each in (row.weight_above, row.weight_below)
        )
        grains = (
            number(row.values[name], each, _SOURCE_TAGS[row.sources[name]]) for name, each in _GRAIN_DECIMALS.items()
        )
        named = [stratum.name, judged_as, "" if soil.soil_class.group is Group.ROCK else origin]
        rows.append(Row([*_position(position, row), *named, number(row.n, 1, "b" * row.borrowed), *weights, *grains]))
    heads = [
        *_position_heads(case),
        *(say("土質名", "Soil name"), say("判定上の土質", "Judged as"), say("成因", "Origin"), "N"),
        *("γt1 (kN/m³)", "γt2 (kN/m³)", "FC (%)", say("粘土分 (%)", "Clay (%)"), "Ip", "D50 (mm)", "D10 (mm)"),
    ]
    note = say(
        "値の出どころ: e 職員による修正、s その区間の試料、t 層全体の記載値、n 同じ層の最も近い試料、d 土質の標準値、"
        "b 近くの試験からの借用。* は仮定、◆ は火山灰質土。γt1 は地下水位以浅、γt2 は以深。",
        "Where from: e a correction by staff, s a sample in the slice, t stated for the stratum, "
        "n the stratum's nearest sample, d the soil's default, b borrowed from a test nearby. * assumed, ◆ volcanic. "
        "γt1 holds above the water table, and γt2 below.",
    )
    return Grid(say("土質定数", "Soil values"), heads, rows, note)


def steps_grid(case: Case) -> Grid:
    say, slices, aij = case.say, case.verdict.slices, case.scenario.method.is_aij
    terms = list(dict.fromkeys(name for row in slices if row.fl is not None for name in row.terms))
    rows = []
    for position, row in enumerate(slices, 1):
        cells = [*_position(position, row), number(row.depth_m, 3), number(row.sigma_v), number(row.sigma_v_eff)]
        if row.skip:
            rows.append(Row([*cells, say("判定しない: ", "Not judged: ") + _why_not(case, row)], row.soft))
            continue
        cells += [
            number(row.test_depth_m, 3),
            number(row.sigma_test_eff),
            number(row.n_used, 1, "c" * (row.n_used != row.n)),
        ]
        cells += [
            number(row.n1),
            *(number(row.terms.get(name), 3) for name in terms),
            number(row.na, 2, "m" * (row.rl_measured and aij)),
        ]
        cells += [number(row.rl, 4, "m" * row.rl_measured), *[number(row.cw, 3)] * (not aij), number(row.ch)]
        given = next(each for each in case.log.strata if each.bottom_m > row.depth_m).adjustment
        factor = (given and given.load_factor) or 1
        cells += [
            number(stress_reduction(row.depth_m) * factor, 3, "s" * (factor != 1)),
            number(row.load, 4),
            number(row.fl, 3),
        ]
        shares = [number(row.pl20, 3), number(row.pl10, 3)]
        shares += [number(row.strain_pct), number(row.strain_pct * (row.bottom_m - row.top_m))] * aij
        rows.append(Row(cells + (shares if row.liquefies else [""] * len(shares)), row.liquefies or row.soft))
    heads = [*_position_heads(case), "z (m)", "σv (kN/m²)", "σv′ (kN/m²)", "zN (m)", "σvN′ (kN/m²)", "N", "N1", *terms]
    heads += ["Na", *(["R"] if aij else ["RL", "cw"]), "Ch", "rd", "L", "FL", "ΔPL20", "ΔPL10"]
    heads += ["γcy (%)", "ΔDcy (cm)"] * aij
    verdict = case.verdict
    sums = [number(verdict.pl20, 3), number(verdict.pl10, 3), *["", number(verdict.dcy_cm)] * aij]
    rows.append(Row([*[""] * (len(heads) - len(sums) - 1), say("合計", "Sum"), *(each or "–" for each in sums)]))
    note = say(
        "色の付いた行は、非液状化層に数えません（FL ≦ 1、またはN値2以下の粘性土）。"
        "c は補正後のN値、m は実測値、s は応答解析による倍率を掛けた rd。",
        "Tinted rows liquefy (FL ≦ 1) or are soft clay. c marks a corrected N, m a measured strength, "
        "and s an rd times the factor from site response.",
    )
    return Grid(say("FL と PL の計算", "FL and PL"), heads, rows, note)


def _why_not(case: Case, row: SliceRow) -> str:
    assert row.skip is not None
    words, values = row.skip.text.of(case.language), row.values
    if row.skip is Skip.SCREENED:
        limits = {"fc": ("FC", 35), "ip": ("Ip", 15)}
        if case.scenario.method.is_aij:
            limits["clay"] = case.say("粘土分", "clay"), 10
        if any((values[name] or 0) <= most for name, (_, most) in limits.items()):
            limits = {"d50": ("D50", 10), "d10": ("D10", 1)}
        over = [
            f"{label} {values[name]:.4g} > {most}"
            for name, (label, most) in limits.items()
            if (values[name] or 0) > most
        ]
        words = (
            f"{words} ({', '.join(over)})"
            if over
            else case.say("地下水位が10 mより深い", "the water table is below 10 m")
        )
    return words + case.say("。N値2以下の粘性土", "; soft clay") * row.soft


def adjustments_grid(case: Case) -> Grid | None:
    rows = [
        Row(
            [
                number(top),
                number(stratum.bottom_m),
                stratum.name,
                adjustments.described(given).of(case.language),
                adjustments.specimen_check(given).of(case.language),
            ],
            bool(given.specimen and given.specimen.suspect),
        )
        for top, stratum in zip(case.log.tops_m(), case.log.strata, strict=True)
        if (given := stratum.adjustment)
    ]
    say = case.say
    heads = [*_position_heads(case)[1:], say("土質名", "Soil name"), say("設定", "Set"), say("供試体", "Specimen")]
    return Grid(say("層ごとの補正", "Adjusted strata"), heads, rows) if rows else None
