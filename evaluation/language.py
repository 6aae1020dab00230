from django.utils.translation import get_language


def page_language() -> str:
    """The page's: "ja" or "en"."""
    return "en" if (get_language() or "").startswith("en") else "ja"
