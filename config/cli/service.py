"""`serve`, the three processes that it is made of, and `manage`."""

import os
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import click

from config.ops.errors import StartError
from config.ops.processes import Child

if TYPE_CHECKING:
    from config.ops.data_folder import DataFolder
    from config.ops.startup import Prepared

DEFAULT_PORT = 8000
# -P keeps a `config` folder in the working directory from hiding ours.
_PYTHON = [sys.executable, "-P", "-m"]
_CELERY = [*_PYTHON, "celery", "--app", "config.celery", "--quiet"]
_PROCESSES = str(min(max(os.cpu_count() or 1, 2), 4))

data_option = click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="EKIJOKA_DATA",
    help="The data folder.  [default: $EKIJOKA_DATA, else ~/.local/share/ekijoka]",
)
demo_option = click.option("--demo", is_flag=True, help="Load the invented town, unless there is other data.")
host_option = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")


def _web_command(host: str, port: int) -> list[str]:
    # Two threads a process: four wait for the interpreter's lock so often that half as many tiles are served.
    # No access log: it would hold the places that residents look up.
    return [
        *_PYTHON, "gunicorn", "config.wsgi", "--bind", f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
        "--workers", str(int(_PROCESSES) + 1), "--threads", "2", "--preload", "--graceful-timeout", "3",
        "--no-control-socket", "--log-level", "warning",
    ]  # fmt: skip


def _worker_command(processes: str = _PROCESSES) -> list[str]:
    return [
        *_CELERY,
        "worker",
        "--concurrency",
        processes,
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]


def _scheduler_command() -> list[str]:
    return [*_CELERY, "beat"]


def _folder(data: Path | None) -> "DataFolder":
    from config.ops.data_folder import DataFolder

    return DataFolder(data)


@click.command()
@demo_option
@click.option("--port", type=click.IntRange(1, 65535), help=f"[default: the first free one from {DEFAULT_PORT}]")
@host_option
@data_option
def serve(demo: bool, port: int | None, host: str, data: Path | None) -> None:
    """Run the whole service until Ctrl-C.

    Without DATABASE_URL and REDIS_URL it runs its own PostgreSQL and Redis in the data folder.
    """
    from config.ops.private_servers import services

    folder = _folder(data)
    click.echo(f"Starting Ekijoka, with its data in {folder.path}")
    with suppress(KeyboardInterrupt), _stopped_by_signals(), ExitStack() as stack:
        children = stack.enter_context(services(folder, share=False))
        port = _free_port(host, port)
        _allow_host(host)
        prepared = _prepare(folder, demo)
        web = Child("The web server", _web_command(host, port), folder.logs / "web.log")
        for child in (
            Child("The worker", _worker_command(), folder.logs / "worker.log"),
            Child("The scheduler", _scheduler_command(), folder.logs / "scheduler.log", signal.SIGKILL),
            web,
        ):
            child.start()
            stack.callback(child.stop)
            children.append(child)
        web.wait_until(lambda: accepts(host, port))
        _announce(host, port, prepared, demo)
        click.echo(f"  Logs:      {folder.logs}\n\nPress Ctrl-C to stop.")
        while True:
            time.sleep(1)
            for child in children:
                if child.keep_alive():
                    click.echo(f"{child.name} had stopped, and was started again. See {child.log}", err=True)
    click.echo("Stopped.")


@contextmanager
def _stopped_by_signals() -> Iterator[None]:
    """The first signal ends the block. Later ones are ignored, so that the stopping is not cut short."""
    endings = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:  # as under nohup
        endings.append(signal.SIGHUP)

    def stop(number: int, frame: object) -> NoReturn:
        for ending in endings:
            signal.signal(ending, signal.SIG_IGN)
        raise KeyboardInterrupt

    for ending in endings:
        signal.signal(ending, stop)
    yield


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    cause = ""
    # A server that was killed a moment ago may hold the wanted port a little longer.
    for port in [wanted] * 25 if wanted else range(DEFAULT_PORT, DEFAULT_PORT + 25):
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
            time.sleep(0.2)
        else:
            return port
    raise StartError(f"Cannot listen on {host} port {wanted or DEFAULT_PORT}: {cause}. Choose another --port.")


def _local_name(host: str) -> str:
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


def _allow_host(host: str) -> None:
    os.environ["EKIJOKA_HOSTS"] = ",".join(filter(None, [os.environ.get("EKIJOKA_HOSTS"), _local_name(host)]))


def accepts(host: str, port: int) -> bool:
    try:
        socket.create_connection((_local_name(host), port), timeout=1).close()
    except OSError:
        return False
    return True


def _prepare(folder: "DataFolder", demo: bool) -> "Prepared":
    import django
    from django.db import OperationalError

    django.setup()
    from config.ops.startup import prepare

    try:
        return prepare(folder, demo)
    except OperationalError as error:
        raise StartError(f"The database cannot be used: {error}") from error


def _announce(host: str, port: int, prepared: "Prepared", demo_asked: bool) -> None:
    name = _local_name(host)
    address = f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"
    click.echo(f"\nEkijoka is running.\n\n  Map:       {address}\n  Staff:     {address}staff/")
    if prepared.password:
        click.echo(f"  User:      admin\n  Password:  {prepared.password}")
    else:
        click.echo("  Sign-in:   as you set it. If it is lost: ekijoka manage changepassword admin")
    if demo_asked and not prepared.demo:
        click.echo("  Demo:      not loaded, since it was removed or the city has data of its own")


def _use_given_services(data: Path | None) -> "DataFolder":
    from config.ops.private_servers import use_settings

    if missing := [name for name in ("DATABASE_URL", "REDIS_URL") if not os.environ.get(name)]:
        raise StartError(f"Set {' and '.join(missing)}, or use `ekijoka serve`, which brings its own.")
    folder = _folder(data)
    use_settings(folder)
    return folder


def _become(command: list[str]) -> NoReturn:
    sys.stdout.flush()
    os.execv(command[0], command)


@click.command()
@demo_option
@click.option("--port", type=click.IntRange(1, 65535), default=DEFAULT_PORT, show_default=True)
@host_option
@data_option
def web(demo: bool, port: int, host: str, data: Path | None) -> None:
    """Migrate, then run the web server alone. Needs DATABASE_URL and REDIS_URL."""
    _allow_host(host)
    _announce(host, port, _prepare(_use_given_services(data), demo), demo)
    _become(_web_command(host, port))


@click.command()
@click.option("--processes", type=click.IntRange(1), default=int(_PROCESSES), help="[default: one a core, 2 to 4]")
@data_option
def worker(processes: int, data: Path | None) -> None:
    """Run a worker alone. Needs DATABASE_URL and REDIS_URL."""
    _use_given_services(data)
    _become(_worker_command(str(processes)))


@click.command()
@data_option
def scheduler(data: Path | None) -> None:
    """Run the scheduler alone, which sends lost work again. Needs DATABASE_URL and REDIS_URL."""
    _use_given_services(data)
    _become(_scheduler_command())


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": []})
@data_option
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(data: Path | None, arguments: tuple[str, ...]) -> None:
    """Run any Django command against the same data, whether or not the service is running."""
    from django.core.management import execute_from_command_line

    from config.ops.private_servers import services

    with services(_folder(data), share=True):
        execute_from_command_line(["ekijoka manage", *arguments])
