"""What the commands that read borings share: reading them, showing progress, and telling of problems."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from boreholes.logs.checks import FAR_AWAY
from boreholes.logs.soil_book import SoilBook
from boreholes.readers import reading, repeats
from boreholes.readers.reading import Reading
from boreholes.readers.walk import Member, Walker
from ekijoka.documents import csv_files
from ekijoka.positions import far_from_the_rest
from ekijoka.problems import Problem, Severity
from ekijoka.text import Text, excerpt
from evaluation.reports import csv_tables

_ERRORS_SHOWN = 10


def progress_bars() -> Progress:
    columns = (TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    return Progress(*columns, console=Console(stderr=True))


def read_borings(
    paths: Sequence[Path], ignored: Sequence[Path], book: SoilBook, progress: Progress, language: str
) -> tuple[list[Reading], list[Problem]]:
    """Each sound boring once. `ignored` holds files that may lie within a folder that is read, and are no input."""
    walker = Walker(ignored={path.resolve() for path in ignored})
    task = progress.add_task(Text("ファイルの読み取り", "Reading files").of(language), total=None)

    def members() -> Iterator[Member]:
        for path in dict.fromkeys(paths):
            for member in walker.path(path):
                yield member
                progress.advance(task)

    readings, problems = reading.read(members(), book)
    progress.update(task, total=progress.tasks[task].completed)
    kept, repeated = repeats.distinct(readings)
    problems += [*(problem for each in kept for problem in each.problems), *repeated, *_across(kept)]
    return [each for each in kept if not each.defective], walker.problems + problems


def _across(readings: list[Reading]) -> Iterator[Problem]:
    places = [(each.log.name, repeats.fingerprint(each.log), each.log.lat, each.log.lon) for each in readings]
    far = far_from_the_rest([place[2:] for place in places])
    for flags, message in ((far, FAR_AWAY), (repeats.namesakes(places), repeats.NAMESAKE)):
        yield from (Problem(each.source, each.place, Severity.WARNING, message) for each in compress(readings, flags))


def tell_problems(problems: Sequence[Problem], out: Path, language: str) -> int:
    """Writes problems.csv, and returns the number of errors."""
    path = out / "problems.csv"
    with csv_files.table(path, csv_tables.PROBLEM_COLUMNS) as add:
        add(csv_tables.problem_rows(problems, language))
    for error in [problem for problem in problems if problem.severity is Severity.ERROR][:_ERRORS_SHOWN]:
        click.echo(excerpt(error.line.of(language), 1000), err=True)
    counts = Counter(problem.severity for problem in problems)
    errors, warnings, repeated = (counts[severity] for severity in Severity)
    told = Text(
        f"エラー {errors} 件、注意 {warnings} 件、重複 {repeated} 件: {path}",
        f"Errors: {errors}, warnings: {warnings}, repeats: {repeated}. See {path}",
    )
    click.echo(told.of(language))
    return errors
