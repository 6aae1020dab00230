"""Editions of the map, their layers and results, and which edition is published."""

import uuid

import msgspec
from django.conf import settings
from django.contrib.gis.db import models
from django.utils.functional import cached_property
from shapely.geometry.base import BaseGeometry

from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole, LogVersion
from ekijoka.positions import JGD2011
from evaluation.engine.milder import Mildness
from evaluation.engine.scenario import Scenario
from evaluation.hazard.curves import Question
from evaluation.models import Indices, SourceSet
from jobs.models import Job
from maps.city.layer_kinds import LayerKind
from maps.models.city import CityFeature, CityLayer
from maps.models.elevation import ElevationLayer
from maps.models.shapes import to_shapely
from maps.zoning.coverage import Coverage
from maps.zoning.priorities import District
from maps.zoning.scores import Score


class HazardMaps(msgspec.Struct, frozen=True):
    """The options of an edition's two settlement maps. They are stored as JSON, so a new field needs a default."""

    question: Question
    mesh_m: int = 500  # the side of a mesh square: 500 or 250
    public: bool = False  # whether residents see the maps


class Edition(models.Model):
    """The hazard map as generated at one moment. Once its job is done, it never changes."""

    job = models.OneToOneField(Job, models.PROTECT)
    note = models.CharField(max_length=200, blank=True, default="")
    is_demo = models.BooleanField(default=False)
    # The soil book and the engine's version are kept so that any rank of this edition can be explained later.
    soil_book = models.JSONField(null=True)
    engine_version = models.PositiveSmallIntegerField(null=True)
    first_published_at = models.DateTimeField(null=True)
    with_pl10 = models.BooleanField(default=True)  # whether logs of only about 10 m are used
    range_m = models.PositiveIntegerField(default=1000)  # how far from a borehole the ground is assessed
    city_layers = models.ManyToManyField(CityLayer, related_name="editions")
    elevation_layer = models.ForeignKey(ElevationLayer, models.PROTECT, null=True, related_name="+")
    landform_classes = models.JSONField(default=dict)  # the tendency of each landform, by name
    hazard_json = models.JSONField(null=True)  # see `hazard`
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
    def is_ready(self) -> bool:
        """Whether the job that generates the edition is done."""
        return self.job.state == Job.State.DONE

    @property
    def main_layer(self) -> "Layer":
        """The first layer, which is always under the standard earthquake."""
        return next(iter(self.layers.all()))

    @property
    def awaits_pl10_review(self) -> bool:
        """Whether the edition uses PL10 and its review, which publishing requires, is not yet recorded."""
        uses_pl10 = any(layer.uses_pl10 for layer in self.layers.all())
        return uses_pl10 and not hasattr(self, "pl10_review")

    @cached_property
    def hazard(self) -> HazardMaps | None:
        """The options of the settlement maps, or None if the edition has none."""
        if not self.hazard_json:
            return None
        return msgspec.convert(self.hazard_json, HazardMaps)

    @cached_property
    def book(self) -> SoilBook:
        """The soil names and defaults by which the edition was judged."""
        return SoilBook.from_json(self.soil_book or {})

    def tendency_areas(self) -> dict[int, BaseGeometry]:
        """Return the area of each class of the tendency map, from 1 (the strongest) to 5."""
        return {row.tendency: to_shapely(row.area) for row in self.tendencies.all()}

    def features(self, kind: LayerKind) -> models.QuerySet[CityFeature]:
        """Return the features of the city layer of this kind that was in use when the edition was generated."""
        return CityFeature.objects.filter(layer__editions=self, layer__kind=kind)

    def feature_names(self, kind: LayerKind) -> list[str]:
        """Return the distinct names among `features(kind)`, in order."""
        return list(self.features(kind).order_by("name").values_list("name", flat=True).distinct())

    def layer_for(self, scenario: Scenario) -> "Layer":
        """Return the layer of this scenario, or the main layer if the edition has none."""
        for layer in self.layers.all():
            if layer.scenario.key == scenario.key:
                return layer
        return self.main_layer


class LayerManager(models.Manager["Layer"]):
    """Loads layers without their two large fields, which few pages need."""

    def get_queryset(self) -> models.QuerySet["Layer"]:
        """Return all layers, with the cells and the districts deferred."""
        return super().get_queryset().defer("cells", "districts_json")


