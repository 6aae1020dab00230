"""Starts a private PostgreSQL and Redis for the tests, before Django reads its settings."""

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import django
from hypothesis import HealthCheck, settings

from config.ops.data_folder import DataFolder
from config.ops.private_servers import services

pytest_plugins = ["tests.support.fixtures"]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    if config.getoption("numprocesses", None) and not hasattr(config, "workerinput"):
        return  # this process only deals the tests out; its workers would inherit its services
    for name in [name for name in os.environ if name.startswith("EKIJOKA_") or name in ("DATABASE_URL", "REDIS_URL")]:
        del os.environ[name]
    stack = ExitStack()
    config.add_cleanup(stack.close)
    folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="ekijoka-tests-"))
    stack.enter_context(services(DataFolder(Path(folder)), share=False))
    django.setup()
