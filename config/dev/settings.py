"""The service's settings, with tracebacks in the browser and pages that refresh themselves."""

from config import settings
from config.settings import *  # noqa: F403

DEBUG = True
INSTALLED_APPS = [*settings.INSTALLED_APPS, "django_browser_reload"]
MIDDLEWARE = [*settings.MIDDLEWARE, "django_browser_reload.middleware.BrowserReloadMiddleware"]
ROOT_URLCONF = "config.dev.urls"
# WhiteNoise then serves the static files as it does in production, but reads them anew for each request.
INSTALLED_APPS.insert(0, "whitenoise.runserver_nostatic")
