"""Receiving all the files of a request into one temporary file, the spool.

Django's own handler opens a temporary file for each, so a dropped folder would run the process out of file handles.
"""

import io
import os
import tempfile
from typing import IO, Any

from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.http import HttpRequest, QueryDict
from django.utils.datastructures import MultiValueDict

from ekijoka import limits

_FORM_OVERHEAD_BYTES = 32 * limits.MB  # for the part headers and paths of the most files that are allowed
_SECTION_BUFFER_BYTES = 512  # small, because every file of a request has a buffer of its own


class _Section(io.RawIOBase):
    """A read-only view of `size` bytes of the spool from `start` on, with a position of its own."""

    def __init__(self, spool: IO[bytes], start: int, size: int) -> None:
        self._spool = spool
        self._start = start
        self._size = size
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        origins = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._size}
        position = origins[whence] + offset
        if position < 0:
            raise OSError("seek before the start of the file")
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        length = min(len(buffer), self._size - self._position)
        if length <= 0:
            return 0
        # `pread` leaves the spool's own position alone, which all the sections share.
        content = os.pread(self._spool.fileno(), length, self._start + self._position)
        buffer[: len(content)] = content
        self._position += len(content)
        return len(content)


def open_section(spool: IO[bytes], start: int, size: int) -> IO[bytes]:
    """Open `size` bytes of the spool, from `start` on, as a file of their own. Closing it leaves the spool open."""
    spool.flush()
    return io.BufferedReader(_Section(spool, start, size), buffer_size=_SECTION_BUFFER_BYTES)


def is_too_large(request: HttpRequest) -> bool:
    """Return whether the request is longer than one that holds the largest upload allowed."""
    return is_longer_than(request, limits.MAX_UPLOAD_BYTES + _FORM_OVERHEAD_BYTES)


def is_longer_than(request: HttpRequest, most_bytes: int) -> bool:
    """Return whether the Content-Length exceeds `most_bytes`, so that a request can be refused before it is read."""
    length = request.META.get("CONTENT_LENGTH") or "0"
    return length.isdecimal() and int(length) > most_bytes


class SpoolingHandler(FileUploadHandler):
    """An upload handler that appends each file to the spool, and gives Django a section of the spool for it."""

    spool: IO[bytes] | None = None
    file_start = 0  # where in the spool the file that is arriving begins

    def handle_raw_input(self, *args: Any, **kwargs: Any) -> Any:
        """Give an oversized request an empty form without reading it, so that its view can refuse it with a message."""
        if self.request is not None and is_too_large(self.request):
            return QueryDict(), MultiValueDict()
        return None

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        """Note where the next file begins, and create the spool if this is the first."""
        super().new_file(*args, **kwargs)
        if self.spool is None:
            # It is closed, and so deleted, once the request's files are dropped.
            self.spool = tempfile.TemporaryFile()  # noqa: SIM115
        self.file_start = self.spool.tell()

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        """Append a piece of the current file to the spool."""
        assert self.spool is not None
        self.spool.write(raw_data)

    def file_complete(self, file_size: int) -> "UploadedFile[bytes]":
        """Return the file that has just arrived, as a section of the spool."""
        assert self.spool is not None
        section = open_section(self.spool, self.file_start, file_size)
        return UploadedFile(section, self.file_name, size=file_size)
