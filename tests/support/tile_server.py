"""A tile server on the loopback interface, which stands in for GSI's."""

import io
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from PIL import Image

from maps.drawing.tile import Tile
from maps.drawing.tile_client import Pacing

NO_WAITING = Pacing(pause_s=0, retry_waits_s=(0, 0, 0), timeout_s=5)


class Request(NamedTuple):
    layer: str
    tile: Tile
    user_agent: str


class TileServer(ThreadingHTTPServer):
    """Serves /LAYER/Z/X/Y.EXT with what `answer(layer, tile)` returns, and lists the requests in `requests`.

    That is a picture, the bytes of a reply, an HTTP status, or None for a 404. A test may replace `answer` at any time.
    """

    def __init__(self, answer):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.answer = answer
        self.requests = []

    def url(self, layer, suffix="png"):
        return f"http://127.0.0.1:{self.server_port}/{layer}/{{z}}/{{x}}/{{y}}.{suffix}"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        layer, *numbers = self.path.strip("/").partition(".")[0].split("/")
        tile = Tile(*map(int, numbers))
        self.server.requests.append(Request(layer, tile, self.headers["User-Agent"]))
        answer = self.server.answer(layer, tile)
        with suppress(ConnectionError):  # the client may have given up
            self._reply(answer)

    def _reply(self, answer):
        if answer is None or isinstance(answer, int):
            self.send_error(answer or 404)
            return
        content = answer if isinstance(answer, bytes) else to_png(answer)
        self.send_response(200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        pass


def to_png(picture):
    stream = io.BytesIO()
    picture.save(stream, "PNG", compress_level=1)
    return stream.getvalue()


def plain_tile(layer, tile):
    return Image.new("RGB", (256, 256), (230, 230, 220))


@contextmanager
def serve_tiles(answer=plain_tile):
    server = TileServer(answer)
    threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
    try:
        yield server
    finally:
        server.shutdown()
        server.server_close()
