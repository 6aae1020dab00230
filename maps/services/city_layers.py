"""Uploading, replacing and retiring the city's own GIS layers, and looking positions up in them."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import IO

import numpy as np
import shapely
from django.contrib.auth.models import User
from django.contrib.gis.db.models.functions import AsWKB
from django.db import transaction
from django.db.models import QuerySet
from shapely.geometry.base import BaseGeometry

from boreholes.logs.differences import Difference
from boreholes.models import Borehole, text_to_json
from boreholes.services import change_log, review
from ekijoka.positions import JGD2011
from ekijoka.problems import InputError
from ekijoka.text import NO_TEXT, Text, untranslated
from jobs import bulk, locks
from jobs.locks import Lock
from maps.city import gis_files, jshis
from maps.city.city_limits import fit_to_city
from maps.city.layer_content import Feature, LayerContent
from maps.city.layer_kinds import LayerKind
from maps.models import CityFeature, CityLayer, Edition
from maps.models.shapes import to_geodjango

_LAYER_CHANGED = Text("地図データの変更", "City layer changed")


def in_use(is_demo: bool = False) -> dict[LayerKind, CityLayer]:
    """Return the layers that the next edition will use, by kind."""
    layers = CityLayer.objects.filter(state=CityLayer.State.IN_USE, is_demo=is_demo).defer("content")
    return {LayerKind(layer.kind): layer for layer in layers}


def features(kind: LayerKind, is_demo: bool = False) -> QuerySet[CityFeature]:
    """Return the features of the layer of this kind that is in use."""
    return CityFeature.objects.filter(layer__state=CityLayer.State.IN_USE, layer__is_demo=is_demo, layer__kind=kind)


def load_features(rows: QuerySet[CityFeature]) -> list[Feature]:
    """Return the shape, the name and the population of each row. On a large layer, this is far quicker than models."""
    values = rows.annotate(wkb=AsWKB("geometry")).values_list("wkb", "name", "population")
    return [Feature(shapely.from_wkb(bytes(wkb)), name, population) for wkb, name, population in values]


def shows_demo() -> bool:
    """Return whether staff are shown the demo's layers, as they are until the city has any data of its own."""
    return not in_use() and Borehole.objects.demo_in_use()


def get_current_boundary(is_demo: bool = False) -> BaseGeometry | None:
    """Return the city's boundary that is in use, or None if there is none."""
    return _prepared_boundary(features(LayerKind.BOUNDARY, is_demo))


def get_edition_boundary(edition: Edition) -> BaseGeometry | None:
    """Return the city's boundary as it was when the edition was generated, or None if there was none."""
    return _prepared_boundary(edition.features(LayerKind.BOUNDARY))


def _prepared_boundary(boundary_features: QuerySet[CityFeature]) -> BaseGeometry | None:
    """Return the one shape of a boundary layer, prepared so that many points can be tested quickly."""
    feature = boundary_features.first()
    if feature is None:
        return None
    boundary = feature.shape
    shapely.prepare(boundary)
    return boundary


def are_outside_city(positions: Sequence[tuple[float, float]]) -> list[bool] | None:
    """Return whether each (lat, lon) lies outside the city, or None if the city has given no boundary."""
    boundary = get_current_boundary()
    if boundary is None:
        return None
    lat, lon = np.reshape(positions, (-1, 2)).T
    are_inside = np.atleast_1d(shapely.intersects_xy(boundary, lon, lat))
    return [not is_inside for is_inside in are_inside]


def look_up_avs30(meshes: QuerySet[CityFeature], positions: Sequence[tuple[float, float]]) -> list[float | None]:
    """Return the AVS30 in m/s of the mesh at each (lat, lon), or None where there is none.

    A position on the edge between two meshes takes the lower value, which is the softer ground.
    """
    if not positions:
        return []
    points = [shapely.Point(lon, lat) for lat, lon in positions]
    all_points = to_geodjango(shapely.MultiPoint(points))
    touched = list(meshes.filter(avs30__isnull=False, geometry__intersects=all_points))
    tree = shapely.STRtree([mesh.shape for mesh in touched])

    avs30: list[float | None] = [None] * len(positions)
    for point_index, mesh_index in tree.query(points, "intersects").T.tolist():
        lowest_so_far = avs30[point_index] or math.inf
        avs30[point_index] = min(touched[mesh_index].avs30 or math.inf, lowest_so_far)
    return avs30


