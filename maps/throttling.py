"""A rate limit on the public pages that take real work.

Each web process counts for itself, in memory. So the limit holds while Redis is down, and no address is ever stored.
"""

import ipaddress
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from rest_framework.throttling import SimpleRateThrottle

# The address can come from a header of any length, and Django warns of long cache keys.
_MAX_CACHE_KEY_LENGTH = 200


class AddressRateThrottle(SimpleRateThrottle):
    """Allows each client address EKIJOKA_REQUESTS_A_MINUTE requests a minute."""

    scope = "public"

    def get_rate(self) -> str | None:
        """Return the rate in Django REST framework's notation, or None if the limit is turned off."""
        if not settings.REQUESTS_A_MINUTE:
            return None
        return f"{settings.REQUESTS_A_MINUTE}/min"

    def get_cache_key(self, request: Any, view: Any) -> str:
        """Return the key under which this client's requests to all the limited pages are counted."""
        return f"public-{self.get_ident(request)}"[:_MAX_CACHE_KEY_LENGTH]


def client_address(request: Any) -> str | None:
    """Return the client's IP address, or None if it is not a valid one.

    Behind proxies it is the address that the outermost proxy saw. The limit on failed sign-ins uses it too.
    """
    address = AddressRateThrottle().get_ident(request) or ""
    try:
        return str(ipaddress.ip_address(address))
    except ValueError:
        return None


def refuse_if_throttled(request: HttpRequest) -> HttpResponse | None:
    """Count the request, and return a 429 page if its client is over the limit. This is for plain Django views."""
    if AddressRateThrottle().allow_request(request, None):  # type: ignore[arg-type]
        return None
    response = render(request, "429.html", status=429)
    response["Retry-After"] = "60"
    return response
