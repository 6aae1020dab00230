"""Group the parsed lines of a borehole into strata.

A table may say where its strata end in three ways, of which the first that it uses counts:

1. By their bottoms, in a column or as the end of a long range of depth.
2. By their thicknesses.
3. Not at all. Each stratum then ends midway between two lines.
"""

import math
from itertools import accumulate, groupby, pairwise

from msgspec.structs import replace

from boreholes.logs.model import NO_VALUES, Origin, Probe, SoilValues, Stratum
from boreholes.logs.soil_names import normalise
from boreholes.readers.table import cells
from boreholes.readers.table.columns import Column
from boreholes.readers.table.depths import DEPTH_TOLERANCE_M
from boreholes.readers.table.parsed_lines import ParsedLine
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt

# The lines of one stratum. All of them have its bottom.
StratumLines = list[ParsedLine]

_USUAL_TEST_SPACING_M = 1.0
_WIDEST_GUESSED_GAP_M = 3.0  # lines that are farther apart are more likely strata than tests


def group_into_strata(parsed_lines: list[ParsedLine], probe: Probe, report: ProblemReport) -> list[StratumLines]:
    """Return the lines of each stratum, with its bottom filled in."""
    if not _has_bottoms(parsed_lines):
        parsed_lines = _add_bottoms_from_thickness(parsed_lines)
    if _has_bottoms(parsed_lines):
        return _group_by_given_bottoms(parsed_lines, report)
    return _group_by_guessed_bottoms(parsed_lines, probe, report)


def _has_bottoms(parsed_lines: list[ParsedLine]) -> bool:
    return any(parsed.bottom_m is not None for parsed in parsed_lines)


# Bottoms from thicknesses


def _add_bottoms_from_thickness(parsed_lines: list[ParsedLine]) -> list[ParsedLine]:
    """Return the lines with the bottoms that their thicknesses give, or unchanged if the first line has none."""
    thicknesses_m = [parsed.line.read_depth(Column.THICKNESS, cells.parse_depth) or 0.0 for parsed in parsed_lines]
    running_totals_m = [round(total, 6) for total in accumulate(thicknesses_m)]
    if not running_totals_m[0]:
        return parsed_lines
    if all(map(_has_depth, parsed_lines, running_totals_m)):
        return _take_depths_as_bottoms(parsed_lines, running_totals_m)
    return _stack_thicknesses(parsed_lines, thicknesses_m)


def _has_depth(parsed: ParsedLine, depth_m: float) -> bool:
    return abs((parsed.depth_m or 0) - depth_m) <= DEPTH_TOLERANCE_M


def _take_depths_as_bottoms(parsed_lines: list[ParsedLine], bottoms_m: list[float]) -> list[ParsedLine]:
    """Read a table whose 深度 is the sum of 層厚 throughout, as on a drawn log.

    Each line is then a stratum, its depth is the bottom, and its N counts as a test at the stratum's middle.
    """
    moved = []
    top_m = 0.0
    for parsed, bottom_m in zip(parsed_lines, bottoms_m, strict=True):
        middle_m = round((top_m + bottom_m) / 2, 6)
        test = parsed.test
        if test is not None:
            test = replace(test, depth_m=middle_m)
        moved.append(parsed._replace(bottom_m=bottom_m, depth_m=middle_m, test=test))
        top_m = bottom_m
    return moved


def _stack_thicknesses(parsed_lines: list[ParsedLine], thicknesses_m: list[float]) -> list[ParsedLine]:
    """Give a bottom to each line that has a thickness, by adding them up from the surface."""
    stacked = []
    bottom_m = 0.0
    for parsed, thickness_m in zip(parsed_lines, thicknesses_m, strict=True):
        if not thickness_m:
            stacked.append(parsed)
            continue
        # A thickness may be repeated in each line of its stratum. The line's depth tells whether it is.
        if parsed.depth_m is None or parsed.depth_m > bottom_m:
            bottom_m = round(bottom_m + thickness_m, 6)
        stacked.append(parsed._replace(bottom_m=bottom_m))
    return stacked


# Strata whose bottoms are given


def _group_by_given_bottoms(parsed_lines: list[ParsedLine], report: ProblemReport) -> list[StratumLines]:
    """Return the strata, which are sorted by depth only where it is safe to do so.

    Strata that are left out of order are reported later, by the checks of the log.
    """
    filled = _fill_blank_bottoms(parsed_lines)
    as_typed = _group_by_bottom(filled)
    in_order = _group_by_bottom(sorted(filled, key=lambda parsed: parsed.bottom_m or 0.0))
    misplaced = _find_misplaced_lines(in_order)
    if as_typed == in_order:
        _warn_of_misplaced_lines(misplaced, report)
        return as_typed
    # The lines were typed in another order if the tests are out of order too, and sorting puts every test in
    # its own stratum. Where only a bottom is out of order, it is mistyped.
    if not misplaced and _has_depths_out_of_order(filled):
        return in_order
    return as_typed


