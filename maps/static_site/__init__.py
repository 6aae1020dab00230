"""Exports the published site as plain files. Its pages are the live ones, with their links turned into file names."""

from collections.abc import Iterator

from django.utils import translation

from maps.models import Edition
from maps.static_site import answers, pages, tiles


def generate_site_files(edition: Edition) -> Iterator[tuple[str, bytes]]:
    """Yield the path and the content of every file of the site: its pages, its tiles, and the data of its answers."""
    coverage = tiles.find_coverage(edition)
    yield from pages.generate_page_files(edition, coverage)
    for layer_number, layer in enumerate(edition.layers.all(), 1):
        yield from tiles.generate_tile_files(layer, coverage)
        for language in pages.LANGUAGES:
            # The files are made before any is yielded, so that the caller never runs in this language.
            with translation.override(language):
                answer_files = answers.build_answer_files(layer, language)
            for name, content in answer_files.items():
                yield f"answers/{layer_number}/{language}/{name}.json", content
