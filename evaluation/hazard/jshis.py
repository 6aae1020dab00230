"""J-SHIS's parameter files of earthquake sources. An earthquake's activity and its shape come in separate files."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from msgspec.structs import replace

from ekijoka.numbers import is_blank, number
from ekijoka.problems import Refusal, Report
from ekijoka.text import Text, excerpt
from evaluation.hazard.occurrence import Occurrence, Renewal
from evaluation.hazard.sources import LATITUDES, LONGITUDES, Extent, Kind, Magnitudes, Patch, Pattern, Source

MAGNITUDE_LIMITS = (5.5, 9.0)  # of what may be stated for a grid
_GROUP = re.compile("(?:LND|PLE|PSE|PME)_[A-Z0-9]+")
_GRID_KINDS = {"_CRUST": Kind.CRUSTAL, "_INTER": Kind.INTERFACE, "_INTRA": Kind.INTRASLAB}


class Part(Enum):
    ACTIVITY = auto()
    SHAPES = auto()
    GRID = auto()
    FORMULA = auto()
    ZONES = auto()  # the outlines of the grids' zones: no source


class Limits(NamedTuple):
    """The upper magnitudes of the background grids, which their files do not give."""

    crustal: float | None = None
    subduction: float | None = None


class Line(NamedTuple):
    row: int
    cells: list[str]

    @property
    def place(self) -> Text:
        return Text(f"{self.row}行目", f"line {self.row}")

    def value(self, position: int, lowest: float, highest: float) -> float:
        try:
            found = number(self.cells[position] if position < len(self.cells) else "")
        except Refusal as refusal:
            raise refusal.at(self.place) from None
        if not lowest <= found <= highest:
            raise Refusal(
                f"{position + 1}列目の {found:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
                f"A value of {found:g} is impossible in field {position + 1} ({lowest:g} to {highest:g}).",
                self.place,
            )
        return found

    def optional(self, position: int, lowest: float, highest: float) -> float | None:
        return None if is_blank(self.cells[position]) else self.value(position, lowest, highest)

    def position(self, first: int) -> tuple[float, float]:
        """Of the two pairs of longitude and latitude, the second is on the world datum."""
        return self.value(first + 3, *LATITUDES), self.value(first + 2, *LONGITUDES)


class File(NamedTuple):
    report: Report
    comments: str
    lines: list[Line]

    @classmethod
    def of(cls, text: str, report: Report) -> "File":
        comments, lines = [], []
        for row, line in enumerate(text.splitlines(), 1):
            if line.lstrip('" ').startswith("#"):
                comments.append(re.sub(r'[\s"]', "", line).replace("\t", ","))
            elif cells := [
                cell.strip() for cell in next(csv.reader([line[:2000].replace("\x00", "")], skipinitialspace=True), [])
            ]:
                while cells and not cells[-1]:
                    cells.pop()
                lines += [Line(row, cells)] * bool(cells)
        return cls(report, "\n".join(comments), lines)

    @property
    def part(self) -> Part | None:
        """None where it is not J-SHIS's."""
        headers = {"#CODE,PROC,AVRACT,NEWACT,ALPHA,P_T30,P_T50": Part.ACTIVITY, "#EQCODE,EQTYPE": Part.FORMULA}
        headers["#MNO,JLG,JLA,WLG,WLA,FRQ,BVL,MMN,ANO,DEP"] = Part.GRID
        if part := next((part for header, part in headers.items() if header in self.comments), None):
            return part
        if self.comments and "AREA_SHP" in self.report.source.rpartition("/")[2]:
            return Part.ZONES
        return Part.SHAPES if self.lines and _GROUP.match(self.lines[0].cells[0]) else None


class _Activity(NamedTuple):
    name: str
    occurrence: Occurrence
    epoch: str
    report: Report
    place: Text


class _Shape(NamedTuple):
    code: str
    name: str
    group: str
    kind: Kind
    pattern: Pattern
    report: Report
    place: Text


def read_jshis(files: list[File], limits: Limits) -> list[Source]:
    """Whatever cannot be used is told to its file's report."""
    activities: dict[str, _Activity] = {}
    shapes: dict[str, _Shape] = {}
    kinds: dict[str, Kind] = {}
    sources: list[Source] = []
    for file in sorted(_distinct(files), key=lambda file: file.part is not Part.FORMULA):
        try:
            if file.part is Part.FORMULA:
                kinds |= {line.cells[0]: list(Kind)[int(line.value(1, 1, 3)) - 1] for line in file.lines}
            elif file.part is Part.ACTIVITY:
                _add_activities(file, activities)
            elif file.part is Part.SHAPES:
                for shape in list(_shapes(file, kinds)):
                    if shapes.setdefault(shape.code, shape).pattern != shape.pattern:
                        _unusable(
                            shape, "同じコードの別の形状があります。", "Its code has another shape, which is used."
                        )
            elif file.part is Part.GRID:
                sources.append(_grid(file, limits))
        except Refusal as refusal:
            file.report.refuse(refusal)
    return _joined(activities, list(shapes.values())) + sources


