"""From the options of `ekijoka judge` to its scenario, its mesh of accelerations and its boundary."""

from dataclasses import dataclass
from pathlib import Path

import click
from shapely.geometry.base import BaseGeometry

from boreholes.logs.soil_book import SoilBook
from config.cli.judge_layers import usage_error
from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.engine.pga_mesh import MIN_PEAK_GAL, WRONG_UNIT_MESSAGE, PgaMesh, read_pga_mesh
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario, ScenarioError
from maps.city import gis_files
from maps.city.features import ReadOptions, read_features
from maps.city.layer_kinds import LayerKind


@dataclass(frozen=True)
class JudgeOptions:
    """The arguments and options as click parsed them. judge.py describes each."""

    paths: tuple[Path, ...]
    out: Path
    method: str
    pga: float | None
    kh: float | None
    design_level: str | None
    regional_factor: float
    pga_mesh: Path | None
    magnitude: float
    cs: float
    motion: str
    design_water: float | None
    water_change: float
    soft_clay: bool
    no_screening: bool
    sheets: tuple[str, ...]
    book: SoilBook
    boundary: Path | None
    elevation: tuple[Path, ...]
    landforms: Path | None
    history: Path | None
    language: str


def read_mesh(options: JudgeOptions) -> PgaMesh | None:
    """Return the accelerations of --pga-mesh, or None where it is not given."""
    path = options.pga_mesh
    if path is None:
        return None
    try:
        mesh, blank_count = read_pga_mesh(path.read_bytes())
    except InputError as refusal:
        raise usage_error(refusal, path, options.language) from refusal
    if blank_count:
        warning = Text(
            f"{path}: 加速度のないメッシュ {blank_count} 件",
            f"{path}: meshes with no acceleration: {blank_count}",
        )
        click.echo(warning.in_language(options.language), err=True)
    return mesh


def build_scenario(options: JudgeOptions, mesh: PgaMesh | None) -> Scenario:
    """Return the scenario that the options describe, and warn of options that look mistaken."""
    try:
        scenario = Scenario(
            method=Method(options.method),
            pga_gal=options.pga,
            kh=options.kh,
            design_level=DesignLevel(options.design_level) if options.design_level else None,
            regional_factor=options.regional_factor,
            pga_mesh=mesh.digest() if mesh else None,
            magnitude=options.magnitude,
            cs=options.cs,
            motion=Motion(options.motion),
            design_water_m=options.design_water,
            water_change_m=options.water_change,
            soft_clay_anywhere=options.soft_clay,
            screening=not options.no_screening,
        )
    except ScenarioError as error:
        raise click.UsageError(error.message.in_language(options.language)) from error
    if scenario.pga_gal and scenario.pga_gal < MIN_PEAK_GAL:
        click.echo(f"--pga: {WRONG_UNIT_MESSAGE.in_language(options.language)}", err=True)
    _warn_of_unused_options(scenario)
    return scenario


def _warn_of_unused_options(scenario: Scenario) -> None:
    unused = ["motion"] if scenario.method.is_aij else ["magnitude", "cs"]
    for name in unused:
        if name in scenario.changed_settings():
            click.echo(f"Note: {scenario.method} does not use --{name}.", err=True)


def read_boundary(options: JudgeOptions) -> BaseGeometry | None:
    """Return the area of --boundary in JGD2011 degrees, or None where it is not given."""
    path = options.boundary
    if path is None:
        return None
    try:
        tables = gis_files.read_tables(path.name, path.read_bytes())
        layers = [table for table in tables if table.shapes is not None]
        if len(layers) != 1:
            raise InputError(
                "図形のレイヤーが1つだけのファイルを指定してください。", "It must hold just one layer of shapes."
            )
        return read_features(layers[0], LayerKind.BOUNDARY, ReadOptions()).features[0].shape
    except InputError as refusal:
        raise usage_error(refusal, path, options.language) from refusal
