"""Throttling, and the settings behind a proxy."""

from django.contrib.auth.models import User
from rest_framework.authtoken.models import Token

from tests.support import workflow
from tests.support.command import ekijoka
from tests.support.samples import boring_xml

HOUSE = {"layers": [{"bottom_m": 5, "soil": "fine_sand", "n": 5}], "water_m": 1}
UNUSED = {"DATABASE_URL": "postgresql:///unused?host=/nowhere", "REDIS_URL": "redis+socket:///nowhere"}


def test_the_calculator_and_the_printed_map_are_throttled_by_address(stranger, settings):
    settings.REQUESTS_A_MINUTE = 2
    workflow.upload({"b.xml": boring_xml()})
    workflow.publish()
    assert [stranger.post("/api/v1/house/", HOUSE, "application/json").status_code for _ in range(3)] == [200, 200, 429]
    assert "wait a minute" in stranger.post("/house/", headers={"X-Forwarded-For": "192.0.2.9"}).text
    assert [stranger.get(address).status_code for address in ("/print.pdf", "/house/", "/")] == [429, 200, 200]
    assert stranger.post("/house/", REMOTE_ADDR="192.0.2.1").status_code == 200


def test_behind_a_proxy_the_deployment_checks_are_clean(tmp_path):
    checked = ekijoka(
        "manage", "--data", tmp_path, "check", "--deploy", "--fail-level", "WARNING", EKIJOKA_HTTPS="1", **UNUSED
    )
    assert (checked.returncode, "no issues" in checked.stdout) == (0, True), checked.stderr


def test_behind_a_proxy_cookies_are_secure_and_the_visitors_address_counts(tmp_path):
    script = """
from django.test import Client, RequestFactory
from maps.throttling import client_address
client, proxied = Client(SERVER_NAME="localhost"), {"X-Forwarded-Proto": "https", "X-Forwarded-For": "x, 192.0.2.7"}
reply = client.get("/house/sounding.csv?lang=en", headers=proxied)
print(client.get("/").url, reply.cookies["django_language"]["secure"], reply["Strict-Transport-Security"])
print(client_address(RequestFactory().get("/", headers=proxied)))
"""
    shown = ekijoka("manage", "--data", tmp_path, "shell", "-v0", "-c", script, EKIJOKA_HTTPS="1", **UNUSED)
    assert shown.stdout.split() == ["https://localhost/", "True", "max-age=15552000", "192.0.2.7"], shown.stderr


def test_an_admin_revokes_a_token_and_the_change_log_says_so(staff, admin):
    staff.post("/staff/account/token/")
    address = f"/staff/accounts/{User.objects.get(username='staff').pk}/"
    assert "Revoke the token" in admin.get(address).text
    admin.post(address, {"revoke": ""})
    assert (Token.objects.count(), "API token" in admin.get("/staff/changes/").text) == (0, True)


def test_a_new_password_lifts_the_lock(staff_user, stranger, admin):
    for _ in range(10):
        stranger.post("/staff/login/", {"username": "staff", "password": "wrong"})
    admin.post(
        f"/staff/accounts/{staff_user.pk}/", dict.fromkeys(("new_password1", "new_password2"), "plum-river-lantern")
    )
    assert stranger.post("/staff/login/", {"username": "staff", "password": "plum-river-lantern"}).status_code == 302


def test_an_earlier_editions_distances_are_for_staff(stranger, staff):
    workflow.upload({"b.xml": boring_xml()})
    earlier, now = (f"/data/{workflow.publish().main_layer.key}/mesh.csv" for _ in range(2))
    assert [each.status_code for each in (stranger.get(earlier), stranger.get(now), staff.get(earlier))] == [
        404,
        200,
        200,
    ]
    assert "On show" in staff.get("/staff/changes/").text
