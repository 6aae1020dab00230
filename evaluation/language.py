"""The language of the current request, for code that does not use gettext."""

from django.utils.translation import get_language


def page_language() -> str:
    """Return "en" if the active language is English, and "ja" otherwise."""
    language = get_language() or ""
    return "en" if language.startswith("en") else "ja"
