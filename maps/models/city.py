"""The GIS layers that a city uploads, and its changes to the table of landform classes."""

from django.conf import settings
from django.contrib.gis.db import models
from shapely.geometry.base import BaseGeometry

from ekijoka.positions import JGD2011
from maps.city.layer_kinds import LayerKind
from maps.models.shapes import to_shapely


class CityLayer(models.Model):
    """One uploaded GIS file, such as the city's boundary or its landforms.

    Editions refer to it instead of copying it. So a new file makes a new layer, and never alters this one.
    """

    class State(models.TextChoices):
        """Where the layer is in its life. Only one layer of each kind is in use."""

        WAITING = "waiting"  # staff have yet to choose its columns
        IN_USE = "in_use"
        RETIRED = "retired"

    kind = models.CharField(max_length=16, choices=[(kind.value, kind.value) for kind in LayerKind])
    state = models.CharField(max_length=8, choices=State.choices, default=State.WAITING)
    is_demo = models.BooleanField(default=False)
    file_name = models.TextField()
    content = models.BinaryField(null=True)  # the original file; null for a J-SHIS file, which is not kept
    left_out = models.JSONField(default=list)  # which rows had no position, in both languages
    omitted = models.JSONField(default=dict)  # how many other rows are not among its features, by Omission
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
    """One shape of a city layer, with the attributes that its kind of layer has."""

    layer = models.ForeignKey(CityLayer, models.CASCADE, related_name="features")
    geometry = models.GeometryField(srid=JGD2011)
    name = models.TextField(blank=True)  # see Feature.name
    population = models.PositiveIntegerField(null=True)
    households = models.PositiveIntegerField(null=True)
    avs30 = models.FloatField(null=True)  # m/s, the average S-wave velocity of the top 30 m; from J-SHIS

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def shape(self) -> BaseGeometry:
        """The geometry as shapely's, in degrees."""
        return to_shapely(self.geometry)


class LandformClass(models.Model):
    """A landform whose tendency to liquefy the city has changed from the standard table, or added to it."""

    name = models.TextField(unique=True)
    tendency = models.PositiveSmallIntegerField()  # from 1 (the strongest) to 5 (the weakest); 0 for water

    def __str__(self) -> str:
        return f"{self.name}: {self.tendency}"
