"""What an admin does to the public site: changing the city's profile and the lessons, and exporting it."""

from collections.abc import Mapping
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from boreholes.logs.differences import Difference
from boreholes.services import change_log
from ekijoka.text import Text, untranslated
from maps import lessons, static_site
from maps.models import CityProfile, Edition, LessonText, StaticSite
from maps.services import print_files
from maps.services.editions import EditionError

_TEXT_CHANGED = Text("公開サイトの文面の変更", "Public text changed")


def save_profile(profile: CityProfile, old: Mapping[str, str], new: Mapping[str, str], user: User) -> None:
    """Save the edited profile, and log how its old and new values, given by field name, differ."""
    profile.save()
    differences = [Difference(untranslated(field), untranslated(old[field]), untranslated(new[field])) for field in new]
    change_log.record(user, _TEXT_CHANGED, profile.name_ja, differences)
    print_files.renew_published(user)


def get_lesson_by_language(slug: str) -> dict[str, lessons.Lesson]:
    """Return a lesson in each language, as residents now read it."""
    return {language: lessons.current_lessons(language)[slug] for language, _name in settings.LANGUAGES}


@transaction.atomic
def save_lesson(slug: str, old: Mapping[str, lessons.Lesson], new: Mapping[str, lessons.Lesson], user: User) -> None:
    """Replace a lesson's old texts with the new ones, both given by language, and log the change."""
    LessonText.objects.filter(slug=slug).delete()
    for language, lesson in new.items():
        # A text that equals the standard one is not stored, so that it goes on following later releases.
        if lesson != lessons.standard_lessons(language)[slug]:
            LessonText.objects.create(slug=slug, language=language, title=lesson.title, body=lesson.body)
        difference = Difference(untranslated(language), _whole_text(old[language]), _whole_text(lesson))
        change_log.record(user, _TEXT_CHANGED, lesson.title, [difference])
    print_files.renew_published(user)


def reset_lesson(slug: str, old: Mapping[str, lessons.Lesson], user: User) -> None:
    """Put a lesson back to the standard text in every language, and log the change."""
    standard = {language: lessons.standard_lessons(language)[slug] for language in old}
    save_lesson(slug, old, standard, user)


def _whole_text(lesson: lessons.Lesson) -> Text:
    return untranslated(f"{lesson.title}: {lesson.body}")


def get_latest_export() -> StaticSite | None:
    """Return the latest export, finished or not, without loading its zip."""
    return StaticSite.objects.defer("content").order_by("pk").last()


def get_latest_finished_export() -> StaticSite | None:
    """Return the latest export that has its zip."""
    return StaticSite.objects.exclude(content=None).order_by("pk").last()


def export_to_folder(edition: Edition, folder: Path) -> None:
    """Write the published edition's static site into a new or empty folder, or raise EditionError or OSError."""
    # Files left from an earlier edition could show a borehole that has since been hidden.
    if folder.exists() and any(folder.iterdir()):
        raise EditionError(f"{folder} is not empty.")
    for name, content in static_site.generate_site_files(edition):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
