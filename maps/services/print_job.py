"""The stage in which the workers write an edition's PDFs, each as a part of its own."""

from django.utils.translation import gettext_lazy

from jobs.models import Job
from jobs.plans import PartPlan, Stage
from maps.models import Layer, PrintedFile
from maps.services import printed_map


def _plan_files(job: Job) -> list[PartPlan]:
    file_ids = PrintedFile.objects.filter(layer__edition=job.settings["edition"]).values_list("pk", flat=True)
    return [PartPlan(file_id) for file_id in file_ids]


def _write_file(job: Job, file_id: int) -> None:
    """Write one file, unless it is up to date."""
    # The lock makes another job wait its turn, and keeps the demo from being removed half way.
    file = PrintedFile.objects.select_for_update().defer("content").filter(pk=file_id).first()
    if file is None:
        return  # It was the demo's.
    layer = Layer.objects.get(pk=file.layer_id)
    request = printed_map.build_request(layer, PrintedFile.Kind(file.kind), file.language)
    if file.digest == request.digest:
        return
    file.content = printed_map.render(request)
    file.size = len(file.content)
    file.digest = request.digest
    file.is_draft = request.imprint.is_draft
    file.save()


WRITE_STAGE = Stage(
    "write", gettext_lazy("Drawing the sheets and the atlas"), weight=1, run=_write_file, plan=_plan_files
)
