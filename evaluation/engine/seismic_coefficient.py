"""The seismic coefficient kh that a scenario gives each borehole."""

from dataclasses import dataclass

import numpy as np

from ekijoka.arrays import Flags, Floats
from evaluation.engine.profiles import Profiles
from evaluation.engine.scenario import GRAVITY_GAL, KhByClass, Scenario
from evaluation.engine.spans import Spans
from evaluation.engine.velocity import CLASS_III, GroundClasses, ground_classes

_PLACEHOLDER_KH = 1.0  # only keeps the arithmetic finite where kh is not known


@dataclass(frozen=True)
class SeismicCoefficients:
    """The seismic coefficient at each borehole."""

    kh: Floats  # the surface PGA over g
    known: Flags  # false outside the scenario's mesh, where `kh` means nothing
    class_unsure: Flags  # the log ends above its base or has new fill, so its most severe possible class was taken


def seismic_coefficients(profiles: Profiles, spans: Spans, scenario: Scenario) -> SeismicCoefficients:
    """Return kh (dimensionless) at each borehole: from the scenario's mesh, by ground class, or the same for all."""
    if scenario.pga_mesh:
        return _from_mesh(profiles.mesh_pga_gal)
    if scenario.kh_by_class:
        ground = ground_classes(profiles, spans)
        may_be_softer = ~ground.base_reached | (profiles.new_fill_m > 0)
        return _from_ground_classes(ground, may_be_softer, scenario.kh_by_class, scenario.regional_factor)
    hole_count = len(profiles)
    return SeismicCoefficients(
        kh=np.full(hole_count, scenario.uniform_kh),
        known=np.ones(hole_count, dtype=bool),
        class_unsure=np.zeros(hole_count, dtype=bool),
    )


def _from_mesh(pga_gal: Floats) -> SeismicCoefficients:
    known = ~np.isnan(pga_gal)
    return SeismicCoefficients(
        kh=np.where(known, pga_gal / GRAVITY_GAL, _PLACEHOLDER_KH),
        known=known,
        class_unsure=np.zeros_like(known),
    )


def _from_ground_classes(
    ground: GroundClasses, may_be_softer: Flags, kh_by_class: KhByClass, regional_factor: float
) -> SeismicCoefficients:
    """Return the design kh of 道路橋示方書 for each borehole's ground class, times the regional factor.

    A log that ends above its base, or lies under untested fill, may belong to a softer class than it shows. It takes
    the largest kh of the classes that it may have (ours).
    """
    ground_class = ground.position
    class_unsure = may_be_softer & (ground_class < CLASS_III)
    cautious_kh_by_class = [max(kh_by_class[position:]) for position in range(len(kh_by_class))]
    own_kh = np.array(kh_by_class)[ground_class]
    cautious_kh = np.array(cautious_kh_by_class)[ground_class]
    return SeismicCoefficients(
        kh=regional_factor * np.where(class_unsure, cautious_kh, own_kh),
        known=np.ones_like(class_unsure),
        class_unsure=class_unsure,
    )
