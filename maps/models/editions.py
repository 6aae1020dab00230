import uuid

import msgspec
from django.conf import settings
from django.contrib.gis.db import models
from django.utils.functional import cached_property
from shapely.geometry.base import BaseGeometry

from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole, LogVersion
from ekijoka.positions import JGD2011
from evaluation.engine.scenario import Scenario
from evaluation.hazard.curves import Question
from evaluation.models import Indices, SourceSet
from jobs.models import Job
from maps.city.layer_kinds import Kind
from maps.models.city import CityFeature, CityLayer
from maps.models.shapes import from_stored
from maps.zoning.priorities import District
from maps.zoning.validation import Score


class HazardMaps(msgspec.Struct, frozen=True):
    """What an edition asks of the probability of settlement."""

    question: Question
    mesh_m: int = 500  # or 250
    public: bool = False


class Edition(models.Model):
    """The map as it was at one moment. Once its job is done it never changes."""

    job = models.OneToOneField(Job, models.PROTECT)
    note = models.CharField(max_length=200, blank=True, default="")
    is_demo = models.BooleanField(default=False)
    soil_book = models.JSONField(null=True)  # with the engine's version, enough to explain any rank
    engine_version = models.PositiveSmallIntegerField(null=True)
    first_published_at = models.DateTimeField(null=True)
    with_pl10 = models.BooleanField(default=True)
    range_m = models.PositiveIntegerField(default=250)
    city_layers = models.ManyToManyField(CityLayer, related_name="editions")
    landform_classes = models.JSONField(default=dict)
    hazard_json = models.JSONField(null=True)
    sources = models.ForeignKey(SourceSet, models.PROTECT, null=True, related_name="+")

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
        """Under the standard earthquake."""
        return next(iter(self.layers.all()))

    @property
    def awaits_pl10_review(self) -> bool:
        return any(layer.uses_pl10 for layer in self.layers.all()) and not hasattr(self, "pl10_review")

    @cached_property
    def hazard(self) -> HazardMaps | None:
        return msgspec.convert(self.hazard_json, HazardMaps) if self.hazard_json else None

    @cached_property
    def book(self) -> SoilBook:
        return SoilBook.from_json(self.soil_book or {})

    def tendency_areas(self) -> dict[int, BaseGeometry]:
        return {each.tendency: from_stored(each.area) for each in self.tendencies.all()}

    def features(self, kind: Kind) -> models.QuerySet[CityFeature]:
        return CityFeature.objects.filter(layer__editions=self, layer__kind=kind)


class LightLayers(models.Manager["Layer"]):
    def get_queryset(self) -> models.QuerySet["Layer"]:
        return super().get_queryset().defer("cells", "districts_json")


class Layer(models.Model):
    """An edition's results under one method and earthquake."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="layers")
    # In its addresses, which are cached for ever: an id would come round again after a new install.
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    scenario_json = models.JSONField()
    counts = models.JSONField(default=dict)  # {"20": {"A": 5, …}, "10": {…}}
    unranked = models.PositiveIntegerField(default=0)
    bounds = models.JSONField(null=True)  # of the first view: south, west, north, east
    cells = models.BinaryField(null=True)  # zoning.cells.Cells
    areas_ha = models.JSONField(default=dict)  # as `counts`, by level
    validation_json = models.JSONField(default=dict)  # by basis
    districts_json = models.JSONField(default=list)

    objects = LightLayers()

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

    @property
    def uses_pl10(self) -> bool:
        return "10" in self.counts

    @cached_property
    def validation(self) -> dict[int, list[Score]]:
        """Basis 20 comes first."""
        stored = sorted(self.validation_json.items(), reverse=True)
        return {int(basis): msgspec.convert(scores, list[Score]) for basis, scores in stored}

    @property
    def districts(self) -> list[District]:
        return msgspec.convert(self.districts_json, list[District])


class Zone(models.Model):
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="zones")
    level = models.CharField(max_length=1)
    basis = models.PositiveSmallIntegerField()
    area = models.MultiPolygonField(srid=JGD2011)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.level} on basis {self.basis}"


class TendencyArea(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="tendencies")
    tendency = models.PositiveSmallIntegerField()
    area = models.MultiPolygonField(srid=JGD2011)

    class Meta:
        ordering = ["tendency"]

    def __str__(self) -> str:
        return f"tendency {self.tendency}"


class Pl10Review(models.Model):
    """What the guidance asks for before PL10 is shown. Recorded once."""

    edition = models.OneToOneField(Edition, models.CASCADE, related_name="pl10_review")
    finding = models.TextField(max_length=4000)
    expert = models.CharField(max_length=200)
    opinion = models.TextField(max_length=4000)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"PL10 review of edition {self.edition_id}"


class Export(models.Model):
    """A file for download, kept once it has been asked for."""

    layer = models.ForeignKey(Layer, models.CASCADE, related_name="exports")
    name = models.CharField(max_length=32)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["layer", "name"], name="one_export_of_a_name")]

    def __str__(self) -> str:
        return self.name


class RankedPointQuerySet(models.QuerySet["RankedPoint"]):
    def shown(self) -> "RankedPointQuerySet":
        """Those that residents may see."""
        wanted = models.Q(basis=20) | models.Q(basis=10, layer__edition__with_pl10=True)
        return self.filter(wanted, is_public=True, rank__isnull=False)


class RankedPoint(Indices):
    """A borehole's verdict as the edition found it, with or without a rank."""

    # Every edition copies every borehole, and each index or constraint would add a second in a large city.
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="points", db_constraint=False, db_index=False)
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+", db_constraint=False, db_index=False)
    # Kept as it was when the borehole goes.
    borehole = models.ForeignKey(Borehole, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False)
    position = models.PointField(srid=JGD2011, spatial_index=False)
    is_public = models.BooleanField(default=True)

    objects = RankedPointQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["layer", "borehole"])]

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
