"""The staff's pages for uploads, original files and the change log."""

import io

from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language

from boreholes.models import Change, SourceFile, Upload
from boreholes.readers.table.template import build_template_xlsx
from boreholes.services import review, uploads
from ekijoka import limits
from ekijoka.problems import InputError

PAGE_SIZE = 50
_UPLOADS_PER_PAGE = 20


@permission_required("boreholes.view_upload", raise_exception=True)
def upload_list(request: HttpRequest) -> HttpResponse:
    """Show the upload form above the earlier uploads, and receive what the form posts."""
    if request.method == "POST":
        return _receive_upload(request)
    return _render_upload_list(request)


def _receive_upload(request: HttpRequest) -> HttpResponse:
    """Create an upload. The page's script asks for a JSON reply, whereas a plain form gets a redirect or the page."""
    if not request.user.has_perm("boreholes.add_upload"):
        raise PermissionDenied
    wants_json = request.headers.get("Accept") == "application/json"
    try:
        upload = uploads.create_from_request(request)
    except InputError as error:
        message = error.message.in_language(get_language())
        if wants_json:
            return JsonResponse({"error": message}, status=400)
        return _render_upload_list(request, error=message)

    url = reverse("upload", args=[upload.pk])
    if wants_json:
        return JsonResponse({"location": url})
    return redirect(url)


def _render_upload_list(request: HttpRequest, error: str = "") -> HttpResponse:
    paginator = Paginator(uploads.with_counts(Upload.objects.all()), _UPLOADS_PER_PAGE)
    context = {
        "page": paginator.get_page(request.GET.get("page")),
        "error": error,
        "limits": limits,
        "too_large": limits.upload_too_large_error().message,
    }
    return render(request, "boreholes/uploads.html", context, status=400 if error else 200)


@permission_required("boreholes.view_upload", raise_exception=True)
def upload_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the progress of an upload and then what came of it, on the tab that `show` names."""
    upload = get_object_or_404(uploads.with_counts(Upload.objects.all()), pk=pk)
    tab = uploads.choose_tab(upload, request.GET.get("show"))
    paginator = Paginator(uploads.get_tab_rows(upload, tab), PAGE_SIZE)
    context = {
        "upload": upload,
        "shown": tab,
        "to_review": review.count_queued_boreholes(upload),
        "of_problems": tab in uploads.PROBLEM_TABS,
        "page": paginator.get_page(request.GET.get("page")),
    }
    return render(request, "boreholes/upload.html", context)


@permission_required("boreholes.view_sourcefile", raise_exception=True)
def original(request: HttpRequest, pk: int) -> FileResponse:
    """Download one file of an upload."""
    return original_file_response(get_object_or_404(SourceFile, pk=pk))


def original_file_response(file: SourceFile) -> FileResponse:
    """Return a file byte for byte as it was uploaded, as an attachment that no browser will display."""
    base_name = file.path.rpartition("/")[2]
    printable_name = "".join(char for char in base_name if char.isprintable())
    content = io.BytesIO(file.original.content)
    return FileResponse(content, as_attachment=True, filename=printable_name, content_type="application/octet-stream")


@permission_required("boreholes.view_upload", raise_exception=True)
def table_template(request: HttpRequest) -> FileResponse:
    """Download the Excel template of our table format."""
    return FileResponse(io.BytesIO(build_template_xlsx()), as_attachment=True, filename="ekijoka-template.xlsx")


@permission_required("boreholes.view_change", raise_exception=True)
def change_list(request: HttpRequest) -> HttpResponse:
    """Show the change log, with the newest change first."""
    paginator = Paginator(Change.objects.select_related("by"), PAGE_SIZE)
    page = paginator.get_page(request.GET.get("page"))
    return render(request, "boreholes/changes.html", {"page": page})
