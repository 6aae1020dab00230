from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from maps import static_site
from maps.services import editions


class Command(BaseCommand):
    help = "Writes the published site as plain files, for any web host."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, help="A new or empty folder.")

    def handle(self, *args: Any, **options: Any) -> None:
        folder: Path = options["folder"]
        if (layer := editions.published_layer()) is None:
            raise CommandError("No map is published.", returncode=2)
        try:
            # Files of an earlier edition could show a borehole that has since been hidden.
            if folder.exists() and any(folder.iterdir()):
                raise CommandError(f"{folder} is not empty.", returncode=2)
            for name, content in static_site.files(layer.edition):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
        except (OSError, editions.EditionError) as error:
            raise CommandError(str(error), returncode=2) from error
        self.stdout.write(f"Edition {layer.edition_id} is in {folder}. Put its contents on a web server.")
