"""The command `ekijoka manage export_site FOLDER`."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from maps.services import editions, public_site


class Command(BaseCommand):
    """Exports the published edition as a static site."""

    help = "Writes the published site as plain files, for any web host."

    def add_arguments(self, parser: CommandParser) -> None:
        """Declare the folder to write to."""
        parser.add_argument("folder", type=Path, help="A new or empty folder.")

    def handle(self, *args: Any, **options: Any) -> None:
        """Write the site, or exit with status 2 and the reason."""
        folder: Path = options["folder"]
        layer = editions.published_layer()
        if layer is None:
            raise CommandError("No map is published.", returncode=2)
        try:
            public_site.export_to_folder(layer.edition, folder)
        except (OSError, editions.EditionError) as error:
            raise CommandError(str(error), returncode=2) from error
        self.stdout.write(f"Edition {layer.edition_id} is in {folder}. Put its contents on a web server.")
