"""`?lang=en` on any page switches the language, and is remembered."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation

Handler = Callable[[HttpRequest], HttpResponse]


def language_from_query(get_response: Handler) -> Handler:
    """Return middleware that activates the language of `?lang=`, and keeps it in Django's language cookie."""

    def middleware(request: HttpRequest) -> HttpResponse:
        language = request.GET.get("lang")
        if language is None or language not in dict(settings.LANGUAGES):
            return get_response(request)
        translation.activate(language)
        request.LANGUAGE_CODE = language
        response = get_response(request)
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            language,
            max_age=settings.LANGUAGE_COOKIE_AGE,
            secure=settings.LANGUAGE_COOKIE_SECURE,
            samesite="Lax",
        )
        return response

    return middleware
