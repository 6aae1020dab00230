"""The city's soil book."""

from django.conf import settings

from .logs.soil_book import SoilBook


def current_book() -> SoilBook:
    return SoilBook(assumed_water_m=settings.ASSUMED_WATER_M)
