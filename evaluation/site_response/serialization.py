"""Storing structs that hold numpy arrays, as compressed MessagePack.

Stored bytes outlive a release, so a new field of such a struct needs a default.
"""

import io
import zlib
from typing import Any, TypeVar

import msgspec
import numpy as np

Stored = TypeVar("Stored")

_COMPRESSION_LEVEL = 1  # the fastest


def to_bytes(value: Any) -> bytes:
    """Encode a struct, or a list of them. Each array inside is written in numpy's .npy format."""
    return zlib.compress(msgspec.msgpack.encode(value, enc_hook=_encode_array), _COMPRESSION_LEVEL)


def from_bytes(stored: bytes | memoryview, value_type: type[Stored]) -> Stored:
    """Decode what `to_bytes` encoded, as the given type."""
    return msgspec.msgpack.decode(zlib.decompress(stored), type=value_type, dec_hook=_decode_array)


def _encode_array(array: Any) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def _decode_array(_array_type: type, content: bytes) -> Any:
    return np.load(io.BytesIO(content), allow_pickle=False)
