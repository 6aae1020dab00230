import pytest

from tests.support.browser import chromium_page


@pytest.fixture(autouse=True)
def quick_settings(settings):
    """The tests of the real service run without these."""
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    settings.WHITENOISE_AUTOREFRESH = True  # or each new client would first list every static file


def user_with_role(role, name=None):
    from django.contrib.auth.models import User

    from config.accounts.roles import Role, set_role

    user = User.objects.create_user(name := name or role, password=f"{name}-password")
    set_role(user, Role(role))
    return user


def _client_of(user):
    from django.test import Client

    client = Client(headers={"Accept-Language": "en"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def staff_user(db):
    return user_with_role("staff")


@pytest.fixture
def staff(staff_user):
    return _client_of(staff_user)


@pytest.fixture
def admin(db):
    return _client_of(user_with_role("admin"))


@pytest.fixture
def stranger(db):
    from django.test import Client

    return Client(headers={"Accept-Language": "en"})


@pytest.fixture
def page():
    with chromium_page() as opened:
        yield opened


@pytest.fixture(autouse=True)
def nobody_throttled():
    from django.core.cache import cache

    cache.clear()
