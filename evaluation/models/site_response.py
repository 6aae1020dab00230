from functools import cached_property

from django.conf import settings
from django.db import models
from msgspec.structs import replace

from boreholes.models import Borehole
from ekijoka.text import Text
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.records import Channel
from evaluation.site_response.results import Analysis, Outcome, Study
from evaluation.site_response.serialization import from_bytes
from jobs.models import Job


class Kept(models.Model):
    name = models.CharField(max_length=200)
    notes = models.JSONField(default=list)  # each in both languages
    is_demo = models.BooleanField(default=False)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Recording(Kept):
    """One earthquake at one site: a single motion, or a vertical array."""

    site = models.CharField(max_length=200, default="")  # records of one site are compared
    content = models.BinaryField()  # its channels
    inputs = models.JSONField(default=list)  # the component, depth and peak of each motion that a column can be given
    originals = models.BinaryField()  # a zip

    @cached_property
    def channels(self) -> list[Channel]:
        return from_bytes(self.content, list[Channel])


class GroundModel(Kept):
    borehole = models.ForeignKey(Borehole, models.SET_NULL, null=True, related_name="ground_models")
    ground_json = models.JSONField()

    @cached_property
    def ground(self) -> Ground:
        return Ground.from_json(self.ground_json)


class ResponseRun(Kept):
    """It holds its own model and motion, so it stays as it was when those are changed or deleted."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="response_run")
    model = models.ForeignKey(GroundModel, models.SET_NULL, null=True, related_name="runs")
    content = models.BinaryField()  # a Study, without its outcomes
    adopted = models.BooleanField(default=False)  # a borehole has cited it, so it is kept

    class Meta(Kept.Meta):
        permissions = [("adopt_response", "Can take a computed load into a borehole")]

    @property
    def analyses(self) -> list[Analysis]:
        return [Analysis(name) for name in self.job.settings["analyses"]]

    @cached_property
    def study(self) -> Study:
        study, stored = from_bytes(self.content, Study), {each.analysis: each for each in self.results.all()}
        done = [stored[analysis] for analysis in study.analyses if analysis in stored]
        return replace(
            study,
            outcomes=tuple(from_bytes(each.content, Outcome) for each in done if not each.refusal),
            notes=(*study.notes, *(Text(**each.refusal) for each in done if each.refusal)),
        )


class ResponseResult(models.Model):
    run = models.ForeignKey(ResponseRun, models.CASCADE, related_name="results")
    analysis = models.CharField(max_length=20)
    content = models.BinaryField()  # an Outcome
    refusal = models.JSONField(null=True)  # why there is none

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "analysis"], name="one_result_an_analysis")]

    def __str__(self) -> str:
        return f"{self.analysis} of run {self.run_id}"
