"""Writing the change log, which records who changed what."""

from collections.abc import Iterable

from django.contrib.auth.models import User

from boreholes.logs.differences import Difference
from boreholes.models import Borehole, Change, text_to_json
from ekijoka.text import Text


def build_entry(
    user: User | None, action: Text, subject: str, differences: Iterable[Difference], borehole: Borehole | None = None
) -> Change:
    """Return an unsaved entry of the change log, for a caller that saves many at once."""
    return Change(
        by=user,
        borehole=borehole,
        subject=subject,
        action=text_to_json(action),
        differences=[_difference_to_json(difference) for difference in differences],
    )


def record(
    user: User | None, action: Text, subject: str, differences: Iterable[Difference], borehole: Borehole | None = None
) -> bool:
    """Save an entry with the differences in which something did change, and return whether there were any."""
    changed = [difference for difference in differences if difference.before != difference.after]
    if not changed:
        return False
    build_entry(user, action, subject, changed, borehole).save()
    return True


def _difference_to_json(difference: Difference) -> dict[str, dict[str, str]]:
    return {
        "what": text_to_json(difference.label),
        "before": text_to_json(difference.before),
        "after": text_to_json(difference.after),
    }
