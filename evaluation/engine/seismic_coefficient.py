"""How hard a scenario shakes each borehole."""

from dataclasses import dataclass

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine.profiles import Profiles
from evaluation.engine.scenario import GRAVITY_GAL, Scenario
from evaluation.engine.spans import Spans
from evaluation.engine.velocity import ground_classes


@dataclass(frozen=True)
class Shaking:
    kh: Floats  # the surface PGA over g
    known: Flags  # false outside the scenario's mesh; `kh` then only keeps the arithmetic going
    class_unsure: Flags  # the log ends above its base, so the most severe class that it may have was taken


def shaking_of(profiles: Profiles, spans: Spans, scenario: Scenario) -> Shaking:
    everywhere = np.ones(len(profiles), dtype=bool)
    if scenario.pga_mesh:
        known = ~np.isnan(profiles.mesh_pga_gal)
        return Shaking(np.where(known, profiles.mesh_pga_gal / GRAVITY_GAL, 1.0), known, ~everywhere)
    if by_class := scenario.kh_by_class:
        classes = ground_classes(profiles, spans)
        own = np.array(by_class)[classes.position]
        cautious = np.array([max(by_class[position:]) for position in range(3)])[classes.position]
        unsure = ~classes.base_reached & (classes.position < 2)
        return Shaking(scenario.regional_factor * np.where(unsure, cautious, own), everywhere, unsure)
    return Shaking(np.full(len(profiles), scenario.uniform_kh), everywhere, ~everywhere)
