"""The pages of soil names and soil defaults."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext, gettext_lazy
from django.views.decorators.http import require_POST
from msgspec.structs import asdict

from boreholes.logs.model import VALUE_RANGES
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, Defaults, SoilClass
from boreholes.models import SoilName
from boreholes.services import review, soils
from evaluation.services import results
from jobs.models import Job

_MAY_BE_UNKNOWN = ("d50", "d10", "clay")


def _class_choices() -> list[tuple[str, str]]:
    return [("", "–"), *((each.value, each.label.of(get_language())) for each in SoilClass)]


class NameForm(forms.Form):
    name = forms.CharField(max_length=500, label=gettext_lazy("Soil name"))
    soil_class = forms.TypedChoiceField(
        choices=_class_choices, coerce=SoilClass, empty_value=None, required=False, label=gettext_lazy("Judged as")
    )


class DefaultsForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, label in soils.DEFAULT_LABELS.items():
            lowest, highest, _ = VALUE_RANGES[name.removesuffix("_above")]
            self.fields[name] = forms.FloatField(
                min_value=lowest,
                max_value=highest,
                required=name not in _MAY_BE_UNKNOWN,
                label=label.of(get_language()),
            )


@permission_required("boreholes.view_soildefault", raise_exception=True)
def overview(request: HttpRequest) -> HttpResponse:
    book = soils.current_book()
    medians = soils.lab_medians(book)
    context = {
        "job": Job.objects.filter(kind=results.JOB_KIND).first(),
        "unknown": review.unknown_names(book),
        "mapped": SoilName.objects.all(),
        "classes": list(SoilClass),
        "form": NameForm(),
        "labels": soils.DEFAULT_LABELS.values(),
        "rows": [(each, _cells(each, book.defaults[each], medians.get(each, {}))) for each in SoilClass],
    }
    return render(request, "evaluation/soils.html", context)


def _cells(soil_class: SoilClass, defaults: Defaults, medians: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "value": getattr(defaults, name),
            "standard": getattr(STANDARD_DEFAULTS[soil_class], name),
            # A specimen's density is that of the ground as it lies, mostly below the water.
            "median": medians.get(name),
        }
        for name in soils.DEFAULT_LABELS
    ]


@permission_required("boreholes.view_soildefault", raise_exception=True)
def book_file(request: HttpRequest) -> HttpResponse:
    return JsonResponse(
        soils.current_book().to_json(),
        json_dumps_params={"ensure_ascii": False, "indent": 2},
        headers={"Content-Disposition": 'attachment; filename="soil-book.json"'},
    )


@require_POST
@permission_required(["boreholes.add_soilname", "boreholes.delete_soilname"], raise_exception=True)
def map_name(request: HttpRequest) -> HttpResponse:
    form = NameForm(request.POST)
    if form.is_valid() and (form.cleaned_data["soil_class"] or "forget" in request.POST):
        soils.map_name(form.cleaned_data["name"], form.cleaned_data["soil_class"], cast(User, request.user))
        return _judge_again(request)
    messages.error(request, gettext("Give a soil name, and choose its class."))
    return redirect("soils")


@permission_required("boreholes.change_soildefault", raise_exception=True)
def edit_defaults(request: HttpRequest, name: str) -> HttpResponse:
    if name not in list(SoilClass):
        raise Http404
    soil_class, book = SoilClass(name), soils.current_book()
    medians = soils.lab_medians(book).get(soil_class, {})
    data = request.POST.copy()
    if (adopted := data.get("adopt")) in medians:
        data[str(adopted)] = str(medians[str(adopted)].value)
    if "standard" in data:
        data.update(
            {name: "" if value is None else str(value) for name, value in asdict(STANDARD_DEFAULTS[soil_class]).items()}
        )
    form = DefaultsForm(data or None, initial=asdict(book.defaults[soil_class]))
    if form.is_valid():
        soils.set_defaults(soil_class, Defaults(**form.cleaned_data), cast(User, request.user))
        response = _judge_again(request)
        return redirect("soil_defaults", name) if adopted else response
    rows = zip(form, _cells(soil_class, book.defaults[soil_class], medians), strict=True)
    return render(request, "evaluation/soil_defaults.html", {"soil_class": soil_class, "rows": rows})


def _judge_again(request: HttpRequest) -> HttpResponse:
    results.start_judging_again(cast(User, request.user))
    messages.success(request, gettext("Saved. The boreholes are judged again; residents see it with the next edition."))
    return redirect("soils")
