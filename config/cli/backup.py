"""`ekijoka backup` and `ekijoka restore`."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from config.cli.options import FILE
from config.cli.service import data_option
from config.ops.data_folder import DataFolder, default_path
from config.ops.errors import StartError


@contextmanager
def _database(data: Path | None) -> Iterator[Callable[[str], None]]:
    """Yields the function that shows what is being worked on."""
    import django
    from django.db import OperationalError, connection
    from rich.console import Console

    from config.ops.private_servers import services

    with services(DataFolder(data), share=True), Console(stderr=True).status("") as status:
        django.setup()
        try:
            yield status.update
        except OperationalError as error:
            raise StartError(f"The database cannot be used: {error}") from error
        except OSError as error:
            raise StartError(f"{error.filename or 'The backup'}: {error.strerror}.") from error
        finally:
            connection.close()


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@data_option
def backup(file: Path, data: Path | None) -> None:
    """Write all data to FILE, whether or not the service is running. It holds accounts and hidden boreholes."""
    if not file.parent.is_dir():
        raise StartError(f"There is no folder {file.parent}.")
    if not os.environ.get("DATABASE_URL") and not ((data or default_path()).expanduser() / "postgres").exists():
        raise StartError(f"{data or default_path()} holds nothing to back up. Check --data, or set DATABASE_URL.")
    with _database(data) as tell, tempfile.TemporaryDirectory(dir=file.parent) as folder:
        from config.ops import backups

        # Under another name until it is whole, so that a failure leaves an earlier backup as it was.
        with open(
            unfinished := Path(folder, file.name), "wb", opener=lambda path, flags: os.open(path, flags, 0o600)
        ) as stream:
            backups.write(stream, tell)
            stream.flush()
            os.fsync(stream.fileno())
        unfinished.replace(file)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 2**20:,.1f} MB).")


@click.command()
@click.argument("file", type=FILE)
@data_option
def restore(file: Path, data: Path | None) -> None:
    """Read a backup of this or any earlier release into a new data folder, or an empty database."""
    with _database(data) as tell, file.open("rb") as stream:
        from django.core.management import call_command

        from config.ops import backups
        from jobs import bulk

        backups.read(stream, tell)
        call_command("migrate", interactive=False, verbosity=0)
        bulk.analyse()
    click.echo("Restored. Start the service, and sign in as before.")
