"""Reading requests and building responses, in the ways that several views share."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from boreholes.http import file_response
from boreholes.views import PAGE_SIZE
from ekijoka.documents.blocks import Report
from ekijoka.documents.files import CONTENT_TYPES, render_file
from evaluation.language import page_language


def posted_data(request: HttpRequest) -> QueryDict | None:
    """Return the data to bind a form to: that of a POST, or None for any other request."""
    return request.POST if request.method == "POST" else None


def paginate(request: HttpRequest, items: Any) -> "Page[Any]":
    """Return the page of a list or a queryset that the query's parameter `page` asks for."""
    return Paginator(items, PAGE_SIZE).get_page(request.GET.get("page"))


def report_response(
    request: HttpRequest, report: Report, stem: str, template: str, context: dict[str, Any]
) -> HttpResponse:
    """Return the report as a page, or as the PDF or XLSX file that the query's parameter `format` asks for."""
    suffix = request.GET.get("format", "")
    if suffix in CONTENT_TYPES:
        return file_response(render_file([report], suffix, page_language()), f"{stem}.{suffix}")
    return render(request, template, context | {"report": report})
