from django.db import models

from boreholes.models import Borehole, LogVersion
from evaluation.engine.critical import Critical
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method


class Indices(models.Model):
    """A verdict as it is stored. A blank index is one that the log's basis does not support."""

    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")  # the log that was judged
    water_m = models.FloatField()
    water_assumed = models.BooleanField()
    basis = models.PositiveSmallIntegerField(null=True, choices=[(20, "20"), (10, "10")])
    h1_m = models.FloatField(null=True)
    pl20 = models.FloatField(null=True)
    pl10 = models.FloatField(null=True)
    dcy_cm = models.FloatField(null=True)
    rank = models.CharField(max_length=2, null=True, choices=[(r.value, r.value) for r in Rank])  # noqa: DJ001
    notes = models.JSONField(default=list)
    least_fl = models.FloatField(null=True)
    liquefied_m = models.FloatField(default=0)
    liquefied_below_10_m = models.FloatField(default=0)
    critical_gal = models.FloatField(null=True)
    critical_is = models.CharField(max_length=10, default=Critical.UNKNOWN.value)

    class Meta:
        abstract = True

    @property
    def level(self) -> str | None:
        return Rank(self.rank).level.value if self.rank else None

    @property
    def explained_notes(self) -> list[Note]:
        return [Note(code) for code in self.notes]


INDEX_FIELDS = [field.name for field in Indices._meta.fields if field.name != "version"]


class Result(Indices):
    """A borehole's latest verdict under one scenario."""

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="results")
    scenario_key = models.CharField(max_length=64)
    scenario = models.JSONField()
    engine_version = models.PositiveSmallIntegerField()
    book_digest = models.CharField(max_length=32)  # of the soil book that it was judged with
    firmness = models.JSONField(null=True)  # engine.firmness.Firmness, once a study has asked for it

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scenario_key", "borehole"], name="one_result_each")]
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.borehole_id} by {self.scenario_key}: {self.rank}"

    @property
    def method(self) -> Method:
        return Method(self.scenario["method"])
