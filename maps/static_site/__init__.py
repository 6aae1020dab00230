"""Exports the published site as plain files. Its pages are the live ones, with their links turned into file names."""

from collections.abc import Iterator

import msgspec
from django.utils import translation

from maps.models import Edition, Layer
from maps.static_site import answers, blocks, pages, tiles


def generate_site_files(edition: Edition) -> Iterator[tuple[str, bytes]]:
    """Yield the path and the content of every file of the site: its pages, its tiles, and the data of its answers."""
    coverage = tiles.find_coverage(edition)
    yield from pages.generate_page_files(edition, coverage)
    for layer_number, layer in enumerate(edition.layers.all(), 1):
        yield from tiles.generate_tile_files(layer, coverage)
        for name, content in _build_answer_files(layer).items():
            # The hook turns Django's SafeString, which msgspec does not know, into a plain string.
            yield f"answers/{layer_number}/{name}.json", msgspec.json.encode(content, enc_hook=str.__str__)


def _build_answer_files(layer: Layer) -> dict[str, blocks.Json]:
    """Return the content of the files of a layer's answers, by their paths in its folder, without a suffix."""
    city_blocks = blocks.build_blocks(layer)
    files = {f"blocks/{name}": block for name, block in city_blocks.items()}
    for language in pages.LANGUAGES:
        with translation.override(language):
            for name, content in answers.build_answer_files(layer, city_blocks, language).items():
                files[f"{language}/{name}"] = content
    return files
