"""A resident's answer, rendered as pieces of HTML from templates/maps/answer/.

A piece may hold slots, written <!--name-->, for other pieces and for numbers. The server fills them here. The static
site stores the same pieces and fills them in the browser, so the wording of the two cannot drift apart.
"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from boreholes.logs.ground_level import seen_from_ground
from evaluation.engine.ranks import Level
from evaluation.engine.verdicts import judge_logs
from evaluation.language import page_language
from evaluation.services.scenarios import load_pga_mesh
from maps.city import landforms
from maps.drawing.ground_pictures import draw_boring, merge_into_bands
from maps.models import Layer, RankedPoint
from maps.residents.address_search import Place
from maps.residents.lookup import Answer
from maps.services.edition_cache import get_cells
from maps.services.mesh_maps import MeshMap, SquareValue, get_exceedance_chances
from maps.zoning import mesh
from maps.zoning.sites import NOT_ASSESSED
from maps.zoning.validation import describe_accuracy

WARNINGS = ("boring", "landform", "volcanic")

_SLOT = re.compile(r"<!--(?P<name>[a-z]+)-->")  # Escaped text cannot hold a comment, so no name can forge a slot.
_INDENTATION = re.compile(r"\n\s*")
_AROUND_TOWN_M = 400
_JUDGED_DEPTH_M = 20
_MAX_ROUNDED_PERCENT = 90  # so that rounding never gives 100 %
_STRONG_TENDENCIES = (1, 2)


def _fill_slots(piece: str, values: Mapping[str, object]) -> SafeString:
    """Return the piece with each slot replaced by its value, or by nothing.

    The values are not escaped, so they must be pieces or numbers.
    """
    return mark_safe(_SLOT.sub(lambda slot: str(values.get(slot["name"], "")), piece))


class AnswerRenderer:
    """Renders the pieces of the answers of one layer, in the active language."""

    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        self.language = page_language()

    def _render(self, template: str, /, **context: Any) -> SafeString:
        shared = {
            "layer": self.layer,
            "edition": self.layer.edition,
            "range_m": self.layer.edition.range_m,
            "distance": mark_safe("<!--distance-->"),
            "count": mark_safe("<!--count-->"),
        }
        html = render_to_string(f"maps/answer/{template}.html", shared | context)
        return mark_safe(_INDENTATION.sub("\n", html).strip())

    def frame(self, level: Level | None, basis: int | None) -> SafeString:
        """Return the answer for a level and a basis, or for "not assessed", with slots for the other pieces."""
        scores = self.layer.validation.get(basis or 20, [])
        return self._render("frame", level=level, basis=basis, validation=describe_accuracy(scores))

    def outside(self) -> SafeString:
        """Return the whole answer for a position outside the city."""
        return self._render("outside")

    def count(self, any_near: bool) -> SafeString:
        """Return the sentence on how many borings are within range, with a slot for the number."""
        return self._render("count", any_near=any_near)

    def warning(self, kind: str) -> SafeString:
        """Return one of the WARNINGS that the ground may be worse than its level says."""
        return self._render("warning", kind=kind)

    def landform(self, name: str, tendency: int) -> SafeString:
        """Return the paragraph on a landform and its tendency to liquefy."""
        meaning = landforms.TENDENCY_LABELS[tendency]
        return self._render("landform", name=landforms.label(name), tendency=tendency, meaning=meaning)

    def tendency_lead(self, tendency: int | None) -> SafeString:
        """Return what heads the answer on the tendency map."""
        return self._render("lead", tendency=tendency, meaning=landforms.TENDENCY_LABELS.get(tendency or 0))

    def mesh_map_lead(self, mesh_map: MeshMap, value: SquareValue | None) -> SafeString:
        """Return what heads the answer on a mesh map."""
        return self._render("mesh_map", mesh_map=mesh_map, here=value)

    def chance(self, square_index: int | None) -> SafeString:
        """Return the sentence on the chance of settlement in a square, or outside every square.

        The caller checks that the edition has settlement maps, and that this reader may see them.
        """
        hazard = self.layer.edition.hazard
        if square_index is None:
            return self._render("chance", hazard=hazard, unknown=True)
        squares = get_exceedance_chances(self.layer.key)
        percent = 100 * float(squares.value[square_index])
        # One significant figure is all that it is worth, and gives no single borehole's result away.
        one_figure = float(f"{percent:.1g}")
        rounded = f"{min(one_figure, _MAX_ROUNDED_PERCENT):g}"
        basis = squares.basis[square_index]
        return self._render("chance", hazard=hazard, percent=percent, rounded=rounded, basis=basis)

    def boring(self, point: RankedPoint) -> SafeString:
        """Return what one boring found, in words and as a picture, with a slot for its distance."""
        log = point.version.log
        scenario = self.layer.scenario
        book = self.layer.edition.book
        (verdict,) = judge_logs([log], scenario, book, with_slices=True, mesh=load_pga_mesh(scenario))
        seen_log = seen_from_ground(log)
        soil_bands = merge_into_bands(seen_log, verdict.slices, book)
        return self._render(
            "boring",
            point=point,
            loose=next((band for band in soil_bands if band.liquefies), None),
            depth_m=min(seen_log.bottom_m, _JUDGED_DEPTH_M),
            picture=draw_boring(soil_bands, verdict, self.language) if soil_bands else None,
            method_name=scenario.method.short_name(point.basis),
        )

    def place(self, place: Place) -> SafeString:
        """Return the paragraph that says which place the answer is for.

        A town's point is not the resident's house, so for a town it also lists the levels around that point.
        """
        if place.town is None:
            return self._render("place", place=place)
        return self._render("place", place=place, around=self._levels_around(place))

    def _levels_around(self, place: Place) -> list[Level | None]:
        """Return the levels near a place, the most severe first, and last None if some ground is not assessed."""
        centre = mesh.key_at(np.array([place.lat]), np.array([place.lon]))
        keys = mesh.keys_around(centre, _AROUND_TOWN_M)
        codes = set(get_cells(self.layer.key).levels_at(keys).tolist())
        levels: list[Level | None] = [list(Level)[code] for code in sorted(codes - {NOT_ASSESSED}, reverse=True)]
        if NOT_ASSESSED in codes:
            levels.append(None)
        return levels

    def whole(self, answer: Answer, place: Place | None = None, lead: str = "", chance: str = "") -> SafeString:
        """Return the complete answer. `lead` and `chance` are pieces that are already rendered."""
        if not answer.in_city:
            return self.outside()
        level = answer.cell.level if answer.cell else None
        basis = answer.cell.basis if answer.cell else None

        slots = {"lead": lead, "chance": chance}
        slots["sure"] = _fill_slots(self.count(any_near=answer.boreholes > 0), {"count": answer.boreholes})
        if place:
            slots["place"] = self.place(place)
        nearest = None
        if answer.nearest:
            nearest = self.layer.points.select_related("version").get(pk=answer.nearest.pk)
            slots["boring"] = _fill_slots(self.boring(nearest), {"distance": round(answer.nearest.distance_m)})
        if answer.tendency:
            slots["landform"] = self.landform(answer.landform, answer.tendency)
        slots["warnings"] = "".join(self.warning(kind) for kind in _choose_warnings(answer, level, nearest))
        return _fill_slots(self.frame(level, basis), slots)


def _choose_warnings(answer: Answer, level: Level | None, nearest: RankedPoint | None) -> list[str]:
    """Return those of the WARNINGS that apply. The static site's script makes the same choice."""
    warnings = []
    # Levels compare by their letters. Where the ground is not assessed, any boring worse than A is warned of.
    if nearest and (nearest.level or "") > (level or "A"):
        warnings.append("boring")
    if answer.tendency in _STRONG_TENDENCIES and level is not Level.C:
        warnings.append("landform")
    if answer.volcanic:
        warnings.append("volcanic")
    return warnings
