"""`ekijoka serve`, the three processes that it is made of, and `ekijoka manage`."""

from pathlib import Path

import click

from config.cli.options import PORT, data_option, host_option
from config.ops import programs
from config.ops.data_folder import DataFolder
from config.ops.network import DEFAULT_PORT, allow_host

demo_option = click.option("--demo", is_flag=True, help="Load the invented town, unless there is other data.")
free_port_option = click.option("--port", type=PORT, help=f"[default: the first free one from {DEFAULT_PORT}]")


@click.command()
@demo_option
@free_port_option
@host_option
@data_option
def serve(demo: bool, port: int | None, host: str, data: Path | None) -> None:
    """Run the whole service until Ctrl-C.

    Without DATABASE_URL and REDIS_URL it runs its own PostgreSQL and Redis in the data folder.
    """
    from config.ops import supervisor

    supervisor.serve(DataFolder(data), host, port, demo)


@click.command()
@demo_option
@click.option("--port", type=PORT, default=DEFAULT_PORT, show_default=True)
@host_option
@data_option
def web(demo: bool, port: int, host: str, data: Path | None) -> None:
    """Migrate, then run the web server alone. Needs DATABASE_URL and REDIS_URL."""
    from config.ops import supervisor
    from config.ops.private_servers import use_given_servers

    allow_host(host)
    folder = use_given_servers(data)
    prepared = supervisor.prepare_database(folder, demo)
    supervisor.print_welcome(host, port, prepared, demo)
    programs.replace_process(programs.web_command(host, port), folder)


@click.command()
@click.option(
    "--processes", type=click.IntRange(1), default=programs.WORKER_PROCESSES, help="[default: one a core, 2 to 4]"
)
@data_option
def worker(processes: int, data: Path | None) -> None:
    """Run a worker alone. Needs DATABASE_URL and REDIS_URL."""
    from config.ops.private_servers import use_given_servers

    programs.replace_process(programs.worker_command(processes), use_given_servers(data))


@click.command()
@data_option
def scheduler(data: Path | None) -> None:
    """Run the scheduler alone, which sends lost work again and purges old files. Needs DATABASE_URL and REDIS_URL."""
    from config.ops.private_servers import use_given_servers

    programs.replace_process(programs.scheduler_command(), use_given_servers(data))


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": []})
@data_option
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(data: Path | None, arguments: tuple[str, ...]) -> None:
    """Run any Django command against the same data, whether or not the service is running."""
    from django.core.management import execute_from_command_line

    from config.ops.private_servers import provide_servers

    with provide_servers(DataFolder(data), share=True):
        execute_from_command_line(["ekijoka manage", *arguments])
