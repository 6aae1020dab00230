"""Running the whole service: start its processes in order, restart any that dies, and stop them all on a signal."""

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, NoReturn

import click
import django
from django.db import OperationalError

from config.ops import network, programs
from config.ops.data_folder import DataFolder
from config.ops.errors import StartError
from config.ops.private_servers import provide_servers
from config.ops.processes import Child

if TYPE_CHECKING:
    from config.ops.startup import Prepared


def serve(
    folder: DataFolder,
    host: str,
    port: int | None,
    demo: bool,
    web_command: Callable[[str, int], list[str]] = programs.web_command,
    worker_command: Callable[[], list[str]] = programs.worker_command,
) -> None:
    """Run the service until Ctrl-C. `./run dev` passes commands of its own, which reload the code."""
    click.echo(f"Starting Ekijoka, with its data in {folder.path}")
    with suppress(KeyboardInterrupt), _stopped_by_signals(), ExitStack() as stack:
        servers = stack.enter_context(provide_servers(folder, share=False))
        port = network.free_port(host, port)
        network.allow_host(host)
        prepared = prepare_database(folder, demo)

        cwd = programs.working_directory(folder)
        worker = Child("The worker", worker_command(), folder.logs / "worker.log", cwd=cwd)
        scheduler = Child(
            "The scheduler",
            programs.scheduler_command(),
            folder.logs / "scheduler.log",
            cwd=cwd,
            stop_signal=signal.SIGKILL,  # it holds nothing that must be saved
        )
        web = Child("The web server", web_command(host, port), folder.logs / "web.log", cwd=cwd)
        for child in (worker, scheduler, web):
            child.start()
            stack.callback(child.stop)

        web.wait_until(lambda: network.accepts_connections(host, port))
        print_welcome(host, port, prepared, demo)
        click.echo(f"  Logs:      {folder.logs}\n\nPress Ctrl-C to stop.")
        server_children = [server.child for server in servers]
        _keep_running([*server_children, worker, scheduler, web])
    click.echo("Stopped.")


def _keep_running(children: list[Child]) -> NoReturn:
    while True:
        time.sleep(1)
        for child in children:
            if not child.is_running:
                child.restart()
                click.echo(f"{child.name} had stopped, and was started again. See {child.log}", err=True)


@contextmanager
def _stopped_by_signals() -> Iterator[None]:
    """Raise KeyboardInterrupt on the first signal. Later ones are ignored, so that the stopping is not cut short."""
    stop_signals = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:  # nohup has it ignored
        stop_signals.append(signal.SIGHUP)

    def stop(number: int, frame: object) -> NoReturn:
        for stop_signal in stop_signals:
            signal.signal(stop_signal, signal.SIG_IGN)
        raise KeyboardInterrupt

    for stop_signal in stop_signals:
        signal.signal(stop_signal, stop)
    yield


def prepare_database(folder: DataFolder, demo: bool) -> "Prepared":
    """Set Django up, migrate the database, and create the first admin and the demo where they are missing."""
    django.setup()
    from config.ops import startup  # it imports models, which need Django set up

    try:
        return startup.prepare(folder, demo)
    except OperationalError as error:
        raise StartError(f"The database cannot be used: {error}") from error


def print_welcome(host: str, port: int, prepared: "Prepared", demo_requested: bool) -> None:
    """Print the service's addresses, and how to sign in."""
    url = f"http://{network.host_and_port(network.local_address(host), port)}/"
    click.echo(f"\nEkijoka is running.\n\n  Map:       {url}\n  Staff:     {url}staff/")
    if prepared.first_password:
        click.echo(f"  User:      admin\n  Password:  {prepared.first_password}")
    else:
        click.echo("  Sign-in:   as you set it. If it is lost: ekijoka manage changepassword admin")
    if demo_requested and not prepared.has_demo:
        click.echo("  Demo:      not loaded, since it was removed or the city has data of its own")
