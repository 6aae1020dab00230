"""`ekijoka backup` and `ekijoka restore`."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from config.cli.options import FILE, data_option
from config.ops.data_folder import DataFolder, default_path
from config.ops.errors import StartError


@contextmanager
def _open_database(data: Path | None) -> Iterator[Callable[[str], None]]:
    """Set Django up on the data folder's database, and yield a function that shows the table being worked on."""
    import django
    from django.db import OperationalError, connection
    from rich.console import Console

    from config.ops.private_servers import provide_servers

    with provide_servers(DataFolder(data), share=True), Console(stderr=True).status("") as status:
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
    folder = data or default_path()
    has_private_database = (folder.expanduser() / "postgres").exists()
    if not has_private_database and not os.environ.get("DATABASE_URL"):
        raise StartError(f"{folder} holds nothing to back up. Check --data, or set DATABASE_URL.")

    with _open_database(data) as show_progress:
        from config.ops import backups

        backups.write_backup(file, show_progress)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 2**20:,.1f} MB).")


@click.command()
@click.argument("file", type=FILE)
@data_option
def restore(file: Path, data: Path | None) -> None:
    """Read a backup of this or any earlier release into a new data folder, or an empty database."""
    with _open_database(data) as show_progress:
        from config.ops import backups

        backups.restore_backup(file, show_progress)
    click.echo("Restored. Start the service, and sign in as before.")
