from typing import Any

from django.contrib.gis.db import models
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from jobs.models import Job

from .logs.model import Log
from .logs.positions import JGD2011
from .logs.problems import Severity
from .logs.text import Text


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


class Borehole(models.Model):
    """One boring in the ground, however many files tell of it."""

    name = models.TextField()
    survey = models.TextField(default="")
    position = models.PointField(srid=JGD2011)
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")  # the log that is judged
    record = models.ForeignKey("Record", models.SET_NULL, null=True, related_name="+")  # the richest
    is_demo = models.BooleanField(default=False)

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
