"""The changes that staff make to boreholes and uploads. Each is logged, and what it touches is judged again."""

from collections.abc import Collection
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from msgspec.structs import replace

from boreholes.logs.defects import find_defects
from boreholes.logs.differences import Difference, number_text
from boreholes.logs.edits import Edits
from boreholes.logs.findings import Concern
from boreholes.logs.model import Adjustment, Log
from boreholes.models import Borehole, LogVersion, Upload
from boreholes.services import change_log, deduplicate, review
from ekijoka.positions import in_japan
from ekijoka.problems import InputError
from ekijoka.text import NO_TEXT, Text, untranslated
from evaluation.services import results
from jobs import locks
from jobs.locks import Lock


class WithdrawalPreview(NamedTuple):
    """What withdrawing an upload would cost."""

    deleted: int  # the boreholes that no other upload holds
    edited: int  # those of them that staff have corrected


def stale_form_refusal() -> InputError:
    """Return the refusal of a form that was opened before the borehole last changed."""
    return InputError(
        "このボーリングは、フォームを開いた後に変更されました。ページを開き直してください。",
        "The borehole has changed since the form was opened. Open it again.",
    )


def _lock_and_reload(borehole: Borehole) -> Borehole:
    """Take the lock on all boreholes until the transaction ends, and return this one as it now is."""
    locks.hold_until_commit(Lock.BOREHOLES)
    current = Borehole.objects.select_related("version", "record__version").filter(pk=borehole.pk).first()
    if current is None:
        raise InputError("このボーリングは削除されました。", "This borehole has been removed.")
    return current


@transaction.atomic
def correct(borehole: Borehole, corrected: Log, user: User | None) -> None:
    """Store the edits that turn the borehole's log into `corrected`, and judge the borehole again.

    `borehole` is the one that the user saw. Raise InputError, and overwrite nothing, if it has changed since, or if the
    corrected log is not acceptable.
    """
    current = _lock_and_reload(borehole)
    if current.version_id != borehole.version_id:
        raise stale_form_refusal()
    _check_correction(current.log, corrected, user)
    edits = Edits.from_json(current.edits).with_changes(current.log, corrected)
    _store_edits(current, edits, Text("修正", "Corrected"), user)


def _check_correction(before: Log, corrected: Log, user: User | None) -> None:
    """Raise InputError if the corrected log has a defect, lies outside Japan, or sets what the user may not set."""
    if defect := next(find_defects(corrected), None):
        raise InputError(defect.message.ja, defect.message.en)
    if not in_japan(corrected.lat, corrected.lon):
        raise InputError("日本国内の位置ではありません。", "The position is not in Japan.")
    if corrected.ground_change and not corrected.ground_change.reason.strip():
        raise InputError("地盤面を変更する根拠を書いてください。", "Give the reason for the ground level.")
    if user and not user.has_perm("evaluation.adopt_response"):
        new_factors = _collect_load_factors(corrected) - _collect_load_factors(before)
        if new_factors:
            raise InputError("L の倍率を設定できるのは管理者だけです。", "Only an admin sets a factor on L.")


def _collect_load_factors(log: Log) -> set[tuple[float, float]]:
    """Return the bottom depth in m and the factor of each stratum that has a factor on its load L."""
    factors = set()
    for stratum in log.strata:
        if stratum.adjustment and stratum.adjustment.load_factor:
            factors.add((stratum.bottom_m, stratum.adjustment.load_factor))
    return factors


def adjust_stratum(borehole: Borehole, index: int, adjustment: Adjustment | None, user: User | None) -> None:
    """Set the adjustment of the stratum at `index`, or with None remove it. Raise InputError as `correct` does."""
    strata = list(borehole.log.strata)
    strata[index] = replace(strata[index], adjustment=adjustment)
    correct(borehole, replace(borehole.log, strata=tuple(strata)), user)


@transaction.atomic
def revert(borehole: Borehole, user: User | None) -> None:
    """Drop all the borehole's edits, so that its log is again as its file has it."""
    current = _lock_and_reload(borehole)
    _store_edits(current, Edits(), Text("修正を取り消し", "Undid the corrections"), user)


