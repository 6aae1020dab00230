"""The root of all routes. Each app lists its own in its `urls.py`.

A view that is not marked `login_not_required` sends a stranger to the sign-in page.
"""

from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

import boreholes.urls
import config.accounts.urls
import evaluation.urls
import jobs.urls
import maps.urls
from config.views import healthz

staff_patterns: list[URLPattern | URLResolver] = [
    *config.accounts.urls.staff_patterns,
    *jobs.urls.staff_patterns,
    *boreholes.urls.staff_patterns,
    *evaluation.urls.staff_patterns,
    *maps.urls.staff_patterns,
]

api_patterns: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *jobs.urls.api_patterns,
    *boreholes.urls.api_patterns,
    *evaluation.urls.api_patterns,
    *maps.urls.api_patterns,
]

urlpatterns = [
    *maps.urls.public_patterns,
    path("healthz", healthz, name="healthz"),
    path("staff/", include(staff_patterns)),
    path("api/v1/", include((api_patterns, "api"))),
]
