"""Which of an edition's layers come out milder than the standard earthquake, and why."""

from collections.abc import Iterator

from boreholes.logs.model import Log
from boreholes.models import LogVersion
from evaluation.engine.milder import Mildness, measure_mildness
from evaluation.engine.notes import Note
from evaluation.services import milder
from evaluation.services.results import BOREHOLES_PER_PART
from evaluation.services.scenarios import load_pga_mesh
from maps.models import Edition, Layer


def measure(layer: Layer) -> Mildness | None:
    """Return how the layer's boreholes come out milder than under the standard earthquake, or None if none does.

    They are judged again, because the edition need not have a standard layer of this layer's method.
    """
    scenario = layer.scenario
    return measure_mildness(_load_logs(layer), scenario, layer.edition.book, load_pga_mesh(scenario))


def warning_for_staff(layer: Layer) -> Mildness | None:
    """Return what was measured when the layer was generated, or else what its scenario would do on some ground."""
    return layer.milder or milder.foresee(layer.scenario)


def list_warnings(edition: Edition) -> list[tuple[Layer, Mildness]]:
    """Return each of the edition's layers that staff must be warned of, with its warning."""
    warnings = []
    for layer in edition.layers.all():
        if mildness := warning_for_staff(layer):
            warnings.append((layer, mildness))
    return warnings


def _load_logs(layer: Layer) -> Iterator[list[Log]]:
    """Yield in batches the logs of the layer's points that could be judged."""
    judged = layer.points.exclude(notes__contains=[Note.DEFECTIVE]).exclude(notes__contains=[Note.FAILED])
    digests = list(judged.values_list("version", flat=True))
    for start in range(0, len(digests), BOREHOLES_PER_PART):
        batch = digests[start : start + BOREHOLES_PER_PART]
        versions = LogVersion.objects.in_bulk(batch)
        yield [versions[digest].log for digest in batch]
