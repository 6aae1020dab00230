"""The stored results of judging boreholes."""

import msgspec
from django.db import models

from boreholes.models import Borehole, LogVersion
from evaluation.engine.critical import CriticalStatus
from evaluation.engine.doubts import RankDoubt
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method

_RANK_CHOICES = [(rank.value, rank.value) for rank in Rank]


class Indices(models.Model):
    """The stored fields of a verdict, which results and the points of editions share.

    An index is null where the log is too shallow to support it. Apart from `version` and `doubts`, each field has the
    name and the meaning of a field of the engine's `Verdict`.
    """

    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+")  # the log that was judged
    water_m = models.FloatField()  # the depth of the water table, as surveyed or assumed
    water_assumed = models.BooleanField()
    basis = models.PositiveSmallIntegerField(null=True, choices=[(20, "20"), (10, "10")])  # the depth judged, in m
    h1_m = models.FloatField(null=True)  # the thickness of the crust that does not liquefy
    pl20 = models.FloatField(null=True)  # the liquefaction potential index PL, down to 20 m
    pl10 = models.FloatField(null=True)  # the same, down to 10 m
    dcy_cm = models.FloatField(null=True)  # AIJ's surface displacement Dcy
    rank = models.CharField(max_length=2, null=True, choices=_RANK_CHOICES)  # noqa: DJ001
    notes = models.JSONField(default=list)  # the codes of `Note`
    least_fl = models.FloatField(null=True)  # within 5 m of the surface
    liquefied_m = models.FloatField(default=0)
    liquefied_below_10_m = models.FloatField(default=0)
    critical_gal = models.FloatField(null=True)  # the critical acceleration
    critical_is = models.CharField(max_length=10, default=CriticalStatus.UNKNOWN.value)  # how to read `critical_gal`
    doubts = models.JSONField(default=list)  # each a `RankDoubt`; an edition's points keep only those not accepted

    class Meta:
        abstract = True

    @property
    def level(self) -> str | None:
        """The level of the rank ("A", "B" or "C"), or None if there is no rank."""
        return Rank(self.rank).level.value if self.rank else None

    @property
    def explained_notes(self) -> list[Note]:
        """The notes as members of `Note`, which carry their text."""
        return [Note(code) for code in self.notes]

    @property
    def explained_doubts(self) -> list[RankDoubt]:
        """The doubts about a rank of A, with their messages."""
        return msgspec.convert(self.doubts, list[RankDoubt])


# The fields that are copied from a verdict into a result, and from a result into an edition.
INDEX_FIELDS = [field.name for field in Indices._meta.fields if field.name not in ("version", "doubts")]


class Result(Indices):
    """A borehole's latest verdict under one scenario.

    It is stale once the borehole's log, the engine's version or the soil book differs from the one recorded here.
    """

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="results")
    scenario_key = models.CharField(max_length=64)
    scenario = models.JSONField()
    engine_version = models.PositiveSmallIntegerField()
    book_digest = models.CharField(max_length=32)  # of the soil book that it was judged with
    firmness = models.JSONField(null=True)  # the rank's sensitivity (`engine.sensitivity`), once a study has asked
    neighbours_water_m = models.FloatField(null=True)  # the depth that `doubts` tried, if the water lies far below it

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scenario_key", "borehole"], name="one_result_each")]
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.borehole_id} by {self.scenario_key}: {self.rank}"

    @property
    def method(self) -> Method:
        """The method of the scenario."""
        return Method(self.scenario["method"])
