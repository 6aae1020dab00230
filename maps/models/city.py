from django.conf import settings
from django.contrib.gis.db import models
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import JGD2011
from maps.city.layer_kinds import Kind
from maps.models.shapes import from_stored


class CityLayer(models.Model):
    """One file of the city's own. Editions point at it, so a new file makes a new layer and never alters this."""

    class State(models.TextChoices):
        WAITING = "waiting"  # for its columns to be chosen
        IN_USE = "in_use"
        RETIRED = "retired"

    kind = models.CharField(max_length=16, choices=[(kind.value, kind.value) for kind in Kind])
    state = models.CharField(max_length=8, choices=State.choices, default=State.WAITING)
    is_demo = models.BooleanField(default=False)
    file_name = models.TextField()
    content = models.BinaryField(null=True)  # the original; J-SHIS's is not kept
    left_out = models.JSONField(default=list)  # rows without a position, in both languages
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["kind", "is_demo"], condition=models.Q(state="in_use"), name="one_layer_of_a_kind"
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} from {self.file_name}"


class CityFeature(models.Model):
    layer = models.ForeignKey(CityLayer, models.CASCADE, related_name="features")
    geometry = models.GeometryField(srid=JGD2011)
    name = models.TextField(blank=True)
    population = models.PositiveIntegerField(null=True)
    households = models.PositiveIntegerField(null=True)
    avs30 = models.FloatField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def shape(self) -> BaseGeometry:
        return from_stored(self.geometry)


class LandformClass(models.Model):
    """Where the city departs from the standard class table, or adds to it."""

    name = models.TextField(unique=True)
    tendency = models.PositiveSmallIntegerField()  # 1 to 5; 0 for water

    def __str__(self) -> str:
        return f"{self.name}: {self.tendency}"
