"""The city's own scenarios, and their meshes of accelerations."""

from functools import lru_cache

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction

from boreholes.logs.differences import Difference
from boreholes.services import change_log
from ekijoka.problems import Refusal
from ekijoka.text import NO_TEXT, Text, joined
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.scenario import Method, Scenario
from evaluation.models import SavedScenario, StoredMesh


@lru_cache(8)
def _mesh(digest: str) -> PgaMesh:
    return PgaMesh.from_bytes(bytes(StoredMesh.objects.values_list("table", flat=True).get(pk=digest)))


def mesh_of(scenario: Scenario) -> PgaMesh | None:
    return _mesh(scenario.pga_mesh) if scenario.pga_mesh else None


def store_mesh(mesh: PgaMesh, file_name: str, original: bytes) -> None:
    row = StoredMesh(digest=mesh.digest(), table=mesh.to_bytes(), file_name=file_name, original=original)
    StoredMesh.objects.bulk_create([row], ignore_conflicts=True)


def choices() -> dict[str, Scenario]:
    """The four methods under the standard earthquake, by their ids; then the city's own."""
    own = {each.choice: each.scenario for each in SavedScenario.objects.all()}
    return {method.value: Scenario(method) for method in Method} | own


def as_now_saved(scenario: Scenario) -> Scenario:
    """The saved scenario of its name, if there is one."""
    saved = SavedScenario.objects.filter(name=scenario.name.ja).first() if scenario.name else None
    return saved.scenario if saved else scenario


def label(scenario: Scenario) -> Text:
    method = scenario.method.short_name()
    return Text(f"{scenario.name.ja}（{method.ja}）", f"{scenario.name.en} ({method.en})") if scenario.name else method


@transaction.atomic
def save(scenario: Scenario, user: User | None, replacing: SavedScenario | None = None) -> SavedScenario:
    assert scenario.name is not None
    row = SavedScenario(pk=replacing.pk if replacing else None, name=scenario.name.ja, definition=scenario.to_json())
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        raise Refusal("同じ名前の想定地震がすでにあります。", "Another scenario has this name.") from error
    _log(user, row.name, replacing.scenario if replacing else None, scenario)
    return row


@transaction.atomic
def delete(row: SavedScenario, user: User | None) -> None:
    _log(user, row.name, row.scenario, None)
    row.delete()


def _log(user: User | None, name: str, before: Scenario | None, after: Scenario | None) -> None:
    told = (
        joined([each.method.short_name(), each.earthquake(), Text(*[(each.pga_mesh or "")[:12]] * 2)])
        if each
        else NO_TEXT
        for each in (before, after)
    )
    change_log.record(
        user, Text("想定地震の変更", "Scenario changed"), name, [Difference(Text("内容", "Scenario"), *told)]
    )
