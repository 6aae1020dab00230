"""Build hook: compile the translations, and put the pages' files into the wheel."""

import tempfile
from pathlib import Path
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self._scratch = tempfile.TemporaryDirectory()
        editable = version == "editable"
        # Inside a package, so that site-packages gets no bare `templates` or `static`.
        included = {root / folder: f"config/assets/{folder}" for folder in ("templates", "static")}
        for source in root.glob("locale/*/LC_MESSAGES/*.po"):
            name = source.relative_to(root).with_suffix(".mo")
            # A wheel may be built from a checkout that cannot be written.
            compiled = (root if editable else Path(self._scratch.name)) / name
            compiled.parent.mkdir(parents=True, exist_ok=True)
            with source.open("rb") as catalogue, compiled.open("wb") as stream:
                write_mo(stream, read_po(catalogue))
            included[compiled] = f"config/assets/{name.as_posix()}"
        if not editable:
            build_data["force_include"].update({str(path): name for path, name in included.items()})

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
