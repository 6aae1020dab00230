"""The pages of the city's own scenarios."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from boreholes.http import signed_in_user
from ekijoka.problems import InputError
from evaluation.forms.scenarios import ScenarioForm
from evaluation.models import SavedScenario
from evaluation.services import milder, scenarios
from evaluation.views.helpers import posted_data


@permission_required("evaluation.view_savedscenario", raise_exception=True)
def scenario_list(request: HttpRequest) -> HttpResponse:
    """List the city's own scenarios, each with a warning if it is milder than the standard earthquake."""
    rows = [(saved, mesh, milder.foresee(saved.scenario)) for saved, mesh in scenarios.list_with_mesh_summaries()]
    return render(request, "evaluation/scenarios.html", {"rows": rows})


@permission_required("evaluation.change_savedscenario", raise_exception=True)
def edit_scenario(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Show and save the form of a scenario, which is a new one if there is no `pk`."""
    saved = None
    if pk is not None:
        saved = get_object_or_404(SavedScenario, pk=pk)
    form = ScenarioForm(posted_data(request), request.FILES or None, before=saved.scenario if saved else None)
    if form.is_valid():
        try:
            scenarios.save_with_mesh(form.scenario, form.mesh_upload, signed_in_user(request), replacing=saved)
        except InputError as refusal:
            form.add_error("name_ja", refusal.message.in_language(get_language()))
        else:
            messages.success(request, gettext("The scenario has been saved. Add it to the next edition to publish it."))
            if form.mesh_upload and form.mesh_upload.left_out:
                warning = gettext("Meshes with no acceleration, or with 0 or less, were left out: %(number)s")
                messages.warning(request, warning % {"number": f"{form.mesh_upload.left_out:,}"})
            return redirect("scenarios")
    mildness = milder.foresee(saved.scenario) if saved else None
    return render(request, "evaluation/scenario.html", {"form": form, "saved": saved, "mildness": mildness})


@require_POST
@permission_required("evaluation.delete_savedscenario", raise_exception=True)
def delete_scenario(request: HttpRequest, pk: int) -> HttpResponse:
    """Delete one of the city's own scenarios."""
    saved = get_object_or_404(SavedScenario, pk=pk)
    scenarios.delete(saved, signed_in_user(request))
    messages.success(request, gettext("The scenario has been deleted. Editions that use it keep their copy."))
    return redirect("scenarios")
