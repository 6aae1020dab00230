"""The page that tells staff what reading the originals again has changed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from evaluation.services import reread_report
from evaluation.views.helpers import paginate
from evaluation.views.permissions import may_change_boreholes, may_view_boreholes


@may_view_boreholes
def report_detail(request: HttpRequest) -> HttpResponse:
    """Show the progress of the job and the boreholes that it has listed, on the tab that `show` names."""
    report = reread_report.get_latest()
    if report is None:
        return render(request, "evaluation/reread.html")
    tab = report.choose_tab(request.GET.get("show"))
    page = paginate(request, report.list_entries(tab))
    context = {"report": report, "shown": tab, "page": page, "rows": reread_report.load_rows(page)}
    return render(request, "evaluation/reread.html", context)


@require_POST
@may_change_boreholes
def dismiss_notice(request: HttpRequest) -> HttpResponse:
    """Take the notice off the home page."""
    reread_report.dismiss_notice()
    return redirect("staff")
