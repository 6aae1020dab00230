"""The hazard curve of each borehole: the probability of exceeding each settlement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.logs.defects import find_defects
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.arrays import Floats
from ekijoka.text import Text
from evaluation.engine.judgement import NO_BASIS
from evaluation.engine.scenario import check_ranges
from evaluation.hazard.bedrock import Bedrock, mesh_numbers
from evaluation.hazard.ground_motion import GroundMotion, SiMidorikawaOnBedrock, amplification
from evaluation.hazard.integrator import Integrator
from evaluation.hazard.settlement import avs30_from_logs, settlement_columns
from evaluation.hazard.site import Site
from evaluation.hazard.sources import Source

STANDARD_YEARS = (1.0, 30.0, 50.0)  # every curve has these spans
_LEADING_SOURCE_COUNT = 5
_SHALLOW_BASIS = 10

# For each field of a `Question`: its lowest value, its highest value and its label.
_RANGES: dict[str, tuple[float, float, Text]] = {
    "years": (0.01, 10_000, Text("期間（年）", "span of years")),
    "settlement_cm": (1, 200, Text("沈下量 (cm)", "settlement (cm)")),
    "return_period_yr": (2, 100_000, Text("再現期間（年）", "return period (years)")),
    "exponent": (0, 1.5, Text("増幅率の指数", "exponent of the amplification")),
    "settlement_scatter": (0.05, 1.5, Text("沈下量のばらつき", "scatter on the settlement")),
}


class Question(Struct, frozen=True):
    """What the user asks of the curves, and the settings to compute them with.

    It is stored, so a new field needs a default. A value out of range raises ScenarioError.
    """

    years: float = 30.0
    settlement_cm: float = 10.0
    return_period_yr: float = 100.0
    exponent: float = 0.47  # of the amplification
    settlement_scatter: float | None = None  # the sigma of ln S, in place of the scatter on the PGA

    def __post_init__(self) -> None:
        check_ranges(self, _RANGES)

    @property
    def spans(self) -> tuple[float, ...]:
        """The spans of years to compute: the standard ones, and then the question's own if it is another."""
        if self.years in STANDARD_YEARS:
            return STANDARD_YEARS
        return (*STANDARD_YEARS, self.years)

    def to_json(self) -> dict[str, Any]:
        """Return the question as a dict, for a JSON field."""
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Question":
        """Return the question that `to_json` stored."""
        return msgspec.convert(stored, cls)


@dataclass(frozen=True)
class Curve:
    """The hazard curve of one borehole, and its answers to a `Question`."""

    basis: int  # 20 or 10; with 10 the figures are lower bounds, as deeper ground could only add to them
    water_assumed: bool
    avs30: float  # m/s
    avs30_given: bool  # by the caller; otherwise it is computed from the log
    amplification: float  # the PGA at the surface over that on bedrock
    saturation_cm: float  # the most that the ground can settle
    by_years: dict[float, Floats]  # by span: the probability of exceeding 0, 1, 2… cm, of which the last is 0
    chance: float  # of exceeding the question's settlement within its years
    return_period_yr: float  # of that settlement; infinite where no source causes it
    can_reach: bool  # false where the logged ground cannot settle so much
    at_period_cm: float  # the settlement at the question's return period
    leading_cm: float  # the settlement that `leading` is about
    leading: list[tuple[str, float]]  # the sources that contribute most within the question's years, with their shares

    @property
    def is_lower_bound(self) -> bool:
        """Whether the log is shallow, so that ground below it could add to the settlement."""
        return self.basis == _SHALLOW_BASIS

    @property
    def can_reach_if_known(self) -> bool | None:
        """Whether the ground can settle as much as the question asks, or None where that is not known.

        It is not known where a shallow log cannot settle so much, because the ground below it may.
        """
        if self.can_reach:
            return True
        if self.is_lower_bound:
            return None
        return False


class _LogFacts(NamedTuple):
    """The fields of a `Curve` that do not depend on the sources."""

    basis: int
    water_assumed: bool
    avs30: float
    avs30_given: bool


