"""Editable tables of rows, such as the strata of a log or the layers of a ground model."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict

Row = dict[str, Any]  # the values of one row, by the names of the fields
_BLANK_ROWS = 3


class ExactValuesForm(forms.Form):
    """A form that does not round the numbers that the user has left untouched."""

    def exact_values(self) -> Row:
        """Return the cleaned data, but with its initial value for each field that has not been changed."""
        values = dict(self.cleaned_data)
        for name in values:
            if name in self.initial and name not in self.changed_data:
                values[name] = self.initial[name]
        return values


class EditableTable:
    """A formset with the given fields as its columns, a box to delete each row, and a few blank rows to add more."""

    def __init__(self, data: QueryDict | None, prefix: str, fields: dict[str, forms.Field], rows: list[Row]) -> None:
        row_form: type[ExactValuesForm] = type("RowForm", (ExactValuesForm,), dict(fields))
        formset_class = forms.formset_factory(
            row_form, extra=_BLANK_ROWS, can_delete=True, max_num=len(rows) + _BLANK_ROWS
        )
        self.formset = formset_class(data, prefix=prefix, initial=rows)
        self.labels = [field.label for field in fields.values()]
        # The cells have no visible labels of their own, so a screen reader is told each one's column and row.
        for row_number, form in enumerate(self.formset, start=1):
            for field in form.fields.values():
                field.widget.attrs["aria-label"] = f"{field.label} {row_number}"

    def is_valid(self) -> bool:
        """Return whether every row can be read."""
        return self.formset.is_valid()

    def kept_rows(self) -> Iterator[tuple[int | None, Row]]:
        """Yield the rows that are neither blank nor deleted, each after its original index, or None if it is new."""
        for index, form in enumerate(self.formset):
            if not form.cleaned_data or form.cleaned_data["DELETE"]:
                continue
            original_index = index if form.initial else None
            yield original_index, form.exact_values()
