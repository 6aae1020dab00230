"""Strong-motion records, ground models, and the site response analyses that are run on them."""

from functools import cached_property

from django.conf import settings
from django.db import models
from msgspec.structs import replace

from boreholes.models import Borehole
from ekijoka.text import Text
from evaluation.site_response.channels import Channel
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Analysis, Outcome, Study
from evaluation.site_response.serialization import from_bytes
from jobs.models import Job

MAX_NAME_LENGTH = 200


class SiteResponseBase(models.Model):
    """The fields that records, ground models and runs share: a name, notes, and who made them and when."""

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    notes = models.JSONField(default=list)  # each in both languages
    is_demo = models.BooleanField(default=False)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Recording(SiteResponseBase):
    """The record of one earthquake at one station: a single motion, or the channels of a vertical array."""

    site = models.CharField(max_length=200, default="")  # the station; records of one station are compared
    content = models.BinaryField()  # the serialized channels
    # [component, depth in m, peak in gal] of each motion that can be the input of an analysis.
    inputs = models.JSONField(default=list)
    originals = models.BinaryField()  # a zip of the uploaded files

    @cached_property
    def channels(self) -> list[Channel]:
        """The channels that `content` stores."""
        return from_bytes(self.content, list[Channel])


class GroundModel(SiteResponseBase):
    """The layers of a soil column, from an uploaded table or from a borehole's log."""

    borehole = models.ForeignKey(Borehole, models.SET_NULL, null=True, related_name="ground_models")
    ground_json = models.JSONField()

    @cached_property
    def ground(self) -> Ground:
        """The column that `ground_json` stores."""
        return Ground.from_json(self.ground_json)


class ResponseRun(SiteResponseBase):
    """One run of site response analyses.

    It holds its own copy of the ground model and the motion, so it stays as it was when those are changed or deleted.
    """

    job = models.OneToOneField(Job, models.CASCADE, related_name="response_run")
    model = models.ForeignKey(GroundModel, models.SET_NULL, null=True, related_name="runs")
    content = models.BinaryField()  # a serialized Study, without its outcomes
    adopted = models.BooleanField(default=False)  # a borehole has cited the run, so it cannot be deleted

    class Meta(SiteResponseBase.Meta):
        permissions = [("adopt_response", "Can take a computed load into a borehole")]

    @property
    def analyses(self) -> list[Analysis]:
        """The analyses that were asked for. They are read from the job, so that `content` need not be loaded."""
        return [Analysis(name) for name in self.job.settings["analyses"]]

    @cached_property
    def study(self) -> Study:
        """The study with the outcomes so far. An analysis that was refused adds a note instead of an outcome."""
        study = from_bytes(self.content, Study)
        results = {result.analysis: result for result in self.results.all()}
        outcomes = []
        notes = list(study.notes)
        for analysis in study.analyses:
            result = results.get(analysis)
            if result is None:
                continue
            if result.refusal:
                notes.append(Text(**result.refusal))
            else:
                outcomes.append(from_bytes(result.content, Outcome))
        return replace(study, outcomes=tuple(outcomes), notes=tuple(notes))


class ResponseResult(models.Model):
    """The outcome of one analysis of a run, or the reason why it has none."""

    run = models.ForeignKey(ResponseRun, models.CASCADE, related_name="results")
    analysis = models.CharField(max_length=20)
    content = models.BinaryField()  # a serialized Outcome
    refusal = models.JSONField(null=True)  # why there is no outcome, in both languages

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "analysis"], name="one_result_an_analysis")]

    def __str__(self) -> str:
        return f"{self.analysis} of run {self.run_id}"
