"""Small functions that several forms share."""

from django import forms
from django.utils.translation import get_language

from ekijoka.problems import InputError


def add_refusal(form: forms.Form, refusal: InputError) -> None:
    """Show a refusal as an error of the whole form, after its place if it has one."""
    parts = [refusal.place.in_language(get_language()), refusal.message.in_language(get_language())]
    form.add_error(None, ": ".join(part for part in parts if part))


def read_uploads(form: forms.Form, max_bytes: int) -> list[tuple[str, bytes]]:
    """Return the name and the content of each file that was sent with the form as `files`.

    The list is empty if there is no file, or if the files together are larger than `max_bytes`.
    """
    files = form.files.getlist("files")
    if sum(file.size or 0 for file in files) > max_bytes:
        return []
    return [(file.name or "", file.read()) for file in files]
