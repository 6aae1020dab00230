"""The formulas, the standing assumptions and the key, as the calculation sheet prints them.

These are only text. A change to a formula or a rule in `evaluation.engine` must be repeated here.
"""

from ekijoka.text import Text, untranslated
from evaluation.engine.scenario import Method, Motion, Scenario

_STRESSES = Text(
    "σv, σv′ は深度 z での値で、設計地下水位 hw による。σvN′ は試験深度 zN での値で、調査時の地下水位 hw0 による。",
    "σv and σv′ are taken at z under the design water table hw; σvN′ at the test, zN, under the surveyed one, hw0.",
)
_GRAVEL_NA = "D50 ≧ 2: Na = cg·N1,  cg = 1 − 0.36 log10(D50/2)"
_DENSE_RL = "0.0882 √(Na/1.7) + 1.6e-6 (Na − 14)^4.5"
_JRA_STRENGTH_FORMULAS = {
    Method.JRA2017_PL: [
        "D50 < 2: Na = cFC (N1 + 2.47) − 2.47,  cFC = 1 (FC < 10), (FC + 20)/30 (FC < 40), (FC − 16)/12 (FC ≧ 40)",
        _GRAVEL_NA,
        f"RL = 0.0882 √((0.85 Na + 2.1)/1.7) (Na < 14), {_DENSE_RL} (Na ≧ 14)",
    ],
    Method.JRA1996_PL: [
        "D50 < 2: Na = c1·N1 + c2,  c1 = 1 (FC < 10), (FC + 40)/50 (FC < 60), FC/20 − 1 (FC ≧ 60),  "
        "c2 = max(FC − 10, 0)/18",
        _GRAVEL_NA,
        f"RL = 0.0882 √(Na/1.7) (Na < 14), {_DENSE_RL} (Na ≧ 14)",
    ],
}
_AIJ_FORMULAS = [
    "N1 = N √(100/σvN′),  Na = N1 + ΔNf,  (FC, ΔNf) = (≦5, 0) – (10, 6) – (20, 8) – (≧50, 11)",
    "R = 0.45 × 0.57 × (16 √Na/100 + (16 √Na/Cs)^14)",
    "L = 0.1 (M − 1) × PGA/980 × σv/σv′ × rd,  rd = 1 − 0.015 z,  FL = Ch·R/L",
]
_INDICES = [
    Text(
        "FL ≦ 1 の区間で、ΔPL20 = (1 − FL) ∫(10 − 0.5 z) dz、ΔPL10 = (1 − FL) ∫(20 − 2 z) dz（深さ10 mまで）。",
        "Where FL ≦ 1, ΔPL20 = (1 − FL) ∫(10 − 0.5 z) dz and, down to 10 m, ΔPL10 = (1 − FL) ∫(20 − 2 z) dz.",
    ),
    Text(
        "H1 は最初の色付きの区間の上端。H1 > 5 m は A。H1 > 3 m は指標が5未満で B1、5以上で B2。それ以外は B3 と C。",
        "H1 is the top of the first tinted slice. Over 5 m gives A. Over 3 m gives B1, or B2 from an index of 5; "
        "less gives B3, or C.",
    ),
    Text(
        "H2（液状化層厚）は、深さ20 mまでで FL ≦ 1 となる区間の厚さの合計。",
        "H2, the liquefied thickness, is the sum of the slices with FL ≦ 1, down to 20 m.",
    ),
]
_DCY = Text(
    "ΔDcy = γcy × 層厚。γcy は Na と L から、指針の図を読み取った表で求める（未確認の値）。"
    "実測の RL には 0.57 を掛け、Na はその強度から逆算する。",
    "ΔDcy = γcy × thickness. γcy follows from Na and L by a table read off the code's chart (unconfirmed). "
    "A measured RL is multiplied by 0.57, and Na is worked back from it.",
)
_SETTLEMENT = [
    Text(
        "S = Σ εv × 層厚。同じ地震動での道示 H29 の FL が 2 未満の区間を合計する。",
        "S = Σ εv × thickness, over the slices whose FL by JRA 2017, under the same shaking, is below 2.",
    ),
    untranslated(
        "εv = 1.5 exp(−2.5 Dr) γ,  γ = min(0.035 (2 − FL)(1 − Fa)/(FL − Fa), 0.08),  "
        "Dr = 0.21 √(Na/1.7) (0.3–1),  Fa = 0.032 + 4.7 D − 6 D² (D = max(Dr, 0.392))"
    ),
]
KEY = [
    Text(
        "Dcy は建築基礎構造設計指針の地表変位量で、地盤の沈下量として読む。S は石原・吉嶺の体積ひずみによる別の推定で、"
        "FL が 1 を超える区間も含むため Dcy とは一致しない。どちらも建物の沈下量ではない。",
        "Dcy is AIJ's surface displacement, which stands for the ground's settlement. S is a second estimate, from "
        "Ishihara and Yoshimine's strain; it also counts slices with FL above 1, so the two differ. "
        "Neither is the settlement of a house.",
    ),
    Text(
        "色の付いた区間は、非液状化層に数えない（FL ≦ 1、またはN値2以下の粘性土）。"
        "図では、3 以上の FL を 3 の位置に描く。γt1 は地下水位以浅、γt2 は以深の単位体積重量。",
        "Tinted slices are no crust: they liquefy (FL ≦ 1) or are soft clay. The figure draws an FL of 3 or more at 3. "
        "γt1 is the unit weight above the water table, and γt2 below.",
    ),
    Text(
        "限界加速度は、判定が C になる最小の地表面最大加速度。「+」は、調査が足りず下限しか分からない値。",
        "The critical PGA is the least that gives rank C. A + marks a lower bound, where the survey shows too little.",
    ),
]
_COMMON_ASSUMPTIONS = [
    Text(
        "N値は50を上限とする。各層を試験と試験の中間で区切り、設計地下水位でも区切り、深さ20 mまでを判定する。",
        "N is held to 50. Strata are cut midway between tests and at the design water table, and judged to 20 m.",
    ),
    Text(
        "年代の記載がない層は沖積層とする。試験値のない土質定数には、土質ごとの標準値を使う。"
        "不明な粘土分・D50・D10 は判定対象の条件を満たすものとし、不明な Ip は 0 とする。",
        "Ground of unknown age counts as alluvium. A soil value that was not measured is its soil's default. "
        "An unknown clay content, D50 or D10 passes, and an unknown Ip is 0.",
    ),
    Text(
        "支持層か深さ19.5 mに届く調査は PL20（または Dcy）、深さ9.5 mに届く調査とサウンディングは PL10 で判定する。"
        "PL10 の区分は PL20 のものを準用する。",
        "A log that reaches a firm base or 19.5 m is ranked by PL20 or Dcy; one of 9.5 m, and any sounding, by PL10, "
        "which borrows PL20's classes.",
    ),
]


