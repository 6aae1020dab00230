"""Taking in, replacing and retiring the city's own layers, and its table of landform classes."""

import math
from collections.abc import Mapping, Sequence
from typing import IO

import numpy as np
import shapely
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, QuerySet
from shapely.geometry.base import BaseGeometry

from boreholes.logs.differences import Difference, figure
from boreholes.models import Borehole, text_to_json
from boreholes.services import change_log, review
from ekijoka.problems import Refusal
from ekijoka.text import NO_TEXT, Text, verbatim
from jobs import locks
from jobs.locks import Lock
from maps.city import gis_files, jshis, landforms
from maps.city.features import Found
from maps.city.layer_kinds import Kind
from maps.models import CityFeature, CityLayer, LandformClass
from maps.models.shapes import to_stored

_CHANGED = Text("地図データの変更", "City layer changed")


def in_use(is_demo: bool = False) -> dict[Kind, CityLayer]:
    layers = CityLayer.objects.filter(state=CityLayer.State.IN_USE, is_demo=is_demo).defer("content")
    return {Kind(layer.kind): layer for layer in layers}


def features(kind: Kind, is_demo: bool = False) -> QuerySet[CityFeature]:
    return CityFeature.objects.filter(layer__state=CityLayer.State.IN_USE, layer__is_demo=is_demo, layer__kind=kind)


def one_shape(stored: QuerySet[CityFeature]) -> BaseGeometry | None:
    feature = stored.first()
    shape = feature.shape if feature else None
    shapely.prepare(shape)
    return shape


def outside_the_city(places: Sequence[tuple[float, float]]) -> list[bool] | None:
    if (boundary := one_shape(features(Kind.BOUNDARY))) is None:
        return None
    lat, lon = np.reshape(places, (-1, 2)).T
    return [not inside for inside in np.atleast_1d(shapely.intersects_xy(boundary, lon, lat))]


def avs30_in(meshes: QuerySet[CityFeature], places: Sequence[tuple[float, float]]) -> list[float | None]:
    """Of the mesh at each (lat, lon); on an edge, the lower."""
    points = [shapely.Point(lon, lat) for lat, lon in places]
    found: list[float | None] = [None] * len(places)
    if places:
        near = list(meshes.filter(avs30__isnull=False, geometry__intersects=to_stored(shapely.MultiPoint(points))))
        for place, mesh in shapely.STRtree([each.shape for each in near]).query(points, "intersects").T.tolist():
            found[place] = min(near[mesh].avs30 or math.inf, found[place] or math.inf)
    return found


def avs30_at(places: Sequence[tuple[float, float]]) -> list[float | None]:
    return avs30_in(features(Kind.LANDFORMS), places)


def receive(kind: Kind, name: str, stream: IO[bytes], user: User | None) -> CityLayer:
    """The layer waits for its columns to be chosen; J-SHIS's, which has none to choose, is used at once."""
    layer = CityLayer(kind=kind, file_name=name, by=user)
    if kind is Kind.LANDFORMS and jshis.is_surface_file(stream):
        if (boundary := one_shape(features(Kind.BOUNDARY))) is None:
            raise Refusal(
                "J-SHIS のデータは市域で切り抜くため、先に市域を取り込んでください。",
                "J-SHIS data is cut to the city, so upload the boundary first.",
            )
        adopt(layer, Found(jshis.features_within(stream, boundary)), user)
        return layer
    layer.content = stream.read(gis_files.FILE_BYTES + 1)
    gis_files.tables(name, layer.content)
    CityLayer.objects.filter(kind=kind, by=user, state=CityLayer.State.WAITING).delete()
    layer.save()
    return layer