class Layer(models.Model):
    """An edition's results under one method and earthquake."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="layers")
    # The layer's addresses hold this key and are cached for ever. An id would come round again after a new install.
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    scenario_json = models.JSONField()
    counts = models.JSONField(default=dict)  # boreholes by basis and rank: {"20": {"A": 5, …}, "10": {…}}
    unranked = models.PositiveIntegerField(default=0)  # boreholes that have no rank or are left out
    bounds = models.JSONField(null=True)  # of the first view: south, west, north, east
    cells = models.BinaryField(null=True)  # zoning.cells.Cells, as bytes
    areas_ha = models.JSONField(default=dict)  # by basis and level, laid out as `counts` is
    validation_json = models.JSONField(default=dict)  # see `validation`
    coverage_json = models.JSONField(null=True)  # see `coverage`
    districts_json = models.JSONField(default=list)  # see `districts`
    milder_json = models.JSONField(null=True)  # see `milder`

    objects = LayerManager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"layer {self.key}"

    @cached_property
    def scenario(self) -> Scenario:
        """The method and the earthquake."""
        return Scenario.from_json(self.scenario_json)

    @property
    def ranked_count(self) -> int:
        """The number of boreholes that have a rank and are used."""
        return sum(sum(by_rank.values()) for by_rank in self.counts.values())

    @property
    def uses_pl10(self) -> bool:
        """Whether any borehole of basis 10 is used."""
        return "10" in self.counts

    @cached_property
    def validation(self) -> dict[int, list[Score]]:
        """The scores of the validation, by basis. Basis 20 comes first."""
        stored = sorted(self.validation_json.items(), reverse=True)
        return {int(basis): msgspec.convert(scores, list[Score]) for basis, scores in stored}

    @cached_property
    def coverage(self) -> Coverage | None:
        """The residents and the area in each level, or None in an edition of 0.1.0."""
        if not self.coverage_json:
            return None
        return msgspec.convert(self.coverage_json, Coverage)

    @property
    def districts(self) -> list[District]:
        """The city's districts, each with its area in every level."""
        return msgspec.convert(self.districts_json, list[District])

    @cached_property
    def milder(self) -> Mildness | None:
        """How boreholes came out milder than under the standard earthquake; None if none did, or none was compared."""
        if not self.milder_json:
            return None
        return msgspec.convert(self.milder_json, Mildness)

    def used_points(self) -> "RankedPointQuerySet":
        """Return the points that `counts` counts: those with a rank, on a basis that the edition uses."""
        return self.points.filter(basis__in=self.counts.keys(), rank__isnull=False)


class Zone(models.Model):
    """All the ground of a layer that has one level and one support on one basis."""

    layer = models.ForeignKey(Layer, models.CASCADE, related_name="zones")
    level = models.CharField(max_length=1)
    basis = models.PositiveSmallIntegerField()
    support = models.CharField(max_length=4, null=True)
    area = models.MultiPolygonField(srid=JGD2011)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.level} on basis {self.basis}"


class TendencyArea(models.Model):
    """All the ground of an edition whose landforms have one tendency to liquefy."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="tendencies")
    tendency = models.PositiveSmallIntegerField()
    area = models.MultiPolygonField(srid=JGD2011)

    class Meta:
        ordering = ["tendency"]

    def __str__(self) -> str:
        return f"tendency {self.tendency}"


class Pl10Review(models.Model):
    """The review and the expert's opinion that the guidance asks for before PL10 is shown. It is recorded once."""

    edition = models.OneToOneField(Edition, models.CASCADE, related_name="pl10_review")
    finding = models.TextField(max_length=4000)
    expert = models.CharField(max_length=200)
    opinion = models.TextField(max_length=4000)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"PL10 review of edition {self.edition_id}"


class Export(models.Model):
    """A layer's file for download, which is written on the first request and then kept."""

    layer = models.ForeignKey(Layer, models.CASCADE, related_name="exports")
    name = models.CharField(max_length=32)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["layer", "name"], name="one_export_of_a_name")]

    def __str__(self) -> str:
        return self.name


class RankedPointQuerySet(models.QuerySet["RankedPoint"]):
    """Queries on the boreholes of editions."""

    def shown(self) -> "RankedPointQuerySet":
        """Return the points that residents may see: public, ranked, and on a basis that the edition uses."""
        basis_is_used = models.Q(basis=20) | models.Q(basis=10, layer__edition__with_pl10=True)
        return self.filter(basis_is_used, is_public=True, rank__isnull=False)


class RankedPoint(Indices):
    """A copy of a borehole's result as it was when the edition was generated, with or without a rank."""

    # Every edition copies every borehole, and each index or constraint would add a second in a large city.
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="points", db_constraint=False, db_index=False)
    version = models.ForeignKey(LogVersion, models.PROTECT, related_name="+", db_constraint=False, db_index=False)
    # The id stays when the borehole is deleted, so it may refer to nothing.
    borehole = models.ForeignKey(Borehole, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False)
    position = models.PointField(srid=JGD2011, spatial_index=False)
    is_public = models.BooleanField(default=True)

    objects = RankedPointQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["layer", "borehole"])]

    def __str__(self) -> str:
        return f"{self.rank} at {self.position}"


class Site(models.Model):
    """The single row that points at the published edition."""

    edition = models.ForeignKey(Edition, models.PROTECT, null=True, related_name="+")
    demo_removed = models.BooleanField(default=False)  # once true, the demo is never loaded again

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_site")]

    def __str__(self) -> str:
        return "site"

    @classmethod
    def load(cls, for_update: bool = False) -> "Site":
        """Return the row, creating it if need be. `for_update` locks it until the transaction ends."""
        sites = cls.objects.all()
        if for_update:
            sites = sites.select_for_update()
        site, _created = sites.get_or_create(pk=1)
        return site


class Publication(models.Model):
    """A record of who published an edition, and when."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="publications")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"edition {self.edition_id} at {self.at}"
