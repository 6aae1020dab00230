"""Clients that ask a server on loopback as fast as it answers."""

import asyncio
import re
import time
from collections.abc import Callable, Iterator

import numpy as np

CLIENTS = 20


def measure_for(port: int, paths: Iterator[str], seconds: float = 10) -> str:
    """Request the paths for so many seconds, and return the rate and the response times in words."""
    end = time.perf_counter() + seconds
    return measure_until(port, paths, lambda: time.perf_counter() > end)


def measure_until(port: int, paths: Iterator[str], is_over: Callable[[], bool]) -> str:
    """Request the paths until told to stop, and return the rate and the response times in words."""
    durations_s: list[float] = []

    async def run_clients() -> None:
        await asyncio.gather(*(_run_client(port, paths, is_over, durations_s) for _ in range(CLIENTS)))

    start = time.perf_counter()
    asyncio.run(run_clients())
    rate = len(durations_s) / (time.perf_counter() - start)
    percentile_95_ms = 1000 * np.percentile(durations_s, 95)
    worst_ms = 1000 * max(durations_s)
    return f"{rate:,.0f} a second, 95 % within {percentile_95_ms:.0f} ms, at worst {worst_ms:.0f} ms"


async def _run_client(port: int, paths: Iterator[str], is_over: Callable[[], bool], durations_s: list[float]) -> None:
    while not is_over():
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        is_open = True
        while is_open and not is_over():
            start = time.perf_counter()
            is_open = await _get(next(paths), reader, writer)
            durations_s.append(time.perf_counter() - start)
        writer.close()


async def _get(path: str, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> bool:
    """Make one request, and return whether the connection stays open. Any reply but 200 ends the run."""
    writer.write(f"GET {path} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip\r\n\r\n".encode())
    headers = (await reader.readuntil(b"\r\n\r\n")).lower()
    length = re.search(rb"content-length: (?P<bytes>\d+)", headers)
    assert length, headers
    assert headers.startswith(b"http/1.1 200"), headers
    await reader.readexactly(int(length["bytes"]))
    return b"connection: close" not in headers
