"""The admin's pages for what residents read: the city's profile, the lessons, and the static export."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.http import file_response, signed_in_user
from evaluation.language import page_language
from maps import lessons
from maps.forms.public_site import CityProfileForm, LessonForm
from maps.models import CityProfile, Site
from maps.services import editions, public_site
from maps.static_site import job

may_change = permission_required("maps.change_cityprofile", raise_exception=True)


@may_change
def overview(request: HttpRequest) -> HttpResponse:
    """Show and save the city's profile, beside the list of lessons and the state of the export."""
    data = request.POST if request.method == "POST" else None
    form = CityProfileForm(data, instance=CityProfile.load())
    if form.is_valid():
        public_site.save_profile(form.instance, form.initial, form.cleaned_data, signed_in_user(request))
        messages.success(request, gettext("Saved."))
        return redirect("site_settings")
    context = {
        "form": form,
        "lessons": lessons.current_lessons(page_language()).values(),
        "export": public_site.get_latest_export(),
        "published": Site.load().edition_id,
    }
    return render(request, "maps/public_site.html", context)


@may_change
def edit_lesson(request: HttpRequest, slug: str) -> HttpResponse:
    """Show and save one lesson in every language. With `reset`, put the standard text back."""
    if slug not in lessons.standard_lessons("ja"):
        raise Http404
    user = signed_in_user(request)
    current = public_site.get_lesson_by_language(slug)
    data = request.POST if request.method == "POST" else None
    forms = {language: LessonForm(lesson, data) for language, lesson in current.items()}

    if "reset" in request.POST:
        public_site.reset_lesson(slug, current, user)
    elif all(form.is_valid() for form in forms.values()):
        edited = {language: form.edited_lesson() for language, form in forms.items()}
        public_site.save_lesson(slug, current, edited, user)
    else:
        named_forms = [(name, forms[language]) for language, name in settings.LANGUAGES]
        return render(request, "maps/lesson_form.html", {"lesson": current[page_language()], "forms": named_forms})
    messages.success(request, gettext("Saved."))
    return redirect("site_lesson", slug)


@require_POST
@may_change
def export(request: HttpRequest) -> HttpResponse:
    """Start the job that exports the published edition as a static site."""
    if editions.published_layer():
        job.start(signed_in_user(request))
    else:
        messages.error(request, gettext("No map is published yet."))
    return redirect("site_settings")


@may_change
def download(request: HttpRequest) -> HttpResponse:
    """Serve the zip of the latest finished export."""
    site = public_site.get_latest_finished_export()
    if site is None:
        raise Http404
    return file_response(bytes(site.content or b""), f"liquefaction-site-{site.edition_number}.zip")