def _fill_blank_bottoms(parsed_lines: list[ParsedLine]) -> list[ParsedLine]:
    """Let a line without a bottom continue the stratum above, unless it names another soil."""
    filled: list[ParsedLine] = []
    for parsed in parsed_lines:
        if parsed.bottom_m is not None:
            filled.append(parsed)
            continue
        above = filled[-1] if filled else None
        if above is None or (parsed.soil and not _has_same_soil(parsed, above)):
            raise InputError(
                "地層の下端深度が空欄です。各地層の最初の行に書いてください。",
                "The stratum's bottom is blank. Give it in the first row of each stratum.",
                parsed.line.place(Column.BOTTOM),
            )
        filled.append(parsed._replace(bottom_m=above.bottom_m, soil=above.soil))
    return filled


def _has_same_soil(first: ParsedLine, second: ParsedLine) -> bool:
    return normalise(first.soil) == normalise(second.soil)


def _group_by_bottom(parsed_lines: list[ParsedLine]) -> list[StratumLines]:
    return [list(run) for _, run in groupby(parsed_lines, key=lambda parsed: parsed.bottom_m)]


def _has_depths_out_of_order(parsed_lines: list[ParsedLine]) -> bool:
    depths_m = [parsed.depth_m for parsed in parsed_lines if parsed.depth_m is not None]
    return any(upper > lower for upper, lower in pairwise(depths_m))


def _find_misplaced_lines(strata: list[StratumLines]) -> list[ParsedLine]:
    """Return the lines whose depth lies outside their own stratum."""
    misplaced = []
    top_m = 0.0
    for stratum_lines in strata:
        bottom_m = stratum_lines[0].bottom_m or 0.0
        if stratum_lines is strata[-1]:
            bottom_m = math.inf  # a test below the last stratum is usual
        for parsed in stratum_lines:
            # A negative depth is left to the checks of the log, which call it impossible.
            if parsed.depth_m is not None and parsed.depth_m >= 0 and not top_m <= parsed.depth_m <= bottom_m:
                misplaced.append(parsed)
        top_m = bottom_m
    return misplaced


def _warn_of_misplaced_lines(misplaced: list[ParsedLine], report: ProblemReport) -> None:
    for parsed in misplaced:
        report.warn(
            f"深度 {parsed.depth_m:g} m は、この行の地層（下端 {parsed.bottom_m:g} m）の外です。"
            "深度どおりの層で判定します。",
            f"{parsed.depth_m:g} m lies outside this row's stratum, which ends at {parsed.bottom_m:g} m. "
            "The test counts for the stratum that holds its depth.",
            parsed.line.place(Column.DEPTH),
        )


# Strata whose bottoms are guessed


def _group_by_guessed_bottoms(
    parsed_lines: list[ParsedLine], probe: Probe, report: ProblemReport
) -> list[StratumLines]:
    """Return strata that end midway between the lines: one for each SPT, or one for each soil of a sounding."""
    _check_all_have_depths(parsed_lines)
    by_depth = sorted(_fill_blank_soils(parsed_lines), key=lambda parsed: parsed.depth_m or 0.0)
    with_bottoms = _add_midway_bottoms(by_depth)
    if probe is not Probe.SPT:
        # A sounding has a line every few centimetres, so its runs of one soil are its strata.
        return _group_by_soil(with_bottoms)
    _warn_of_blank_soil(parsed_lines, report)
    _check_gaps(with_bottoms)
    return [[parsed] for parsed in with_bottoms]


def _check_all_have_depths(parsed_lines: list[ParsedLine]) -> None:
    for parsed in parsed_lines:
        if parsed.depth_m is None:
            raise InputError(
                "深度も下端深度も空欄です。",
                "Both the depth and the bottom are blank.",
                parsed.line.place(Column.DEPTH),
            )


def _fill_blank_soils(parsed_lines: list[ParsedLine]) -> list[ParsedLine]:
    """Give a line without a soil that of the line above, and that line's origin too if it has none."""
    filled: list[ParsedLine] = []
    for parsed in parsed_lines:
        if filled and not parsed.soil:
            above = filled[-1]
            filled.append(parsed._replace(soil=above.soil, origin=parsed.origin or above.origin))
        else:
            filled.append(parsed)
    return filled


