"""The form in which staff correct a borehole. It takes values as a table would."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict, replace

from boreholes.logs.model import NO_VALUES, SOIL_VALUE_NAMES, Log, Origin, Sample, SoilValues, Stratum, Test
from boreholes.readers.table import cells
from boreholes.readers.table.columns import Column, Heading
from ekijoka import numbers
from ekijoka.problems import Refusal

Row = dict[str, Any]
_SYMBOLS = {
    "unit_weight": "γ (kN/m³)",
    "fc": "FC (%)",
    "clay": _("Clay, per cent"),
    "ip": "Ip",
    "d50": "D50",
    "d10": "D10",
}
_READINGS = {"n": "N", "wsw": "Wsw (kN)", "nsw": "Nsw", "qt": "qt (MPa)"}
_BLANK_ROWS = 3
OTHER, UNKNOWN = "other", "unknown"


class TypedNumber(forms.CharField):
    """Shown short, yet a value that is not touched comes back to the last bit."""

    def __init__(self, parse: Callable[[str], float | None] = cells.measure, **options: Any) -> None:
        super().__init__(max_length=40, widget=forms.TextInput({"inputmode": "decimal"}), **options)
        self.parse = parse

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.11g}" if isinstance(value, float | int) else value

    def clean(self, value: Any) -> float | None:
        try:
            number = self.parse(super().clean(value))
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message.of(get_language())) from refusal
        if number is None and self.required:
            raise forms.ValidationError(self.error_messages["required"])
        return number

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool((self.prepare_value(initial) or "") != (data or "").strip())


class PlainNumber(TypedNumber):
    """Only a blank is no value, and a comma is refused: "1,200" could be either of two numbers."""

    def __init__(self, **options: Any) -> None:
        super().__init__(lambda text: numbers.number(text) if text else None, **options)


def _water_level(text: str) -> float | None:
    level = cells.water_level(text, Heading(Column.WATER, "", ""), 1.0)
    return None if level is None else max(level, 0.0)


class _KeepsUntouched(forms.Form):
    def values(self) -> Row:
        return {
            name: value if name in self.changed_data or name not in self.initial else self.initial[name]
            for name, value in self.cleaned_data.items()
        }


class PlaceForm(_KeepsUntouched):
    version = forms.CharField(widget=forms.HiddenInput)
    name = forms.CharField(required=False, max_length=1000, label=_("Borehole"))
    lat = TypedNumber(cells.angle, label=_("Latitude"))
    lon = TypedNumber(cells.angle, label=_("Longitude"))
    water = forms.ChoiceField(widget=forms.RadioSelect, label=_("Water table"))
    water_m = TypedNumber(_water_level, required=False, label=_("Another depth (m)"))

    def __init__(self, data: QueryDict | None, log: Log, version: str) -> None:
        self.levels = {str(position): max(each.depth_m, 0.0) for position, each in enumerate(log.water_readings)}
        chosen = next((key for key, depth in self.levels.items() if depth == log.water_m), OTHER)
        initial = {
            "version": version,
            "name": log.name,
            "lat": log.lat,
            "lon": log.lon,
            "water": UNKNOWN if log.water_m is None else chosen,
            "water_m": log.water_m if chosen == OTHER else None,
        }
        super().__init__(data, initial=initial, label_suffix="")
        readings = [f"GL{-each.depth_m:+.2f} m {each.date}" for each in log.water_readings]
        self.fields["water"].choices = [  # type: ignore[attr-defined]
            *zip(self.levels, readings, strict=True),
            (OTHER, gettext("Another depth")),
            (UNKNOWN, gettext("Not known (a level is assumed)")),
        ]

    def clean(self) -> None:
        depth = self.cleaned_data.get("water_m")
        if "water_m" in self.changed_data and depth is not None and "water" not in self.changed_data:
            self.cleaned_data["water"] = OTHER  # typed, without moving the radio button
        if self.cleaned_data.get("water") == OTHER and depth is None and "water_m" not in self.errors:
            self.add_error("water_m", gettext("Give the depth below ground, from 0."))

    @property
    def water_level(self) -> float | None:
        choice = self.cleaned_data["water"]
        return self.values()["water_m"] if choice == OTHER else self.levels.get(choice)


def _value_fields() -> dict[str, forms.Field]:
    parsers = {"ip": cells.plasticity}
    return {
        name: TypedNumber(parsers.get(name, cells.measure), required=False, label=_SYMBOLS[name])
        for name in SOIL_VALUE_NAMES
    }


def _origin_choices() -> list[tuple[str, str]]:
    return [("", "–"), *((origin.value, origin.label.of(get_language())) for origin in Origin)]


class Table:
    """One list of a log as a formset, with a few blank rows to add to it."""

    def __init__(self, data: QueryDict | None, prefix: str, fields: dict[str, forms.Field], rows: list[Row]) -> None:
        form: type[_KeepsUntouched] = type("RowForm", (_KeepsUntouched,), dict(fields))
        factory = forms.formset_factory(form, extra=_BLANK_ROWS, can_delete=True, max_num=len(rows) + _BLANK_ROWS)
        self.formset = factory(data, prefix=prefix, initial=rows)
        self.labels = [field.label for field in fields.values()]
        for number, row in enumerate(self.formset, 1):
            for field in row.fields.values():
                field.widget.attrs["aria-label"] = f"{field.label} {number}"

    def rows(self) -> Iterator[tuple[int | None, Row]]:
        """Those that stay, each with its position in the log; None for a new one."""
        for position, form in enumerate(self.formset):
            if form.cleaned_data and not form.cleaned_data["DELETE"]:
                yield position if form.initial else None, form.values()


class CorrectionForm:
    def __init__(self, data: QueryDict | None, log: Log, version: str) -> None:
        self.log = log
        self.place = PlaceForm(data, log, version)
        depth = partial(TypedNumber, label=_("Depth (m)"))
        self.strata = Table(
            data,
            "strata",
            {
                "bottom_m": TypedNumber(label=_("Bottom (m)")),
                "name": forms.CharField(required=False, max_length=1000, label=_("Soil name")),
                "origin": forms.ChoiceField(required=False, choices=_origin_choices, label=_("Origin")),
                **_value_fields(),
            },
            [{"bottom_m": s.bottom_m, "name": s.name, "origin": s.origin, **asdict(s.own_values)} for s in log.strata],
        )
        used = [name for name in _READINGS if any(getattr(test, name) is not None for test in log.tests)] or ["n"]
        readings = {
            name: TypedNumber(cells.n_value if name == "n" else cells.measure, required=False, label=_READINGS[name])
            for name in used
        }
        self.tests = Table(data, "tests", {"depth_m": depth(), **readings}, [asdict(test) for test in log.tests])
        samples = [{"depth_m": sample.depth_m, **asdict(sample.values)} for sample in log.samples]
        self.samples = Table(data, "samples", {"depth_m": depth(), **_value_fields()}, samples)

    def wanted(self) -> Log | None:
        """None where a field is wrong. What is wrong with the log as a whole is for `checks.defects`."""
        tables = (self.strata, self.tests, self.samples)
        if not all([self.place.is_valid(), *(table.formset.is_valid() for table in tables)]):
            return None
        place = self.place.values()
        tests = (self._test(position, row) for position, row in self.tests.rows())
        samples = (Sample(row["depth_m"], _soil_values(row)) for _, row in self.samples.rows())
        return replace(
            self.log,
            name=place["name"],
            lat=place["lat"],
            lon=place["lon"],
            water_m=self.place.water_level,
            strata=self._strata(),
            tests=tuple(sorted(tests, key=lambda test: test.depth_m)),
            samples=tuple(sorted((s for s in samples if s.values != NO_VALUES), key=lambda sample: sample.depth_m)),
        )

    def _test(self, position: int | None, row: Row) -> Test:
        typed = Test(row["depth_m"], **{name: row.get(name) for name in _READINGS})
        before = None if position is None else self.log.tests[position]
        return before if before and replace(before, doubt=None) == typed else typed

    def _strata(self) -> tuple[Stratum, ...]:
        """New rows find their place by depth. The others keep theirs, so that a mistyped depth shows."""
        strata: list[Stratum] = []
        for position, row in self.strata.rows():
            before = Stratum(0, "") if position is None else self.log.strata[position]
            stratum = _edited(before, row)
            at = sum(each.bottom_m < stratum.bottom_m for each in strata) if position is None else len(strata)
            strata.insert(at, stratum)
        return tuple(strata)


def _soil_values(row: Row) -> SoilValues:
    return SoilValues(*(row[name] for name in SOIL_VALUE_NAMES))


def _edited(before: Stratum, row: Row) -> Stratum:
    """A value that has been changed is an edit, and takes the place of the stated one."""
    changed = {name: row[name] for name in SOIL_VALUE_NAMES if row[name] != getattr(before.own_values, name)}
    return Stratum(
        bottom_m=row["bottom_m"],
        name=row["name"],
        origin=Origin(row["origin"]) if row["origin"] else None,
        values=replace(before.values, **dict.fromkeys(changed)),
        edits=replace(before.edits, **changed),
        adjustment=before.adjustment,
    )


class StatusForm(forms.Form):
    is_public = forms.BooleanField(
        required=False,
        label=_("Residents may see this borehole"),
    )
    excluded = forms.BooleanField(required=False, label=_("Exclude it from the map"))
    reason = forms.CharField(required=False, max_length=500, label=_("Reason for excluding"))

    def clean(self) -> None:
        if self.cleaned_data.get("excluded") and not self.cleaned_data.get("reason"):
            self.add_error("reason", gettext("Give the reason."))

    def excluded_reason(self, before: str) -> str:
        """A new reason excludes the borehole, whether or not the box was ticked too."""
        reason: str = self.cleaned_data["reason"]
        return reason if self.cleaned_data["excluded"] or reason != before else ""
