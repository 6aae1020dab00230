"""The private PostgreSQL. It listens on a Unix socket only, so it runs beside any other."""

import os
import pwd
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import psutil
import psycopg

from config.ops.data_folder import DataFolder
from config.ops.errors import StartError
from config.ops.processes import Child, Server

_NAME = "ekijoka"  # of the role and of the database
_PORT = 5432  # it only names the socket
_STOP_TIMEOUT_S = 60
_INSTALL_HINT = "On Debian or Ubuntu: apt-get install postgresql postgresql-postgis. Or set DATABASE_URL."


class _ClusterAccess(NamedTuple):
    """How one of PostgreSQL's programs is started so that it can reach the cluster."""

    path: str
    popen_options: dict[str, Any]


@contextmanager
def run_postgres(folder: DataFolder, sockets: Path) -> Iterator[Server]:
    """Run PostgreSQL on the data folder's cluster until the block ends. The cluster is created on first use."""
    cluster = folder.path / "postgres"
    programs = _find_programs(cluster)
    socket_folder = sockets / "pg"
    socket_folder.mkdir(mode=0o700)
    _give_to_server_account(socket_folder)
    if not cluster.exists():
        _create_cluster(programs, cluster)
    _give_to_server_account(cluster)
    _stop_leftover_server(cluster)

    with _cluster_access(cluster) as access:
        command = [str(programs / "postgres"), "-D", access.path, "-k", str(socket_folder), "-p", str(_PORT)]
        command += ["-h", ""]  # no TCP
        command += ["--jit=off"]  # JIT takes longer to compile a PostGIS query than the query takes to run
        child = Child(
            "PostgreSQL",
            command,
            folder.logs / "postgres.log",
            stop_signal=signal.SIGINT,  # PostgreSQL's "fast shutdown"
            orphan_signal=signal.SIGINT,
            stop_timeout_s=_STOP_TIMEOUT_S,
            popen_options=access.popen_options,
        )
        child.start()
        try:
            child.wait_until(lambda: _ensure_database(socket_folder))
            yield Server(child, f"postgresql://{_NAME}@/{_NAME}?host={quote(str(socket_folder))}&port={_PORT}")
        finally:
            child.stop()


def _find_programs(cluster: Path) -> Path:
    """Return the folder of programs of the version that wrote the cluster, or of the newest for a new cluster."""
    installed = _debian_versions_with_postgis()
    if cluster.exists():
        version = int((cluster / "PG_VERSION").read_text())
        wanted = f"PostgreSQL {version}, which wrote {cluster},"
    else:
        version = max(installed, default=0)
        wanted = "PostgreSQL"
    if version in installed:
        return installed[version]
    initdb = shutil.which("initdb")
    if initdb:
        return Path(initdb).resolve().parent
    raise StartError(f"{wanted} was not found with PostGIS. {_INSTALL_HINT}")


def _debian_versions_with_postgis() -> dict[int, Path]:
    """Return the folder of programs of each major version. Debian keeps them off the PATH."""
    versions = {}
    for folder in Path("/usr/lib/postgresql").glob("[0-9][0-9]"):
        extensions = Path("/usr/share/postgresql", folder.name, "extension")
        if (folder / "bin" / "initdb").exists() and any(extensions.glob("postgis*.control")):
            versions[int(folder.name)] = folder / "bin"
    return versions


def _server_account() -> pwd.struct_passwd | None:
    """Return the account to run PostgreSQL under, or None for our own. PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return None
    with suppress(KeyError):
        return pwd.getpwnam("postgres")
    return pwd.getpwnam("nobody")


def _give_to_server_account(folder: Path) -> None:
    account = _server_account()
    if account is None or folder.stat().st_uid == account.pw_uid:
        return
    # The folder itself comes last, so that a change that is cut off is made again at the next start.
    for path in (*folder.rglob("*"), folder):
        os.chown(path, account.pw_uid, account.pw_gid, follow_symlinks=False)


@contextmanager
def _cluster_access(cluster: Path) -> Iterator[_ClusterAccess]:
    """Yield the path and options by which PostgreSQL's programs reach the cluster.

    PostgreSQL's own account cannot enter root's home folder, so it is handed the folder already open.
    """
    environment = {"PATH": os.defpath, "LC_ALL": "C"}
    account = _server_account()
    if account is None:
        yield _ClusterAccess(str(cluster), {"env": environment})
        return
    descriptor = os.open(cluster, os.O_RDONLY | os.O_DIRECTORY)
    popen_options = {
        "env": environment,
        "pass_fds": [descriptor],
        "user": account.pw_uid,
        "group": account.pw_gid,
        "extra_groups": [],
    }
    try:
        yield _ClusterAccess(f"/proc/self/fd/{descriptor}", popen_options)
    finally:
        os.close(descriptor)


def _create_cluster(programs: Path, cluster: Path) -> None:
    """Run initdb under another name first, so that a start that is cut off leaves no half-made cluster."""
    unfinished = cluster.with_suffix(".new")
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(mode=0o700)
    _give_to_server_account(unfinished)
    with _cluster_access(unfinished) as access:
        command = [
            str(programs / "initdb"),
            f"--pgdata={access.path}",
            f"--username={_NAME}",
            "--auth=trust",  # the socket's folder guards the way in, and only its owner can enter that
            "--encoding=UTF8",
            "--locale=C",
        ]
        result = subprocess.run(command, cwd="/", capture_output=True, text=True, **access.popen_options)
    if result.returncode:
        raise StartError(f"The database could not be created in {cluster}:\n{result.stderr}")
    unfinished.rename(cluster)


def _stop_leftover_server(cluster: Path) -> None:
    """Stop a server that outlived a crash. Its process id may be another program's by now, so that is checked."""
    pid_file = cluster / "postmaster.pid"
    with suppress(FileNotFoundError, ValueError, psutil.Error):
        first_line = pid_file.read_text().partition("\n")[0]
        process = psutil.Process(int(first_line))
        if process.name() == "postgres" and Path(process.cwd()) == cluster:
            process.send_signal(signal.SIGINT)
            _wait_for_exit(process)
    pid_file.unlink(missing_ok=True)


def _wait_for_exit(process: psutil.Process) -> None:
    """Return once the process is a zombie, or raise psutil.NoSuchProcess once it is gone."""
    deadline = time.monotonic() + _STOP_TIMEOUT_S
    while process.status() != psutil.STATUS_ZOMBIE:
        if time.monotonic() > deadline:
            raise StartError(f"An earlier PostgreSQL (process {process.pid}) does not stop.")
        time.sleep(0.1)


def _ensure_database(socket_folder: Path) -> bool:
    """Create our database if it is missing. Return False while the server does not accept connections yet."""
    try:
        connection = psycopg.connect(
            host=str(socket_folder), port=_PORT, user=_NAME, dbname="postgres", autocommit=True
        )
    except psycopg.OperationalError:
        return False
    with connection:
        if not connection.execute("SELECT 1 FROM pg_available_extensions WHERE name = 'postgis'").fetchone():
            raise StartError(f"PostGIS is not installed. {_INSTALL_HINT}")
        if not connection.execute("SELECT 1 FROM pg_database WHERE datname = %s", [_NAME]).fetchone():
            connection.execute(f"CREATE DATABASE {_NAME}")
    return True
