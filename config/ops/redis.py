"""The private Redis. It listens on a Unix socket only, so it runs beside any other."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from config.ops.data_folder import DataFolder
from config.ops.errors import StartError
from config.ops.processes import Child, Server


@contextmanager
def run_redis(folder: DataFolder, sockets: Path) -> Iterator[Server]:
    """Run Redis until the block ends. It keeps nothing on disk, since the jobs are in PostgreSQL."""
    program = shutil.which("redis-server") or shutil.which("valkey-server")
    if program is None:
        raise StartError("Redis was not found. On Debian or Ubuntu: apt-get install redis-server. Or set REDIS_URL.")
    socket = sockets / "redis"
    command = [program, "--port", "0", "--unixsocket", str(socket), "--unixsocketperm", "600", "--save", ""]
    child = Child("Redis", command, folder.logs / "redis.log")
    child.start()
    try:
        child.wait_until(socket.exists)
        yield Server(child, f"redis+socket://{socket}")
    finally:
        child.stop()
