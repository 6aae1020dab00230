"""What every page knows."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from .models import CityProfile


def city(request: HttpRequest) -> dict[str, Any]:
    return {"city": SimpleLazyObject(CityProfile.load)}