@transaction.atomic
def adopt(layer: CityLayer, found: Found, user: User | None) -> None:
    """In place of the layer of its kind that was in use."""
    locks.hold_until_commit(Lock.BOREHOLES)
    if CityFeature.objects.filter(layer_id=layer.pk or 0).exists():
        return  # the form was sent twice
    kind = Kind(layer.kind)
    boundary = one_shape(features(Kind.BOUNDARY, layer.is_demo))
    if kind is not Kind.BOUNDARY and boundary:
        _check_within(boundary, found, kind)
    replaced = _set_aside(kind, layer.is_demo)
    layer.state, layer.left_out = CityLayer.State.IN_USE, [text_to_json(place) for place in found.left_out]
    layer.save()
    rows = (
        CityFeature(
            layer=layer,
            geometry=to_stored(each.shape),
            name=each.name,
            population=each.population,
            households=each.households,
            avs30=each.avs30,
        )
        for each in found.features
    )
    CityFeature.objects.bulk_create(rows, 1000)
    if not layer.is_demo:
        _changed(kind, replaced, verbatim(layer.file_name), user)


def _check_within(boundary: BaseGeometry, found: Found, kind: Kind) -> None:
    inside, count = sum(boundary.intersects(each.shape) for each in found.features), len(found.features)
    if not inside:
        raise Refusal(
            "どの図形も市域にかかっていません。座標系と、X・Y の列の指定を確かめてください。",
            "None of its shapes touches the city. Check the coordinate system, and which column is north.",
        )
    if kind is Kind.TOWNS and inside <= count / 2:
        raise Refusal(
            f"{count:,} 件のうち、市域内にあるのは {inside:,} 件だけです。GIS から出力した表では X が東向きの"
            "ことがあるため、列を入れ替えてみてください。ほかの市町村を含むファイルは、行を絞り込んでください。",
            f"Only {inside:,} of {count:,} lie in the city. A table from a GIS often has X to the east, so try "
            "swapping the columns. If it covers other municipalities, limit its rows.",
        )


@transaction.atomic
def retire(kind: Kind, user: User | None) -> None:
    locks.hold_until_commit(Lock.BOREHOLES)
    if replaced := _set_aside(kind, is_demo=False):
        _changed(kind, replaced, NO_TEXT, user)


def _set_aside(kind: Kind, is_demo: bool) -> Text:
    if (layer := in_use(is_demo).get(kind)) is None:
        return NO_TEXT
    CityLayer.objects.filter(pk=layer.pk).update(state=CityLayer.State.RETIRED)
    return verbatim(layer.file_name)


def _changed(kind: Kind, before: Text, after: Text, user: User | None) -> None:
    change_log.entry(user, _CHANGED, (after or before).en, [Difference(kind.label, before, after)]).save()
    if kind is Kind.BOUNDARY:
        review.refresh_across()


def shows_demo() -> bool:
    """The demo's layers are listed until the city has anything of its own."""
    return not in_use() and Borehole.objects.demo_in_use()


def class_table() -> dict[str, int]:
    return landforms.class_table(dict(LandformClass.objects.values_list("name", "tendency")))


def class_of(name: str, kind: Kind, table: Mapping[str, int]) -> int | None:
    """Artificial land counts as fill until the table says otherwise; any other unknown name has no class."""
    return table.get(name, table[landforms.FILL] if kind is Kind.ARTIFICIAL else None)


def landforms_in_use(is_demo: bool = False) -> dict[str, int]:
    """Each name with its number of shapes."""
    used = features(Kind.LANDFORMS, is_demo) | features(Kind.ARTIFICIAL, is_demo)
    return dict(used.order_by("name").values_list("name").annotate(Count("pk")))


@transaction.atomic
def set_classes(wanted: Mapping[str, int], user: User | None) -> None:
    table = class_table()
    altered = {name: tendency for name, tendency in wanted.items() if table.get(name) != tendency}
    for name, tendency in altered.items():
        LandformClass.objects.update_or_create(name=name, defaults={"tendency": tendency})
    differences = [
        Difference(landforms.label(name), figure(table.get(name)), figure(altered[name])) for name in altered
    ]
    change_log.record(user, Text("微地形の区分表の変更", "Landform classes changed"), "", differences)
