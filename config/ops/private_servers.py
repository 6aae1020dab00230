"""Giving a command its database, broker and secret key."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from config.ops import postgres
from config.ops.data_folder import DataFolder
from config.ops.errors import StartError
from config.ops.processes import Child

_LONGEST_SOCKET_FOLDER = 60  # a socket's whole path holds 107 bytes


def use_settings(folder: DataFolder) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is a process for each core already
    os.environ["SECRET_KEY"] = os.environ.get("SECRET_KEY") or folder.secret_key()


@contextmanager
def services(folder: DataFolder, share: bool) -> Iterator[list[Child]]:
    """Sets DATABASE_URL and REDIS_URL, starting a private server for each that is not given.

    With `share`, the servers of a command that is already running on this folder are used.
    """
    use_settings(folder)
    if os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL"):
        yield []
        return
    while not folder.claim():
        if not share:
            raise StartError(f"Ekijoka is already running on {folder.path}. Stop it, or choose another --data.")
        if addresses := folder.announced():
            os.environ.update({name: os.environ.get(name) or url for name, url in addresses.items()})
            yield []
            return
        time.sleep(0.2)  # the other command is still starting them

    with ExitStack() as stack:
        stack.callback(folder.release)
        sockets = stack.enter_context(_socket_folder(folder))
        children, addresses = [], {}
        for name, server in (("DATABASE_URL", postgres.running), ("REDIS_URL", _redis)):
            if not os.environ.get(name):
                child, addresses[name] = stack.enter_context(server(folder, sockets))
                children.append(child)
                os.environ[name] = addresses[name]
                stack.callback(os.environ.pop, name)
        folder.announce(addresses)
        yield children


@contextmanager
def _socket_folder(folder: DataFolder) -> Iterator[Path]:
    """Outside the data folder, whose path may be too long or closed to PostgreSQL's account."""
    link = folder.path / "sockets"
    if link.is_symlink() and link.readlink().name.startswith("ekijoka-"):
        shutil.rmtree(link.readlink(), ignore_errors=True)  # left by a crash
    link.unlink(missing_ok=True)
    temporary = Path(tempfile.gettempdir())
    usable = len(os.fsencode(temporary)) <= _LONGEST_SOCKET_FOLDER and all(
        parent.stat().st_mode & 0o001 for parent in (temporary, *temporary.parents)
    )
    with tempfile.TemporaryDirectory(prefix="ekijoka-", dir=temporary if usable else "/tmp") as path:
        Path(path).chmod(0o711)
        link.symlink_to(path)
        try:
            yield Path(path)
        finally:
            link.unlink()


@contextmanager
def _redis(folder: DataFolder, sockets: Path) -> Iterator[tuple[Child, str]]:
    program = shutil.which("redis-server") or shutil.which("valkey-server")
    if program is None:
        raise StartError("Redis was not found. On Debian or Ubuntu: apt-get install redis-server. Or set REDIS_URL.")
    socket = sockets / "redis"
    # It keeps nothing on disk: the jobs are in PostgreSQL.
    command = [program, "--port", "0", "--unixsocket", str(socket), "--unixsocketperm", "600", "--save", ""]
    server = Child("Redis", command, folder.logs / "redis.log")
    server.start()
    try:
        server.wait_until(socket.exists)
        yield server, f"redis+socket://{socket}"
    finally:
        server.stop()
