"""The command behind `./run dev`."""

import shlex
from pathlib import Path

import click

from config.cli.options import host_option
from config.cli.service import free_port_option
from config.ops import programs, supervisor
from config.ops.data_folder import DataFolder, default_path
from config.ops.network import host_and_port

_CHECKOUT = Path(__file__).resolve().parents[2]
_PACKAGES = ("config", "maps", "evaluation", "boreholes", "jobs", "ekijoka")


def _web_command(host: str, port: int) -> list[str]:
    """Return the command of Django's own server, which reloads Python, templates and translations."""
    return [*programs.RUN_MODULE, "django", "runserver", host_and_port(host, port), "--settings=config.dev.settings"]


def _worker_command() -> list[str]:
    """Return the command of a worker that watchfiles starts again whenever a Python file changes."""
    watched = [str(_CHECKOUT / package) for package in _PACKAGES]
    worker = shlex.join(programs.worker_command(processes=1))
    return [*programs.RUN_MODULE, "watchfiles", "--filter=python", "--target-type=command", worker, *watched]


@click.command()
@free_port_option
@host_option
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    default=lambda: default_path().with_name("ekijoka-dev"),
    help="The data folder.  [default: ~/.local/share/ekijoka-dev]",
)
def dev(port: int | None, host: str, data: Path) -> None:
    """Serve the demo, and reload on a change to Python, a template, a script or a style sheet.

    It has a data folder of its own, so that unfinished code never touches a city's data. Its error pages show
    the settings, so it is not for a public address.
    """
    supervisor.serve(DataFolder(data), host, port, demo=True, web_command=_web_command, worker_command=_worker_command)


if __name__ == "__main__":
    dev(prog_name="./run dev")
