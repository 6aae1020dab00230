"""The progress bar of a job, and the button that tries a failed job again."""

from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from jobs import pulse, runner
from jobs.models import Job
from jobs.plans import PERMISSIONS


@permission_required("jobs.view_job", raise_exception=True)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """Render the progress bar, which polls this view.

    The whole page is reloaded instead when the job has finished, or when the workers have stopped or come back.
    """
    job = get_object_or_404(Job, pk=pk)
    if job.finished or _worker_status_changed(request):
        return HttpResponseClientRefresh()
    return render(request, "jobs/_progress.html", {"job": job})


def _worker_status_changed(request: HttpRequest) -> bool:
    """Return whether the `alive` parameter, "True" or "False" as of when the bar was rendered, is out of date."""
    alive_now = str(pulse.is_alive())
    alive_before = request.GET.get("alive", alive_now)
    return alive_before != alive_now


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    """Try a failed job again, and go back to the page in `next`. It takes the same permission as starting the job."""
    job = get_object_or_404(Job, pk=pk)
    if not request.user.has_perm(PERMISSIONS[job.kind]):
        raise PermissionDenied
    runner.retry(job)

    next_url = request.POST.get("next", "")
    if next_url.startswith("/") and url_has_allowed_host_and_scheme(next_url, allowed_hosts=None):
        return redirect(next_url)
    return redirect("staff")