def look_up_current_avs30(positions: Sequence[tuple[float, float]]) -> list[float | None]:
    """Return the AVS30 in m/s at each (lat, lon), from the landform layer that is in use."""
    return look_up_avs30(features(LayerKind.LANDFORMS), positions)


def receive(kind: LayerKind, name: str, stream: IO[bytes], user: User | None) -> CityLayer:
    """Store an uploaded file as a layer that waits for its columns to be chosen, or raise InputError.

    A J-SHIS surface ground file has no columns to choose, and is put in use at once.
    """
    layer = CityLayer(kind=kind, file_name=name, by=user)
    if kind is LayerKind.LANDFORMS and jshis.is_surface_file(stream):
        put_in_use(layer, _read_jshis_within_city(stream), user)
        return layer

    # One byte more than the limit is read, so that the reader can tell that the file is too large.
    layer.content = stream.read(gis_files.MAX_FILE_BYTES + 1)
    gis_files.read_tables(name, layer.content)  # Refuses a file that cannot be read, before anything is stored.
    CityLayer.objects.filter(kind=kind, by=user, state=CityLayer.State.WAITING).delete()
    layer.save()
    return layer


def _read_jshis_within_city(stream: IO[bytes]) -> LayerContent:
    boundary = get_current_boundary()
    if boundary is None:
        raise InputError(
            "J-SHIS のデータは市域で切り抜くため、先に市域を取り込んでください。",
            "J-SHIS data is cut to the city, so upload the boundary first.",
        )
    return LayerContent(jshis.read_features_within(stream, boundary))


@transaction.atomic
def put_in_use(layer: CityLayer, contents: LayerContent, user: User | None) -> None:
    """Store the layer's features, and put it in use in place of the current layer of its kind.

    Raises InputError if the features do not lie in the city.
    """
    locks.hold_until_commit(Lock.BOREHOLES)
    if layer.pk and layer.features.exists():
        return  # The form was sent twice.

    kind = LayerKind(layer.kind)
    contents = fit_to_city(contents, kind, get_current_boundary(layer.is_demo))

    replaced_name = _retire_current(kind, layer.is_demo)
    layer.state = CityLayer.State.IN_USE
    layer.left_out = [text_to_json(place) for place in contents.left_out]
    layer.omitted = dict(Counter(omitted.reason.value for omitted in contents.omitted))
    layer.save()
    _store_features(layer, contents)
    if not layer.is_demo:
        _record_change(kind, replaced_name, untranslated(layer.file_name), user)


def _store_features(layer: CityLayer, contents: LayerContent) -> None:
    shapes = shapely.set_srid([feature.shape for feature in contents.features], JGD2011)
    geometries = shapely.to_wkb(shapes, hex=True, include_srid=True)
    rows = []
    for feature, geometry in zip(contents.features, geometries, strict=True):
        rows.append((layer.pk, geometry, feature.name, feature.population, feature.households, feature.avs30))
    bulk.insert(CityFeature, ["layer", "geometry", "name", "population", "households", "avs30"], rows)


@transaction.atomic
def retire(kind: LayerKind, user: User | None) -> None:
    """Take the city's layer of this kind out of use. Existing editions keep it."""
    locks.hold_until_commit(Lock.BOREHOLES)
    retired_name = _retire_current(kind, is_demo=False)
    if retired_name:
        _record_change(kind, retired_name, NO_TEXT, user)


def _retire_current(kind: LayerKind, is_demo: bool) -> Text:
    """Retire the layer of this kind that is in use, and return its file name, or a blank if there is none."""
    layer = in_use(is_demo).get(kind)
    if layer is None:
        return NO_TEXT
    CityLayer.objects.filter(pk=layer.pk).update(state=CityLayer.State.RETIRED)
    return untranslated(layer.file_name)


def _record_change(kind: LayerKind, old_name: Text, new_name: Text, user: User | None) -> None:
    """Write the change log. After a change of boundary, also check again which boreholes lie outside the city."""
    subject = (new_name or old_name).en
    change_log.build_entry(user, _LAYER_CHANGED, subject, [Difference(kind.label, old_name, new_name)]).save()
    if kind is LayerKind.BOUNDARY:
        review.refresh_comparison_doubts()