def _store_edits(borehole: Borehole, edits: Edits, action: Text, user: User | None) -> None:
    """Replace the borehole's edits, and bring its log, its results and the doubts up to date."""
    assert borehole.record is not None
    old_position = borehole.position
    borehole.edits = edits.to_json()
    # The new log is built through the record, which must therefore point at this instance with its unsaved edits.
    borehole.record.borehole = borehole
    deduplicate.apply_records([borehole.record], action, user)
    results.judge(Borehole.objects.filter(pk=borehole.pk))
    if borehole.position != old_position:
        # That staff accepted the old place says nothing of the new one.
        borehole.doubts.filter(concern=Concern.OUTSIDE).delete()
    review.refresh_comparison_doubts()


@transaction.atomic
def set_status(borehole: Borehole, user: User | None, excluded_reason: str | None, is_public: bool | None) -> None:
    """Set why the borehole is excluded from the map (blank if it is not), and whether residents may see it.

    None leaves a setting as it is. Residents see the change with the next edition.
    """
    current = _lock_and_reload(borehole)
    differences = []
    if excluded_reason is not None:
        label = Text("除外の理由", "Reason for excluding")
        differences.append(Difference(label, untranslated(current.excluded_reason), untranslated(excluded_reason)))
        current.excluded_reason = excluded_reason
    if is_public is not None and is_public != current.is_public:
        label = Text("住民への表示", "For residents")
        differences.append(Difference(label, _visibility_label(current.is_public), _visibility_label(is_public)))
        current.public_choice = is_public
        current.is_public = is_public
    current.save(update_fields=["excluded_reason", "public_choice", "is_public"])
    changed = change_log.record(user, Text("扱いを変更", "Changed its status"), str(current), differences, current)
    if changed:
        review.refresh_comparison_doubts()


def _visibility_label(is_public: bool) -> Text:
    return Text("公開", "Shown") if is_public else Text("非公開", "Hidden")


@transaction.atomic
def accept(borehole: Borehole, concerns: Collection[str], user: User | None) -> None:
    """Take the borehole's doubts of these concerns off the review queue, without changing its log.

    A doubt that stops the judgement stays on the queue: the log must be corrected instead.
    """
    current = _lock_and_reload(borehole)
    open_doubts = current.doubts.filter(concern__in=concerns, accepted=False)
    doubts = [doubt for doubt in open_doubts if not doubt.kind.blocking]
    current.doubts.filter(pk__in=[doubt.pk for doubt in doubts]).update(accepted=True)

    before = Text("要確認", "To review")
    after = Text("確認済み", "Accepted")
    differences = [Difference(doubt.kind.label, before, after) for doubt in doubts]
    change_log.record(user, Text("確認", "Reviewed"), str(current), differences, current)


def preview_withdrawal(upload: Upload) -> WithdrawalPreview:
    """Count the boreholes that withdrawing the upload would delete."""
    boreholes = deduplicate.boreholes_only_in(upload)
    return WithdrawalPreview(deleted=boreholes.count(), edited=boreholes.exclude(edits={}).count())


@transaction.atomic
def withdraw(upload: Upload, user: User | None) -> None:
    """Undo an upload, as if it had never been made. Editions keep what they took from it.

    Raise InputError for the demo's upload, and for one that has not finished.
    """
    upload = Upload.objects.select_for_update().select_related("job").get(pk=upload.pk)
    if upload.is_demo:
        raise InputError(
            "デモの町は、管理者がホームから削除します。", "An admin removes the demo town from the home page."
        )
    if not upload.job.finished:
        raise InputError("取り込みが終わってから取り消してください。", "Wait until the upload has finished.")
    if upload.withdrawn_at:
        return

    version_digests = list(upload.records.values_list("version", flat=True))
    deleted_count = deduplicate.boreholes_only_in(upload).count()
    surviving_boreholes = deduplicate.remove_records(upload, user)
    results.judge(surviving_boreholes)
    deduplicate.drop_unused_versions(LogVersion.objects.filter(pk__in=version_digests))
    review.refresh_comparison_doubts()

    upload.problems.all().delete()
    upload.job.parts.all().delete()  # so that a failed upload cannot be tried again
    upload.withdrawn_at = timezone.now()
    upload.save(update_fields=["withdrawn_at"])

    difference = Difference(Text("削除したボーリングの数", "Boreholes deleted"), NO_TEXT, number_text(deleted_count))
    change_log.record(user, Text("取り込みを取り消し", "Withdrew an upload"), upload.title, [difference])
