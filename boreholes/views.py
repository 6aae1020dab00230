from typing import cast

from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language

from . import spooling, uploads
from .logs import limits
from .logs.problems import Refusal, Severity
from .models import Record, Upload

PAGE_SIZE = 50


@permission_required("boreholes.view_upload", raise_exception=True)
def upload_list(request: HttpRequest) -> HttpResponse:
    error = ""
    if request.method == "POST":
        if not request.user.has_perm("boreholes.add_upload"):
            raise PermissionDenied
        scripted = request.headers.get("Accept") == "application/json"
        try:
            if spooling.is_too_large(request):
                raise limits.upload_too_large()
            files = uploads.incoming_files(request.FILES, request.POST.get("paths", ""))
            address = reverse("upload", args=[uploads.create_upload(files, cast(User, request.user)).pk])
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
    if shown not in (*Severity, Record.Outcome.CREATED, Record.Outcome.IMPROVED):
        firsts = {"refused": "error", "created": "created", "improved": "improved", "repeated": "repeat"}
        shown = next((tab for count, tab in firsts.items() if getattr(upload, count)), "created")
    of_problems = shown in list(Severity)
    rows = (
        upload.problems.filter(severity=shown)
        if of_problems
        else upload.records.filter(outcome=shown).select_related("file", "borehole").order_by("file", "pk")
    )
    context = {
        "upload": upload,
        "shown": shown,
        "of_problems": of_problems,
        "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "boreholes/upload.html", context)
