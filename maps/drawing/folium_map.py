"""The empty Leaflet map, made by folium from our own settings alone.

folium evaluates any text that it is given as a template and as JavaScript, so users' data never passes through it.
The scripts in static/js/ fetch and draw that data.
"""

import json
from collections.abc import Sequence

import folium

from ekijoka.positions import find_outliers
from maps.drawing.base_maps import MAX_ZOOM, MIN_ZOOM, BaseMap
from maps.drawing.look import describe_look

Bounds = tuple[float, float, float, float]  # south, west, north and east, in degrees
JAPAN: Bounds = (24.0, 123.0, 46.0, 146.0)
_FIRST_VIEW_MAX_ZOOM = 15
_FIRST_VIEW_PADDING_PX = (12, 12)
_MIN_OUTLIER_DISTANCE_M = 2000


def first_view(positions: Sequence[tuple[float, float]]) -> Bounds:
    """Return the bounds of the boreholes' (lat, lon), leaving out the few that lie far from all the rest.

    Without any position, it returns all of Japan.

    >>> first_view([(36.0 + i / 100, 136.2) for i in range(9)] + [(35.7, 139.8)])
    (36.0, 136.2, 36.08, 136.2)
    """
    if not positions:
        return JAPAN
    outliers = find_outliers(positions, at_least_m=_MIN_OUTLIER_DISTANCE_M)
    lats = []
    lons = []
    for (lat, lon), is_outlier in zip(positions, outliers, strict=True):
        if not is_outlier:
            lats.append(lat)
            lons.append(lon)
    return min(lats), min(lons), max(lats), max(lons)


def frame_script(bounds: Bounds, base: BaseMap) -> str:
    """Return the JavaScript that makes the Leaflet map `map_frame`, in the element of that id, showing these bounds.

    Only the script is taken, because folium's own page would load from CDNs and forbid pinch zoom.
    static/js/map/frame.js hands the map on to our modules, together with `map_look`.
    """
    south, west, north, east = bounds
    frame = folium.Map(
        location=((south + north) / 2, (west + east) / 2),
        # From so far out Leaflet does not animate the zoom. An animation would undo a view that is set just after.
        zoom_start=MIN_ZOOM,
        tiles=None,
        control_scale=False,
        zoom_control=False,
        zoomSnap=0.25,
        minZoom=MIN_ZOOM,
        maxZoom=MAX_ZOOM,
    )
    frame._id = "frame"  # folium would otherwise name the map at random
    if base.url:
        attribution = base.attribution or " "  # folium refuses an empty one
        folium.TileLayer(base.url, attr=attribution, min_zoom=MIN_ZOOM, max_zoom=MAX_ZOOM).add_to(frame)
    frame.fit_bounds([(south, west), (north, east)], padding=_FIRST_VIEW_PADDING_PX, max_zoom=_FIRST_VIEW_MAX_ZOOM)
    figure = frame.get_root()
    figure.render()
    script = figure.script.render()  # type: ignore[attr-defined]
    return f"{script}\nvar map_look = {json.dumps(describe_look(), separators=(',', ':'))};"
