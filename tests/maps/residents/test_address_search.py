"""The address search, with a stand-in for GSI's service."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.maps.samples import publish_town

pytestmark = pytest.mark.django_db


@pytest.fixture
def edition(db):
    return publish_town()


@pytest.fixture
def address_service(settings):
    class Service(BaseHTTPRequestHandler):
        reply = b"[]"

        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(self.reply)

    server = HTTPServer(("127.0.0.1", 0), Service)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    settings.ADDRESS_SEARCH_URL = f"http://127.0.0.1:{server.server_port}/search"
    yield Service
    server.shutdown()
    server.server_close()


def test_gsi_is_used_for_block_numbers_in_the_city_and_the_towns_for_the_rest(edition, stranger, address_service):
    def place_found(*hits):
        listed = [{"geometry": {"coordinates": [lon, 35]}, "properties": {"title": title}} for title, lon in hits]
        address_service.reply = json.dumps(listed).encode() if hits else b"<html>"
        return stranger.get("/answer/", {"q": "本町1-2"}).context["place"].name

    assert place_found(("甲市本町一丁目２番", 137.001), ("乙市本町一丁目２番", 139)) == "甲市本町一丁目２番"
    assert place_found(("甲市", 137.001)) == place_found() == "本町一丁目"
