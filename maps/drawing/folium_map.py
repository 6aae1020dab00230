"""The empty Leaflet map, made by folium from our own settings alone, and the base maps that it can show.

folium evaluates any text that it is given as a template and as JavaScript, so users' data never passes through it.
The scripts in static/js/ fetch and draw that data.
"""

from collections.abc import Sequence
from typing import NamedTuple

import folium

from ekijoka.positions import find_outliers
from ekijoka.text import Text

Bounds = tuple[float, float, float, float]  # south, west, north and east, in degrees
JAPAN: Bounds = (24.0, 123.0, 46.0, 146.0)
MIN_ZOOM = 4
MAX_ZOOM = 18
_FIRST_VIEW_MAX_ZOOM = 15
_FIRST_VIEW_PADDING_PX = (12, 12)
_MIN_OUTLIER_DISTANCE_M = 2000


class BaseMap(NamedTuple):
    """The map that lies under the results."""

    url: str  # an XYZ template; blank for no base map
    attribution: str  # HTML


class BaseMapChoice(NamedTuple):
    """A map that residents can lay over the pale base map."""

    name: Text
    url: str = ""  # an XYZ template; blank for the pale map alone
    least_zoom: int = MIN_ZOOM
    top_zoom: int = MAX_ZOOM  # beyond this, its tiles are enlarged


def _gsi_url(layer: str, suffix: str = "png") -> str:
    """Return the XYZ template of one of the tile layers of GSI, the Geospatial Information Authority of Japan."""
    return f"https://cyberjapandata.gsi.go.jp/xyz/{layer}/{{z}}/{{x}}/{{y}}.{suffix}"


GSI_PALE = BaseMap(
    url=_gsi_url("pale"),
    attribution='<a href="https://maps.gsi.go.jp/development/ichiran.html">地理院タイル</a>',
)
GSI_CHOICES = [
    BaseMapChoice(Text("淡色地図", "Pale map")),
    BaseMapChoice(Text("標準地図", "Standard map"), _gsi_url("std"), least_zoom=5, top_zoom=18),
    BaseMapChoice(Text("空中写真", "Aerial photos"), _gsi_url("seamlessphoto", "jpg"), least_zoom=4, top_zoom=18),
    BaseMapChoice(
        Text("1960年代の空中写真", "Aerial photos of the 1960s"), _gsi_url("ort_old10"), least_zoom=10, top_zoom=17
    ),
    BaseMapChoice(Text("明治期の低湿地", "Wetlands of the Meiji era"), _gsi_url("swale"), least_zoom=10, top_zoom=16),
    BaseMapChoice(Text("治水地形分類図", "Landforms along rivers"), _gsi_url("lcmfc2"), least_zoom=11, top_zoom=16),
    BaseMapChoice(Text("土地条件図", "Land condition map"), _gsi_url("lcm25k_2012"), least_zoom=10, top_zoom=16),
]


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
    static/js/map/frame.js hands the map on to our modules.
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
    return str(figure.script.render())  # type: ignore[attr-defined]
