"""The admin's pages for what residents read: the city's name, the learning texts, and the static export."""

from typing import cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from boreholes.logs.differences import Difference
from boreholes.services import change_log
from ekijoka.text import Text, verbatim
from evaluation.language import page_language
from maps import lessons
from maps.forms.editions import CityProfileForm, LessonForm
from maps.models import CityProfile, LessonText, Site, StaticSite
from maps.services import editions
from maps.static_site import job

may_change = permission_required("maps.change_cityprofile", raise_exception=True)
_CHANGED = Text("公開サイトの文面の変更", "Public text changed")


@may_change
def overview(request: HttpRequest) -> HttpResponse:
    form = CityProfileForm(request.POST if request.method == "POST" else None, instance=CityProfile.load())
    if form.is_valid():
        form.save()
        changed = [
            Difference(*map(verbatim, (name, form.initial[name], value))) for name, value in form.cleaned_data.items()
        ]
        change_log.record(cast(User, request.user), _CHANGED, form.instance.name_ja, changed)
        messages.success(request, gettext("Saved."))
        return redirect("site_settings")
    context = {
        "form": form,
        "lessons": lessons.current(page_language()).values(),
        "export": StaticSite.objects.defer("content").order_by("pk").last(),
        "published": Site.load().edition_id,
    }
    return render(request, "maps/public_site.html", context)


@may_change
@transaction.atomic
def edit_lesson(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in lessons.standard("ja"):
        raise Http404
    posted, resets = request.POST if request.method == "POST" else None, "reset" in request.POST
    now = {language: lessons.current(language)[slug] for language, _ in settings.LANGUAGES}
    forms = {language: LessonForm(posted, prefix=language, initial=now[language]._asdict()) for language in now}
    if not (resets or all(form.is_valid() for form in forms.values())):
        named = [(name, forms[language]) for language, name in settings.LANGUAGES]
        return render(request, "maps/lesson_form.html", {"lesson": now[page_language()], "forms": named})
    LessonText.objects.filter(slug=slug).delete()
    for language, before in now.items():
        standard = lessons.standard(language)[slug]
        after = standard if resets else standard._replace(**forms[language].cleaned_data)
        if after != standard:  # an untouched text goes on following ours
            LessonText.objects.create(**after._asdict())
        changed = [
            Difference(verbatim(language), *(verbatim(f"{each.title}: {each.body}") for each in (before, after)))
        ]
        change_log.record(cast(User, request.user), _CHANGED, after.title, changed)
    messages.success(request, gettext("Saved."))
    return redirect("site_lesson", slug)


@require_POST
@may_change
def export(request: HttpRequest) -> HttpResponse:
    if editions.published_layer():
        job.start(cast(User, request.user))
    else:
        messages.error(request, gettext("No map is published yet."))
    return redirect("site_settings")


@may_change
def download(request: HttpRequest) -> HttpResponse:
    site = get_object_or_404(StaticSite.objects.exclude(content=None).order_by("-pk")[:1])
    headers = {"Content-Disposition": f'attachment; filename="liquefaction-site-{site.edition_number}.zip"'}
    return HttpResponse(bytes(site.content or b""), content_type="application/zip", headers=headers)
