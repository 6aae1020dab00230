"""Marks each test with what it needs, so that `./run test --fast` can leave the slow tiers out and they start first."""

import os

import pytest

DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup"}


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        _mark(item)
    yield  # `-m` selects, and pytest-django puts the tests of the database first
    if "PYTEST_XDIST_WORKER" in os.environ:
        # The longest files are handed out first. The many short ones then let the workers finish together.
        items.sort(key=lambda item: item.get_closest_marker("service") is None)


def _mark(item):
    fixtures = set(getattr(item, "fixturenames", ()))
    if fixtures & DATABASE_FIXTURES or item.get_closest_marker("django_db"):
        item.add_marker(pytest.mark.database)
    if "page" in fixtures:
        item.add_marker(pytest.mark.browser)
    if item.path.parent.name == "journeys":
        item.add_marker(pytest.mark.browser)
        item.add_marker(pytest.mark.service)
