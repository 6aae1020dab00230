"""The base map that lies under the results, and the photographs and maps of GSI that residents can lay over it."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlsplit

from ekijoka.text import Text

MIN_ZOOM = 4
MAX_ZOOM = 18

_GSI_HOST = "cyberjapandata.gsi.go.jp"  # of the Geospatial Information Authority of Japan
_GSI_TILES = '<a href="https://maps.gsi.go.jp/development/ichiran.html">地理院タイル</a>'


class BaseMap(NamedTuple):
    """The map that lies under the results."""

    url: str  # an XYZ template; blank for no base map
    attribution: str  # HTML


class BaseMapChoice(NamedTuple):
    """One of GSI's tile layers, which residents can lay over the base map."""

    layer: str  # its ID at GSI
    name: Text
    least_zoom: int
    top_zoom: int  # beyond this, its tiles are enlarged
    suffix: str = "png"

    @property
    def url(self) -> str:
        """Its XYZ template."""
        return _gsi_url(self.layer, self.suffix)

    @property
    def attribution(self) -> str:
        """Its credit, as HTML."""
        return f"{_GSI_TILES} {self.name.ja}"


def _gsi_url(layer: str, suffix: str = "png") -> str:
    return f"https://{_GSI_HOST}/xyz/{layer}/{{z}}/{{x}}/{{y}}.{suffix}"


GSI_PALE = BaseMap(_gsi_url("pale"), _GSI_TILES)
GSI_CHOICES = [
    BaseMapChoice("std", Text("標準地図", "Standard map"), 5, 18),
    BaseMapChoice("seamlessphoto", Text("空中写真（最新）", "Aerial photos, latest"), 4, 18, "jpg"),
    BaseMapChoice("gazo1", Text("空中写真（1974〜78年）", "Aerial photos, 1974–78"), 10, 17, "jpg"),
    BaseMapChoice("ort_old10", Text("空中写真（1960年代）", "Aerial photos, 1960s"), 10, 17),
    BaseMapChoice("ort_USA10", Text("空中写真（1945〜50年）", "Aerial photos, 1945–50"), 10, 17),
    BaseMapChoice("swale", Text("明治期の低湿地", "Wetlands of the Meiji era"), 10, 16),
    BaseMapChoice("lcmfc2", Text("治水地形分類図", "Landforms along rivers"), 11, 16),
    BaseMapChoice("lcm25k_2012", Text("土地条件図", "Land condition map"), 10, 16),
]


def choose_base_maps(base: BaseMap, layers: Sequence[str]) -> list[BaseMapChoice]:
    """Return the choices with these IDs, or none for the word "none". Raise ValueError for an unknown ID.

    Without any ID, all are offered if the base map is GSI's. A city with another one may not be able to reach GSI.

    >>> len(choose_base_maps(GSI_PALE, [])), choose_base_maps(GSI_PALE, ["none"]), choose_base_maps(BaseMap("", ""), [])
    (8, [], [])
    >>> [choice.url for choice in choose_base_maps(BaseMap("", ""), ["gazo1"])]
    ['https://cyberjapandata.gsi.go.jp/xyz/gazo1/{z}/{x}/{y}.jpg']
    """
    if not layers:
        return GSI_CHOICES if urlsplit(base.url).hostname == _GSI_HOST else []
    if list(layers) == ["none"]:
        return []
    known = {choice.layer: choice for choice in GSI_CHOICES}
    for layer in layers:
        if layer not in known:
            raise ValueError(f"{layer!r} is not one of {', '.join(known)}. Use none alone to offer no choice.")
    return [known[layer] for layer in layers]
