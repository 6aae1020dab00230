"""Uploads and their files, boreholes and their logs, the review queue, the city's soil book, and the change log.

An Upload has SourceFiles, and each boring in one of them becomes a Record. All the records of one boring belong to one
Borehole, which is judged by the richest of them. Records and boreholes point at their logs as LogVersions.
"""

from typing import Any

from django.conf import settings
from django.contrib.gis.db import models
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from boreholes.logs.findings import Concern
from boreholes.logs.model import Log
from boreholes.logs.soil_classes import SoilClass
from ekijoka.positions import JGD2011
from ekijoka.problems import Severity
from ekijoka.text import Text
from jobs.models import Job

# The latitude and longitude of any model's `position`, for `values_list`. Making a GEOS point for each row is slow.
LAT_LON = [
    models.Func("position", function="ST_Y", output_field=models.FloatField()),
    models.Func("position", function="ST_X", output_field=models.FloatField()),
]


def text_to_json(text: Text) -> dict[str, str]:
    """Return a Text in the form in which JSON fields store it."""
    return {"ja": text.ja, "en": text.en}


class LogVersion(models.Model):
    """A log, stored once under its digest. It never changes, so results and editions can point at the one they used."""

    digest = models.CharField(max_length=64, primary_key=True)
    content: "models.JSONField[dict[str, Any], dict[str, Any]]" = models.JSONField()

    def __str__(self) -> str:
        return self.digest

    @classmethod
    def from_log(cls, log: Log) -> "LogVersion":
        """Return an unsaved version that holds the log."""
        version = cls(digest=log.digest(), content=log.to_json())
        version.log = log  # this fills the cache, so that the log is not parsed again
        return version

    @cached_property
    def log(self) -> Log:
        """Return the stored log, which is parsed on first use."""
        return Log.from_json(self.content)


class Upload(models.Model):
    """The files that a user sent in at one time, and the job that imports them."""

    job = models.OneToOneField(Job, models.PROTECT)
    title = models.TextField()
    manifest = models.JSONField(default=list)  # [path, size] of each file, in the order in which the chunks hold them
    is_demo = models.BooleanField(default=False)
    passed_over = models.PositiveIntegerField(default=0)  # the number of photos, PDFs and the like that were not read
    restricted = models.BooleanField(default=False)  # its boreholes start out hidden from residents
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title


class Chunk(models.Model):
    """A piece of an upload's bytes as they arrived. It is kept until a worker has unpacked the upload."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="chunks")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"chunk {self.pk}"


class Original(models.Model):
    """The bytes of a file, which are stored once however often it is uploaded."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class SourceFile(models.Model):
    """One file of an upload that may hold boring data, after any zips have been unpacked."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    path = models.TextField()  # with the folders and zips that held it
    kind = models.CharField(max_length=20)  # its file type; see boreholes.readers.file_types
    named = models.BooleanField()  # the user chose this very file, and not a folder or zip that held it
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
    """One boring in the ground, however many files describe it. Its name, survey and position are those of its log."""

    name = models.TextField()
    survey = models.TextField(default="")
    position = models.PointField(srid=JGD2011)
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")  # the log that is judged
    record = models.ForeignKey("Record", models.SET_NULL, null=True, related_name="+")  # its richest record
    edits = models.JSONField(default=dict)  # corrections by staff; laid over the record's log, they give `version`
    excluded_reason = models.TextField(default="", blank=True)  # if there is one, it is left out of editions
    public_choice = models.BooleanField(null=True)  # made by staff; with None, its files and uploads decide
    is_public = models.BooleanField(default=True)  # whether residents see it; set by `deduplicate.update_visibility`
    is_demo = models.BooleanField(default=False)

    objects = BoreholeManager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name or f"#{self.pk}"

    @property
    def log(self) -> Log:
        """Return the log that the borehole is judged by, with any corrections."""
        return self.version.log


class Record(models.Model):
    """A boring as one file describes it."""

    class Outcome(models.TextChoices):
        """What the record did to its borehole when it was uploaded."""

        CREATED = "created", _("Created")
        IMPROVED = "improved", _("Updated with a richer record")
        REPEATED = "repeated", _("Repeated")

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="records")
    file = models.ForeignKey(SourceFile, models.CASCADE, related_name="records")
    place = models.JSONField()  # where in the file it is, in both languages
    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="records")
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=32, db_index=True)  # records of one boring share it; see readers.repeats
    outcome = models.CharField(max_length=10, choices=Outcome)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"record {self.pk}"


class UploadProblem(models.Model):
    """An error, warning or repeat that was found in an upload."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="problems")
    source = models.TextField()  # the path of the file
    place = models.JSONField()  # in both languages, as is the message
    severity = models.CharField(max_length=10, choices=[(severity.value, severity.value) for severity in Severity])
    message = models.JSONField()

    class Meta:
        ordering = ["source", "id"]

    def __str__(self) -> str:
        return f"{self.source}: {self.message['en']}"


class Doubt(models.Model):
    """An entry of the review queue: one concern about one borehole. It is deleted when its cause has gone."""

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="doubts")
    concern = models.CharField(max_length=20)
    messages = models.JSONField()  # a list, with each message in both languages
    soil_names = models.JSONField(default=list)  # the unknown names, normalised, if the concern is about those
    accepted = models.BooleanField(default=False)  # someone has looked, and left it as it is

    class Meta:
        constraints = [models.UniqueConstraint(fields=["concern", "borehole"], name="one_doubt_each")]
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.concern} of {self.borehole_id}"

    @property
    def kind(self) -> Concern:
        """Return the concern as a member of its enum."""
        return Concern(self.concern)


class SoilName(models.Model):
    """A soil name that staff have given a class."""

    name = models.TextField(unique=True)  # normalised
    soil_class = models.CharField(max_length=20)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def kind(self) -> SoilClass:
        """Return the soil class as a member of its enum."""
        return SoilClass(self.soil_class)


class SoilDefault(models.Model):
    """The city's own defaults for a soil class, which are used in place of those of its table."""

    soil_class = models.CharField(max_length=20, primary_key=True)
    values = models.JSONField()  # the fields of a SoilDefaults

    def __str__(self) -> str:
        return self.soil_class


class SoilTableChoice(models.Model):
    """The table of soil defaults that an admin has chosen. There is one row, or none while the standard one is used."""

    table = models.CharField(max_length=20, primary_key=True)  # a SoilTable

    def __str__(self) -> str:
        return self.table


class Change(models.Model):
    """An entry of the change log: who changed what, and when. It is never edited, and outlasts its borehole."""

    at = models.DateTimeField(auto_now_add=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    borehole = models.ForeignKey(Borehole, models.SET_NULL, null=True, related_name="changes")
    subject = models.TextField()  # the name of what was changed
    action = models.JSONField()  # in both languages
    differences = models.JSONField()  # a list of {"what", "before", "after"}, each in both languages

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action['en']}: {self.subject}"
