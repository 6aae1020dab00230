"""Clients that ask a server on loopback as fast as it answers."""

import asyncio
import re
import time
from collections.abc import Callable, Iterator

import numpy as np

CLIENTS = 20


async def _client(port: int, paths: Iterator[str], until: Callable[[], bool], took: list[float]) -> None:
    while not until():
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        kept_alive = True
        while kept_alive and not until():
            start = time.perf_counter()
            writer.write(f"GET {next(paths)} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip\r\n\r\n".encode())
            head = (await reader.readuntil(b"\r\n\r\n")).lower()
            length = re.search(rb"content-length: (\d+)", head)
            assert length, head
            assert head.startswith(b"http/1.1 200"), head
            await reader.readexactly(int(length[1]))
            took.append(time.perf_counter() - start)
            kept_alive = b"connection: close" not in head
        writer.close()


def measured(port: int, paths: Iterator[str], until: Callable[[], bool] | float = 10) -> str:
    """For so many seconds, or until told. Any reply but 200 ends the run."""
    start, took = time.perf_counter(), list[float]()
    is_over = until if callable(until) else lambda: time.perf_counter() > start + until

    async def all_clients() -> None:
        await asyncio.gather(*(_client(port, paths, is_over, took) for _ in range(CLIENTS)))

    asyncio.run(all_clients())
    rate = len(took) / (time.perf_counter() - start)
    return (
        f"{rate:,.0f} a second, 95 % within {1000 * np.percentile(took, 95):.0f} ms, at worst {1000 * max(took):.0f} ms"
    )
