"""One borehole under one scenario, with everything that its calculation sheet shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from boreholes.logs.ground_level import seen_from_ground
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from ekijoka.text import Text
from evaluation.engine.doubts import RankDoubt
from evaluation.engine.jra2017 import normalised_n
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.sensitivity import Sensitivity, analyse_sensitivity
from evaluation.engine.spans import build_spans
from evaluation.engine.velocity import GroundClasses, ground_classes
from evaluation.engine.verdicts import Verdict, judge_logs
from evaluation.figures.strength_curves import MeasuredStrength
from evaluation.hazard.settlement import scenario_settlements


@dataclass
class Case:
    """A log with the scenario, soil book and language of its report. Each result is calculated when first used."""

    log: Log
    scenario: Scenario
    book: SoilBook
    language: str
    mesh: PgaMesh | None = None  # the one that the scenario names
    # The doubts about a rank of A depend on the neighbours and on staff, so the caller finds them.
    open_doubts: Sequence[RankDoubt] = ()
    accepted_doubts: Sequence[RankDoubt] = ()

    @cached_property
    def judged_log(self) -> Log:
        """The log from the ground level that it is judged from. Every depth and stratum of a result refers to it."""
        return seen_from_ground(self.log)

    def translate(self, ja: str, en: str) -> str:
        """Return whichever of the two is in the report's language."""
        return Text(ja, en).in_language(self.language)

    def elevation_at(self, depth_m: float | None) -> float | None:
        """Return the elevation in m of a depth in `judged_log`, or None where it or the collar's is unknown."""
        surface_m = self.judged_log.elevation_m
        if surface_m is None or depth_m is None:
            return None
        return surface_m - depth_m

    def _judge(self, scenario: Scenario) -> Verdict:
        (verdict,) = judge_logs([self.log], scenario, self.book, with_slices=True, mesh=self.mesh)
        return verdict

    @cached_property
    def verdict(self) -> Verdict:
        """The verdict under the case's own scenario, with its slices."""
        return self._judge(self.scenario)

    @property
    def is_judged(self) -> bool:
        """Whether the calculation ran. A log that is judged may still have no rank."""
        notes = self.verdict.notes
        return Note.DEFECTIVE not in notes and Note.FAILED not in notes

    @cached_property
    def by_method(self) -> dict[Method, Verdict]:
        """The verdict by every method, under the same earthquake and water table."""
        scenario = self.scenario
        if scenario.design_level:
            # The table of design levels belongs to one code, so the other methods are given its kh as a number.
            scenario = replace(scenario, design_level=None, regional_factor=1.0, kh=self.verdict.kh)
        by_method = {}
        for method in Method:
            if method is scenario.method:
                by_method[method] = self.verdict
            else:
                by_method[method] = self._judge(replace(scenario, method=method))
        return by_method

    @property
    def dcy_cm(self) -> float | None:
        """The ground's settlement Dcy by AIJ, whatever the case's method, or None unless the basis is 20."""
        return self.by_method[Method.AIJ2019_DCY].dcy_cm

    @cached_property
    def settlement_cm(self) -> float | None:
        """The settlement S by Ishihara and Yoshimine under the scenario, or None where the log has no rank."""
        (settlement_cm,) = scenario_settlements([self.log], self.scenario, self.book, self.mesh)
        return settlement_cm

    @cached_property
    def sensitivity(self) -> Sensitivity:
        """The ranks that the borehole would have under other assumptions."""
        (sensitivity,) = analyse_sensitivity([self.log], self.scenario, self.book, self.mesh)
        return sensitivity

    @cached_property
    def ground(self) -> GroundClasses:
        """The ground's period and class, in arrays of one element."""
        profiles = pack_profiles([self.log], self.book)
        return ground_classes(profiles, build_spans(profiles))

    def measured_strengths(self) -> list[MeasuredStrength]:
        """Return the measured RL of each stratum that has one, with the mean N1 of its slices by JRA."""
        strengths = []
        for position, stratum in enumerate(self.judged_log.strata):
            adjustment = stratum.adjustment
            if adjustment is None or adjustment.rl is None:
                continue
            rows = [row for row in self.verdict.slices if row.stratum == position]
            n1_values = [normalised_n(row.n, row.sigma_test_eff) for row in rows if row.n is not None]
            if n1_values:
                mean_n1 = sum(n1_values) / len(n1_values)
                suspect = adjustment.specimen is not None and adjustment.specimen.suspect
                strengths.append(MeasuredStrength(n1=mean_n1, rl=adjustment.rl, suspect=suspect))
        return strengths
