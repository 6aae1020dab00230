from django.contrib.gis.db import models

from ekijoka.positions import JGD2011
from maps.models.editions import Edition


class SettlementPoint(models.Model):
    """A borehole's answers to its edition's question. Only those that the maps rest on are kept."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="settlement_points")
    inputs = models.CharField(max_length=32, db_index=True)  # a digest of all that the answers depend on
    position = models.PointField(srid=JGD2011, spatial_index=False)
    basis = models.PositiveSmallIntegerField()
    chance = models.FloatField()
    return_period_yr = models.FloatField(null=True)  # null: never
    can_reach = models.BooleanField()
    at_period_cm = models.FloatField()

    def __str__(self) -> str:
        return f"{self.at_period_cm} cm at {self.position}"
