"""Form fields for numbers, which take them as a Japanese table would write them."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.translation import get_language

from boreholes.readers.table import cells
from ekijoka import numbers
from ekijoka.problems import InputError


class TableNumberField(forms.CharField):
    """A number that is read by one of the parsers of table cells.

    It is shown with at most 11 significant digits. `has_changed` compares the text that was shown, so that a form can
    tell an untouched value and keep it to the last bit.
    """

    def __init__(self, parse: Callable[[str], float | None] = cells.parse_measurement, **options: Any) -> None:
        super().__init__(max_length=40, widget=forms.TextInput({"inputmode": "decimal"}), **options)
        self.parse = parse

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, float | int):
            return f"{value:.11g}"
        return value

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            number = self.parse(text)
        except InputError as refusal:
            raise forms.ValidationError(refusal.message.in_language(get_language())) from refusal
        if number is None and self.required:  # a cell such as "-" is not blank, but has no value
            raise forms.ValidationError(self.error_messages["required"])
        return number

    def has_changed(self, initial: Any, data: Any) -> bool:
        shown: str = self.prepare_value(initial) or ""
        typed: str = (data or "").strip()
        return shown != typed


class PlainNumberField(TableNumberField):
    """A number and nothing else. Only a blank means no value, and a comma is refused: "1,200" could be 1.2 or 1200."""

    def __init__(self, **options: Any) -> None:
        super().__init__(_parse_plain_number, **options)


def _parse_plain_number(text: str) -> float | None:
    return numbers.parse_number(text) if text else None
