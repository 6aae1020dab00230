"""Riding out a restart of the database: a request that only reads waits for it, instead of failing."""

import logging
import math
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.template.response import SimpleTemplateResponse

logger = logging.getLogger(__name__)

_MAX_WAIT_S = 20
_RETRY_INTERVAL_S = 0.25
_CONNECTION_ERRORS = (OperationalError, InterfaceError)
_NEVER = -math.inf


class DatabaseRestartMiddleware:
    """Tries a GET or HEAD request again while the database is away, and answers 503 if it stays away.

    Requests wait only during the first 20 s of an outage. In a longer one they fail at once, or no thread would be
    left to serve the tiles that are in memory.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self._outage_started_at = _NEVER
        self._last_failure_at = _NEVER

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view_and_arguments: Any) -> HttpResponse | None:
        """Load the signed-in user here. The next middleware would, and Django does not hand us its errors."""
        if settings.SESSION_COOKIE_NAME not in request.COOKIES:
            return None

        def load_user() -> None:
            bool(request.user)  # it is a lazy object, and any use of it queries the database

        try:
            load_user()
        except _CONNECTION_ERRORS:
            return self._retry(request, load_user)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """Call a view again that failed for want of the database."""
        match = request.resolver_match
        if match is None or not isinstance(error, _CONNECTION_ERRORS):
            return None

        def call_view() -> HttpResponse:
            response: HttpResponse = match.func(request, *match.args, **match.kwargs)
            if isinstance(response, SimpleTemplateResponse):
                return response.render()
            return response

        return self._retry(request, call_view)

    def _retry(self, request: HttpRequest, attempt: Callable[[], HttpResponse | None]) -> HttpResponse | None:
        """Return the result of the first attempt that succeeds, or the 503 page."""
        is_new_outage = time.monotonic() - self._last_failure_at > _MAX_WAIT_S
        if is_new_outage:
            self._outage_started_at = time.monotonic()

        only_reads = request.method in ("GET", "HEAD")
        while only_reads and time.monotonic() - self._outage_started_at < _MAX_WAIT_S:
            self._last_failure_at = time.monotonic()
            connection.close()
            time.sleep(_RETRY_INTERVAL_S)
            try:
                response = attempt()
            except _CONNECTION_ERRORS:
                continue
            self._last_failure_at = _NEVER
            return response

        self._last_failure_at = time.monotonic()
        logger.error("The database cannot be used")
        return HttpResponse(render_to_string("500.html"), status=503, headers={"Retry-After": "30"})
