"""Which map a resident is shown, and the answer that goes with it."""

from dataclasses import dataclass, field

from django.utils.safestring import SafeString

from maps.models import Layer
from maps.residents.address_search import Place
from maps.residents.answers import join_answer
from maps.residents.lookup import Answer
from maps.residents.pieces import AnswerPieces
from maps.services.mesh_maps import MeshMap, get_exceedance_chances, get_mesh_maps


@dataclass(frozen=True)
class MapChoice:
    """The map that is shown, and the mesh maps that the reader may switch to."""

    name: str = "risk"  # "risk", "tendency", or the name of a mesh map
    mesh_maps: dict[str, MeshMap] = field(default_factory=dict)

    @property
    def mesh_map(self) -> MeshMap | None:
        """The map that is shown, if it is a mesh map."""
        return self.mesh_maps.get(self.name)


def choose_map(layer: Layer, requested: str | None, has_tendency: bool, for_staff: bool) -> MapChoice:
    """Return the requested map if the layer has it for this reader, and otherwise the risk map.

    Without a request, a layer that has no ranked borehole opens on the tendency map.
    """
    if requested is None:
        requested = "risk" if layer.ranked_count else "tendency"
    mesh_maps = get_mesh_maps(layer, for_staff)
    if requested in mesh_maps or (requested == "tendency" and has_tendency):
        return MapChoice(requested, mesh_maps)
    return MapChoice("risk", mesh_maps)


def render_answer(
    layer: Layer, answer: Answer, *, lat: float, lon: float, place: Place | None, shown: MapChoice, for_staff: bool
) -> SafeString:
    """Return the answer for a position as HTML, headed by what the shown map says there."""
    pieces = AnswerPieces.of(layer)
    lead = ""
    if shown.mesh_map:
        lead = pieces.mesh_map_lead(shown.mesh_map, shown.mesh_map.value_at(lat, lon))

    chance = ""
    hazard = layer.edition.hazard
    if hazard and (hazard.public or for_staff):
        chance = pieces.chance(get_exceedance_chances(layer.key).find(lat, lon))
    return join_answer(pieces, answer, place, on_tendency_map=shown.name == "tendency", lead=lead, chance=chance)


def get_borehole_id(layer: Layer, point_id: int) -> int:
    """Return the id of the borehole behind a point, for the staff's link to its calculation sheet."""
    return layer.points.values_list("borehole", flat=True).get(pk=point_id)
