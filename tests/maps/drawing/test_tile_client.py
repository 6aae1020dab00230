import threading

import pytest
import shapely
from PIL import Image

from maps.drawing import tile_client
from maps.drawing.tile import Tile, tiles_covering
from maps.drawing.tile_client import Pacing, TileClient, TileError
from tests.support.tile_server import NO_WAITING, plain_tile, serve_tiles, to_png

TILE = Tile(15, 28783, 12861)
PNG = to_png(plain_tile("pale", TILE))


def in_turn(*answers):
    remaining = list(answers)
    return lambda layer, tile: remaining.pop(0)


def test_a_tile_is_fetched_and_a_404_is_no_tile():
    with serve_tiles(in_turn(PNG, None)) as server:
        client = TileClient(server.url("pale"), NO_WAITING)
        assert client.fetch(TILE).getpixel((0, 0)) == (230, 230, 220)
        assert client.fetch(TILE) is None
    assert [(request.layer, request.tile) for request in server.requests] == [("pale", TILE)] * 2
    assert server.requests[0].user_agent.startswith("Ekijoka")


def test_the_client_pauses_between_requests_and_waits_longer_after_each_failure(monkeypatch):
    waits = []
    monkeypatch.setattr(tile_client.time, "sleep", waits.append)
    with serve_tiles(in_turn(503, 429, PNG[:100], PNG, PNG)) as server:
        client = TileClient(server.url("pale"), Pacing(pause_s=0.1, retry_waits_s=(1, 4, 15)))
        assert client.fetch(TILE).size == client.fetch(TILE).size == (256, 256)
    assert waits == [0.1, 1, 0.1, 4, 0.1, 15, 0.1, 0.1]


@pytest.mark.parametrize(
    ("answer", "requests", "cause"),
    [
        (500, 4, "HTTP 500"),
        (403, 1, "HTTP 403"),
        (b"<html>Blocked by the proxy</html>", 4, "not a picture"),
        (bytes(5_000_000), 1, "too large"),
        (Image.new("1", (5000, 5000)), 1, "too large"),
    ],
    ids=["500", "403", "page", "long", "wide"],
)
def test_a_failure_names_the_tile_the_server_and_the_cause(answer, requests, cause):
    with serve_tiles(lambda layer, tile: answer) as server, pytest.raises(TileError, match=cause) as raised:
        TileClient(server.url("pale"), NO_WAITING).fetch(TILE)
    assert len(server.requests) == requests
    assert "127.0.0.1 からタイル 15/28783/12861 を取得できません。" in raised.value.message.ja


def test_a_silent_server_times_out():
    released = threading.Event()
    with serve_tiles(lambda layer, tile: released.wait(5) and PNG) as server:
        with pytest.raises(TileError, match="does not answer"):
            TileClient(server.url("pale"), Pacing(retry_waits_s=(), timeout_s=0.05)).fetch(TILE)
        released.set()


def test_a_template_that_is_no_web_address_of_tiles_is_refused(tmp_path):
    with serve_tiles() as server:
        for template in ("", f"file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", server.url("pale").replace("{y}", "1")):
            with pytest.raises(TileError, match="must begin with"):
                TileClient(template, NO_WAITING).fetch(TILE)
    assert not server.requests


def test_only_the_tiles_that_touch_an_area_cover_it():
    all_but_the_south_east = shapely.Polygon([(-50, 40), (30, 40), (-50, -20)])
    assert tiles_covering(all_but_the_south_east, 1) == [Tile(1, 0, 0), Tile(1, 1, 0), Tile(1, 0, 1)]
