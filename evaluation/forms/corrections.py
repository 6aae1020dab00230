"""The forms in which staff correct a borehole and set its status. Values are read as the cells of a table are."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict, replace

from boreholes.logs.model import (
    NO_VALUES,
    SOIL_VALUE_NAMES,
    GroundChange,
    GroundChangeKind,
    Log,
    Origin,
    Sample,
    SoilValues,
    Stratum,
    Test,
)
from boreholes.models import Borehole
from boreholes.readers.table import cells
from boreholes.readers.table.columns import Column, Heading
from evaluation.forms.fields import PlainNumberField, TableNumberField
from evaluation.forms.tables import EditableTable, ExactValuesForm, Row

_SOIL_VALUE_LABELS = {
    "unit_weight": "γ (kN/m³)",
    "fc": "FC (%)",
    "clay": _("Clay, per cent"),
    "ip": "Ip",
    "d50": "D50",
    "d10": "D10",
}
_READING_LABELS = {"n": "N", "wsw": "Wsw (kN)", "nsw": "Nsw", "qt": "qt (MPa)"}

# The choices of water table that follow the log's own readings, which are numbered from "0".
_OTHER_DEPTH = "other"
_UNKNOWN_DEPTH = "unknown"

_AS_BORED = "as_bored"  # the choice of ground level that is no GroundChangeKind


def _parse_water_depth(text: str) -> float | None:
    """Return the depth of the water table in m. Water above the ground counts as 0."""
    depth_m = cells.parse_water_level(text, Heading(Column.WATER, "", ""), 1.0)
    if depth_m is None:
        return None
    return max(depth_m, 0.0)


class PlaceForm(ExactValuesForm):
    """A borehole's name, position and water table. The water table is one of the readings, another depth or unknown."""

    version = forms.CharField(widget=forms.HiddenInput)  # of the log that the form was opened on
    name = forms.CharField(required=False, max_length=1000, label=_("Borehole"))
    lat = TableNumberField(cells.parse_angle, label=_("Latitude"))
    lon = TableNumberField(cells.parse_angle, label=_("Longitude"))
    water = forms.ChoiceField(widget=forms.RadioSelect, label=_("Water table"))
    water_m = TableNumberField(_parse_water_depth, required=False, label=_("Another depth (m)"))

    def __init__(self, data: QueryDict | None, log: Log, version: str) -> None:
        self._depth_by_choice: dict[str, float] = {}
        choices = []
        for index, reading in enumerate(log.water_readings):
            self._depth_by_choice[str(index)] = max(reading.depth_m, 0.0)
            choices.append((str(index), f"GL{-reading.depth_m:+.2f} m {reading.date}"))
        choices.append((_OTHER_DEPTH, gettext("Another depth")))
        choices.append((_UNKNOWN_DEPTH, gettext("Not known (a level is assumed)")))

        choice = self._find_choice(log.water_m)
        initial = {
            "version": version,
            "name": log.name,
            "lat": log.lat,
            "lon": log.lon,
            "water": choice,
            "water_m": log.water_m if choice == _OTHER_DEPTH else None,
        }
        super().__init__(data, initial=initial, label_suffix="")
        self.fields["water"].choices = choices  # type: ignore[attr-defined]

    def _find_choice(self, water_m: float | None) -> str:
        """Return the radio button that stands for this depth of the water table."""
        if water_m is None:
            return _UNKNOWN_DEPTH
        for choice, depth_m in self._depth_by_choice.items():
            if depth_m == water_m:
                return choice
        return _OTHER_DEPTH

    def clean(self) -> None:
        depth_m = self.cleaned_data.get("water_m")
        typed_a_depth = "water_m" in self.changed_data and depth_m is not None
        if typed_a_depth and "water" not in self.changed_data:
            # The user means that depth, although the radio button was not moved.
            self.cleaned_data["water"] = _OTHER_DEPTH
        if self.cleaned_data.get("water") == _OTHER_DEPTH and depth_m is None and "water_m" not in self.errors:
            self.add_error("water_m", gettext("Give the depth below ground, from 0."))

    def chosen_water_m(self) -> float | None:
        """Return the depth of the water table in m that the valid form gives, or None if it is not known."""
        choice = self.cleaned_data["water"]
        if choice == _OTHER_DEPTH:
            typed_m: float | None = self.exact_values()["water_m"]
            return typed_m
        return self._depth_by_choice.get(choice)


