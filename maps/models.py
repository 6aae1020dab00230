import uuid

from django.conf import settings
from django.contrib.gis.db import models
from django.utils.functional import cached_property

from boreholes.logs.positions import JGD2011
from boreholes.models import Borehole
from evaluation.engine.scenario import Scenario
from evaluation.models import Indices
from jobs.models import Job


class Edition(models.Model):
    """The map as it was at one moment. Once its job is done it never changes."""

    job = models.OneToOneField(Job, models.PROTECT)
    note = models.CharField(max_length=200, blank=True, default="")
    is_demo = models.BooleanField(default=False)
    soil_book = models.JSONField(null=True)  # with the engine's version, enough to explain any rank
    engine_version = models.PositiveSmallIntegerField(null=True)
    first_published_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        permissions = [
            ("publish_edition", "Can publish an edition"),
            ("remove_demo", "Can remove the demo town"),
        ]

    def __str__(self) -> str:
        return f"edition {self.pk}"

    @property
    def ready(self) -> bool:
        return self.job.state == Job.State.DONE

    @property
    def main_layer(self) -> "Layer":
        return next(iter(self.layers.all()))


class Layer(models.Model):
    """An edition's results under one method and earthquake."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="layers")
    # In its addresses, which are cached for ever: an id would come round again after a new install.
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    scenario_json = models.JSONField()
    counts = models.JSONField(default=dict)  # {"20": {"A": 5, …}, "10": {…}}
    unranked = models.PositiveIntegerField(default=0)
    bounds = models.JSONField(null=True)  # of the first view: south, west, north, east

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"layer {self.key}"

    @cached_property
    def scenario(self) -> Scenario:
        return Scenario.from_json(self.scenario_json)

    @property
    def ranked(self) -> int:
        return sum(sum(by_rank.values()) for by_rank in self.counts.values())


class RankedPoint(Indices):
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="points")
    # Kept as it was when the borehole goes.
    borehole = models.ForeignKey(Borehole, models.DO_NOTHING, db_constraint=False, related_name="+")
    position = models.PointField(srid=JGD2011)
    is_public = models.BooleanField(default=True)

    def __str__(self) -> str:
        return f"{self.rank} at {self.position}"


class Site(models.Model):
    """The one row that says what residents see."""

    edition = models.ForeignKey(Edition, models.PROTECT, null=True, related_name="+")
    demo_removed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_site")]

    def __str__(self) -> str:
        return "site"

    @classmethod
    def load(cls, for_update: bool = False) -> "Site":
        sites = cls.objects.select_for_update() if for_update else cls.objects.all()
        return sites.get_or_create(pk=1)[0]


class Publication(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="publications")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"edition {self.edition_id} at {self.at}"
