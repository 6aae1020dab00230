"""What the public page on how the map was made says of a layer. It names no file and no borehole."""

from typing import NamedTuple

from ekijoka.text import Text, join_texts
from maps.city.layer_kinds import LayerKind
from maps.models import Layer
from maps.printing.reliability import describe_frequencies
from maps.services.edition_cache import get_public_points
from maps.zoning.scores import describe_map_accuracy

# The city's layers that a level or a tendency can rest on.
_EVIDENCE_KINDS = (LayerKind.LANDFORMS, LayerKind.ARTIFICIAL, LayerKind.HISTORY)
_ELEVATION = Text("標高", "Elevation")


class Making(NamedTuple):
    """The data from which a layer was made, and how well it came out."""

    borings: int  # that have a rank, on a basis that the edition uses
    shallow: int  # those of them that are of basis 10
    has_hidden: bool  # whether some of them are not shown to residents
    other_data: Text  # a list of the city's layers, which may be blank
    has_history: bool
    uses_elevation: bool
    uses_landforms: bool  # in the estimate of the levels
    accuracy: Text  # a sentence on how well the map finds ground of rank C
    frequencies: list[Text]  # sentences on how often each level was really rank C


def describe_making(layer: Layer) -> Making:
    """Return the data from which the layer was made."""
    stored_kinds = set(layer.edition.city_layers.values_list("kind", flat=True))
    kinds = [kind for kind in _EVIDENCE_KINDS if kind in stored_kinds]
    labels = [kind.label for kind in kinds]
    uses_elevation = layer.edition.elevation_layer_id is not None
    if uses_elevation:
        labels.append(_ELEVATION)
    is_by_terrain = layer.coverage is not None  # An edition of 0.1.0 has no coverage, and went by distance alone.
    return Making(
        borings=layer.ranked_count,
        shallow=sum(layer.counts.get("10", {}).values()),
        has_hidden=layer.ranked_count > get_public_points(layer.key).pk.size,
        other_data=join_texts(labels),
        has_history=LayerKind.HISTORY in kinds,
        uses_elevation=uses_elevation,
        uses_landforms=is_by_terrain and LayerKind.LANDFORMS in kinds,
        accuracy=describe_map_accuracy(layer.validation),
        frequencies=describe_frequencies(layer.validation),
    )