def _preference(file: File) -> tuple[int, bool, bool]:
    name = file.report.source.upper().rpartition("/")[2]
    year = re.search(r"Y(\d{4})-", name)
    return -int(year[1]) if year else 0, "_MAX_" in name, "_EN." in name


def _distinct(files: list[File]) -> Iterator[File]:
    """Of files that differ only in year, case or language: the newest, the average and the Japanese one."""
    taken: dict[str, File] = {}
    for file in sorted(files, key=_preference):
        name = file.report.source.upper().rpartition("/")[2]
        first = taken.setdefault(re.sub(r"^.*PRM-|_(?:AVR|MAX)(?=_)|_EN(?=\.)", "", name), file)
        if first is file or file.part is Part.ZONES:
            yield file
        else:
            other = first.report.source
            file.report.warn(
                f"年版・ケース・言語だけが異なる {other} を使うため、読み取りません。",
                f"Not read: {other} is used, which is for another year, case or language.",
            )


def _unusable(what: _Activity | _Shape, ja: str, en: str) -> None:
    name = excerpt(what.name, 100)
    what.report.refuse(
        Refusal(f"震源「{name}」は使えません。{ja}", f'The source "{name}" cannot be used. {en}', what.place)
    )


def _add_activities(file: File, activities: dict[str, _Activity]) -> None:
    epoch = re.search(r"EPOCH=([\d/-]+)", file.comments)
    for line in file.lines:
        code, cells = line.cells[0], line.cells
        activity = _Activity(
            ", ".join(cells[7:]) or code, Occurrence(True), epoch[1] if epoch else "", file.report, line.place
        )
        try:
            activity = activity._replace(occurrence=_occurrence(line))
        except Refusal as refusal:
            _unusable(activity, refusal.message.ja, refusal.message.en)
            continue
        computed = replace(activity.occurrence, published=())
        if any(not chance and computed.probability(span) > 0.001 for span, chance in activity.occurrence.published):
            activity, name = activity._replace(occurrence=computed), excerpt(activity.name, 100)
            file.report.warn(
                f"「{name}」の発生確率 0 は活動間隔と合わないため、活動間隔から計算します。",
                f'The probability of "{name}" is 0, which its interval belies. It is computed from the interval.',
                line.place,
            )
        if activities.setdefault(code, activity).occurrence != activity.occurrence:
            _unusable(
                activity, "同じコードの別の発生確率があります。", "Its code has another probability, which is used."
            )


def _occurrence(line: Line) -> Occurrence:
    if len(line.cells) < 8:
        raise Refusal("列が足りません。", "Its line has too few fields.")
    process, mean_yr = line.cells[1], line.optional(2, 0.01, 1e7)
    elapsed_yr, alpha = line.optional(3, 0, 1e7), line.optional(4, 0, 2)
    published = tuple(
        (span, chance) for span, at in ((30.0, 5), (50.0, 6)) if (chance := line.optional(at, 0, 1)) is not None
    )
    if process in ("POI", "PSI") and (published or (mean_yr and process == "POI")):
        return Occurrence(True, 1 / mean_yr if mean_yr else None, published=published)
    renewal = None
    if process in ("BPT", "BSI") and mean_yr and elapsed_yr is not None and alpha and alpha >= 0.01:
        renewal = Renewal(mean_yr, elapsed_yr, alpha)
    if not published and not (renewal and process == "BPT"):
        raise Refusal("発生確率がなく、計算もできません。", "It has no probability, and none can be computed.")
    return Occurrence(False, renewal=renewal, published=published)


def _shapes(file: File, kinds: dict[str, Kind]) -> Iterator[_Shape]:
    head, *rest = file.lines
    group = head.cells[0]
    if len(head.cells) != 2 or re.search("TYPE[3-9]", file.report.source):
        raise Refusal(
            f"{excerpt(group)} の形状は読み取れない形式です。読めるのは TYPE1 と TYPE2 です。",
            f"The shapes of {excerpt(group)} are of a type that is not read. TYPE1 and TYPE2 are.",
        )
    kind = kinds.get(group, Kind.CRUSTAL if group.startswith("LND") else Kind.INTERFACE)
    if group not in kinds and kind is Kind.INTERFACE:
        file.report.warn(
            f"{excerpt(group)} はプレート間地震としました。プレート内地震であれば揺れを小さく見積もるため、"
            "ATTENUATION_FORMULA のファイルも取り込んでください。",
            f"{excerpt(group)} is taken as interface, which shakes less than intraslab. "
            "Add the ATTENUATION_FORMULA file, which gives its kind.",
        )
    starts = [at for at, line in enumerate(rest) if not line.cells[0].isdecimal()]
    if len(starts) != head.value(1, 0, 1e6) or starts[:1] not in ([], [0]):
        raise Refusal(
            "震源の数が、この行の数と合いません。ファイルが途中で切れているかもしれません。",
            "The number of sources is not as this line says. The file may be cut off.",
            head.place,
        )
    for start, end in zip(starts, [*starts[1:], len(rest)], strict=False):
        line, members = rest[start], rest[start + 1 : end]
        is_cloud = bool(members) and len(members[0].cells) == 6
        name = ", ".join(line.cells[3 + is_cloud :]) or line.cells[0]
        shape = _Shape(line.cells[0], name, group, kind, Pattern(Magnitudes(0), ()), file.report, line.place)
        try:
            yield shape._replace(pattern=_pattern(line, members, is_cloud, kind))
        except Refusal as refusal:
            _unusable(shape._replace(place=refusal.place), refusal.message.ja, refusal.message.en)
            yield shape


