"""The empty map, drawn by folium from our own settings alone.

folium evaluates any text that it is given as a template and as JavaScript, so users' data never
passes through it: static/map/ fetches and draws that.
"""

from collections.abc import Sequence
from typing import NamedTuple

import folium

from ekijoka.positions import far_from_the_rest
from ekijoka.text import Text

Bounds = tuple[float, float, float, float]  # south, west, north, east
JAPAN: Bounds = (24.0, 123.0, 46.0, 146.0)
MIN_ZOOM, MAX_ZOOM = 4, 18


class BaseMap(NamedTuple):
    url: str  # an XYZ template; blank for none
    attribution: str


GSI_PALE = BaseMap(
    "https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png",
    '<a href="https://maps.gsi.go.jp/development/ichiran.html">地理院タイル</a>',
)


class Choice(NamedTuple):
    name: Text
    url: str = ""  # blank: the pale map alone
    least_zoom: int = MIN_ZOOM
    top_zoom: int = MAX_ZOOM


def _gsi(ja: str, en: str, layer: str, least_zoom: int, top_zoom: int, suffix: str = "png") -> Choice:
    return Choice(Text(ja, en), GSI_PALE.url.replace("pale", layer).replace("png", suffix), least_zoom, top_zoom)


GSI_CHOICES = [
    Choice(Text("淡色地図", "Pale map")),
    _gsi("標準地図", "Standard map", "std", 5, 18),
    _gsi("空中写真", "Aerial photos", "seamlessphoto", 4, 18, "jpg"),
    _gsi("1960年代の空中写真", "Aerial photos of the 1960s", "ort_old10", 10, 17),
    _gsi("明治期の低湿地", "Wetlands of the Meiji era", "swale", 10, 16),
    _gsi("治水地形分類図", "Landforms along rivers", "lcmfc2", 11, 16),
    _gsi("土地条件図", "Land condition map", "lcm25k_2012", 10, 16),
]


def first_view(positions: Sequence[tuple[float, float]]) -> Bounds:
    """Around the boreholes, but for the few whose position lies far from all the rest.

    >>> first_view([(36.0 + i / 100, 136.2) for i in range(9)] + [(35.7, 139.8)])
    (36.0, 136.2, 36.08, 136.2)
    """
    if not positions:
        return JAPAN
    far = far_from_the_rest(positions, at_least_m=2000)
    lats, lons = zip(*(position for position, stray in zip(positions, far, strict=True) if not stray), strict=True)
    return min(lats), min(lons), max(lats), max(lons)


def frame_script(bounds: Bounds, base: BaseMap) -> str:
    """JavaScript that makes the Leaflet map `map_frame` in the element of that id.

    Only the script is taken: folium's page would load from CDNs and forbid pinch zoom.
    """
    south, west, north, east = bounds
    frame = folium.Map(
        location=((south + north) / 2, (west + east) / 2),
        zoom_start=MIN_ZOOM,  # from so far Leaflet does not animate, which would undo a view set just after
        tiles=None,
        control_scale=False,
        zoom_control=False,
        zoomSnap=0.25,
        minZoom=MIN_ZOOM,
        maxZoom=MAX_ZOOM,
    )
    frame._id = "frame"
    if base.url:
        folium.TileLayer(base.url, attr=base.attribution or " ", min_zoom=MIN_ZOOM, max_zoom=MAX_ZOOM).add_to(frame)
    frame.fit_bounds([(south, west), (north, east)], padding=(12, 12), max_zoom=15)
    figure = frame.get_root()
    figure.render()
    return str(figure.script.render())  # type: ignore[attr-defined]
