"""The boxes in which a calculation sheet names the doubts about a rank of A."""

from ekijoka.documents.blocks import Callout
from ekijoka.text import Text
from evaluation.engine.doubts import RankDoubt
from evaluation.reports.case import Case

_OPEN = Text("疑義（要確認）", "Doubt (not accepted by staff)")
_ACCEPTED = Text("疑義（職員が確認済み）", "Doubt (accepted by staff)")


def doubt_callouts(case: Case) -> list[Callout]:
    """Return a box for each doubt, with the rank that it would mean and what would settle it. Open ones come first."""
    callouts = [_callout(case, doubt, is_open=True) for doubt in case.open_doubts]
    callouts += [_callout(case, doubt, is_open=False) for doubt in case.accepted_doubts]
    return callouts


def _callout(case: Case, doubt: RankDoubt, is_open: bool) -> Callout:
    status = _OPEN if is_open else _ACCEPTED
    name = doubt.concern.label
    statement = case.translate(
        f"{status.ja}: {name.ja}。{doubt.outcome.ja}", f"{status.en}: {name.en}. {doubt.outcome.en}"
    )
    details = case.translate(f"{doubt.cause.ja}{doubt.remedy.ja}", f"{doubt.cause.en} {doubt.remedy.en}")
    return Callout(statement, [details], warning=is_open)
