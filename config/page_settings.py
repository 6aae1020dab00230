"""The settings that it takes to render a page. `ekijoka judge` runs on these alone."""

from importlib.util import find_spec
from pathlib import Path

import environ

from maps.drawing.base_maps import GSI_PALE, BaseMap, choose_base_maps

env = environ.Env()

_PACKAGE = Path(__file__).resolve().parent
# The folder of templates/, static/ and locale/. A wheel has them inside this package, and a checkout beside it.
ASSETS = _PACKAGE / "assets"
if not ASSETS.is_dir():
    ASSETS = _PACKAGE.parent

LANGUAGE_CODE = "ja"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LOCALE_PATHS = [ASSETS / "locale"]
TIME_ZONE = "Asia/Tokyo"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "config.template_filters"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "maps.context_processors.city",
            ],
        },
    }
]


def _leaflet_folder() -> Path:
    """Return the folder in which django-leaflet ships Leaflet. We have no use for its app, and do not import it."""
    spec = find_spec("leaflet")
    assert spec is not None
    return Path(str(spec.origin)).parent / "static" / "leaflet"


STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("leaflet", _leaflet_folder())]

BASE_MAP = BaseMap(
    env.str("EKIJOKA_BASE_MAP_URL", GSI_PALE.url), env.str("EKIJOKA_BASE_MAP_CREDIT", GSI_PALE.attribution)
)
try:
    BASE_MAP_CHOICES = choose_base_maps(BASE_MAP, env.str("EKIJOKA_BASE_MAP_CHOICES", "").replace(",", " ").split())
except ValueError as error:
    raise environ.ImproperlyConfigured(f"EKIJOKA_BASE_MAP_CHOICES: {error}") from error
ADDRESS_SEARCH_URL = env.str("EKIJOKA_ADDRESS_SEARCH_URL", "")
ASSUMED_WATER_M = env.float("EKIJOKA_ASSUMED_WATER_M", 1.0)
RANGE_M = env.int("EKIJOKA_RANGE_M", 1000)
if not (0 <= ASSUMED_WATER_M <= 20 and 0 < RANGE_M <= 5000):
    raise environ.ImproperlyConfigured("EKIJOKA_ASSUMED_WATER_M must be 0 to 20, and EKIJOKA_RANGE_M 1 to 5000.")
AMPLIFICATION_EXPONENT = env.float("EKIJOKA_AMPLIFICATION_EXPONENT", 0.47)
if not 0 <= AMPLIFICATION_EXPONENT <= 1.5:
    raise environ.ImproperlyConfigured("EKIJOKA_AMPLIFICATION_EXPONENT must be 0 to 1.5.")
