"""A private PostgreSQL and Redis, started by the first test that needs the database."""

import os

import environ
import pytest
from django.conf import settings
from django.db import transaction

from config.ops.data_folder import DataFolder
from config.ops.private_servers import provide_servers


@pytest.fixture(scope="session")
def django_db_modify_db_settings(tmp_path_factory):
    """Replaces pytest-django's fixture of this name, which runs just before it creates the test database."""
    folder = DataFolder(tmp_path_factory.mktemp("servers"))
    with provide_servers(folder, share=False):
        settings.DATABASES["default"].update(environ.Env.db_url_config(os.environ["DATABASE_URL"]))
        settings.DATABASES["default"]["ENGINE"] = "django.contrib.gis.db.backends.postgis"
        settings.CELERY_BROKER_URL = os.environ["REDIS_URL"]
        yield


@pytest.fixture(scope="module")
def module_db(django_db_setup, django_db_blocker):
    """Like `db`, for a fixture of a whole module. What it stores is there for each test, whose own changes are undone.

    It stays until the module's last test, so a test that needs an empty database belongs in another module.
    """
    with django_db_blocker.unblock(), transaction.atomic():
        yield
        transaction.set_rollback(True)
