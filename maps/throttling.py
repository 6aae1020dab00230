"""A limit on the public pages that take real work.

Each web process counts for itself, in memory: it holds while Redis is down, and no address is ever stored.
"""

import ipaddress
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from rest_framework.throttling import SimpleRateThrottle


class ByAddress(SimpleRateThrottle):
    scope = "public"

    def get_rate(self) -> str | None:
        return f"{settings.REQUESTS_A_MINUTE}/min" if settings.REQUESTS_A_MINUTE else None

    def get_cache_key(self, request: Any, view: Any) -> str:
        return f"public-{self.get_ident(request)}"[:200]


def client_address(request: Any) -> str | None:
    """For the limit on sign-ins too. Behind proxies it is the one that the outermost saw."""
    try:
        return str(ipaddress.ip_address(ByAddress().get_ident(request) or ""))
    except ValueError:
        return None


def refusal(request: HttpRequest) -> HttpResponse | None:
    if ByAddress().allow_request(request, None):  # type: ignore[arg-type]
        return None
    response = render(request, "429.html", status=429)
    response["Retry-After"] = "60"
    return response
