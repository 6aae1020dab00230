"""Riding out a restart of the database: a request that only reads waits for it, instead of failing."""

import logging
import time
from collections.abc import Callable

from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

logger = logging.getLogger(__name__)
_PATIENCE_S = 20


class WaitsForTheDatabase:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self._down_since = self._failed_at = -float("inf")

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError | InterfaceError) or request.resolver_match is None:
            return None
        # In a long outage nobody waits, or no thread would be left for the tiles that are in memory.
        if time.monotonic() - self._failed_at > _PATIENCE_S:
            self._down_since = time.monotonic()
        view, arguments, named = request.resolver_match
        while request.method in ("GET", "HEAD") and time.monotonic() - self._down_since < _PATIENCE_S:
            self._failed_at = time.monotonic()
            connection.close()
            time.sleep(0.25)
            try:
                response: HttpResponse = view(request, *arguments, **named)
            except (OperationalError, InterfaceError):
                continue
            self._failed_at = -float("inf")
            return response
        self._failed_at = time.monotonic()
        logger.error("The database cannot be used: %s", error)
        return HttpResponse(render_to_string("500.html"), status=503, headers={"Retry-After": "30"})
