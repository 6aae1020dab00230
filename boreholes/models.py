from typing import Any

from django.conf import settings
from django.contrib.gis.db import models
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from boreholes.logs.checks import Concern
from boreholes.logs.model import Log
from boreholes.logs.soil_classes import SoilClass
from ekijoka.positions import JGD2011
from ekijoka.problems import Severity
from ekijoka.text import Text
from jobs.models import Job

# For `values_list` on a model with a position: a GEOS point for each row is slow to make.
LAT_LON = [models.Func("position", function=name, output_field=models.FloatField()) for name in ("ST_Y", "ST_X")]


def text_to_json(text: Text) -> dict[str, str]:
    return {"ja": text.ja, "en": text.en}


class LogVersion(models.Model):
    """A log by its digest. It never changes, so results and editions can point at what they used."""

    digest = models.CharField(max_length=64, primary_key=True)
    content: "models.JSONField[dict[str, Any], dict[str, Any]]" = models.JSONField()

    def __str__(self) -> str:
        return self.digest

    @classmethod
    def of(cls, log: Log) -> "LogVersion":
        version = cls(digest=log.digest(), content=log.to_json())
        version.log = log
        return version

    @cached_property
    def log(self) -> Log:
        return Log.from_json(self.content)


class Upload(models.Model):
    job = models.OneToOneField(Job, models.PROTECT)
    title = models.TextField()
    manifest = models.JSONField(default=list)  # path and size of each file, in the order of the chunks
    is_demo = models.BooleanField(default=False)
    passed_over = models.PositiveIntegerField(default=0)  # photos, PDFs and the like
    restricted = models.BooleanField(default=False)  # its boreholes start out hidden from residents
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title


class Chunk(models.Model):
    """A piece of an upload as it arrived, kept until a worker has unpacked it."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="chunks")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"chunk {self.pk}"


class Original(models.Model):
    """A file's bytes, stored once however often it is uploaded."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class SourceFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    path = models.TextField()
    kind = models.CharField(max_length=20)
    named = models.BooleanField()
    original = models.ForeignKey(Original, models.PROTECT)

    def __str__(self) -> str:
        return self.path


class BoreholeManager(models.Manager["Borehole"]):
    """Chooses the boreholes that maps and studies rest on."""

    def demo_in_use(self) -> bool:
        """Return whether the demo's boreholes are the ones in use, which holds until the city has one of its own."""
        return not self.filter(is_demo=False).exists()

    def in_use(self, is_demo: bool | None = None) -> models.QuerySet["Borehole"]:
        """Return the boreholes that the next edition would use: all that staff have not excluded.

        The demo's boreholes and the city's own are never mixed. `is_demo` chooses between them, and by default
        `demo_in_use` does.
        """
        if is_demo is None:
            is_demo = self.demo_in_use()
        return self.filter(is_demo=is_demo, excluded_reason="")


class Borehole(models.Model):
    """One boring in the ground, however many files tell of it."""

    name = models.TextField()
    survey = models.TextField(default="")
    position = models.PointField(srid=JGD2011)
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")  # the log that is judged
    record = models.ForeignKey("Record", models.SET_NULL, null=True, related_name="+")  # the richest
    edits = models.JSONField(default=dict)  # laid over that record's log, they give `version`
    excluded_reason = models.TextField(default="", blank=True)  # with one, it is left out of editions
    public_choice = models.BooleanField(null=True)  # by staff; None: as its files and uploads say
    is_public = models.BooleanField(default=True)
    is_demo = models.BooleanField(default=False)

    objects = BoreholeManager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name or f"#{self.pk}"

    @property
    def log(self) -> Log:
        return self.version.log


class Record(models.Model):
    """A boring as one file has it."""

    class Outcome(models.TextChoices):
        CREATED = "created", _("Created")
        IMPROVED = "improved", _("Updated with a richer record")
        REPEATED = "repeated", _("Repeated")

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="records")
    file = models.ForeignKey(SourceFile, models.CASCADE, related_name="records")
    place = models.JSONField()
    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="records")
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=32, db_index=True)
    outcome = models.CharField(max_length=10, choices=Outcome)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"record {self.pk}"


class UploadProblem(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="problems")
    source = models.TextField()
    place = models.JSONField()  # in both languages, as is the message
    severity = models.CharField(max_length=10, choices=[(each.value, each.value) for each in Severity])
    message = models.JSONField()

    class Meta:
        ordering = ["source", "id"]

    def __str__(self) -> str:
        return f"{self.source}: {self.message['en']}"


class Doubt(models.Model):
    """An entry of the review queue. It goes when its cause does."""

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="doubts")
    concern = models.CharField(max_length=20)
    messages = models.JSONField()
    soil_names = models.JSONField(default=list)  # the unknown ones
    accepted = models.BooleanField(default=False)  # someone has looked, and left it as it is

    class Meta:
        constraints = [models.UniqueConstraint(fields=["concern", "borehole"], name="one_doubt_each")]
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.concern} of {self.borehole_id}"

    @property
    def kind(self) -> Concern:
        return Concern(self.concern)


class SoilName(models.Model):
    """A name that staff have given a class."""

    name = models.TextField(unique=True)  # normalised
    soil_class = models.CharField(max_length=20)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def kind(self) -> SoilClass:
        return SoilClass(self.soil_class)


class SoilDefault(models.Model):
    """The city's own defaults for a class, in place of the standard ones."""

    soil_class = models.CharField(max_length=20, primary_key=True)
    values = models.JSONField()

    def __str__(self) -> str:
        return self.soil_class


class Change(models.Model):
    """Who changed what, and when. Never edited, and it outlasts its borehole."""

    at = models.DateTimeField(auto_now_add=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    borehole = models.ForeignKey(Borehole, models.SET_NULL, null=True, related_name="changes")
    subject = models.TextField()
    action = models.JSONField()  # in both languages
    differences = models.JSONField()  # each with a label, a before and an after, in both languages

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action['en']}: {self.subject}"
