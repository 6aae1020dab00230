"""Give the surveyor's descriptions (観察記事) in a borehole's lines their ranges of depth."""

from itertools import pairwise

from msgspec.structs import replace

from boreholes.logs.model import Probe, Remark
from boreholes.readers.table.columns import Column
from boreholes.readers.table.strata import StratumLines


def read_remarks(strata: list[StratumLines], probe: Probe) -> tuple[Remark, ...]:
    """Return the descriptions from the top down. One that goes on through several rows is given once."""
    remarks: list[Remark] = []
    top_m = 0.0
    for stratum_lines in strata:
        for remark in _stratum_remarks(stratum_lines, top_m, probe):
            if remarks and remarks[-1].text == remark.text and remarks[-1].bottom_m == remark.top_m:
                remarks[-1] = replace(remarks[-1], bottom_m=remark.bottom_m)
            else:
                remarks.append(remark)
        top_m = stratum_lines[0].bottom_m or 0.0
    return tuple(remarks)


def _stratum_remarks(stratum_lines: StratumLines, top_m: float, probe: Probe) -> list[Remark]:
    """Return a stratum's descriptions.

    A boring's only description of a stratum, and one without a depth, hold for all of it. Any other reaches midway
    to the rows above and below.
    """
    bottom_m = stratum_lines[0].bottom_m or 0.0
    texts = {parsed.line.free_text(Column.DESCRIPTION) for parsed in stratum_lines} - {""}
    if len(texts) <= 1 and (probe is Probe.SPT or not texts):
        return [Remark(top_m, bottom_m, text) for text in texts]

    remarks = []
    texts_by_depth: dict[float, list[str]] = {}
    for parsed in stratum_lines:
        text = parsed.line.free_text(Column.DESCRIPTION)
        if parsed.depth_m is None:
            remarks.append(Remark(top_m, bottom_m, text))
        else:
            texts_by_depth.setdefault(parsed.depth_m, []).append(text)
    depths_m = sorted(texts_by_depth)
    midways_m = [round((upper + lower) / 2, 6) for upper, lower in pairwise(depths_m)]
    limits_m = [min(top_m, *depths_m, bottom_m), *midways_m, max(top_m, *depths_m, bottom_m)]
    for depth_m, (upper_m, lower_m) in zip(depths_m, pairwise(limits_m), strict=False):
        remarks += [Remark(upper_m, lower_m, text) for text in texts_by_depth[depth_m]]
    return [remark for remark in remarks if remark.text]
