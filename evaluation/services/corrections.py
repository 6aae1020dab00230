"""What staff do to boreholes and uploads. Each act is logged, and what it touches is judged again."""

from collections.abc import Callable, Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from boreholes.logs import checks
from boreholes.logs.checks import Concern
from boreholes.logs.differences import Difference, figure
from boreholes.logs.edits import Edits
from boreholes.logs.model import Log
from boreholes.models import Borehole, LogVersion, Upload
from boreholes.services import change_log, deduplicate, review
from ekijoka.positions import in_japan
from ekijoka.problems import Refusal
from ekijoka.text import NO_TEXT, Text, verbatim
from evaluation.services import results
from jobs import locks
from jobs.locks import Lock

_VISIBILITY = {True: Text("公開", "Shown"), False: Text("非公開", "Hidden")}


def _locked(borehole: Borehole) -> Borehole:
    locks.hold_until_commit(Lock.BOREHOLES)
    found = Borehole.objects.select_related("version", "record__version").filter(pk=borehole.pk).first()
    if found is None:
        raise Refusal("このボーリングは削除されました。", "This borehole has been removed.")
    return found


@transaction.atomic
def correct(borehole: Borehole, wanted: Log, user: User | None) -> None:
    """`borehole` is the one that the user saw; if it has changed since, nothing is overwritten."""
    current = _locked(borehole)
    if current.version_id != borehole.version_id:
        raise changed_meanwhile()
    if defect := next(checks.defects(wanted), None):
        raise Refusal(defect.message.ja, defect.message.en)
    if not in_japan(wanted.lat, wanted.lon):
        raise Refusal("日本国内の位置ではありません。", "The position is not in Japan.")
    if user and not user.has_perm("evaluation.adopt_response") and _load_factors(wanted) - _load_factors(current.log):
        raise Refusal("L の倍率を設定できるのは管理者だけです。", "Only an admin sets a factor on L.")
    _edit(current, lambda edits: edits.extended(current.log, wanted), Text("修正", "Corrected"), user)


def _load_factors(log: Log) -> set[tuple[float, float]]:
    return {
        (each.bottom_m, factor) for each in log.strata if each.adjustment and (factor := each.adjustment.load_factor)
    }


def changed_meanwhile() -> Refusal:
    return Refusal(
        "このボーリングは、フォームを開いた後に変更されました。ページを開き直してください。",
        "The borehole has changed since the form was opened. Open it again.",
    )


@transaction.atomic
def revert(borehole: Borehole, user: User | None) -> None:
    _edit(_locked(borehole), lambda edits: Edits(), Text("修正を取り消し", "Undid the corrections"), user)


def _edit(borehole: Borehole, change: Callable[[Edits], Edits], action: Text, user: User | None) -> None:
    assert borehole.record is not None
    moved_from = borehole.position
    borehole.edits = change(Edits.from_json(borehole.edits)).to_json()
    borehole.record.borehole = borehole
    deduplicate.keep([borehole.record], action, user)
    results.judge(Borehole.objects.filter(pk=borehole.pk))
    if borehole.position != moved_from:
        borehole.doubts.filter(concern=Concern.OUTSIDE).delete()  # accepting the old place says nothing of the new
    review.refresh_across()


@transaction.atomic
def set_status(borehole: Borehole, user: User | None, excluded_reason: str | None, is_public: bool | None) -> None:
    """None leaves a setting as it is. Residents see the change with the next edition."""
    current = _locked(borehole)
    changed = []
    if excluded_reason is not None:
        reasons = verbatim(current.excluded_reason), verbatim(excluded_reason)
        changed.append(Difference(Text("除外の理由", "Reason for excluding"), *reasons))
        current.excluded_reason = excluded_reason
    if is_public is not None and is_public != current.is_public:
        shown = _VISIBILITY[current.is_public], _VISIBILITY[is_public]
        changed.append(Difference(Text("住民への表示", "For residents"), *shown))
        current.public_choice = current.is_public = is_public
    current.save(update_fields=["excluded_reason", "public_choice", "is_public"])
    if change_log.record(user, Text("扱いを変更", "Changed its status"), str(current), changed, current):
        review.refresh_across()


@transaction.atomic
def accept(borehole: Borehole, concerns: Collection[str], user: User | None) -> None:
    """Takes doubts off the queue as they are. One that stops the judgement must be corrected instead."""
    current = _locked(borehole)
    doubts = [each for each in current.doubts.filter(concern__in=concerns, accepted=False) if not each.kind.blocking]
    current.doubts.filter(pk__in=[doubt.pk for doubt in doubts]).update(accepted=True)
    states = Text("要確認", "To review"), Text("確認済み", "Accepted")
    accepted = [Difference(doubt.kind.label, *states) for doubt in doubts]
    change_log.record(user, Text("確認", "Reviewed"), str(current), accepted, current)


@transaction.atomic
def withdraw(upload: Upload, user: User | None) -> None:
    """As if it had never been made. Editions keep what they took from it."""
    upload = Upload.objects.select_for_update().select_related("job").get(pk=upload.pk)
    if upload.is_demo:
        raise Refusal(
            "デモの町は、管理者がホームから削除します。", "An admin removes the demo town from the home page."
        )
    if not upload.job.finished:
        raise Refusal("取り込みが終わってから取り消してください。", "Wait until the upload has finished.")
    if upload.withdrawn_at:
        return
    digests = list(upload.records.values_list("version", flat=True))
    removed = deduplicate.only_from(upload).count()
    results.judge(deduplicate.remove_records(upload, user))
    deduplicate.drop_unused_versions(LogVersion.objects.filter(pk__in=digests))
    review.refresh_across()
    upload.problems.all().delete()
    upload.job.parts.all().delete()  # so that a failed upload cannot be tried again
    upload.withdrawn_at = timezone.now()
    upload.save(update_fields=["withdrawn_at"])
    gone = Difference(Text("削除したボーリングの数", "Boreholes deleted"), NO_TEXT, figure(removed))
    change_log.record(user, Text("取り込みを取り消し", "Withdrew an upload"), upload.title, [gone])
