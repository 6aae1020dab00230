"""For each borehole, the probability of exceeding each settlement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.logs import checks
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.arrays import Floats
from ekijoka.text import Text
from evaluation.engine.judgement import NO_BASIS
from evaluation.engine.scenario import check_ranges
from evaluation.hazard.bedrock import Bedrock, mesh_of
from evaluation.hazard.ground_motion import GroundMotion, SiMidorikawaOnBedrock, amplification
from evaluation.hazard.integrator import Integrator
from evaluation.hazard.settlement import avs30_of, columns_of
from evaluation.hazard.site import Site
from evaluation.hazard.sources import Source

STANDARD_YEARS = (1.0, 30.0, 50.0)
_LEADING = 5
RANGES: dict[str, tuple[float, float, Text]] = {
    "years": (0.01, 10_000, Text("期間（年）", "span of years")),
    "settlement_cm": (1, 200, Text("沈下量 (cm)", "settlement (cm)")),
    "return_period_yr": (2, 100_000, Text("再現期間（年）", "return period (years)")),
    "exponent": (0, 1.5, Text("増幅率の指数", "exponent of the amplification")),
    "settlement_scatter": (0.05, 1.5, Text("沈下量のばらつき", "scatter on the settlement")),
}


class Question(Struct, frozen=True):
    """What is asked of the curves. It is stored: a new field needs a default."""

    years: float = 30.0
    settlement_cm: float = 10.0
    return_period_yr: float = 100.0
    exponent: float = 0.47
    settlement_scatter: float | None = None  # sigma of ln S, in place of the scatter on the PGA

    def __post_init__(self) -> None:
        check_ranges(self, RANGES)

    @property
    def spans(self) -> tuple[float, ...]:
        return tuple(dict.fromkeys((*STANDARD_YEARS, self.years)))

    def to_json(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Question":
        return msgspec.convert(stored, cls)


@dataclass(frozen=True)
class Curve:
    basis: int  # 10: deeper ground could only add to it
    water_assumed: bool
    avs30: float
    avs30_given: bool  # otherwise it is the log's
    amplification: float
    saturation_cm: float  # the most that the ground can settle
    by_years: dict[float, Floats]  # of exceeding 0, 1, 2… cm; the last is 0
    chance: float  # of exceeding the question's settlement within its years
    return_period_yr: float  # of that settlement; infinite where no source causes it
    can_reach: bool  # false where the ground cannot settle so much
    at_period_cm: float  # the settlement of the question's return period
    leading_cm: float  # the settlement that `leading` is about
    leading: list[tuple[str, float]]  # the sources that contribute most within the question's years, with their shares

    @property
    def reaches(self) -> bool | None:
        """`can_reach`, but None where a shallow log does not: deeper ground may."""
        return self.can_reach or (None if self.basis == 10 else False)


class Calculator:
    def __init__(self, sources: Sequence[Source], question: Question, model: GroundMotion | None = None) -> None:
        self.question = question
        self.integrator = Integrator.of(sources, model or SiMidorikawaOnBedrock(), question.spans)
        self._names, self._name_of = np.unique([source.name for source in sources], return_inverse=True)

    def curves(
        self, logs: Sequence[Log], book: SoilBook = STANDARD_BOOK, avs30: Sequence[float | None] | None = None
    ) -> list[Curve | None]:
        """None for a log that gets no rank by JRA H29. A curve does not depend on the other logs."""
        found: list[Curve | None] = [None] * len(logs)
        sound = [at for at, log in enumerate(logs) if next(checks.defects(log), None) is None]
        columns, judgement = columns_of([logs[at] for at in sound], book)
        if not (ranked := np.flatnonzero(judgement.basis != NO_BASIS)).size:
            return found
        lat, lon = np.array([(logs[at].lat, logs[at].lon) for at in sound]).T
        meshes, own_avs30 = mesh_of(lat, lon), avs30_of(judgement)
        for mesh in np.unique(meshes[ranked]).tolist():
            bedrock = Bedrock(self.integrator, mesh)
            for at in ranked[meshes[ranked] == mesh].tolist():
                given = avs30[sound[at]] if avs30 else None
                used = given or float(own_avs30[at])
                factor = amplification(used, self.question.exponent)
                site = Site(bedrock, columns[at], lat[at], lon[at], factor, self.question.settlement_scatter)
                known = int(judgement.basis[at]), bool(judgement.profiles.water_assumed[at]), used, bool(given)
                found[sound[at]] = self._curve(site, partial(Curve, *known))
        return found

    def _curve(self, site: Site, curve: "partial[Curve]") -> Curve:
        question = self.question
        asked = np.append(np.arange(math.ceil(round(site.most_cm, 9)) + 1.0), question.settlement_cm)
        levels = site.log_levels(asked)
        chances = dict(zip(question.spans, -np.expm1(-site.hazards(asked, levels)), strict=True))
        by_years = {span: np.minimum.accumulate(each[:-1]) for span, each in chances.items()}
        annual, chance = float(chances[1.0][-1]), float(chances[question.years][-1])
        about = [-1 if chance else int(np.count_nonzero(by_years[question.years])) // 2]
        by_source = site.contributions(asked[about], levels[:, about], question.spans.index(question.years))
        by_name = np.bincount(self._name_of, by_source)
        leading = sorted(
            np.argpartition(-by_name, min(_LEADING, by_name.size) - 1)[:_LEADING], key=lambda at: -by_name[at]
        )
        return curve(
            amplification=site.amplification,
            saturation_cm=site.column.saturation_cm,
            by_years=by_years,
            chance=chance,
            return_period_yr=1 / annual if annual else math.inf,
            can_reach=question.settlement_cm < site.most_cm,
            at_period_cm=_settlement_at(site, by_years[1.0], 1 / question.return_period_yr),
            leading_cm=float(asked[about][0]),
            leading=[(str(self._names[at]), float(by_name[at] / by_name.sum())) for at in leading if by_name[at] > 0],
        )


def _settlement_at(site: Site, annual: Floats, chance: float) -> float:
    """To the millimetre, rounded up. A curve can drop steeply within a centimetre, so that one is searched."""
    if not (whole_cm := int(np.count_nonzero(annual > chance))):
        return 0.0
    tenths = whole_cm - 1 + np.arange(1, 10) / 10
    exceeded = -np.expm1(-site.hazards(tenths, site.log_levels(tenths))[0]) > chance
    return round(whole_cm - 0.9 + 0.1 * int(np.count_nonzero(exceeded)), 1)
