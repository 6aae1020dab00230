"""Reads the city's layers that `ekijoka judge` is given. Nobody is there to choose columns, so they are guessed."""

from pathlib import Path

import click
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import JGD2011
from ekijoka.problems import InputError
from ekijoka.text import Text, excerpt
from maps.city import gis_files, jshis, landforms
from maps.city.city_limits import fit_to_city
from maps.city.combined_tables import combine_tables
from maps.city.features import ReadOptions, guess_options, list_roles, read_features
from maps.city.gis_table import Table
from maps.city.landform_areas import stack_landforms
from maps.city.layer_content import Feature
from maps.city.layer_kinds import LayerKind
from maps.city.overlays import PastLiquefaction
from maps.city.shapes import split_into_parts
from maps.zoning.study_area import LandformArea

_NAMES_LISTED = 10


def read_landforms(path: Path | None, boundary: BaseGeometry | None, language: str) -> list[LandformArea]:
    """Return the shapes of --landforms with their standard classes, and warn of names that have none."""
    if path is None:
        return []
    features = _read_layer(path, LayerKind.LANDFORMS, boundary, language)
    table = landforms.class_table({})
    names = {feature.name for feature in features}
    unknown = sorted(names - table.keys())
    listed = ", ".join(f'"{excerpt(name)}"' for name in unknown[:_NAMES_LISTED])
    if len(unknown) == len(names):
        refusal = InputError(f"知っている地形区分がありません: {listed}", f"None of its landforms is known: {listed}")
        raise usage_error(refusal, path, language)
    if unknown:
        warning = Text(
            f"区分表にないため使わない地形区分 {len(unknown)} 件: {listed}",
            f"landforms that are not in the table of classes, and so are not used ({len(unknown)}): {listed}",
        )
        _warn(warning, path, language)
    return stack_landforms(features, [], table)


def read_history(path: Path | None, boundary: BaseGeometry | None, language: str) -> list[PastLiquefaction]:
    """Return each point, line and area of --history, with its earthquake."""
    if path is None:
        return []
    history = []
    for feature in _read_layer(path, LayerKind.HISTORY, boundary, language):
        for part in split_into_parts(feature.shape):
            history.append(PastLiquefaction(feature.name, part))
    return history


def usage_error(refusal: InputError, path: Path, language: str) -> click.UsageError:
    """Return the refusal of an option's file as the error that ends the command."""
    problem = refusal.to_problem(str(path))
    return click.UsageError(problem.one_line.in_language(language))


def _read_layer(path: Path, kind: LayerKind, boundary: BaseGeometry | None, language: str) -> list[Feature]:
    try:
        with path.open("rb") as stream:
            if kind is LayerKind.LANDFORMS and jshis.is_surface_file(stream):
                return jshis.read_features_within(stream, _require_boundary(boundary))
            # One byte more than the limit is read, so that the reader can tell that the file is too large.
            content = stream.read(gis_files.MAX_FILE_BYTES + 1)
        table = _choose_table(gis_files.read_tables(path.name, content))
        contents = fit_to_city(read_features(table, kind, _guess_options(table, kind)), kind, boundary)
    except InputError as refusal:
        raise usage_error(refusal, path, language) from refusal

    if table.shapes is None:
        _warn(Text("位置は世界測地系の緯度経度として読みました。", "read as JGD2011 degrees."), path, language)
    for place in contents.left_out:
        _warn(
            Text(f"{place.ja}: 位置がないため除きました。", f"{place.en}: left out, with no position."), path, language
        )
    return contents.features


def _require_boundary(boundary: BaseGeometry | None) -> BaseGeometry:
    if boundary is None:
        raise InputError(
            "J-SHIS のデータは市域で切り抜くため、--boundary も指定してください。",
            "J-SHIS data is cut to the city, so give --boundary too.",
        )
    return boundary


def _choose_table(tables: list[Table]) -> Table:
    """Return the file's one table, or all of its layers as one. None of them is passed over in silence."""
    if len(tables) == 1:
        return tables[0]
    combined = combine_tables(tables)
    if combined is None or len(combined.parts) < len(tables):
        names = ", ".join(excerpt(table.name) for table in tables[:_NAMES_LISTED])
        raise InputError(
            f"表が1つだけか、座標系の同じ図形のレイヤーだけのファイルを指定してください。入っているのは {names} です。",
            f"It must hold one table, or only layers of shapes in one coordinate system. It holds {names}.",
        )
    return combined


def _guess_options(table: Table, kind: LayerKind) -> ReadOptions:
    """Return the columns that the staff's form would suggest. A plain table is taken to be in degrees."""
    options = guess_options(table, kind)
    for role, is_required in list_roles(table, kind).items():
        if is_required and not options.columns[role]:
            names = ", ".join(role.usual_names)
            raise InputError(
                f"「{role.label.ja}」の列が見つかりません。列名を次のどれかにしてください: {names}",
                f'It has no column for "{role.label.en}". Give that column one of these names: {names}',
            )
    if table.shapes is None:
        options.epsg = JGD2011
    return options


def _warn(warning: Text, path: Path, language: str) -> None:
    click.echo(f"{path}: {warning.in_language(language)}", err=True)
