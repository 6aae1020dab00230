"""The change log."""

from collections.abc import Iterable

from django.contrib.auth.models import User

from boreholes.logs.differences import Difference
from boreholes.models import Borehole, Change, text_to_json
from ekijoka.text import Text


def entry(
    user: User | None, action: Text, subject: str, differences: Iterable[Difference], borehole: Borehole | None = None
) -> Change:
    """Not yet saved."""
    stored = [dict(zip(("what", "before", "after"), map(text_to_json, each), strict=True)) for each in differences]
    return Change(by=user, borehole=borehole, subject=subject, action=text_to_json(action), differences=stored)


def record(
    user: User | None, action: Text, subject: str, differences: Iterable[Difference], borehole: Borehole | None = None
) -> bool:
    """Saves those differences that are one. Returns whether there was any."""
    real = [each for each in differences if each.before != each.after]
    if real:
        entry(user, action, subject, real, borehole).save()
    return bool(real)
