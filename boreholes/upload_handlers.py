"""Many files in one temporary file: a dropped folder would otherwise run out of file handles."""

import io
import os
import tempfile
from typing import IO, Any

from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.http import HttpRequest, QueryDict
from django.utils.datastructures import MultiValueDict

from ekijoka import limits

_FORM_OVERHEAD_BYTES = 32 * limits.MB  # part headers and paths, at the most files allowed


class _Window(io.RawIOBase):
    def __init__(self, spool: IO[bytes], start: int, size: int) -> None:
        self._spool, self._start, self._size, self._position = spool, start, size, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        origin = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._size}[whence]
        if origin + offset < 0:
            raise OSError("seek before the start of the file")
        self._position = origin + offset
        return self._position

    def readinto(self, buffer: Any) -> int:
        wanted = max(0, min(len(buffer), self._size - self._position))
        content = os.pread(self._spool.fileno(), wanted, self._start + self._position) if wanted else b""
        buffer[: len(content)] = content
        self._position += len(content)
        return len(content)


def window(spool: IO[bytes], start: int, size: int) -> IO[bytes]:
    """A stretch of the spool as a file of its own. Closing it leaves the spool open."""
    spool.flush()
    return io.BufferedReader(_Window(spool, start, size), buffer_size=512)


def is_too_large(request: HttpRequest) -> bool:
    return is_longer_than(request, limits.UPLOAD_BYTES + _FORM_OVERHEAD_BYTES)


def is_longer_than(request: HttpRequest, most_bytes: int) -> bool:
    """By its header, so that it is refused before it is read."""
    length = request.META.get("CONTENT_LENGTH") or "0"
    return length.isdecimal() and int(length) > most_bytes


class SpoolingHandler(FileUploadHandler):
    spool: IO[bytes] | None = None
    start = 0

    def handle_raw_input(self, *args: Any, **kwargs: Any) -> Any:
        if self.request is not None and is_too_large(self.request):
            return QueryDict(), MultiValueDict()
        return None

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        super().new_file(*args, **kwargs)
        # Closed, and so deleted, once the request's files are dropped.
        self.spool = self.spool or tempfile.TemporaryFile()  # noqa: SIM115
        self.start = self.spool.tell()

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        assert self.spool is not None
        self.spool.write(raw_data)

    def file_complete(self, file_size: int) -> "UploadedFile[bytes]":
        assert self.spool is not None
        return UploadedFile(window(self.spool, self.start, file_size), self.file_name, size=file_size)
