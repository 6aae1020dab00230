"""The forms of the city's own layers and of its landform classes."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.translation import get_language, gettext

from ekijoka.positions import JGD2011
from maps.city.coordinate_systems import COORDINATE_SYSTEMS
from maps.city.features import ReadOptions, list_roles
from maps.city.gis_table import Table
from maps.city.layer_kinds import ColumnRole, LayerKind, ShapeType

_TENDENCY_VALUES = ("0", "1", "2", "3", "4", "5")
_GSI_SHELTER_COLUMNS = {"施設・場所名", "緯度", "経度"}  # by these, GSI's list is known to be in JGD2011 degrees


class ColumnsForm(forms.Form):
    """How to read an uploaded table: which column holds what, its coordinate system, and which rows to take."""

    def __init__(self, table: Table, kind: LayerKind, data: Any = None) -> None:
        super().__init__(data)
        self.table = table
        self.roles = list_roles(table, kind)
        self.column_choices = [(column, column) for column in table.columns]

        for role, required in self.roles.items():
            self.fields[role] = self._column_field(role, required)
        self.fields["epsg"] = self._coordinate_system_field()
        self.fields["only_column"] = forms.ChoiceField(
            choices=[("", gettext("(take every row)")), *self.column_choices],
            required=False,
            label=gettext("Take only the rows where this column"),
            help_text=gettext("For a file that covers other municipalities too."),
        )
        self.fields["only_value"] = forms.CharField(required=False, label=gettext("has this value"))

    def _column_field(self, role: ColumnRole, required: bool) -> forms.ChoiceField:
        blank_label = "" if required else gettext("(none)")
        return forms.ChoiceField(
            choices=[("", blank_label), *self.column_choices],
            required=required,
            initial=role.guess(self.table.columns),
            label=role.label.in_language(get_language()),
        )

    def _coordinate_system_field(self) -> forms.TypedChoiceField:
        """Return the choice of an EPSG code, which is required only if the file does not state its system."""
        crs = self.table.crs
        if crs:
            blank_label = gettext("As the file states: %(name)s") % {"name": crs.name}
            help_text = ""
        else:
            blank_label = ""
            help_text = gettext("The file does not state it. Ask whoever made the file if unsure.")
        is_national_list = not crs and _GSI_SHELTER_COLUMNS.issubset(self.table.columns)
        systems = [(code, name.in_language(get_language())) for code, name in COORDINATE_SYSTEMS.items()]
        return forms.TypedChoiceField(
            choices=[("", blank_label), *systems],
            coerce=int,
            empty_value=None,
            required=not crs,
            initial=JGD2011 if is_national_list else None,
            label=gettext("Coordinate system"),
            help_text=help_text,
        )

    def clean(self) -> None:
        """Require a column for the value that limits the rows."""
        if self.cleaned_data.get("only_value") and not self.cleaned_data.get("only_column"):
            self.add_error("only_column", gettext("Choose the column that holds the value."))

    def choice(self) -> ReadOptions:
        """Return what was chosen in this valid form, as the reader of features takes it."""
        data = self.cleaned_data
        columns = {role: data[role] for role in self.roles}
        row_filter = None
        if data["only_column"]:
            row_filter = (data["only_column"], data["only_value"])
        return ReadOptions(columns, data["epsg"], row_filter)


def choose_table(tables: list[Table], combined: Table | None, kind: LayerKind, choice: str) -> Table:
    """Return the table that a query names, by its number from 0 or as `all`.

    Without a choice it is the first. But points, lines and areas need a Shapefile each, so a kind of layer that mixes
    them starts with all.
    """
    tables_by_number = {str(number): table for number, table in enumerate(tables)}
    if choice in tables_by_number:
        return tables_by_number[choice]
    mixes_shapes = kind.shape_type in (ShapeType.LINE, ShapeType.ANY)
    if combined and (choice == "all" or mixes_shapes):
        return combined
    return tables[0]


def parse_kind(data: Mapping[str, Any]) -> LayerKind | None:
    """Return the kind of layer that a posted form names, or None if it names none."""
    try:
        return LayerKind(data.get("kind", ""))
    except ValueError:
        return None


def parse_tendencies(data: Mapping[str, Any], names: Iterable[str]) -> dict[str, int]:
    """Return the tendency that the posted class table gives each of these landforms, without those left blank."""
    tendencies = {}
    for name in names:
        value = data.get(f"class:{name}", "")
        if value in _TENDENCY_VALUES:
            tendencies[name] = int(value)
    return tendencies
