"""Riding out a restart of the database: a request that only reads waits for it, instead of failing."""

import logging
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.template.response import SimpleTemplateResponse

logger = logging.getLogger(__name__)
_PATIENCE_S = 20
_LOST = (OperationalError, InterfaceError)


class WaitsForTheDatabase:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self._down_since = self._failed_at = -float("inf")

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        """Django would not hand us the error of the next middleware, which loads the user."""

        def load_user() -> None:
            bool(request.user)

        try:
            if settings.SESSION_COOKIE_NAME in request.COOKIES:
                load_user()
        except _LOST:
            return self._tried_again(request, load_user)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, _LOST) or request.resolver_match is None:
            return None
        view, arguments, named = request.resolver_match

        def respond() -> HttpResponse:
            response: HttpResponse = view(request, *arguments, **named)
            return response.render() if isinstance(response, SimpleTemplateResponse) else response

        return self._tried_again(request, respond)

    def _tried_again(self, request: HttpRequest, attempt: Callable[[], HttpResponse | None]) -> HttpResponse | None:
        # In a long outage nobody waits, or no thread would be left for the tiles that are in memory.
        if time.monotonic() - self._failed_at > _PATIENCE_S:
            self._down_since = time.monotonic()
        while request.method in ("GET", "HEAD") and time.monotonic() - self._down_since < _PATIENCE_S:
            self._failed_at = time.monotonic()
            connection.close()
            time.sleep(0.25)
            try:
                response = attempt()
            except _LOST:
                continue
            self._failed_at = -float("inf")
            return response
        self._failed_at = time.monotonic()
        logger.error("The database cannot be used")
        return HttpResponse(render_to_string("500.html"), status=503, headers={"Retry-After": "30"})
