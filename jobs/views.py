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
    """The progress bar, which polls for itself and reloads its page at the end, or when the workers come or go."""
    job = get_object_or_404(Job, pk=pk)
    if job.finished or request.GET.get("alive", alive := str(pulse.is_alive())) != alive:
        return HttpResponseClientRefresh()
    return render(request, "jobs/_progress.html", {"job": job})


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    if not request.user.has_perm(PERMISSIONS[job.kind]):
        raise PermissionDenied
    runner.retry(job)
    back = request.POST.get("next", "")
    return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "staff")
