"""Puts a resident's answer together from its pieces.

The static site's script, static/js/answer/offline.js, makes the same choices. Change the two together.
"""

import re
from collections.abc import Mapping

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from evaluation.engine.ranks import Level, Rank
from maps.residents.address_search import Place
from maps.residents.lookup import Answer, NearbyPoint, support_radius_m
from maps.residents.pieces import AnswerPieces
from maps.zoning.support import NEAR_M

_SLOT = re.compile(r"<!--(?P<name>[a-z_]+)-->")  # Escaped text cannot hold a comment, so no name can forge a slot.
_STRONG_TENDENCIES = (1, 2)


def join_answer(
    pieces: AnswerPieces, answer: Answer, place: Place | None, *, on_tendency_map: bool, lead: str, chance: str
) -> SafeString:
    """Return the complete answer. `lead` and `chance` are the pieces from the maps by mesh, or blank."""
    if not answer.in_city:
        return pieces.outside()

    slots = {"lead": lead, "chance": chance, "warnings": _warnings(pieces, answer)}
    slots |= _ground_slots(pieces, answer)
    top_slots = {
        "place": pieces.place(place) if place else "",
        "history": pieces.history(answer.earthquakes) if answer.earthquakes else "",
    }
    has_only_landform = answer.tendency and not answer.cell and not lead
    if has_only_landform:  # A landform of weak tendency must not stand alone at the top where a boring says otherwise.
        top_slots["warnings"] = slots.pop("warnings")
    if on_tendency_map or has_only_landform:
        slots["lead"] = _fill_slots(pieces.landform_lead(answer.landform, answer.tendency), top_slots)
        slots["landform"] = ""
    else:
        slots |= top_slots

    cell = answer.cell
    if cell is None:
        return _fill_slots(pieces.frame_without_level(), slots)
    radius_m = support_radius_m(cell.support, pieces.layer.edition.range_m)
    slots["sure"] = _fill_slots(pieces.count(answer.boreholes > 0), {"count": answer.boreholes, "radius": radius_m})
    return _fill_slots(pieces.frame(cell.level, cell.basis, cell.support), slots)


def _fill_slots(piece: str, values: Mapping[str, object]) -> SafeString:
    """Return the piece with each slot replaced by its value, or by nothing.

    The values are not escaped, so they must be pieces, numbers or escaped text.
    """
    return mark_safe(_SLOT.sub(lambda slot: str(values.get(slot["name"], "")), piece))


def _ground_slots(pieces: AnswerPieces, answer: Answer) -> dict[str, str]:
    """Return the pieces on the landform, the borings and the shelter, by slot."""
    slots: dict[str, str] = {}
    if answer.tendency:
        slots["landform"] = pieces.landform(answer.landform, answer.tendency)
    nearest = answer.nearest
    if nearest:
        remark = _choose_remark(answer, nearest)
        values = {"distance": round(nearest.distance_m), "remark": pieces.remark(remark) if remark else ""}
        slots["boring"] = _fill_slots(pieces.boring(nearest.pk), values)
        # In a zone of C, a rank C nearby is no surprise, but it explains the level where the nearest boring is milder.
        if answer.nearby_c and answer.level is Level.C and nearest.rank is not Rank.C:
            slots["nearby_c"] = _describe_c(pieces, answer.nearby_c, as_warning=False)
    if answer.shelter:
        values = {"shelter_name": escape(answer.shelter.name), "distance": 10 * round(answer.shelter.distance_m / 10)}
        slots["shelter"] = _fill_slots(pieces.shelter(), values)
    return slots


def _choose_remark(answer: Answer, nearest: NearbyPoint) -> str | None:
    """Return the one of the REMARKS that applies to the nearest boring, if any. An A in doubt already says why."""
    is_far = nearest.distance_m > NEAR_M
    is_a_in_worse_zone = nearest.rank is Rank.A and not nearest.doubts and answer.level in (Level.B, Level.C)
    if not is_a_in_worse_zone:
        return "far_away" if is_far else None
    if nearest.water_assumed:
        return "a_assumed"
    if answer.earthquakes and answer.level is Level.B:
        return "a_liquefied"
    return "a_far_away" if is_far else "a_outweighed"


def _warnings(pieces: AnswerPieces, answer: Answer) -> str:
    """Return the warnings that the ground may be worse than its level says."""
    warnings = []
    if answer.level is not Level.C:
        if answer.nearby_c:
            warnings.append(_describe_c(pieces, answer.nearby_c, as_warning=True))
        # Levels compare by their letters. Where the ground is not assessed, any boring worse than A is warned of.
        elif answer.nearest and answer.nearest.rank.level > (answer.level or Level.A):
            warnings.append(pieces.warning("boring"))
        if answer.tendency in _STRONG_TENDENCIES:
            warnings.append(pieces.warning("landform"))
    if answer.volcanic:
        warnings.append(pieces.warning("volcanic"))
    return "".join(warnings)


def _describe_c(pieces: AnswerPieces, boring: NearbyPoint, as_warning: bool) -> SafeString:
    return _fill_slots(pieces.nearby_c(boring.water_assumed, as_warning), {"distance": round(boring.distance_m)})