class CurveCalculator:
    """Computes the hazard curves of boreholes for one set of sources and one question."""

    def __init__(self, sources: Sequence[Source], question: Question, model: GroundMotion | None = None) -> None:
        self.question = question
        self.integrator = Integrator.from_sources(sources, model or SiMidorikawaOnBedrock(), question.spans)
        # Sources of one name make one entry among the leading sources.
        self._names, self._name_indices = np.unique([source.name for source in sources], return_inverse=True)

    def curves(
        self, logs: Sequence[Log], book: SoilBook = STANDARD_BOOK, avs30: Sequence[float | None] | None = None
    ) -> list[Curve | None]:
        """Return the curve of each log, or None for a log that gets no rank by JRA H29.

        `avs30` may give a log's AVS30 in m/s, in place of the one computed from it. A curve does not depend on the
        other logs.
        """
        sound_indices = [index for index, log in enumerate(logs) if not _has_defect(log)]
        sound_logs = [logs[index] for index in sound_indices]
        given_avs30 = [avs30[index] if avs30 else None for index in sound_indices]

        curves: list[Curve | None] = [None] * len(logs)
        for index, curve in self._curves_of_sound_logs(sound_logs, book, given_avs30).items():
            curves[sound_indices[index]] = curve
        return curves

    def _curves_of_sound_logs(
        self, logs: list[Log], book: SoilBook, given_avs30: list[float | None]
    ) -> dict[int, Curve]:
        """Return the curves of the logs that have a rank, by index. The logs of one mesh share its bedrock hazard."""
        columns, judgement = settlement_columns(logs, book)
        ranked = np.flatnonzero(judgement.basis != NO_BASIS)
        if not ranked.size:
            return {}
        lat, lon = np.array([(log.lat, log.lon) for log in logs]).T
        meshes = mesh_numbers(lat, lon)
        computed_avs30 = avs30_from_logs(judgement)

        curves = {}
        for mesh in np.unique(meshes[ranked]).tolist():
            bedrock = Bedrock(self.integrator, mesh)
            for index in ranked[meshes[ranked] == mesh].tolist():
                facts = _LogFacts(
                    basis=int(judgement.basis[index]),
                    water_assumed=bool(judgement.profiles.water_assumed[index]),
                    avs30=given_avs30[index] or float(computed_avs30[index]),
                    avs30_given=bool(given_avs30[index]),
                )
                site = Site(
                    bedrock=bedrock,
                    column=columns[index],
                    lat=lat[index],
                    lon=lon[index],
                    amplification=amplification(facts.avs30, self.question.exponent),
                    scatter=self.question.settlement_scatter,
                )
                curves[index] = self._curve(site, facts)
        return curves

    def _curve(self, site: Site, facts: _LogFacts) -> Curve:
        question = self.question

        # Every whole centimetre is computed in one go with the question's own settlement, which comes last.
        whole_cm = np.arange(math.ceil(round(site.max_settlement_cm, 9)) + 1.0)
        settlements_cm = np.append(whole_cm, question.settlement_cm)
        question_index = whole_cm.size
        log_levels = site.log_levels(settlements_cm)
        probabilities = -np.expm1(-site.hazards(settlements_cm, log_levels))

        by_years = {}
        question_chances = {}
        for span, by_settlement in zip(question.spans, probabilities, strict=True):
            # Rounding must not let a curve rise with the settlement.
            by_years[span] = np.minimum.accumulate(by_settlement[:question_index])
            question_chances[span] = float(by_settlement[question_index])
        annual_chance = question_chances[1.0]
        chance = question_chances[question.years]

        leading_index = question_index
        if not chance:
            # No source causes the question's settlement, so the sources are ranked halfway along the curve instead.
            leading_index = int(np.count_nonzero(by_years[question.years])) // 2

        return Curve(
            basis=facts.basis,
            water_assumed=facts.water_assumed,
            avs30=facts.avs30,
            avs30_given=facts.avs30_given,
            amplification=site.amplification,
            saturation_cm=site.column.saturation_cm,
            by_years=by_years,
            chance=chance,
            return_period_yr=1 / annual_chance if annual_chance else math.inf,
            can_reach=question.settlement_cm < site.max_settlement_cm,
            at_period_cm=_settlement_at_chance(site, by_years[1.0], 1 / question.return_period_yr),
            leading_cm=float(settlements_cm[leading_index]),
            leading=self._leading_sources(site, settlements_cm[[leading_index]], log_levels[:, [leading_index]]),
        )

    def _leading_sources(self, site: Site, settlement_cm: Floats, log_levels: Floats) -> list[tuple[str, float]]:
        """Return the names that contribute most to the hazard of one settlement, with their shares, largest first."""
        span_index = self.question.spans.index(self.question.years)
        by_source = site.contributions(settlement_cm, log_levels, span_index)
        by_name = np.bincount(self._name_indices, by_source)

        count = min(_LEADING_SOURCE_COUNT, by_name.size)
        largest = np.argpartition(-by_name, count - 1)[:count]
        leading = []
        for index in sorted(largest, key=lambda index: -by_name[index]):
            if by_name[index] > 0:
                leading.append((str(self._names[index]), float(by_name[index] / by_name.sum())))
        return leading


def _has_defect(log: Log) -> bool:
    return next(find_defects(log), None) is not None


def _settlement_at_chance(site: Site, annual_curve: Floats, annual_chance: float) -> float:
    """Return the settlement in cm that is exceeded with a given chance in a year, rounded up to the millimetre.

    A curve can drop steeply within one centimetre, so that centimetre is searched and not interpolated.
    """
    upper_cm = int(np.count_nonzero(annual_curve > annual_chance))
    if not upper_cm:
        return 0.0
    tenths_cm = upper_cm - 1 + np.arange(1, 10) / 10
    annual_hazards = site.hazards(tenths_cm, site.log_levels(tenths_cm))[0]  # the first span is one year
    tenths_exceeded = int(np.count_nonzero(-np.expm1(-annual_hazards) > annual_chance))
    return round(upper_cm - 0.9 + 0.1 * tenths_exceeded, 1)
