"""The pieces of HTML of which a resident's answer is made, rendered from templates/maps/answer/.

A piece may hold slots, written <!--name-->, for other pieces and for numbers. `answers.py` fills them. The static site
stores the same pieces and fills them in the browser, so the wording of the two cannot drift apart.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from uuid import UUID

import numpy as np
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString, mark_safe

from boreholes.logs.ground_level import seen_from_ground
from ekijoka.text import join_texts, untranslated
from evaluation.engine.ranks import Level
from evaluation.engine.verdicts import Verdict, judge_logs
from evaluation.language import page_language
from evaluation.services.scenarios import load_pga_mesh
from maps.city import landforms
from maps.drawing.ground_pictures import draw_boring, merge_into_bands
from maps.models import Layer, RankedPoint
from maps.residents.address_search import Place
from maps.services.edition_cache import get_cells
from maps.services.mesh_maps import MeshMap, SquareValue, get_exceedance_chances
from maps.zoning import mesh
from maps.zoning.scores import share_of_c
from maps.zoning.sites import NOT_ASSESSED
from maps.zoning.support import NEAR_M, Support

WARNINGS = ("boring", "landform", "volcanic")
REMARKS = ("far_away", "a_assumed", "a_liquefied", "a_far_away", "a_outweighed")  # on the nearest boring

_TEXT_SLOTS = {name: mark_safe(f"<!--{name}-->") for name in ("distance", "count", "radius", "shelter_name")}
_INDENTATION = re.compile(r"\n\s*")
_AROUND_TOWN_M = 400
_JUDGED_DEPTH_M = 20
_MAX_ROUNDED_PERCENT = 90  # so that rounding never gives 100 %

# A finished layer never changes, so each process keeps the latest pieces of each kind. A boring's is about 3 kB.
_remembered = lru_cache(4096)


@dataclass(frozen=True)
class AnswerPieces:
    """Renders the pieces of the answers of one layer in one language. Two that are equal share what they remember."""

    layer: Layer = field(compare=False)
    layer_key: UUID
    language: str

    @classmethod
    def of(cls, layer: Layer) -> "AnswerPieces":
        """Return the pieces of a layer in the active language."""
        return cls(layer, layer.key, page_language())

    def _render(self, template: str, /, **context: Any) -> SafeString:
        edition = self.layer.edition
        shared = {"layer": self.layer, "edition": edition, "range_m": edition.range_m, "near_m": NEAR_M}
        with translation.override(self.language):
            html = render_to_string(f"maps/answer/{template}.html", shared | _TEXT_SLOTS | context)
        return mark_safe(_INDENTATION.sub("\n", html).strip())

    @_remembered
    def frame(self, level: Level, basis: int, support: Support) -> SafeString:
        """Return the answer for assessed ground, with slots for the other pieces."""
        share = share_of_c(self.layer.validation.get(basis, []), list(Level).index(level), support)
        c_in_ten = None if share is None else int(10 * share + 0.5)
        layer_number = list(self.layer.edition.layers.all()).index(self.layer) + 1
        return self._render(
            "frame", level=level, basis=basis, support=support, c_in_ten=c_in_ten, layer_number=layer_number
        )

    @_remembered
    def frame_without_level(self) -> SafeString:
        """Return the answer for ground that is not assessed, with slots for the other pieces."""
        return self._render("frame", level=None)

    @_remembered
    def outside(self) -> SafeString:
        """Return the whole answer for a position outside the city."""
        return self._render("outside")

    @_remembered
    def count(self, any_near: bool) -> SafeString:
        """Return the sentence on how many borings lie around the place, with slots for the radius and the count."""
        return self._render("count", any_near=any_near)

    @_remembered
    def warning(self, kind: str) -> SafeString:
        """Return one of the WARNINGS that the ground may be worse than its level says."""
        return self._render("warning", kind=kind)

    @_remembered
    def remark(self, kind: str) -> SafeString:
        """Return one of the REMARKS on why the nearest boring does not speak for the place."""
        return self._render("remark", kind=kind)

    @_remembered
    def nearby_c(self, water_assumed: bool, as_warning: bool) -> SafeString:
        """Return the paragraph on a boring of rank C nearby, with a slot for its distance."""
        return self._render("nearby_c", water_assumed=water_assumed, as_warning=as_warning)

    @_remembered
    def history(self, earthquakes: tuple[str, ...]) -> SafeString:
        """Return the warning that the ground liquefied in these earthquakes. A blank has no name."""
        return self._render("history", names=join_texts(untranslated(name) for name in earthquakes if name))

    @_remembered
    def shelter(self) -> SafeString:
        """Return the list item on the nearest shelter, with slots for its name and its distance."""
        return self._render("shelter")

    @_remembered
    def landform(self, name: str, tendency: int) -> SafeString:
        """Return the paragraph on a landform and its tendency to liquefy."""
        meaning = landforms.TENDENCY_LABELS[tendency]
        return self._render("landform", name=landforms.label(name), tendency=tendency, meaning=meaning)

    @_remembered
    def landform_lead(self, name: str, tendency: int | None) -> SafeString:
        """Return what heads an answer that starts from the landform, with slots for the place, history and warnings."""
        meaning = landforms.TENDENCY_LABELS.get(tendency or 0)
        return self._render("lead", name=landforms.label(name), tendency=tendency, meaning=meaning)

    def mesh_map_lead(self, mesh_map: MeshMap, value: SquareValue | None) -> SafeString:
        """Return what heads the answer on a mesh map."""
        return self._render("mesh_map", mesh_map=mesh_map, here=value)

    @_remembered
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

    @_remembered
    def boring(self, point_id: int) -> SafeString:
        """Return what one boring found, in words and as a picture, with slots for its distance and a remark."""
        return self.borings([point_id])[point_id]

    def borings(self, point_ids: Sequence[int]) -> dict[int, SafeString]:
        """Return `boring` for each point, by its id. Judging many at once is far quicker than one by one."""
        points = list(self.layer.points.select_related("version").filter(pk__in=point_ids))
        logs = [point.version.log for point in points]
        scenario = self.layer.scenario
        verdicts = judge_logs(logs, scenario, self.layer.edition.book, with_slices=True, mesh=load_pga_mesh(scenario))
        return {point.pk: self._describe(point, verdict) for point, verdict in zip(points, verdicts, strict=True)}

    def _describe(self, point: RankedPoint, verdict: Verdict) -> SafeString:
        seen_log = seen_from_ground(point.version.log)
        soil_bands = merge_into_bands(seen_log, verdict.slices, self.layer.edition.book)
        return self._render(
            "boring",
            point=point,
            loose=next((band for band in soil_bands if band.liquefies), None),
            depth_m=min(seen_log.bottom_m, _JUDGED_DEPTH_M),
            picture=draw_boring(soil_bands, verdict, self.language) if soil_bands else None,
            method_name=self.layer.scenario.method.short_name(point.basis),
        )

    def place(self, place: Place) -> SafeString:
        """Return the paragraph that says which place the answer is for.

        A town's point is not the resident's house, so for a town it also lists the levels around that point.
        """
        if place.town is None:
            return self._render("place", place=place)
        return self._town(place)

    @_remembered
    def _town(self, town: Place) -> SafeString:
        """Return `place` for a town. Only towns are remembered, since an address that was typed is never kept."""
        return self._render("place", place=town, around=self._levels_around(town))

    def _levels_around(self, place: Place) -> list[Level | None]:
        """Return the levels near a place, the most severe first, and last None if some ground is not assessed."""
        centre = mesh.key_at(np.array([place.lat]), np.array([place.lon]))
        keys = mesh.keys_around(centre, _AROUND_TOWN_M)
        codes = set(get_cells(self.layer.key).levels_at(keys).tolist())
        levels: list[Level | None] = [list(Level)[code] for code in sorted(codes - {NOT_ASSESSED}, reverse=True)]
        if NOT_ASSESSED in codes:
            levels.append(None)
        return levels
