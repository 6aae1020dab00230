import io
from typing import Any

from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language

from boreholes.models import Change, Record, SourceFile, Upload
from boreholes.readers.table.template import template_xlsx
from boreholes.services import review, uploads
from ekijoka import limits
from ekijoka.problems import Refusal, Severity

PAGE_SIZE = 50


@permission_required("boreholes.view_upload", raise_exception=True)
def upload_list(request: HttpRequest) -> HttpResponse:
    error = ""
    if request.method == "POST":
        if not request.user.has_perm("boreholes.add_upload"):
            raise PermissionDenied
        scripted = request.headers.get("Accept") == "application/json"
        try:
            address = reverse("upload", args=[uploads.from_request(request).pk])
        except Refusal as refusal:
            error = refusal.message.of(get_language())
            if scripted:
                return JsonResponse({"error": error}, status=400)
        else:
            return JsonResponse({"location": address}) if scripted else redirect(address)
    context = {
        "page": Paginator(uploads.with_counts(Upload.objects.all()), 20).get_page(request.GET.get("page")),
        "error": error,
        "limits": limits,
        "too_large": limits.upload_too_large().message,
    }
    return render(request, "boreholes/uploads.html", context, status=400 if error else 200)


@permission_required("boreholes.view_upload", raise_exception=True)
def upload_detail(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(uploads.with_counts(Upload.objects.all()), pk=pk)
    shown = request.GET.get("show")
    if shown not in ("files", *Severity, Record.Outcome.CREATED, Record.Outcome.IMPROVED):
        firsts = {"refused": "error", "created": "created", "improved": "improved", "repeated": "repeat"}
        shown = next((tab for count, tab in firsts.items() if getattr(upload, count)), "created")
    of_problems = shown in list(Severity)
    rows: QuerySet[Any]
    if of_problems:
        rows = upload.problems.filter(severity=shown)
    elif shown == "files":
        rows = upload.files.order_by("path")
    else:
        rows = upload.records.filter(outcome=shown).select_related("file", "borehole").order_by("file", "pk")
    context = {
        "upload": upload,
        "shown": shown,
        "to_review": review.queue().filter(borehole__records__upload=upload).values("borehole").distinct().count(),
        "of_problems": of_problems,
        "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "boreholes/upload.html", context)


@permission_required("boreholes.view_sourcefile", raise_exception=True)
def original(request: HttpRequest, pk: int) -> FileResponse:
    return download(get_object_or_404(SourceFile, pk=pk))


def download(file: SourceFile) -> FileResponse:
    """Byte for byte as it came, and never for the browser to display."""
    name = "".join(char for char in file.path.rpartition("/")[2] if char.isprintable())
    content = io.BytesIO(file.original.content)
    return FileResponse(content, as_attachment=True, filename=name, content_type="application/octet-stream")


@permission_required("boreholes.view_upload", raise_exception=True)
def table_template(request: HttpRequest) -> FileResponse:
    return FileResponse(io.BytesIO(template_xlsx()), as_attachment=True, filename="ekijoka-template.xlsx")


@permission_required("boreholes.view_change", raise_exception=True)
def change_list(request: HttpRequest) -> HttpResponse:
    page = Paginator(Change.objects.select_related("by"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "boreholes/changes.html", {"page": page})
