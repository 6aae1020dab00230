"""Validating and describing the adjustments that an engineer makes to a stratum. See docs/engineering.md."""

from typing import NamedTuple

from msgspec.structs import asdict

from boreholes.logs.model import Adjustment, Origin, Stratum, ValueRange
from boreholes.logs.soil_classes import SoilGroup
from boreholes.logs.soil_names import classify
from ekijoka.text import NO_TEXT, Text, join_texts

MAX_REASON_LENGTH = 500  # characters
MIN_LOAD_FACTOR = 0.5  # our own limit: one site response analysis may at most halve the code's load

# By the name of the field in Adjustment.
RANGES = {
    "ch": ValueRange(1, 1.4, Text("年代効果の係数 Ch", "age factor Ch")),
    "qt": ValueRange(0.01, 100, Text("コーンの先端抵抗 qt (MPa)", "cone resistance qt (MPa)")),
    "n_factor": ValueRange(0.3, 3, Text("N値の倍率", "factor on N")),
    "rl": ValueRange(0.05, 2, Text("実測の液状化強度比 RL", "measured RL")),
    "load_factor": ValueRange(MIN_LOAD_FACTOR, 3, Text("応答解析による L の倍率", "factor on L, by site response")),
}
# By the name of the field in Specimen.
SPECIMEN_RANGES = {
    "dry_density": ValueRange(0.2, 2.5, Text("供試体の乾燥密度 (g/cm³)", "specimen's dry density (g/cm³)")),
    "particle_density": ValueRange(1.5, 3.5, Text("土粒子の密度 (g/cm³)", "particle density (g/cm³)")),
    "water_pct": ValueRange(3, 400, Text("原位置の自然含水比 (%)", "ground's water content (%)")),
}
_ALL_RANGES = RANGES | SPECIMEN_RANGES


class _Setting(NamedTuple):
    """One number that is set in an adjustment or in its specimen."""

    name: str
    value: float
    allowed: ValueRange


def validation_error(stratum: Stratum) -> Text:
    """Return why the stratum's adjustment is not allowed. The text is empty if it is allowed, or if there is none."""
    adjustment = stratum.adjustment
    if adjustment is None:
        return NO_TEXT
    error = _range_error(adjustment) or _rule_error(adjustment, stratum)
    if not error:
        return NO_TEXT
    return Text(
        f"下端 {stratum.bottom_m:g} m の層: {error.ja}",
        f"The stratum down to {stratum.bottom_m:g} m: {error.en}",
    )


def describe_adjustment(adjustment: Adjustment | None) -> Text:
    """Return the adjustment's values and its reason on one line. The text is empty for None."""
    if adjustment is None:
        return NO_TEXT
    parts = []
    for setting in _settings(adjustment):
        if setting.name == "ch" and setting.value == 1:
            continue  # this is the default, and changes nothing
        parts.append(setting.allowed.describe(setting.value))
    parts.append(Text(f"根拠: {adjustment.reason}", f"reason: {adjustment.reason}"))
    return join_texts(parts)


def describe_specimen(adjustment: Adjustment) -> Text:
    """Return how the density of the specimen behind a measured RL compares with the ground's.

    The text is empty if the adjustment has no measured RL.
    """
    if adjustment.rl is None:
        return NO_TEXT
    specimen = adjustment.specimen
    if specimen is None:
        return Text("供試体の密度は未確認", "the specimen's density has not been checked")
    densities = f"{specimen.dry_density:.2f} / {specimen.ground_dry_density:.2f} g/cm³"
    comparison = Text(f"乾燥密度（供試体 / 原位置）{densities}", f"dry density, specimen / ground {densities}")
    if specimen.suspect:
        return join_texts([comparison, Text("差が 0.2 を超え、疑わしい", "suspect")])
    return join_texts([comparison, Text("差は 0.2 以内", "within 0.2")])


def _settings(adjustment: Adjustment) -> list[_Setting]:
    """Return the numbers that are set in the adjustment, followed by those of its specimen."""
    values = asdict(adjustment)
    if adjustment.specimen is not None:
        values |= asdict(adjustment.specimen)
    settings = []
    for name, allowed in _ALL_RANGES.items():
        value = values.get(name)
        if value is not None:
            settings.append(_Setting(name, value, allowed))
    return settings


def _range_error(adjustment: Adjustment) -> Text:
    """Return the error for the first number that is out of its range, or an empty text."""
    for setting in _settings(adjustment):
        if not setting.allowed.includes(setting.value):
            lowest, highest, label = setting.allowed
            return Text(
                f"{label.ja} は {lowest:g}～{highest:g} の範囲で指定してください（指定値 {setting.value:g}）。",
                f"the {label.en} must lie between {lowest:g} and {highest:g}, not at {setting.value:g}.",
            )
    return NO_TEXT


def _rule_error(adjustment: Adjustment, stratum: Stratum) -> Text:
    """Return the error for the first rule that the adjustment breaks, or an empty text."""
    if adjustment.ch != 1 and not _is_alluvial_soil(stratum):
        return Text(
            "Ch は沖積層にだけ設定できます。盛土・埋土には設定できません。",
            "Ch is for alluvium only, never for fill.",
        )
    corrections = [value for value in (adjustment.qt, adjustment.n_factor, adjustment.rl) if value is not None]
    if len(corrections) > 1:
        return Text(
            "qt、N値の倍率、実測の RL は、どれか1つだけを指定してください。",
            "give only one of qt, a factor on N and a measured RL.",
        )
    if adjustment.specimen and adjustment.rl is None:
        return Text("供試体の値は、実測の RL と一緒に指定してください。", "a specimen needs its measured RL.")
    if not 0 < len(adjustment.reason.strip()) <= MAX_REASON_LENGTH:
        return Text("根拠を500字以内で書いてください。", "give the reason, in at most 500 characters.")
    return NO_TEXT


def _is_alluvial_soil(stratum: Stratum) -> bool:
    soil = classify(stratum.name)
    return soil.origin(stratum.origin) is Origin.ALLUVIAL and soil.soil_class.group is not SoilGroup.ROCK
