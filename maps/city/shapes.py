"""Makes the shapes of a file into those that its kind of layer holds."""

import shapely
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from ekijoka.positions import in_japan
from ekijoka.problems import InputError
from maps.city.layer_kinds import LayerKind, ShapeType
from maps.zoning.polygons import to_multipolygon


def clean_shape(shape: BaseGeometry | None, kind: LayerKind) -> BaseGeometry:
    """Return a valid shape of the type that the kind of layer holds. Raise InputError if the shape cannot give one."""
    if shape is None or shape.is_empty:
        raise InputError("図形として読めません。", "Its shape cannot be read.")
    west, south, east, north = shape.bounds
    if not (in_japan(south, west) and in_japan(north, east)):
        raise InputError(
            "日本国内の位置になりません。座標系の指定を確かめてください。",
            "It does not lie in Japan. Check the coordinate system.",
        )
    if isinstance(shape, shapely.Point) and kind.shape_type is not ShapeType.AREA:
        return shape  # It needs no repair, which would take seconds for a national list.
    if kind.shape_type is ShapeType.POINT:
        return shapely.make_valid(shape).representative_point()
    if kind.shape_type is not ShapeType.AREA:
        # An area without width is kept as a line, and a line without length as a point.
        return shapely.make_valid(shape, method="structure", keep_collapsed=True)
    area = to_multipolygon(shapely.make_valid(shape, method="structure", keep_collapsed=False))
    if area.is_empty:
        raise InputError("面（ポリゴン）ではありません。", "It is not an area (a polygon).")
    return area


def split_into_parts(shape: BaseGeometry) -> list[BaseGeometry]:
    """Return the single points, lines and polygons of a shape, however deeply its collections are nested."""
    if shape.is_empty:
        return []
    if not isinstance(shape, BaseMultipartGeometry):
        return [shape]
    parts = []
    for member in shape.geoms:
        parts += split_into_parts(member)
    return parts
