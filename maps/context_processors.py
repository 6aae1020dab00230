"""What every page knows."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from jobs import pulse
from maps.models import CityProfile


def city(request: HttpRequest) -> dict[str, Any]:
    return {"city": SimpleLazyObject(CityProfile.load), "worker_alive": pulse.is_alive}
