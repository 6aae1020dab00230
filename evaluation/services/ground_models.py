"""The stored ground models on which site response analyses are run."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from boreholes.models import Borehole, text_to_json
from boreholes.services.soils import current_book
from ekijoka.problems import ProblemReport
from ekijoka.text import Text
from evaluation.models import GroundModel
from evaluation.models.site_response import MAX_NAME_LENGTH
from evaluation.site_response.from_log import ground_from_log
from evaluation.site_response.ground_model import Ground, read_layers


def list_models() -> QuerySet[GroundModel]:
    """Return all the ground models, the newest first."""
    return GroundModel.objects.select_related("by")


def create_from_table(file_name: str, content: bytes, water_m: float, user: User | None) -> GroundModel:
    """Read a table of layers into a new model.

    Raise InputError if the table cannot be read or the model is impossible.
    """
    report = ProblemReport(file_name)
    ground = Ground(layers=read_layers(content, report), water_m=water_m)
    ground.check()
    notes = [problem.one_line for problem in report.problems]
    return _create(file_name, ground, notes, user)


def get_or_create_from_borehole(borehole: Borehole, user: User | None) -> GroundModel:
    """Return the model that the borehole's log gives, and create it unless the borehole already has that very model.

    Raise InputError if the log gives no model.
    """
    ground, notes = ground_from_log(borehole.log, current_book())
    if existing := borehole.ground_models.filter(ground_json=ground.to_json()).first():
        return existing
    return _create(borehole.name, ground, notes, user, borehole)


def _create(
    name: str, ground: Ground, notes: list[Text], user: User | None, borehole: Borehole | None = None
) -> GroundModel:
    return GroundModel.objects.create(
        name=name[:MAX_NAME_LENGTH] or "–",
        ground_json=ground.to_json(),
        notes=[text_to_json(note) for note in notes],
        borehole=borehole,
        is_demo=borehole is not None and borehole.is_demo,
        by=user,
    )


def update(model: GroundModel, name: str, ground: Ground) -> None:
    """Save a model's new name and layers. Earlier runs keep their own copy of it."""
    model.name = name
    model.ground_json = ground.to_json()
    model.save()


def delete(model: GroundModel) -> None:
    """Delete a ground model."""
    model.delete()
