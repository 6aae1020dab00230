"""The `ekijoka` command.

Each subcommand has a module that declares its options. Where it has more to do, the work lies beside it in
`NAME_run.py`. That module is imported only when the subcommand runs, so that `--help` answers at once.
"""

import click

from config.cli import backup, hazard, house, judge, response, service


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="ekijoka")
def main() -> None:
    """Liquefaction hazard maps from boring data."""


main.add_command(judge.judge)
main.add_command(house.house)
main.add_command(hazard.hazard)
main.add_command(response.response)
main.add_command(service.serve)
main.add_command(service.manage)
main.add_command(service.web)
main.add_command(service.worker)
main.add_command(service.scheduler)
main.add_command(backup.backup)
main.add_command(backup.restore)