def _pattern(line: Line, members: list[Line], is_cloud: bool, kind: Kind) -> Pattern:
    if line.value(2 + is_cloud, 1, 1e6) != len(members):
        raise Refusal("面または点の数が合いません。", "Its planes or points are not as many as it says.", line.place)
    magnitude = line.value(1, -9.6, 9.6)
    if abs(magnitude) < 3:
        raise Refusal("マグニチュードが小さすぎます。", "Its magnitude is too small.", line.place)
    magnitudes = Magnitudes(abs(magnitude), inland_mj=magnitude > 0 and kind is Kind.CRUSTAL)
    if is_cloud:
        points = tuple(Patch(*each.position(1), each.value(5, 0, 700)) for each in members)
        return Pattern(magnitudes, points, depth_km=line.value(2, 0, 700))
    ranges = (0, 700), (0.1, 1500), (0.1, 1500), (-360, 360), (1, 179)
    planes = (
        Patch(*each.position(1), *(each.value(at, *limit) for at, limit in enumerate(ranges, 5))) for each in members
    )
    return Pattern(magnitudes, tuple(planes))


def _joined(activities: dict[str, _Activity], shapes: list[_Shape]) -> list[Source]:
    """A shape belongs to the activity of its own code; failing that it is a pattern of its group's."""
    by_code: dict[str, list[_Shape]] = defaultdict(list)
    for shape in shapes:
        if (code := shape.code if shape.code in activities else shape.group.partition("_")[2]) in activities:
            by_code[code].append(shape)
        elif shape.pattern.patches:
            _unusable(
                shape, "発生確率のファイル（ACT）に載っていません。", "No activity file (ACT) gives its probability."
            )
    sources = []
    for code, activity in activities.items():
        patterns = tuple(shape.pattern for shape in by_code[code])
        if not patterns or not all(pattern.patches for pattern in patterns):
            _unusable(
                activity,
                "読み取れる形状（SHP）がそろっていません。",
                "Its shapes (SHP) are missing, or cannot be read.",
            )
            continue
        if len(patterns) > 1:
            name = excerpt(activity.name, 100)
            activity.report.warn(
                f"「{name}」の {len(patterns)} 通りの破壊パターンは、重みの記載がないため、等しい確率としました。",
                f'The {len(patterns)} patterns of "{name}" share its probability equally: the files give no weights.',
                activity.place,
            )
        sources.append(Source(activity.name, by_code[code][0].kind, activity.occurrence, patterns, activity.epoch))
    return sources


def _grid(file: File, limits: Limits) -> Source:
    name = file.report.source.rpartition("/")[2]
    if (kind := next((kind for mark, kind in _GRID_KINDS.items() if mark in name.upper()), None)) is None:
        raise Refusal(
            "ファイル名に CRUST、INTER、INTRA がなく、地震の種類が分かりません。",
            "Its file name holds none of CRUST, INTER and INTRA, so its kind is not known.",
        )
    if (most := limits.crustal if kind is Kind.CRUSTAL else limits.subduction or limits.crustal) is None:
        raise Refusal(
            "背景地震のファイルには最大マグニチュードがありません。指定してください。",
            "A background grid has no upper magnitude. State one.",
        )
    if kind is not Kind.CRUSTAL and limits.subduction is None:
        file.report.warn(
            f"海溝型の最大マグニチュードの指定がないため、地殻内と同じ {most:g} としました。",
            f"No upper magnitude is stated for subduction grids, so the crustal {most:g} is used.",
        )
    cells: dict[Magnitudes, list[tuple[Patch, float]]] = defaultdict(list)
    for line in file.lines:
        if rate := line.value(5, 0, 100):
            magnitudes = Magnitudes(line.value(7, 3, most), most, line.value(6, 0.3, 2.5), kind is Kind.CRUSTAL)
            cells[magnitudes].append((Patch(*line.position(1), line.value(9, 0, 700)), rate))
    if not cells:
        raise Refusal("発生頻度のあるセルがありません。", "No cell has a rate.")
    patterns = []
    for magnitudes, found in cells.items():
        patches, rates = zip(*found, strict=True)
        patterns.append(Pattern(magnitudes, patches, Extent.CELLS, sum(rates), cell_weights=rates))
    code = re.sub(r"^.*ACT_|_CV_SM.*|\.csv$", "", name, flags=re.IGNORECASE)
    return Source(code, kind, Occurrence(True, sum(pattern.weight for pattern in patterns)), tuple(patterns))
