"""The rules that decide which notes each borehole's result carries."""

from ekijoka.arrays import Flags
from evaluation.engine import ragged
from evaluation.engine.judgement import NO_BASIS, Judgement
from evaluation.engine.notes import Note


def notes_by_borehole(judgement: Judgement) -> list[tuple[Note, ...]]:
    """Return the notes of each borehole, in the order in which they are shown."""
    notes: list[list[Note]] = [[] for _ in range(len(judgement.profiles))]
    for note, applies in _flag_boreholes(judgement).items():
        (holes,) = applies.nonzero()
        for hole in holes.tolist():
            notes[hole].append(note)
    return [tuple(own_notes) for own_notes in notes]


def _flag_boreholes(judgement: Judgement) -> dict[Note, Flags]:
    """Return for each note whether it applies to each borehole."""
    profiles = judgement.profiles
    strata = profiles.strata
    adjustments = strata.adjustments
    slices = judgement.slices
    results = judgement.results

    def in_any_slice(flags: Flags) -> Flags:
        return ragged.any_by_owner(slices.hole, flags, len(profiles))

    def in_any_judged_slice(flags: Flags) -> Flags:
        return in_any_slice(results.judged & flags)

    tested = judgement.survey_depth.tested
    too_short = tested & judgement.survey_depth.too_short
    has_kh = judgement.seismic_coefficients.known
    has_rank = judgement.basis != NO_BASIS
    h1_is_log_bottom = judgement.h1_m == judgement.survey_depth.bottom_m
    begins_at_h1 = slices.top_m == judgement.h1_m[slices.hole]
    soft_clay_ends_crust = begins_at_h1 & results.soft_clay & ~results.liquefies
    class_unsure = tested & judgement.seismic_coefficients.class_unsure
    is_filled = profiles.rise_m > 0
    new_fill = strata.new_fill[slices.stratum]

    return {
        Note.GROUND_RAISED: is_filled,
        Note.GROUND_LOWERED: profiles.rise_m < 0,
        Note.H1_HELD: has_rank & judgement.h1_held,
        Note.WET_NEW_FILL: in_any_slice(results.lacks_n & new_fill),
        Note.NO_TEST: ~tested,
        Note.NO_PGA: ~has_kh,
        Note.TOO_SHORT: too_short & has_kh & ~has_rank,
        Note.GAP: tested & judgement.has_gap,
        Note.LOWER_BOUND: too_short & has_rank,
        Note.H1_OPEN: tested & has_kh & h1_is_log_bottom & (judgement.basis != 20),
        Note.LACKS_N: tested & in_any_slice(results.lacks_n & ~new_fill),
        Note.WATER_ASSUMED: profiles.water_assumed,
        Note.SOUNDING: profiles.sounding,
        Note.SOFT_FILL: in_any_slice(soft_clay_ends_crust & slices.fill),
        Note.SOFT_CLAY: in_any_slice(soft_clay_ends_crust & ~slices.fill),
        Note.BORROWED_N: in_any_judged_slice(judgement.spans.borrowed[slices.span]),
        Note.SOIL_ASSUMED: in_any_judged_slice(strata.soil_assumed[slices.stratum]),
        Note.CLASS_UNSURE: class_unsure & ~is_filled,
        Note.CLASS_UNSURE_BY_FILL: class_unsure & is_filled,
        Note.VOLCANIC: in_any_slice(strata.volcanic[slices.stratum]),
        Note.AGED: in_any_judged_slice(results.ch > 1),
        Note.COMPUTED_LOAD: in_any_judged_slice(adjustments.load_factor[slices.stratum] != 1),
        Note.CORRECTED: in_any_judged_slice(adjustments.corrected[slices.stratum]),
        Note.SUSPECT_SPECIMEN: in_any_judged_slice(adjustments.suspect[slices.stratum]),
    }
