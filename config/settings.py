"""The service's settings, from the environment. docs/deployment.md lists the variables.

The `ekijoka` command fills in DATABASE_URL, REDIS_URL and SECRET_KEY where they are not given.
"""

from datetime import timedelta
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONE, SELF

from config.page_settings import *  # noqa: F403
from config.page_settings import BASE_MAP, BASE_MAP_CHOICES, env
from ekijoka import limits

django_stubs_ext.monkeypatch()

SECRET_KEY = env.str("SECRET_KEY", "")  # Django refuses to sign anything with a blank one
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("EKIJOKA_HOSTS", default=[])]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.gis",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "rest_framework",
    "rest_framework.authtoken",
    "config",
    "jobs",
    "boreholes",
    "evaluation",
    "maps",  # last: the roles are granted once its permissions exist
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "maps.middleware.published_tiles_first",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "config.middleware.language.language_from_query",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "config.middleware.database_restart.DatabaseRestartMiddleware",
    # Before the CSRF check, which would read a stranger's upload.
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
FORM_RENDERER = "config.forms.Renderer"

DATABASES = {
    "default": {
        **env.db_url("DATABASE_URL", default="postgis:///ekijoka?host=/DATABASE_URL-is-not-set"),
        "ENGINE": "django.contrib.gis.db.backends.postgis",
        "CONN_MAX_AGE": 300,
        "CONN_HEALTH_CHECKS": True,
    }
}
# Debian 12 has GDAL 3.6. The warning is about spatial references from users, and Django is given none.
SILENCED_SYSTEM_CHECKS = ["gis.W001"]
# HSTS for the city's other host names, and in browsers' own lists, is not ours to decide.
SILENCED_SYSTEM_CHECKS += ["security.W005", "security.W021"]

CELERY_BROKER_URL = env.str("REDIS_URL", "redis+socket:///REDIS_URL-is-not-set")
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 5}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # in memory: there is no schedule worth a file
SWEEP_S = env.float("EKIJOKA_SWEEP_S", 15)
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "jobs.sweep", "schedule": SWEEP_S, "options": {"expires": 60}},
    # The scheduler waits a whole interval after every start, so a daily task would never run on a service that is
    # restarted each day.
    "purge_calc_sheets": {
        "task": "evaluation.purge_calc_sheets",
        "schedule": timedelta(minutes=5),
        "options": {"expires": 300},
    },
}

# {layer} stands for the name of each of GSI's elevation models, such as dem5a_png. A blank turns fetching off.
ELEVATION_TILE_URL = env.str(
    "EKIJOKA_ELEVATION_TILE_URL", "https://cyberjapandata.gsi.go.jp/xyz/{layer}/{z}/{x}/{y}.png"
)

FILE_UPLOAD_HANDLERS = ["boreholes.upload_handlers.SpoolingHandler"]
DATA_UPLOAD_MAX_NUMBER_FILES = limits.MAX_FILES + 1  # one more, so that our own message names the limit
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000  # the form of a cone test has a row every centimetre
DATA_UPLOAD_MAX_MEMORY_SIZE = 24 * limits.MB  # the list of a dropped folder's paths

WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "staff"
LOGOUT_REDIRECT_URL = "map"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
SESSION_COOKIE_AGE = 12 * 3600
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # a city office shares one address
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_CLIENT_IP_CALLABLE = "maps.throttling.client_address"
REQUESTS_A_MINUTE = env.int("EKIJOKA_REQUESTS_A_MINUTE", 30)
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 20_000}}}

_behind_a_proxy = env.bool("EKIJOKA_HTTPS", False)  # one that ends TLS and sets X-Forwarded-Proto
if _behind_a_proxy:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 180 * 24 * 3600

_tile_urls = [BASE_MAP.url, *(choice.url for choice in BASE_MAP_CHOICES)]
_tile_hosts = {urlsplit(url).netloc.replace("{s}", "*") for url in _tile_urls}
_image_sources = [SELF, "data:", *sorted(_tile_hosts - {""})]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": _image_sources,
        "base-uri": [NONE],
        "object-src": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["config.api.ModelPermissions"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "config.api.Pagination",
    "NUM_PROXIES": env.int("EKIJOKA_PROXIES", int(_behind_a_proxy)),
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Ekijoka",
    "DESCRIPTION": "Liquefaction hazard maps from boring data.",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_AUTHENTICATION": [],
    "ENUM_NAME_OVERRIDES": {
        "MethodEnum": "evaluation.api.scenarios.METHOD_IDS",
        "GuidanceMethodEnum": "maps.api.editions.GUIDANCE_METHOD_IDS",
        "ConcernEnum": "evaluation.api.boreholes.CONCERNS",
        "SoilClassEnum": "maps.api.house.SOIL_IDS",
        "SoilTableEnum": "evaluation.api.soils.SOIL_TABLES",
        "StateEnum": "jobs.models.Job.State",
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"level": "ERROR"}, "axes": {"level": "WARNING"}},
}
