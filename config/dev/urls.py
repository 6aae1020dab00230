"""The service's routes, and the one on which an open page hears that it should refresh."""

from django.urls import include, path

from config import urls

urlpatterns = [*urls.urlpatterns, path("__reload__/", include("django_browser_reload.urls"))]
