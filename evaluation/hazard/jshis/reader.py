"""Reading a set of J-SHIS's files together, and joining each earthquake's activity to its shapes."""

from collections import defaultdict

from ekijoka.problems import InputError
from evaluation.hazard.jshis.activity import Activity, read_activities
from evaluation.hazard.jshis.attenuation import read_group_kinds
from evaluation.hazard.jshis.file_names import preferred_versions
from evaluation.hazard.jshis.files import FileType, ParameterFile
from evaluation.hazard.jshis.grids import UpperMagnitudes, read_grid
from evaluation.hazard.jshis.shapes import Shape, read_shapes
from evaluation.hazard.sources import Kind, Source


def read_jshis(files: list[ParameterFile], upper_magnitudes: UpperMagnitudes) -> list[Source]:
    """Return the sources of J-SHIS's files: first the earthquakes, and then the background grids.

    Whatever cannot be used is named in its own file's report.
    """
    files = preferred_versions(files)
    # The shapes need the kinds of their groups, so the files that give those are read first.
    attenuation_files = [file for file in files if file.file_type is FileType.ATTENUATION]
    other_files = [file for file in files if file.file_type is not FileType.ATTENUATION]

    catalogue = _Catalogue(upper_magnitudes)
    for file in attenuation_files + other_files:
        try:
            catalogue.add_file(file)
        except InputError as refusal:
            file.report.refuse(refusal)
    return _join(catalogue.activities, list(catalogue.shapes.values())) + catalogue.grids


class _Catalogue:
    """What has been read from the files so far. Where a code comes twice, the first one is kept."""

    def __init__(self, upper_magnitudes: UpperMagnitudes) -> None:
        self.upper_magnitudes = upper_magnitudes
        self.group_kinds: dict[str, Kind] = {}
        self.activities: dict[str, Activity] = {}  # by code
        self.shapes: dict[str, Shape] = {}  # by code
        self.grids: list[Source] = []

    def add_file(self, file: ParameterFile) -> None:
        """Read a file by its type. Raises InputError where the file as a whole cannot be read."""
        file_type = file.file_type
        if file_type is FileType.ATTENUATION:
            self.group_kinds |= read_group_kinds(file)
        elif file_type is FileType.ACTIVITY:
            for activity in read_activities(file):
                self._add_activity(activity)
        elif file_type is FileType.SHAPES:
            for shape in read_shapes(file, self.group_kinds):
                self._add_shape(shape)
        elif file_type is FileType.GRID:
            self.grids.append(read_grid(file, self.upper_magnitudes))

    def _add_activity(self, activity: Activity) -> None:
        first = self.activities.setdefault(activity.code, activity)
        if first.occurrence != activity.occurrence:
            activity.origin.refuse(
                "同じコードの別の発生確率があります。", "Its code has another probability, which is used."
            )

    def _add_shape(self, shape: Shape) -> None:
        first = self.shapes.setdefault(shape.code, shape)
        if first.pattern != shape.pattern:
            shape.origin.refuse("同じコードの別の形状があります。", "Its code has another shape, which is used.")


def _join(activities: dict[str, Activity], shapes: list[Shape]) -> list[Source]:
    """Return a source for each activity whose shapes could all be read, and refuse what is left over."""
    shapes_by_activity: dict[str, list[Shape]] = defaultdict(list)
    for shape in shapes:
        code = _activity_code(shape, activities)
        if code in activities:
            shapes_by_activity[code].append(shape)
        elif shape.pattern is not None:  # one that could not be read has been refused already
            shape.origin.refuse(
                "発生確率のファイル（ACT）に載っていません。", "No activity file (ACT) gives its probability."
            )

    sources = []
    for code, activity in activities.items():
        source = _build_source(activity, shapes_by_activity[code])
        if source is not None:
            sources.append(source)
    return sources


def _activity_code(shape: Shape, activities: dict[str, Activity]) -> str:
    """Return the code of the activity that a shape belongs to.

    That is its own code where an activity has it. Otherwise the shape is one pattern of its group's earthquake, whose
    code is the group's without its prefix: "ANNKI" for "PLE_ANNKI".
    """
    if shape.code in activities:
        return shape.code
    return shape.group.partition("_")[2]


def _build_source(activity: Activity, shapes: list[Shape]) -> Source | None:
    """Return the source of an activity and its shapes. Where a shape is lacking, refuse it and return None."""
    origin = activity.origin
    patterns = tuple(shape.pattern for shape in shapes if shape.pattern is not None)
    if not shapes or len(patterns) < len(shapes):
        origin.refuse("読み取れる形状（SHP）がそろっていません。", "Its shapes (SHP) are missing, or cannot be read.")
        return None
    if len(patterns) > 1:
        name = origin.short_name
        origin.warn(
            f"「{name}」の {len(patterns)} 通りの破壊パターンは、重みの記載がないため、等しい確率としました。",
            f'The {len(patterns)} patterns of "{name}" share its probability equally: the files give no weights.',
        )
    return Source(
        name=origin.name,
        kind=shapes[0].kind,
        occurrence=activity.occurrence,
        patterns=patterns,
        epoch=activity.epoch,
    )