def _ground_change_choices() -> list[tuple[str, str]]:
    kinds = [(kind.value, kind.label.in_language(get_language())) for kind in GroundChangeKind]
    return [(_AS_BORED, gettext("As it was bored")), *kinds]


class GroundLevelForm(ExactValuesForm):
    """The level from which a borehole is judged. Its height is checked against the log when that is saved."""

    kind = forms.ChoiceField(required=False, choices=_ground_change_choices, widget=forms.RadioSelect)
    height_m = PlainNumberField(required=False, label=_("Height between that level and the collar (m)"))
    reason = forms.CharField(required=False, max_length=500, label=_("Reason, such as a drawing or a survey"))

    def __init__(self, data: QueryDict | None, change: GroundChange | None) -> None:
        initial = asdict(change) if change else {"kind": _AS_BORED}
        super().__init__(data, initial=initial, prefix="ground", label_suffix="")

    def clean(self) -> None:
        height_m = self.cleaned_data.get("height_m")
        if self.cleaned_data.get("kind") not in list(GroundChangeKind):
            if height_m and "height_m" in self.changed_data:
                self.add_error("kind", gettext("Choose how the ground differs, or clear the height."))
            return
        if "height_m" not in self.errors and (height_m is None or height_m <= 0):
            self.add_error("height_m", gettext("Give a height above 0, also for ground that lies lower."))
        if "reason" not in self.errors and not self.cleaned_data["reason"]:
            self.add_error("reason", gettext("Give the reason."))

    def to_change(self) -> GroundChange | None:
        """Return the change that the valid form states, or None for the ground as it was bored."""
        values = self.exact_values()
        if values["kind"] not in list(GroundChangeKind):
            return None
        return GroundChange(GroundChangeKind(values["kind"]), values["height_m"], values["reason"])


class CorrectionForm:
    """The whole correction page: the place, the ground level, and the tables of strata, tests and samples."""

    def __init__(self, data: QueryDict | None, log: Log, version: str) -> None:
        self.log = log
        self.place = PlaceForm(data, log, version)
        self.ground = GroundLevelForm(data, log.ground_change)
        self.strata = _build_strata_table(data, log)
        self.tests = _build_tests_table(data, log)
        self.samples = _build_samples_table(data, log)

    def is_valid(self) -> bool:
        """Return whether every field can be read. The log as a whole is checked when it is saved."""
        # Every part is validated, so that each shows its errors.
        validity = [part.is_valid() for part in (self.place, self.ground, self.strata, self.tests, self.samples)]
        return all(validity)

    def to_log(self) -> Log:
        """Return the corrected log that the valid form describes."""
        place = self.place.exact_values()
        return replace(
            self.log,
            name=place["name"],
            lat=place["lat"],
            lon=place["lon"],
            water_m=self.place.chosen_water_m(),
            strata=self._read_strata(),
            tests=self._read_tests(),
            samples=self._read_samples(),
            ground_change=self.ground.to_change(),
        )

    def _read_strata(self) -> tuple[Stratum, ...]:
        """Return the strata. A new row is placed by its depth; the others stay put, so that a mistyped depth shows."""
        strata: list[Stratum] = []
        for index, row in self.strata.kept_rows():
            if index is None:
                stratum = _edit_stratum(Stratum(bottom_m=0, name=""), row)
                shallower = [other for other in strata if other.bottom_m < stratum.bottom_m]
                strata.insert(len(shallower), stratum)
            else:
                strata.append(_edit_stratum(self.log.strata[index], row))
        return tuple(strata)

    def _read_tests(self) -> tuple[Test, ...]:
        """Return the tests in order of depth. An untouched test keeps the doubt that its reader had about it."""
        tests = []
        for index, row in self.tests.kept_rows():
            test = Test(
                depth_m=row["depth_m"], n=row.get("n"), wsw=row.get("wsw"), nsw=row.get("nsw"), qt=row.get("qt")
            )
            if index is not None and replace(self.log.tests[index], doubt=None) == test:
                test = self.log.tests[index]
            tests.append(test)
        return tuple(sorted(tests, key=lambda test: test.depth_m))

    def _read_samples(self) -> tuple[Sample, ...]:
        """Return the samples in order of depth, without those that have no value."""
        samples = []
        for _index, row in self.samples.kept_rows():
            values = SoilValues(**{name: row[name] for name in SOIL_VALUE_NAMES})
            if values != NO_VALUES:
                samples.append(Sample(depth_m=row["depth_m"], values=values))
        return tuple(sorted(samples, key=lambda sample: sample.depth_m))


