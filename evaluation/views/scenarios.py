"""The pages of the city's own scenarios."""

from typing import cast

import numpy as np
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.models import Borehole
from ekijoka.problems import Refusal
from evaluation.forms.scenarios import ScenarioForm
from evaluation.models import SavedScenario, StoredMesh
from evaluation.services import scenarios


@permission_required("evaluation.view_savedscenario", raise_exception=True)
def scenario_list(request: HttpRequest) -> HttpResponse:
    saved = list(SavedScenario.objects.all())
    meshed = any(each.scenario.pga_mesh for each in saved)
    positions = [at.coords for at in Borehole.objects.in_use().values_list("position", flat=True)] if meshed else []
    lon, lat = np.reshape(positions, (-1, 2)).T
    names = dict(StoredMesh.objects.values_list("digest", "file_name"))
    rows = []
    for each in saved:
        about = None
        if mesh := scenarios.mesh_of(each.scenario):
            about = {
                "name": names[each.scenario.pga_mesh or ""],
                "count": mesh.keys.size,
                "range": f"{mesh.pga_gal.min():.0f}–{mesh.pga_gal.max():.0f}",
                "outside": int(np.isnan(mesh.at(lat, lon)).sum()),
            }
        rows.append((each, about))
    return render(request, "evaluation/scenarios.html", {"rows": rows})


@permission_required("evaluation.change_savedscenario", raise_exception=True)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    saved = get_object_or_404(SavedScenario, pk=pk) if pk is not None else None
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    form = ScenarioForm(data, files, saved.scenario if saved else None)
    if form.is_valid():
        try:
            with transaction.atomic():
                if form.mesh:
                    scenarios.store_mesh(*form.mesh)
                scenarios.save(form.scenario, cast(User, request.user), saved)
        except Refusal as refusal:
            form.add_error("name_ja", refusal.message.of(get_language()))
        else:
            messages.success(request, gettext("The scenario has been saved. Add it to the next edition to publish it."))
            if form.blank_meshes:
                told = gettext("Meshes with no acceleration, or with 0 or less, were left out: %(number)s")
                messages.warning(request, told % {"number": f"{form.blank_meshes:,}"})
            return redirect("scenarios")
    return render(request, "evaluation/scenario.html", {"form": form, "saved": saved})


@require_POST
@permission_required("evaluation.delete_savedscenario", raise_exception=True)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    scenarios.delete(get_object_or_404(SavedScenario, pk=pk), cast(User, request.user))
    messages.success(request, gettext("The scenario has been deleted. Editions that use it keep their copy."))
    return redirect("scenarios")
