"""The results from which an edition's settlement maps are drawn."""

from django.contrib.gis.db import models

from ekijoka.positions import JGD2011
from maps.models.editions import Edition


class SettlementPoint(models.Model):
    """One borehole's probability of settlement, for the years, settlement and return period that its edition asks.

    Only the boreholes that the maps rest on have a row.
    """

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="settlement_points")
    # A digest of all that the results depend on, by which a later edition can reuse them.
    inputs = models.CharField(max_length=32, db_index=True)
    position = models.PointField(srid=JGD2011, spatial_index=False)
    basis = models.PositiveSmallIntegerField()  # 20, or 10 for a shallow log, whose results are lower bounds
    chance = models.FloatField()  # 0 to 1, of exceeding the settlement within the years
    return_period_yr = models.FloatField(null=True)  # of that settlement; null if no source causes it
    can_reach = models.BooleanField()  # whether the ground can settle that much at all
    at_period_cm = models.FloatField()  # the settlement that is exceeded once in the return period

    def __str__(self) -> str:
        return f"{self.at_period_cm} cm at {self.position}"
