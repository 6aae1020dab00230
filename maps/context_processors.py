"""Values that every template can use."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from jobs import pulse
from maps.models import CityProfile


def city(request: HttpRequest) -> dict[str, Any]:
    """Return the city's profile and whether a worker is alive. Neither is queried unless the page uses it."""
    return {"city": SimpleLazyObject(CityProfile.load), "worker_alive": pulse.is_alive}
