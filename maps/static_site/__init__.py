"""The published site as plain files. The pages are the live ones, with their links turned into file names."""

from collections.abc import Iterator

from django.utils import translation

from maps.models import Edition
from maps.static_site import answers, pages, tiles


def files(edition: Edition) -> Iterator[tuple[str, bytes]]:
    """Each with its path."""
    coverage = tiles.coverage_of(edition)
    yield from pages.files(edition, coverage)
    for number, layer in enumerate(edition.layers.all(), 1):
        yield from tiles.files(layer, coverage)
        for language in pages.LANGUAGES:
            with translation.override(language):
                found = list(answers.files(layer, language))
            yield from ((f"answers/{number}/{language}/{name}.json", content) for name, content in found)
