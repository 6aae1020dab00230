"""Giving a command its database, its broker and its secret key, through the environment that the settings read."""

import os
import shutil
import stat
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from config.ops.data_folder import DataFolder
from config.ops.errors import StartError
from config.ops.postgres import run_postgres
from config.ops.processes import Server
from config.ops.redis import run_redis

# Each variable of the environment, and what starts a private server where it is not set.
_SERVERS = {"DATABASE_URL": run_postgres, "REDIS_URL": run_redis}
_MAX_SOCKET_FOLDER_BYTES = 60  # a socket's whole path may have 107


def _missing_variables() -> list[str]:
    return [variable for variable in _SERVERS if not os.environ.get(variable)]


def _set_django_environment(folder: DataFolder) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is a process for each core already
    if not os.environ.get("SECRET_KEY"):
        os.environ["SECRET_KEY"] = folder.secret_key()


def use_given_servers(data: Path | None) -> DataFolder:
    """Prepare the environment of a command that starts no server of its own, and return its data folder."""
    missing = _missing_variables()
    if missing:
        raise StartError(f"Set {' and '.join(missing)}, or use `ekijoka serve`, which brings its own.")
    folder = DataFolder(data)
    _set_django_environment(folder)
    return folder


@contextmanager
def provide_servers(folder: DataFolder, share: bool) -> Iterator[list[Server]]:
    """Set DATABASE_URL and REDIS_URL, starting a private server for each that is not given, and yield those started.

    If another command is running on this folder, `share` uses its servers. Without `share` that is an error.
    """
    _set_django_environment(folder)
    if not _missing_variables():
        yield []
        return

    while not folder.try_lock():
        if not share:
            raise StartError(f"Ekijoka is already running on {folder.path}. Stop it, or choose another --data.")
        urls = folder.read_server_urls()
        if urls:
            for variable, url in urls.items():
                os.environ[variable] = os.environ.get(variable) or url
            yield []
            return
        time.sleep(0.2)  # the other command is still starting them

    with ExitStack() as stack:
        stack.callback(folder.unlock)
        sockets = stack.enter_context(_socket_folder(folder))
        servers = {}
        for variable in _missing_variables():
            server = stack.enter_context(_SERVERS[variable](folder, sockets))
            servers[variable] = server
            os.environ[variable] = server.url
            stack.callback(os.environ.pop, variable)
        folder.write_server_urls({variable: server.url for variable, server in servers.items()})
        yield list(servers.values())


@contextmanager
def _socket_folder(folder: DataFolder) -> Iterator[Path]:
    """Yield a temporary folder for the servers' sockets, to which the data folder holds a link.

    The data folder itself will not do: its path may be too long for a socket, or closed to PostgreSQL's account.
    """
    link = folder.path / "sockets"
    if link.is_symlink() and link.readlink().name.startswith("ekijoka-"):
        shutil.rmtree(link.readlink(), ignore_errors=True)  # left by a crash
    link.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(prefix="ekijoka-", dir=_parent_for_sockets()) as name:
        sockets = Path(name)
        sockets.chmod(0o711)
        link.symlink_to(sockets)
        try:
            yield sockets
        finally:
            link.unlink()


def _parent_for_sockets() -> Path:
    """Return the system's temporary folder if its path is short and open to every account, and else /tmp."""
    temporary = Path(tempfile.gettempdir())
    if len(os.fsencode(temporary)) > _MAX_SOCKET_FOLDER_BYTES:
        return Path("/tmp")
    for path in (temporary, *temporary.parents):
        if not path.stat().st_mode & stat.S_IXOTH:
            return Path("/tmp")
    return temporary
