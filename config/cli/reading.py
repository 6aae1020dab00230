"""What the commands that read borings share: reading them, showing progress, and reporting problems."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import numpy as np
import shapely
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from shapely.geometry.base import BaseGeometry

from boreholes.logs.neighbours import Collar, compare_collars
from boreholes.logs.soil_book import SoilBook
from boreholes.readers import repeats
from boreholes.readers.reading import Reading, read_members
from boreholes.readers.walk import Member, Walker
from ekijoka.documents import csv_files
from ekijoka.problems import Problem, Severity
from ekijoka.text import Text, excerpt
from evaluation.reports import csv_tables

_MAX_ERRORS_PRINTED = 10
_MAX_MESSAGE_LENGTH = 1000


def progress_bars() -> Progress:
    """Return a display of progress bars on standard error."""
    return Progress(
        TextColumn("{task.description}"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
    )


def read_borings(
    paths: Sequence[Path],
    ignored: Sequence[Path],
    book: SoilBook,
    progress: Progress,
    language: str,
    boundary: BaseGeometry | None = None,
) -> tuple[list[Reading], list[Problem]]:
    """Return every boring that can be judged, each once, and all the problems of the input.

    `ignored` holds files that are not input although they may lie in a folder that is read, such as our own results.
    A boring outside `boundary` gets a warning.
    """
    walker = Walker(ignored={path.resolve() for path in ignored})
    bar = progress.add_task(Text("ファイルの読み取り", "Reading files").in_language(language), total=None)

    def members() -> Iterator[Member]:
        for path in dict.fromkeys(paths):
            for member in walker.walk_path(path):
                yield member
                progress.advance(bar)

    readings, file_problems = read_members(members(), book)
    progress.update(bar, total=progress.tasks[bar].completed)
    distinct_readings, repeat_problems = repeats.drop_repeats(readings)

    problems = walker.problems + file_problems
    for reading in distinct_readings:
        problems += reading.problems
    problems += repeat_problems
    problems += _comparison_warnings(distinct_readings, boundary)
    usable = [reading for reading in distinct_readings if not reading.has_errors]
    return usable, problems


def _comparison_warnings(readings: list[Reading], boundary: BaseGeometry | None) -> Iterator[Problem]:
    """Yield a warning for each boring that looks odd beside the rest, then for each that shares a neighbour's name."""
    logs = [reading.log for reading in readings]
    outside = None
    if boundary is not None:
        inside = shapely.intersects_xy(boundary, [log.lon for log in logs], [log.lat for log in logs])
        outside = np.logical_not(inside).tolist()
    for oddity in compare_collars([Collar.from_log(log) for log in logs], outside):
        reading = readings[oddity.position]
        yield Problem(reading.source, reading.place, Severity.WARNING, oddity.message)

    namesakes = repeats.flag_namesakes([(log.name, repeats.fingerprint(log), log.lat, log.lon) for log in logs])
    for reading, has_namesake in zip(readings, namesakes, strict=True):
        if has_namesake:
            yield Problem(reading.source, reading.place, Severity.WARNING, repeats.NAMESAKE_MESSAGE)


def print_problem(problem: Problem, language: str) -> None:
    """Print a problem with its file and place on standard error."""
    click.echo(excerpt(problem.one_line.in_language(language), _MAX_MESSAGE_LENGTH), err=True)


def has_errors(problems: Sequence[Problem]) -> bool:
    """Return whether any input was refused."""
    return any(problem.severity is Severity.ERROR for problem in problems)


def report_problems(problems: Sequence[Problem], out: Path, language: str) -> None:
    """Write problems.csv, then print the first errors and the count of each severity."""
    path = out / "problems.csv"
    with csv_files.open_csv(path, csv_tables.PROBLEM_COLUMNS) as add_rows:
        add_rows(csv_tables.problem_rows(problems, language))

    errors = [problem for problem in problems if problem.severity is Severity.ERROR]
    for error in errors[:_MAX_ERRORS_PRINTED]:
        print_problem(error, language)

    counts = Counter(problem.severity for problem in problems)
    warnings = counts[Severity.WARNING]
    repeated = counts[Severity.REPEAT]
    summary = Text(
        f"エラー {len(errors)} 件、注意 {warnings} 件、重複 {repeated} 件: {path}",
        f"Errors: {len(errors)}, warnings: {warnings}, repeats: {repeated}. See {path}",
    )
    click.echo(summary.in_language(language))
