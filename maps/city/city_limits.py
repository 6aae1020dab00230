"""Checks that a layer lies in the city, and leaves out what a national or prefectural file holds beyond it."""

import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.problems import InputError
from maps.city.layer_content import LayerContent, Omission, OmittedShape
from maps.city.layer_kinds import BASE_MAP_KINDS, LayerKind

_MARGIN_DEGREES = 0.05  # some 5 km, since a printed sheet reaches beyond the city
_MAX_SHELTERS_WITHOUT_BOUNDARY = 3000  # a longer list is taken to be a prefecture's or the nation's


def surroundings(boundary: BaseGeometry) -> shapely.Polygon:
    """Return the box around the city, with a margin, in which a layer's shapes can matter to its maps."""
    return shapely.envelope(boundary).buffer(_MARGIN_DEGREES, join_style="mitre")


def fit_to_city(contents: LayerContent, kind: LayerKind, boundary: BaseGeometry | None) -> LayerContent:
    """Return the contents without the shelters outside the city, and without the roads far from it.

    Raise InputError if the layer lies elsewhere.
    """
    if kind is LayerKind.BOUNDARY:
        return contents
    if boundary is None:
        _check_needs_no_boundary(contents, kind)
    else:
        _check_within_city(contents, kind, boundary)

    if boundary and kind is LayerKind.SHELTERS:
        contents = _keep_within(contents, boundary)
    if boundary and kind in BASE_MAP_KINDS:
        contents = _keep_within(contents, surroundings(boundary))
    if not contents.features:
        raise _nothing_left_error(kind)
    return contents


def _check_needs_no_boundary(contents: LayerContent, kind: LayerKind) -> None:
    if kind is LayerKind.SHELTERS and len(contents.features) > _MAX_SHELTERS_WITHOUT_BOUNDARY:
        raise InputError(
            "ほかの市町村の避難場所を含むようです。先に市域を取り込むか、行を絞り込んでください。",
            "It seems to hold the shelters of other municipalities too. Upload the boundary first, or limit its rows.",
        )


def _check_within_city(contents: LayerContent, kind: LayerKind, boundary: BaseGeometry) -> None:
    """Refuse a layer that lies elsewhere, which usually means a wrong coordinate system or swapped columns."""
    shapes = [feature.shape for feature in contents.features] + [omitted.shape for omitted in contents.omitted]
    count = len(shapes)
    inside = int(shapely.intersects(boundary, shapes).sum())
    if not inside:
        raise InputError(
            "どの図形も市域にかかっていません。座標系と、X・Y の列の指定を確かめてください。",
            "None of its shapes touches the city. Check the coordinate system, and which column is north.",
        )
    if kind is LayerKind.TOWNS and inside <= count / 2:
        raise InputError(
            f"{count:,} 件のうち、市域内にあるのは {inside:,} 件だけです。GIS から出力した表では X が東向きの"
            "ことがあるため、列を入れ替えてみてください。ほかの市町村を含むファイルは、行を絞り込んでください。",
            f"Only {inside:,} of {count:,} lie in the city. A table from a GIS often has X to the east, so try "
            "swapping the columns. If it covers other municipalities, limit its rows.",
        )


def _keep_within(contents: LayerContent, area: BaseGeometry) -> LayerContent:
    """Return the contents with every row that does not touch the area omitted as outside, whatever else it is."""
    shapely.prepare(area)
    features = []
    omitted = []
    for feature in contents.features:
        if area.intersects(feature.shape):
            features.append(feature)
        else:
            omitted.append(OmittedShape(feature.shape, Omission.OUTSIDE_CITY))
    for shape, reason in contents.omitted:
        if area.intersects(shape):
            omitted.append(OmittedShape(shape, reason))
        else:
            omitted.append(OmittedShape(shape, Omission.OUTSIDE_CITY))
    return LayerContent(features, contents.left_out, omitted)


def _nothing_left_error(kind: LayerKind) -> InputError:
    if kind is LayerKind.SHELTERS:
        return InputError(
            "市内に、地震の避難場所に指定された場所がありません。地震の指定の列を確かめてください。",
            "None of its places in the city is designated for earthquakes. Check the column that says so.",
        )
    return InputError("市内に線も面もなく、点だけが入っています。", "It holds only points in the city, and no lines.")
