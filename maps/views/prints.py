"""The printed map: its files for residents, and the staff's page that makes them."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from boreholes.http import file_response, signed_in_user
from evaluation.language import page_language
from maps import throttling
from maps.city.layer_kinds import LayerKind
from maps.forms.public_site import PrintTextsForm
from maps.models import CityFeature, CityProfile, Edition, PrintedFile
from maps.services import base_map_job, print_files, print_overview, printed_map, public_site
from maps.services.editions import EditionError
from maps.views.access import get_finished_edition_or_404
from maps.views.context import layer_context
from maps.views.public import with_published_edition

_MAX_ID_DIGITS = 18  # within the database's integers
_FILE_STEMS = {PrintedFile.Kind.SHEET: "liquefaction-map", PrintedFile.Kind.ATLAS: "liquefaction-atlas"}

may_view = permission_required("maps.view_edition", raise_exception=True)
may_change = permission_required("maps.change_cityprofile", raise_exception=True)


def _pdf_response(content: bytes, kind: PrintedFile.Kind, edition: Edition) -> HttpResponse:
    response = file_response(content, f"{_FILE_STEMS[kind]}-{edition.pk}.pdf")
    # A PDF is compressed already, and this keeps the middleware from spending seconds on an atlas.
    response["Content-Encoding"] = "identity"
    return response


@with_published_edition
def sheet_pdf(request: HttpRequest, edition: Edition) -> HttpResponse:
    """Serve the sheet, of the whole city or of the `district` in the query."""
    refusal = throttling.refuse_if_throttled(request)
    if refusal:
        return refusal
    district = _requested_district(request, edition)
    layer = layer_context(request, edition)["layer"]
    if district:
        content = printed_map.get_district_pdf(layer, district, page_language())
    else:
        content = printed_map.get_pdf(layer, PrintedFile.Kind.SHEET, page_language())
    return _pdf_response(content, PrintedFile.Kind.SHEET, edition)


def _requested_district(request: HttpRequest, edition: Edition) -> CityFeature | None:
    district_id = request.GET.get("district")
    if not district_id:
        return None
    if not (district_id.isascii() and district_id.isdecimal()):
        raise Http404
    return get_object_or_404(edition.features(LayerKind.DISTRICTS), pk=district_id[:_MAX_ID_DIGITS])


@with_published_edition
def atlas_pdf(request: HttpRequest, edition: Edition) -> HttpResponse:
    """Serve the atlas, once a worker has written it. Only the static export may have it drawn on the spot."""
    context = layer_context(request, edition)
    if context["static_site"]:
        content = printed_map.get_pdf(context["layer"], PrintedFile.Kind.ATLAS, page_language())
        return _pdf_response(content, PrintedFile.Kind.ATLAS, edition)

    refusal = throttling.refuse_if_throttled(request)
    if refusal:
        return refusal
    atlas = print_files.find_public_atlas(context["layer"], page_language())
    if atlas is None:
        raise Http404
    return _pdf_response(bytes(atlas.content or b""), PrintedFile.Kind.ATLAS, edition)


@may_view
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the state of an edition's prints. An admin also saves the texts that only the prints show."""
    edition = get_finished_edition_or_404(pk)
    data = request.POST if request.method == "POST" else None
    if data is not None and not request.user.has_perm("maps.change_cityprofile"):
        raise PermissionDenied
    form = PrintTextsForm(data, instance=CityProfile.load())
    if form.is_valid():
        public_site.save_profile(form.instance, form.initial, form.cleaned_data, signed_in_user(request))
        messages.success(request, gettext("Saved."))
        return redirect("edition_prints", pk)

    context = layer_context(request, edition)
    context |= vars(print_overview.get_overview(context["layer"]))
    return render(request, "maps/prints.html", context | {"form": form})


@require_safe
@never_cache
@may_view
def download(request: HttpRequest, pk: int) -> HttpResponse:
    """Serve a written file of any edition, a draft's among them, to staff."""
    file = get_object_or_404(PrintedFile, pk=pk, size__gt=0)
    return _pdf_response(bytes(file.content or b""), PrintedFile.Kind(file.kind), file.layer.edition)


@require_POST
@may_change
def make(request: HttpRequest, pk: int) -> HttpResponse:
    """Start the job that writes an edition's files."""
    print_files.start(get_finished_edition_or_404(pk), signed_in_user(request))
    return redirect("edition_prints", pk)


@require_POST
@may_change
def change_base_map(request: HttpRequest, pk: int) -> HttpResponse:
    """Start the job that fetches the base map for an edition. With `remove`, delete the base map instead."""
    edition = get_finished_edition_or_404(pk)
    try:
        if "remove" in request.POST:
            base_map_job.remove(signed_in_user(request))
        else:
            base_map_job.start(edition, signed_in_user(request))
    except EditionError as error:
        messages.error(request, str(error))
    return redirect("edition_prints", pk)
