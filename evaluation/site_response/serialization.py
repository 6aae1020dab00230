"""Structs that hold arrays, as bytes. They are stored: a new field needs a default."""

import io
import zlib
from typing import Any, TypeVar

import msgspec
import numpy as np

Stored = TypeVar("Stored")


def _packed(array: Any) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def to_bytes(value: Any) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(value, enc_hook=_packed), 1)


def from_bytes(stored: bytes | memoryview, kind: type[Stored]) -> Stored:
    return msgspec.msgpack.decode(
        zlib.decompress(stored), type=kind, dec_hook=lambda _, content: np.load(io.BytesIO(content), allow_pickle=False)
    )
