"""The forms with which an admin edits what residents read."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from maps.lessons import Lesson
from maps.models import CityProfile


class CityProfileForm(forms.ModelForm[CityProfile]):
    """The city's name, contact and data credits."""

    class Meta:
        model = CityProfile
        fields = ["name_ja", "name_en", "contact_ja", "contact_en", "credits"]
        labels = {
            "name_ja": _("Name of the city"),
            "name_en": _("Name of the city, in English"),
            "contact_ja": _("Contact"),
            "contact_en": _("Contact, in English"),
            "credits": _("Sources"),
        }
        help_texts = {
            "name_ja": _("As in an address. The search then turns away addresses in other cities."),
            "credits": _("Of the borings, landforms, boundary and town points, as their terms ask."),
        }


class PrintTextsForm(forms.ModelForm[CityProfile]):
    """The texts that only the prints show."""

    web_address = forms.URLField(
        required=False,
        max_length=150,
        assume_scheme="https",
        label=_("Address of the map on the web"),
        help_text=_("It is printed with a QR code."),
    )

    class Meta:
        model = CityProfile
        fields = ["map_approval", "web_address"]
        widgets = {"map_approval": forms.Textarea({"rows": 3})}
        labels = {"map_approval": _("GSI's sentence of approval")}
        help_texts = {
            "map_approval": _(
                "Printing GSI's map may need its approval under the Survey Act. Ask GSI, and enter the sentence that "
                "it gives you. It is printed at the foot of every page."
            ),
        }


class LessonForm(forms.Form):
    """The text of one lesson in one language. A page has one for each language, with the language as its prefix."""

    title = forms.CharField(max_length=60, label=_("Heading"))
    body = forms.CharField(max_length=8000, widget=forms.Textarea({"rows": 20}), label=_("Text"))

    def __init__(self, lesson: Lesson, data: Any = None) -> None:
        super().__init__(data, prefix=lesson.language, initial={"title": lesson.title, "body": lesson.body})
        self.lesson = lesson

    def clean_body(self) -> str:
        """Undo the browser's line endings, so that an untouched text still equals the standard one."""
        return str(self.cleaned_data["body"]).replace("\r\n", "\n")

    def edited_lesson(self) -> Lesson:
        """Return the lesson with the title and the body of this valid form."""
        return self.lesson._replace(title=self.cleaned_data["title"], body=self.cleaned_data["body"])
