"""Sets Django up for the tests and the doctests. No server starts until a test asks for the database."""

import gc
import os

import django
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.support.fixtures",
    "tests.support.database",
    "tests.support.data_folders",
    "tests.support.tiers",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    for name in list(os.environ):
        if name.startswith("EKIJOKA_") or name in ("DATABASE_URL", "REDIS_URL"):
            del os.environ[name]
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    os.environ["SECRET_KEY"] = "for the tests only"
    os.environ["EKIJOKA_ELEVATION_TILE_URL"] = ""  # so that no test can reach GSI's server
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    django.setup()


def pytest_collection_finish():
    gc.freeze()  # all that is imported and collected stays, so the garbage collector need not scan it again
