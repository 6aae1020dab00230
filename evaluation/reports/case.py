"""One borehole under one scenario, worked out in full for its sheet."""

from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from ekijoka.text import Text
from evaluation.engine.jra2017 import normalised_n
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.sensitivity import Firmness, firmness
from evaluation.engine.spans import build_spans
from evaluation.engine.velocity import GroundClasses, ground_classes
from evaluation.engine.verdicts import Verdict, verdicts
from evaluation.hazard.settlement import fixed_settlements


@dataclass
class Case:
    log: Log
    scenario: Scenario
    book: SoilBook
    language: str
    mesh: PgaMesh | None = None

    def say(self, ja: str, en: str) -> str:
        return Text(ja, en).of(self.language)

    def _judged(self, scenario: Scenario) -> Verdict:
        return verdicts([self.log], scenario, self.book, with_slices=True, mesh=self.mesh)[0]

    @cached_property
    def verdict(self) -> Verdict:
        return self._judged(self.scenario)

    @property
    def is_judged(self) -> bool:
        return {Note.DEFECTIVE, Note.FAILED}.isdisjoint(self.verdict.notes)

    @cached_property
    def by_method(self) -> dict[Method, Verdict]:
        """Under the same shaking and water. A kh from one code's table is handed to the others as it is."""
        same = self.scenario
        if same.design_level:
            same = replace(same, design_level=None, regional_factor=1.0, kh=self.verdict.kh)
        return {
            each: self.verdict if each is same.method else self._judged(replace(same, method=each)) for each in Method
        }

    @cached_property
    def settlement_cm(self) -> float | None:
        return fixed_settlements([self.log], self.scenario, self.book, self.mesh)[0]

    @cached_property
    def firmness(self) -> Firmness:
        return firmness([self.log], self.scenario, self.book, self.mesh)[0]

    @cached_property
    def ground(self) -> GroundClasses:
        profiles = pack([self.log], self.book)
        return ground_classes(profiles, build_spans(profiles))

    def measured_strengths(self) -> list[tuple[float, float, bool]]:
        """For each stratum with a measured RL: its mean N1 by JRA, that RL, and whether the specimen is suspect."""
        rows = [row for row in self.verdict.slices if row.n is not None]
        found = []
        for position, stratum in enumerate(self.log.strata):
            n1 = [normalised_n(row.n or 0.0, row.sigma_test_eff) for row in rows if row.stratum == position]
            if (given := stratum.adjustment) and given.rl is not None and n1:
                found.append((sum(n1) / len(n1), given.rl, bool(given.specimen and given.specimen.suspect)))
        return found
