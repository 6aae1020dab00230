"""What an admin writes for residents, and the exported copy of the public site."""

from django.db import models

from ekijoka.text import Text
from jobs.models import Job


class CityProfile(models.Model):
    """The city's name, contact and data credits, as residents see them. There is at most one row."""

    name_ja = models.CharField(max_length=30, blank=True)
    name_en = models.CharField(max_length=40, blank=True)
    contact_ja = models.CharField(max_length=200, blank=True)
    contact_en = models.CharField(max_length=200, blank=True)
    credits = models.CharField(max_length=400, blank=True)
    # Only the prints show these two.
    map_approval = models.CharField(max_length=200, blank=True, default="")  # GSI's sentence under the Survey Act
    web_address = models.URLField(max_length=150, blank=True, default="")  # of the public map

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_city_profile")]

    def __str__(self) -> str:
        return self.name_ja

    @classmethod
    def load(cls) -> "CityProfile":
        """Return the profile, or a blank and unsaved one if the city has not filled it in."""
        return cls.objects.first() or cls(pk=1)

    @property
    def name(self) -> Text:
        """The city's name. The Japanese stands in for a blank English one."""
        return Text(self.name_ja, self.name_en or self.name_ja)

    @property
    def contact(self) -> Text:
        """Whom residents can ask. The Japanese stands in for a blank English text."""
        return Text(self.contact_ja, self.contact_en or self.contact_ja)


class LessonText(models.Model):
    """The city's own wording of one lesson in one language, which replaces the standard text."""

    slug = models.SlugField()
    language = models.CharField(max_length=2)
    title = models.CharField(max_length=60)
    body = models.TextField(max_length=8000)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["slug", "language"], name="one_text_a_lesson")]

    def __str__(self) -> str:
        return self.title


class StaticSite(models.Model):
    """The published site, exported as a zip of plain files. Only the latest export is kept."""

    job = models.OneToOneField(Job, models.CASCADE)
    edition_number = models.PositiveIntegerField(null=True)
    content = models.BinaryField(null=True)  # null until the job has written it

    def __str__(self) -> str:
        return f"static site of edition {self.edition_number}"
