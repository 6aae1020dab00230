"""The pages of the soil book: the city's own soil names, and the defaults of each soil class."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.http import signed_in_user
from boreholes.logs.soil_classes import SoilClass
from boreholes.services import review
from boreholes.services.soils import DEFAULT_LABELS, current_book
from evaluation.forms.soils import SoilDefaultsForm, SoilNameForm, SoilTableForm
from evaluation.services import results, soil_book

may_view_soil_book = permission_required("boreholes.view_soildefault", raise_exception=True)


@may_view_soil_book
def soil_book_detail(request: HttpRequest) -> HttpResponse:
    """Show the unknown and the mapped soil names, and the defaults of every class. An admin chooses their table."""
    if request.method == "POST":
        return _choose_table(request)
    book = current_book()
    defaults_by_class = soil_book.list_defaults(book)
    context = {
        "job": results.latest_job(),
        "unknown": review.unknown_names(book),
        "mapped": soil_book.list_mapped_names(),
        "classes": list(SoilClass),
        "form": SoilNameForm(),
        "book": book,
        "table_form": SoilTableForm(initial={"table": book.table}),
        "labels": DEFAULT_LABELS.values(),
        "rows": [(soil_class, defaults.compare()) for soil_class, defaults in defaults_by_class.items()],
    }
    return render(request, "evaluation/soils.html", context)


def _choose_table(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("boreholes.change_soildefault"):
        raise PermissionDenied
    form = SoilTableForm(request.POST)
    if form.is_valid():
        soil_book.choose_table(form.cleaned_data["table"], signed_in_user(request))
        _report_saved(request)
    else:
        messages.error(request, gettext("Choose one of the tables of defaults."))
    return redirect("soils")


@may_view_soil_book
def download_soil_book(request: HttpRequest) -> HttpResponse:
    """Send the soil book as the JSON file that `ekijoka judge --soil-book` takes."""
    return JsonResponse(
        current_book().to_json(),
        json_dumps_params={"ensure_ascii": False, "indent": 2},
        headers={"Content-Disposition": 'attachment; filename="soil-book.json"'},
    )


@require_POST
@permission_required(["boreholes.add_soilname", "boreholes.delete_soilname"], raise_exception=True)
def map_soil_name(request: HttpRequest) -> HttpResponse:
    """Map a soil name to a class, or with the button `forget` remove its mapping."""
    form = SoilNameForm(request.POST)
    if form.is_valid() and (form.cleaned_data["soil_class"] or "forget" in request.POST):
        soil_book.map_name(form.cleaned_data["name"], form.cleaned_data["soil_class"], signed_in_user(request))
        _report_saved(request)
    else:
        messages.error(request, gettext("Give a soil name, and choose its class."))
    return redirect("soils")


@permission_required("boreholes.change_soildefault", raise_exception=True)
def edit_soil_defaults(request: HttpRequest, name: str) -> HttpResponse:
    """Show and save the defaults of the soil class with this name."""
    if name not in list(SoilClass):
        raise Http404
    soil_class = SoilClass(name)
    book = current_book()
    current = soil_book.list_defaults(book)[soil_class]
    form = SoilDefaultsForm(request.POST, current)
    if form.is_valid():
        soil_book.set_defaults(soil_class, form.to_defaults(), signed_in_user(request))
        _report_saved(request)
        if request.POST.get("adopt"):  # stay on the page, since there may be more medians to adopt
            return redirect("soil_defaults", name)
        return redirect("soils")
    rows = zip(form, current.compare(), strict=True)
    context = {"soil_class": soil_class, "form": form, "rows": rows, "table": book.table}
    return render(request, "evaluation/soil_defaults.html", context)


def _report_saved(request: HttpRequest) -> None:
    messages.success(request, gettext("Saved. The boreholes are judged again; residents see it with the next edition."))
