"""The `ekijoka` command."""

import click

from config.cli import backup, hazard, house, judge, response, service


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="ekijoka")
def main() -> None:
    """Liquefaction hazard maps from boring data."""


for command in (
    judge.judge,
    house.house,
    hazard.hazard,
    response.response,
    service.serve,
    backup.backup,
    backup.restore,
    service.manage,
    service.web,
    service.worker,
    service.scheduler,
):
    main.add_command(command)
