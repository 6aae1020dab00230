"""A resident's answer, as pieces of HTML. The static site stores the same pieces, and joins them in the browser."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from ekijoka.text import Text
from evaluation.engine.ranks import Level
from evaluation.engine.verdicts import verdicts
from evaluation.language import page_language
from evaluation.services.scenarios import mesh_of
from maps.city import landforms
from maps.drawing.ground_pictures import bands, boring_picture
from maps.drawing.styles import Look
from maps.models import Layer, RankedPoint
from maps.residents.address_search import Place
from maps.residents.lookup import Answer
from maps.services.edition_cache import cells_of
from maps.services.mesh_maps import Theme, chances_of
from maps.zoning import mesh
from maps.zoning.sites import NOT_ASSESSED
from maps.zoning.validation import sentence

_SLOT = re.compile(r"<!--([a-z]+)-->")  # escaped text can hold no comment
_AROUND_TOWN_M = 400
WARNINGS = ("boring", "landform", "volcanic")


def filled(piece: str, values: Mapping[str, object]) -> SafeString:
    """The values must be pieces, or numbers."""
    return mark_safe(_SLOT.sub(lambda slot: str(values.get(slot[1], "")), piece))


class Pieces:
    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        self.language = page_language()

    def _render(self, name: str, /, **context: Any) -> SafeString:
        slots = {slot: mark_safe(f"<!--{slot}-->") for slot in ("distance", "count")}
        shared = {"layer": self.layer, "edition": self.layer.edition, "range_m": self.layer.edition.range_m}
        html = render_to_string(f"maps/answer/{name}.html", shared | slots | context)
        return mark_safe(re.sub(r"\n\s*", "\n", html).strip())

    def frame(self, level: Level | None, basis: int | None) -> SafeString:
        """The whole answer, with slots for the other pieces."""
        validation = self.layer.validation
        scores = validation.get(basis or 20, [])
        return self._render("frame", level=level, basis=basis, validation=sentence(scores))

    def outside(self) -> SafeString:
        return self._render("outside")

    def count(self, any_near: bool) -> SafeString:
        return self._render("count", any_near=any_near)

    def warning(self, kind: str) -> SafeString:
        """One of WARNINGS."""
        return self._render("warning", kind=kind)

    def landform(self, name: str, tendency: int) -> SafeString:
        return self._render(
            "landform", name=landforms.label(name), tendency=tendency, meaning=landforms.MEANINGS[tendency]
        )

    def lead(self, tendency: int | None) -> SafeString:
        """What heads the answer on the tendency map."""
        return self._render("lead", tendency=tendency, meaning=landforms.MEANINGS.get(tendency or 0))

    def theme_lead(self, theme: Theme, here: tuple[Look, int, Text] | None) -> SafeString:
        """What heads the answer on a map by mesh."""
        return self._render("theme", theme=theme, here=here)

    def chance(self, position: int | None) -> SafeString:
        """The sentence for a square of `chances_of`, where the edition has it for this reader."""
        hazard, squares = self.layer.edition.hazard, chances_of(self.layer.key)
        if position is None:
            return self._render("chance", hazard=hazard, unknown=True)
        percent = 100 * float(squares.value[position])
        # One figure is all that it is worth, and gives no single borehole's result away.
        rounded = f"{min(float(f'{percent:.1g}'), 90):g}"
        return self._render("chance", hazard=hazard, percent=percent, rounded=rounded, basis=squares.basis[position])

    def boring(self, point: RankedPoint) -> SafeString:
        log, scenario, book = point.version.log, self.layer.scenario, self.layer.edition.book
        (verdict,) = verdicts([log], scenario, book, with_slices=True, mesh=mesh_of(scenario))
        found = bands(log, verdict.slices, book)
        return self._render(
            "boring",
            point=point,
            loose=next((band for band in found if band.liquefies), None),
            depth_m=min(log.bottom_m, 20),
            picture=boring_picture(found, verdict, self.language) if found else None,
            method_name=scenario.method.short_name(point.basis),
        )

    def place(self, place: Place) -> SafeString:
        if place.town is None:
            return self._render("place", place=place)
        keys = mesh.around(mesh.key_at(np.array([place.lat]), np.array([place.lon])), _AROUND_TOWN_M)
        around = set(cells_of(self.layer.key).levels_at(keys).tolist())
        levels = [list(Level)[level] for level in sorted(around - {NOT_ASSESSED}, reverse=True)]
        return self._render("place", place=place, around=levels + [None] * (NOT_ASSESSED in around))

    def whole(self, answer: Answer, place: Place | None = None, lead: str = "", chance: str = "") -> SafeString:
        if not answer.in_city:
            return self.outside()
        level, basis = (answer.cell.level, answer.cell.basis) if answer.cell else (None, None)
        values = {"place": self.place(place) if place else "", "lead": lead, "chance": chance}
        values["sure"] = filled(self.count(bool(answer.boreholes)), {"count": answer.boreholes})
        warnings = []
        if answer.nearest:
            point, distance_m = (
                self.layer.points.select_related("version").get(pk=answer.nearest.pk),
                answer.nearest.distance_m,
            )
            values["boring"] = filled(self.boring(point), {"distance": round(distance_m)})
            if (point.level or "") > (level or "A"):
                warnings.append("boring")
        if answer.tendency:
            values["landform"] = self.landform(answer.landform, answer.tendency)
            if answer.tendency <= 2 and level is not Level.C:
                warnings.append("landform")
        if answer.volcanic:
            warnings.append("volcanic")
        values["warnings"] = "".join(map(self.warning, warnings))
        return filled(self.frame(level, basis), values)