def formulas(scenario: Scenario) -> list[Text]:
    """Return the formulas of the scenario's method, from the stresses to the rank and the settlement."""
    if scenario.method.is_aij:
        aij_formulas = [untranslated(formula) for formula in _AIJ_FORMULAS]
        return [_STRESSES, *aij_formulas, *_INDICES, _DCY, *_SETTLEMENT]
    jra_formulas = [untranslated(formula) for formula in _jra_formulas(scenario)]
    return [_STRESSES, *jra_formulas, *_INDICES, *_SETTLEMENT]


def _jra_formulas(scenario: Scenario) -> list[str]:
    cw = "1"
    if scenario.motion is Motion.TYPE2:
        cw = "1 (RL ≦ 0.1), 3.3 RL + 0.67 (RL ≦ 0.4), 2 (RL > 0.4)"
    return [
        "N1 = 170 N/(σvN′ + 70)",
        *_JRA_STRENGTH_FORMULAS[scenario.method],
        f"L = rd·kh·σv/σv′,  rd = 1 − 0.015 z,  FL = Ch·cw·RL/L,  cw = {cw}",
    ]


def standing_assumptions(scenario: Scenario) -> list[Text]:
    """Return the assumptions that hold for every log under the scenario."""
    return [_screening_rule(scenario), _soft_clay_rule(scenario), *_COMMON_ASSUMPTIONS]


def _screening_rule(scenario: Scenario) -> Text:
    if not scenario.screening:
        condition = Text("土質によらず", "whatever their soil")
    elif scenario.method.is_aij:
        condition = Text("FC ≦ 35、粘土分 ≦ 10、Ip ≦ 15 のいずれかのとき", "where FC ≦ 35, clay ≦ 10 or Ip ≦ 15")
    else:
        condition = Text(
            "FC ≦ 35 または Ip ≦ 15 で、かつ D50 ≦ 10、D10 ≦ 1 のとき",
            "where FC ≦ 35 or Ip ≦ 15, and D50 ≦ 10 and D10 ≦ 1",
        )
    return Text(
        f"地下水位より下の盛土・埋土と沖積層を、{condition.ja}判定する。",
        f"Fill and alluvium below the water table are judged {condition.en}.",
    )


def _soft_clay_rule(scenario: Scenario) -> Text:
    ground = Text("盛土・埋土", "fill")
    if scenario.soft_clay_anywhere:
        ground = Text("盛土・埋土と沖積層", "fill and alluvium")
    return Text(
        f"地下水位より下の{ground.ja}のうち、FC ≧ 50 で N ≦ 2 のものは、非液状化層に数えない。",
        f"Wet {ground.en} with FC ≧ 50 and N ≦ 2 is no crust.",
    )