def _build_strata_table(data: QueryDict | None, log: Log) -> EditableTable:
    fields = {
        "bottom_m": TableNumberField(label=_("Bottom (m)")),
        "name": forms.CharField(required=False, max_length=1000, label=_("Soil name")),
        "origin": forms.ChoiceField(required=False, choices=_origin_choices, label=_("Origin")),
        **_build_soil_value_fields(),
    }
    rows = []
    for stratum in log.strata:
        row: Row = {"bottom_m": stratum.bottom_m, "name": stratum.name, "origin": stratum.origin}
        rows.append(row | asdict(stratum.own_values))
    return EditableTable(data, "strata", fields, rows)


def _build_tests_table(data: QueryDict | None, log: Log) -> EditableTable:
    """Return the table of tests, with a column for each kind of reading that the log has, or else for N."""
    rows = [asdict(test) for test in log.tests]
    names = [name for name in _READING_LABELS if _has_values(rows, name)]
    fields: dict[str, forms.Field] = {"depth_m": TableNumberField(label=_("Depth (m)"))}
    for name in names or ["n"]:
        parse = cells.parse_n_value if name == "n" else cells.parse_measurement
        fields[name] = TableNumberField(parse, required=False, label=_READING_LABELS[name])
    return EditableTable(data, "tests", fields, rows)


def _has_values(rows: list[Row], name: str) -> bool:
    return any(row[name] is not None for row in rows)


def _build_samples_table(data: QueryDict | None, log: Log) -> EditableTable:
    fields = {"depth_m": TableNumberField(label=_("Depth (m)")), **_build_soil_value_fields()}
    rows = [{"depth_m": sample.depth_m, **asdict(sample.values)} for sample in log.samples]
    return EditableTable(data, "samples", fields, rows)


def _build_soil_value_fields() -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for name in SOIL_VALUE_NAMES:
        parse = cells.parse_plasticity if name == "ip" else cells.parse_measurement
        fields[name] = TableNumberField(parse, required=False, label=_SOIL_VALUE_LABELS[name])
    return fields


def _origin_choices() -> list[tuple[str, str]]:
    origins = [(origin.value, origin.label.in_language(get_language())) for origin in Origin]
    return [("", "–"), *origins]


def _edit_stratum(before: Stratum, row: Row) -> Stratum:
    """Return the stratum as the row has it. A changed soil value becomes an edit, and the source's value is dropped."""
    shown = asdict(before.own_values)
    changed = {name: row[name] for name in SOIL_VALUE_NAMES if row[name] != shown[name]}
    cleared: dict[str, Any] = dict.fromkeys(changed, None)
    return Stratum(
        bottom_m=row["bottom_m"],
        name=row["name"],
        origin=Origin(row["origin"]) if row["origin"] else None,
        values=replace(before.values, **cleared),
        edits=replace(before.edits, **changed),
        adjustment=before.adjustment,
    )


class StatusForm(forms.Form):
    """Whether residents may see a borehole, and whether it is excluded from the map."""

    is_public = forms.BooleanField(required=False, label=_("Residents may see this borehole"))
    excluded = forms.BooleanField(required=False, label=_("Exclude it from the map"))
    reason = forms.CharField(required=False, max_length=500, label=_("Reason for excluding"))

    @classmethod
    def for_borehole(cls, borehole: Borehole) -> "StatusForm":
        """Return an unbound form that shows the borehole's present status."""
        initial = {
            "is_public": borehole.is_public,
            "excluded": bool(borehole.excluded_reason),
            "reason": borehole.excluded_reason,
        }
        return cls(initial=initial)

    def clean(self) -> None:
        if self.cleaned_data.get("excluded") and not self.cleaned_data.get("reason"):
            self.add_error("reason", gettext("Give the reason."))

    def excluded_reason(self, previous_reason: str) -> str:
        """Return why the borehole is excluded, or "" if it is not. A new reason excludes it even without the tick."""
        reason: str = self.cleaned_data["reason"]
        if self.cleaned_data["excluded"] or reason != previous_reason:
            return reason
        return ""