def _add_midway_bottoms(by_depth: list[ParsedLine]) -> list[ParsedLine]:
    """Give each line a bottom midway to the next. The last ends as if one more followed, at most 1 m below it."""
    depths_m = [parsed.depth_m or 0.0 for parsed in by_depth]
    last_spacing_m = _USUAL_TEST_SPACING_M
    if len(depths_m) > 1:
        last_spacing_m = min(depths_m[-1] - depths_m[-2], _USUAL_TEST_SPACING_M)
    depths_m.append(depths_m[-1] + last_spacing_m)

    bottoms_m = [round((upper + lower) / 2, 6) for upper, lower in pairwise(depths_m)]
    return [parsed._replace(bottom_m=bottom_m) for parsed, bottom_m in zip(by_depth, bottoms_m, strict=True)]


def _group_by_soil(parsed_lines: list[ParsedLine]) -> list[StratumLines]:
    """Make a stratum of each run of lines with one soil and one origin. It ends where its last line does."""
    strata = []
    for _, run in groupby(parsed_lines, key=lambda parsed: (parsed.soil, parsed.origin)):
        run_lines = list(run)
        bottom_m = run_lines[-1].bottom_m
        strata.append([parsed._replace(bottom_m=bottom_m) for parsed in run_lines])
    return strata


def _warn_of_blank_soil(as_typed: list[ParsedLine], report: ProblemReport) -> None:
    """Warn of the first line that takes its soil from the line above, in a table that has a soil column."""
    first_blank = next((parsed for parsed in as_typed[1:] if not parsed.soil), None)
    if first_blank is not None and Column.SOIL in first_blank.line.layout.indices:
        report.warn(
            "土質名が空欄の行は、上の行と同じ土質とします。地層の境が違うなら、下端深度の列を加えてください。",
            "A blank soil is taken for that of the row above. If the strata end elsewhere, add their bottoms.",
            first_blank.line.place(Column.SOIL),
        )


def _check_gaps(by_depth: list[ParsedLine]) -> None:
    """Refuse a change of soil between two lines that are too far apart to guess where it lies."""
    for upper, lower in pairwise(by_depth):
        upper_m = upper.depth_m or 0.0
        lower_m = lower.depth_m or 0.0
        if lower_m - upper_m > _WIDEST_GUESSED_GAP_M and upper.soil != lower.soil:
            raise InputError(
                f"深度 {upper_m:g} m と {lower_m:g} m の間のどこで地層が変わるか分かりません。"
                "下端深度の列を加えてください。",
                f"The soil changes somewhere between {upper_m:g} and {lower_m:g} m. "
                "Add a column with the strata's bottoms.",
                lower.line.place(Column.DEPTH),
            )


# From the lines of a stratum to the Stratum


def build_stratum(stratum_lines: StratumLines) -> Stratum:
    """Return the stratum that its lines describe. Lines that contradict each other are refused."""
    return Stratum(
        bottom_m=stratum_lines[0].bottom_m or 0.0,
        name=_agreed_soil(stratum_lines),
        origin=_agreed_origin(stratum_lines),
        values=_agreed_values(stratum_lines),
    )


def describing_line(stratum_lines: StratumLines) -> ParsedLine:
    """Return the line that speaks for a stratum as a whole: the first without a depth, or else the first."""
    for parsed in stratum_lines:
        if parsed.depth_m is None:
            return parsed
    return stratum_lines[0]


def _agreed_soil(stratum_lines: StratumLines) -> str:
    with_soil = [parsed for parsed in stratum_lines if parsed.soil]
    if not with_soil:
        return ""
    first, *others = with_soil
    for other in others:
        if not _has_same_soil(first, other):
            raise _contradiction(first, other, Column.SOIL)
    return first.soil


def _agreed_origin(stratum_lines: StratumLines) -> Origin | None:
    with_origin = [parsed for parsed in stratum_lines if parsed.origin is not None]
    if not with_origin:
        return None
    first, *others = with_origin
    for other in others:
        if other.origin is not first.origin:
            raise _contradiction(first, other, Column.ORIGIN)
    return first.origin


def _agreed_values(stratum_lines: StratumLines) -> SoilValues:
    """Return the values of the stratum as a whole. Those of a line with a depth are a sample's instead."""
    without_depth = [parsed for parsed in stratum_lines if parsed.depth_m is None]
    if not without_depth:
        return NO_VALUES
    first, *others = without_depth
    for other in others:
        if other.values != first.values:
            raise _contradiction(first, other, Column.BOTTOM)
    return first.values


def _contradiction(first: ParsedLine, second: ParsedLine, column: Column) -> InputError:
    typed = excerpt(second.line.text(column))
    return InputError(
        f"下端深度 {first.bottom_m:g} m の地層が、{first.line.number}行目と違う内容（{typed}）で書かれています。",
        f"The stratum down to {first.bottom_m:g} m is described differently ({typed}) in row {first.line.number}.",
        second.line.place(column),
    )
