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
from typing import Any
from urllib.parse import quote

import psutil
import psycopg

from config.ops.data_folder import DataFolder
from config.ops.errors import StartError
from config.ops.processes import Child

NAME = "ekijoka"  # of the role and the database
_INSTALL_HINT = "On Debian or Ubuntu: apt-get install postgresql postgresql-postgis. Or set DATABASE_URL."


@contextmanager
def running(folder: DataFolder, sockets: Path) -> Iterator[tuple[Child, str]]:
    """Yields the server and its URL."""
    cluster, socket_folder = folder.path / "postgres", sockets / "pg"
    programs = _programs(cluster)
    socket_folder.mkdir(mode=0o700)
    _hand_over(socket_folder)
    if not cluster.exists():
        _create(programs, cluster)
    _hand_over(cluster)
    _end_leftover(cluster)
    with _reachable(cluster) as (path, options):
        server = Child(
            "PostgreSQL",
            # JIT takes longer to compile a PostGIS query than the query takes to run.
            [
                str(programs / "postgres"),
                "-D",
                path,
                "-k",
                str(socket_folder),
                "-h",
                "",
                "-p",
                "5432",
                "--jit=off",
            ],
            folder.logs / "postgres.log",
            stop_signal=signal.SIGINT,
            orphan_signal=signal.SIGINT,
            patience_s=60,
            options=options,
        )
        server.start()
        try:
            server.wait_until(lambda: _has_database(socket_folder))
            yield server, f"postgresql://{NAME}@/{NAME}?host={quote(str(socket_folder))}&port=5432"
        finally:
            server.stop()


def _programs(cluster: Path) -> Path:
    """The folder of the newest PostgreSQL with PostGIS, or of the version that wrote the cluster."""
    written_by = (cluster / "PG_VERSION").read_text().strip() if cluster.exists() else None
    debian = {
        int(version.name): version / "bin"
        for version in Path("/usr/lib/postgresql").glob("[0-9][0-9]")
        if (version / "bin" / "initdb").exists()
        and any(Path("/usr/share/postgresql", version.name, "extension").glob("postgis*.control"))
    }
    if found := debian.get(int(written_by) if written_by else max(debian, default=0)):
        return found
    if initdb := shutil.which("initdb"):
        return Path(initdb).resolve().parent
    wanted = f"PostgreSQL {written_by}, which wrote {cluster}," if written_by else "PostgreSQL"
    raise StartError(f"{wanted} was not found with PostGIS. {_INSTALL_HINT}")


def _account() -> pwd.struct_passwd | None:
    """PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return None
    with suppress(KeyError):
        return pwd.getpwnam("postgres")
    return pwd.getpwnam("nobody")


def _hand_over(folder: Path) -> None:
    account = _account()
    if account and folder.stat().st_uid != account.pw_uid:
        for path in (*folder.rglob("*"), folder):
            os.chown(path, account.pw_uid, account.pw_gid, follow_symlinks=False)


@contextmanager
def _reachable(cluster: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """A path by which PostgreSQL finds the cluster, and the options to start its programs with.

    Its own account cannot enter root's home folder, so it is handed the open folder instead.
    """
    environment = {"PATH": os.defpath, "LC_ALL": "C"}
    account = _account()
    if account is None:
        yield str(cluster), {"env": environment}
        return
    descriptor = os.open(cluster, os.O_RDONLY | os.O_DIRECTORY)
    identity = {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
    try:
        yield f"/proc/self/fd/{descriptor}", {"env": environment, "pass_fds": [descriptor], **identity}
    finally:
        os.close(descriptor)


def _create(programs: Path, cluster: Path) -> None:
    """Under another name first, so that a start that is cut off leaves no half cluster."""
    unfinished = cluster.with_suffix(".new")
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(mode=0o700)
    _hand_over(unfinished)
    with _reachable(unfinished) as (path, options):
        # Only the socket's folder guards the way in, and only its owner can enter that.
        command = [
            str(programs / "initdb"),
            "-D",
            path,
            "-U",
            NAME,
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
        ]
        created = subprocess.run(command, cwd="/", capture_output=True, text=True, **options)
    if created.returncode:
        raise StartError(f"The database could not be created in {cluster}:\n{created.stderr}")
    unfinished.rename(cluster)


def _end_leftover(cluster: Path) -> None:
    """After a crash the last server may still be running, or its id may be another program's by now."""
    pid_file = cluster / "postmaster.pid"
    with suppress(FileNotFoundError, ValueError, psutil.Error):
        process = psutil.Process(int(pid_file.read_text().partition("\n")[0]))
        if process.name() == "postgres" and Path(process.cwd()) == cluster:
            process.send_signal(signal.SIGINT)
            deadline = time.monotonic() + 60
            while process.status() != psutil.STATUS_ZOMBIE:
                if time.monotonic() > deadline:
                    raise StartError(f"An earlier PostgreSQL (process {process.pid}) does not stop.")
                time.sleep(0.1)
    pid_file.unlink(missing_ok=True)


def _has_database(socket_folder: Path) -> bool:
    try:
        connection = psycopg.connect(host=str(socket_folder), port=5432, user=NAME, dbname="postgres", autocommit=True)
    except psycopg.OperationalError:
        return False
    with connection:
        if not connection.execute("SELECT 1 FROM pg_available_extensions WHERE name = 'postgis'").fetchone():
            raise StartError(f"PostGIS is not installed. {_INSTALL_HINT}")
        if not connection.execute("SELECT 1 FROM pg_database WHERE datname = %s", [NAME]).fetchone():
            connection.execute(f"CREATE DATABASE {NAME}")
    return True
