"""Which adjustments a stratum may have, and how they are told."""

from boreholes.logs.model import Adjustment, Origin, Stratum
from boreholes.logs.soil_classes import Group
from boreholes.logs.soil_names import classify
from ekijoka.text import NO_TEXT, Text, joined

LONGEST_REASON = 500
LEAST_LOAD_FACTOR = 0.5  # ours: one analysis may at most halve the code's load
RANGES: dict[str, tuple[float, float, Text]] = {
    "ch": (1, 1.4, Text("年代効果の係数 Ch", "age factor Ch")),
    "qt": (0.01, 100, Text("コーンの先端抵抗 qt (MPa)", "cone resistance qt (MPa)")),
    "n_factor": (0.3, 3, Text("N値の倍率", "factor on N")),
    "rl": (0.05, 2, Text("実測の液状化強度比 RL", "measured RL")),
    "load_factor": (LEAST_LOAD_FACTOR, 3, Text("応答解析による L の倍率", "factor on L, by site response")),
}
SPECIMEN_RANGES: dict[str, tuple[float, float, Text]] = {
    "dry_density": (0.2, 2.5, Text("供試体の乾燥密度 (g/cm³)", "specimen's dry density (g/cm³)")),
    "particle_density": (1.5, 3.5, Text("土粒子の密度 (g/cm³)", "particle density (g/cm³)")),
    "water_pct": (3, 400, Text("原位置の自然含水比 (%)", "ground's water content (%)")),
}


def fault(stratum: Stratum) -> Text:
    """Why its adjustment is refused, or no text."""
    if (given := stratum.adjustment) is None or not (cause := _cause(given, stratum)):
        return NO_TEXT
    return Text(
        f"下端 {stratum.bottom_m:g} m の層: {cause.ja}", f"The stratum down to {stratum.bottom_m:g} m: {cause.en}"
    )


def _cause(given: Adjustment, stratum: Stratum) -> Text:
    for holder, ranges in ((given, RANGES), (given.specimen, SPECIMEN_RANGES)):
        for name, (lowest, highest, label) in ranges.items():
            if (value := getattr(holder, name, None)) is not None and not lowest <= value <= highest:
                return Text(
                    f"{label.ja} は {lowest:g}～{highest:g} の範囲で指定してください（指定値 {value:g}）。",
                    f"the {label.en} must lie between {lowest:g} and {highest:g}, not at {value:g}.",
                )
    soil = classify(stratum.name)
    alluvial = soil.origin(stratum.origin) is Origin.ALLUVIAL and soil.soil_class.group is not Group.ROCK
    if given.ch != 1 and not alluvial:
        return Text(
            "Ch は沖積層にだけ設定できます。盛土・埋土には設定できません。", "Ch is for alluvium only, never for fill."
        )
    if sum(value is not None for value in (given.qt, given.n_factor, given.rl)) > 1:
        return Text(
            "qt、N値の倍率、実測の RL は、どれか1つだけを指定してください。",
            "give only one of qt, a factor on N and a measured RL.",
        )
    if given.specimen and given.rl is None:
        return Text("供試体の値は、実測の RL と一緒に指定してください。", "a specimen needs its measured RL.")
    if not 0 < len(given.reason.strip()) <= LONGEST_REASON:
        return Text("根拠を500字以内で書いてください。", "give the reason, in at most 500 characters.")
    return NO_TEXT


def described(given: Adjustment | None) -> Text:
    if given is None:
        return NO_TEXT
    parts = [
        Text(f"{label.ja} {value:g}", f"{label.en} {value:g}")
        for holder, ranges in ((given, RANGES), (given.specimen, SPECIMEN_RANGES))
        for name, (_, _, label) in ranges.items()
        if (value := getattr(holder, name, None)) is not None and (name, value) != ("ch", 1)
    ]
    return joined([*parts, Text(f"根拠: {given.reason}", f"reason: {given.reason}")])


def specimen_check(given: Adjustment) -> Text:
    if given.rl is None:
        return NO_TEXT
    if (specimen := given.specimen) is None:
        return Text("供試体の密度は未確認", "the specimen's density has not been checked")
    densities = f"{specimen.dry_density:.2f} / {specimen.ground_dry_density:.2f} g/cm³"
    finding = Text("差が 0.2 を超え、疑わしい", "suspect") if specimen.suspect else Text("差は 0.2 以内", "within 0.2")
    return joined(
        [Text(f"乾燥密度（供試体 / 原位置）{densities}", f"dry density, specimen / ground {densities}"), finding]
    )
