"""Fetches XYZ tiles from a tile server, one at a time and without burdening it."""

import io
import time
import urllib.request
from http import HTTPStatus
from http.client import HTTPException
from typing import NamedTuple
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit

from PIL import Image

from ekijoka import limits
from ekijoka.text import Text, excerpt
from maps.drawing.tile import Tile

USER_AGENT = "Ekijoka (liquefaction hazard map)"

_MAX_TILE_BYTES = 4 * limits.MB
_MAX_SIDE_PX = 1024
_PICTURE_FORMATS = ("PNG", "JPEG", "WEBP")
# Besides these, every error of the server itself (500 and above) may pass.
_PASSING_STATUSES = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)


class Pacing(NamedTuple):
    """How long a client waits, in seconds."""

    pause_s: float = 0.1  # before each request
    retry_waits_s: tuple[float, ...] = (1, 4, 15)  # before each further attempt at a tile that failed
    timeout_s: float = 20  # for a server that has fallen silent


DEFAULT_PACING = Pacing()


class TileError(Exception):
    """Raised when a tile cannot be fetched. Its `message` gives the tile, the server and the cause."""

    def __init__(self, message: Text) -> None:
        super().__init__(message.en)
        self.message = message


class _AttemptError(Exception):
    """Raised when one request fails. `may_pass` says whether it is worth trying again."""

    def __init__(self, ja: str, en: str, may_pass: bool) -> None:
        super().__init__(en)
        self.cause = Text(ja, en)
        self.may_pass = may_pass


class TileClient:
    """Fetches the tiles of a URL template in Leaflet's form, such as `https://example.org/{z}/{x}/{y}.png`."""

    def __init__(self, url_template: str, pacing: Pacing = DEFAULT_PACING) -> None:
        self._url_template = url_template
        self._pacing = pacing

    def fetch(self, tile: Tile) -> Image.Image | None:
        """Return the tile's picture, or None if the server has no such tile (a 404). Raise TileError on a failure."""
        self._check_template()
        retry_waits_s = list(self._pacing.retry_waits_s)
        while True:
            try:
                return self._attempt(tile)
            except _AttemptError as error:
                if not error.may_pass or not retry_waits_s:
                    raise TileError(self._describe_failure(tile, error.cause)) from error
            time.sleep(retry_waits_s.pop(0))

    def _attempt(self, tile: Tile) -> Image.Image | None:
        time.sleep(self._pacing.pause_s)
        content = _download(_fill_template(self._url_template, tile), self._pacing.timeout_s)
        if content is None:
            return None
        return _decode_picture(content)

    def _check_template(self) -> None:
        is_web_address = self._url_template.lower().startswith(("http://", "https://"))
        if is_web_address and all(field in self._url_template for field in ("{z}", "{x}", "{y}")):
            return
        raise TileError(
            Text(
                "タイルの URL は、http:// か https:// で始まり、{z}、{x}、{y} を含む形で設定してください。",
                "The URL of the tiles must begin with http:// or https://, and hold {z}, {x} and {y}.",
            )
        )

    def _describe_failure(self, tile: Tile, cause: Text) -> Text:
        # Only the host is named, since the rest of the address may hold a key.
        host = urlsplit(_fill_template(self._url_template, tile)).hostname
        address = f"{tile.zoom}/{tile.x}/{tile.y}"
        return Text(
            f"{host} からタイル {address} を取得できません。{cause.ja}",
            f"Tile {address} cannot be fetched from {host}. {cause.en}",
        )


def _fill_template(url_template: str, tile: Tile) -> str:
    """Return the URL of a tile. Leaflet's {s} stands for any of the subdomains, and {r} for a retina suffix."""
    url = url_template
    for field, value in (("{z}", tile.zoom), ("{x}", tile.x), ("{y}", tile.y), ("{s}", "a"), ("{r}", "")):
        url = url.replace(field, str(value))
    return url


def _download(url: str, timeout_s: float) -> bytes | None:
    """Return the body of the reply, or None for a 404."""
    request = urllib.request.Request(url, headers={"User-Agent": USER_AGENT})
    try:
        with urllib.request.urlopen(request, timeout=timeout_s) as reply:
            content: bytes = reply.read(_MAX_TILE_BYTES + 1)
    except HTTPError as error:
        error.close()
        if error.code == HTTPStatus.NOT_FOUND:
            return None
        raise _status_error(error.code) from error
    except (OSError, HTTPException, ValueError) as error:
        raise _connection_error(error) from error

    if len(content) > _MAX_TILE_BYTES:
        raise _too_large_error()
    return content


def _decode_picture(content: bytes) -> Image.Image:
    try:
        picture = Image.open(io.BytesIO(content), formats=_PICTURE_FORMATS)
        if max(picture.size) > _MAX_SIDE_PX:
            raise _too_large_error()
        picture.load()
    except Image.DecompressionBombError as error:
        raise _too_large_error() from error
    except (OSError, SyntaxError, ValueError) as error:  # Pillow raises SyntaxError for a broken PNG
        raise _AttemptError(
            "応答が画像ではないか、途中で切れています。", "The reply is not a picture, or is cut off.", may_pass=True
        ) from error
    return picture


def _status_error(status: int) -> _AttemptError:
    return _AttemptError(
        f"サーバーがエラー（HTTP {status}）を返しました。",
        f"The server replied with an error (HTTP {status}).",
        may_pass=status >= HTTPStatus.INTERNAL_SERVER_ERROR or status in _PASSING_STATUSES,
    )


def _connection_error(error: Exception) -> _AttemptError:
    reason = error.reason if isinstance(error, URLError) else error
    detail = excerpt(str(reason), limit=100)
    return _AttemptError(
        f"サーバーに接続できないか、応答がありません（{detail}）。",
        f"The server cannot be reached, or does not answer ({detail}).",
        may_pass=True,
    )


def _too_large_error() -> _AttemptError:
    return _AttemptError("応答がタイルとしては大きすぎます。", "The reply is too large for a tile.", may_pass=False)
