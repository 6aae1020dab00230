"""The sources of one set, as the table and the map of its page show them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext

from evaluation.hazard import outlines, reading
from evaluation.hazard.sources import Source

_PROBABILITY_YEARS = 30


class LocatedSource(NamedTuple):
    """A source with its distance from the city's centre, which is None while the city has no borehole."""

    source: Source
    distance_km: float | None


class SourceRow(NamedTuple):
    """One row of the table of sources."""

    source: Source
    magnitudes: str
    percent_in_30_years: float
    distance_km: float | None


def sort_by_distance(sources: list[Source], centre: Sequence[float] | None) -> list[LocatedSource]:
    """Return the sources from the nearest to `centre`, a [lat, lon], with background sources after all the others."""
    if centre is None:
        located = [LocatedSource(source, None) for source in sources]
    else:
        lat, lon = centre
        distances_km = reading.distances_km(sources, lat, lon)
        located = [LocatedSource(source, km) for source, km in zip(sources, distances_km, strict=True)]
    return sorted(located, key=_listing_order)


def _listing_order(located: LocatedSource) -> tuple[bool, float]:
    return outlines.is_background(located.source), located.distance_km or 0


def build_row(located: LocatedSource) -> SourceRow:
    """Return the row of one source. Rows are built only for the page that is shown."""
    return SourceRow(
        source=located.source,
        magnitudes=outlines.magnitude_range(located.source),
        percent_in_30_years=_percent_in_30_years(located.source),
        distance_km=located.distance_km,
    )


def list_epochs(sources: list[Source]) -> list[str]:
    """Return the distinct epochs from which the sources count their probabilities, in order."""
    return sorted({source.epoch for source in sources if source.epoch})


def build_geojson(sources: list[Source], language: str) -> dict[str, Any]:
    """Return the outlines of the sources as a GeoJSON feature collection, each with three lines that describe it."""
    features = []
    for source in sources:
        kind_and_magnitude = f"{source.kind.label.in_language(language)}, Mw {outlines.magnitude_range(source)}"
        probability = f"{gettext('In 30 years')}: {_percent_in_30_years(source):.3g} %"
        features.append(outlines.geojson_feature(source, [source.name, kind_and_magnitude, probability]))
    return {"type": "FeatureCollection", "features": features}


def _percent_in_30_years(source: Source) -> float:
    """Return the probability in per cent that the source ruptures within 30 years."""
    return 100 * source.occurrence.probability(_PROBABILITY_YEARS)
