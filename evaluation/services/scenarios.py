"""The city's own earthquake scenarios, and their meshes of peak ground accelerations."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db import IntegrityError, transaction

from boreholes.logs.differences import Difference
from boreholes.models import Borehole
from boreholes.services import change_log
from ekijoka import limits
from ekijoka.problems import InputError
from ekijoka.text import NO_TEXT, Text, join_texts
from evaluation.engine.pga_mesh import PgaMesh, read_pga_mesh
from evaluation.engine.scenario import Method, Scenario
from evaluation.models import SavedScenario, StoredMesh

_LOGGED_DIGEST_LENGTH = 12


@dataclass(frozen=True)
class MeshUpload:
    """A file of accelerations that has been read, but not yet stored."""

    mesh: PgaMesh
    file_name: str
    content: bytes
    left_out: int  # the rows with no acceleration, or with 0 or less


@dataclass(frozen=True)
class MeshSummary:
    """What the list of scenarios says about a scenario's PGA mesh."""

    name: str  # of its file
    count: int  # of its squares
    range: str  # its least and greatest acceleration in gal, such as "160–420"
    outside: int  # the number of boreholes in use at which it has no acceleration


@lru_cache(maxsize=8)
def _load_mesh(digest: str) -> PgaMesh:
    table = StoredMesh.objects.values_list("table", flat=True).get(pk=digest)
    return PgaMesh.from_bytes(bytes(table))


def load_pga_mesh(scenario: Scenario) -> PgaMesh | None:
    """Return the scenario's PGA mesh, or None if it has none. Meshes never change, so they are cached."""
    return _load_mesh(scenario.pga_mesh) if scenario.pga_mesh else None


def mesh_exists(digest: str) -> bool:
    """Return whether a mesh with this digest is stored."""
    return StoredMesh.objects.filter(pk=digest).exists()


def read_mesh_file(file: "UploadedFile[bytes]") -> MeshUpload:
    """Read an uploaded table of mesh codes and accelerations. Raise InputError if it cannot be read."""
    content = file.read(limits.MAX_TABLE_BYTES + 1)  # one byte more, so that the reader sees that a file is too large
    mesh, left_out = read_pga_mesh(content)
    return MeshUpload(mesh=mesh, file_name=file.name or "", content=content, left_out=left_out)


def store_mesh(mesh: PgaMesh, file_name: str, original: bytes) -> None:
    """Store the mesh with the file that it was read from, unless the same mesh is already stored."""
    row = StoredMesh(digest=mesh.digest(), table=mesh.to_bytes(), file_name=file_name, original=original)
    StoredMesh.objects.bulk_create([row], ignore_conflicts=True)


def choices() -> dict[str, Scenario]:
    """Return every scenario that staff can choose, by the value that names it in a query string.

    The four methods under the standard earthquake come first, and then the city's own scenarios.
    """
    standard = {method.value: Scenario(method) for method in Method}
    own = {saved.choice: saved.scenario for saved in SavedScenario.objects.all()}
    return standard | own


def list_with_mesh_summaries() -> list[tuple[SavedScenario, MeshSummary | None]]:
    """Return the city's own scenarios, each with a summary of its PGA mesh if it has one."""
    saved_scenarios = list(SavedScenario.objects.all())
    coordinates = []
    if any(saved.scenario.pga_mesh for saved in saved_scenarios):
        positions = Borehole.objects.in_use().values_list("position", flat=True)
        coordinates = [position.coords for position in positions]
    lon, lat = np.reshape(coordinates, (-1, 2)).T
    file_names = dict(StoredMesh.objects.values_list("digest", "file_name"))

    rows = []
    for saved in saved_scenarios:
        summary = None
        if digest := saved.scenario.pga_mesh:
            mesh = _load_mesh(digest)
            summary = MeshSummary(
                name=file_names[digest],
                count=mesh.keys.size,
                range=f"{mesh.pga_gal.min():.0f}–{mesh.pga_gal.max():.0f}",
                outside=int(np.isnan(mesh.at(lat, lon)).sum()),
            )
        rows.append((saved, summary))
    return rows


def latest_definition(scenario: Scenario) -> Scenario:
    """Return the scenario that is now saved under this one's name, or this one itself if there is none."""
    if not scenario.name:
        return scenario
    saved = SavedScenario.objects.filter(name=scenario.name.ja).first()
    return saved.scenario if saved else scenario


def label(scenario: Scenario) -> Text:
    """Return the words for a scenario in a list of choices: its name, if it has one, and its method."""
    method = scenario.method.short_name()
    if not scenario.name:
        return method
    return Text(f"{scenario.name.ja}（{method.ja}）", f"{scenario.name.en} ({method.en})")


@transaction.atomic
def save(scenario: Scenario, user: User | None, replacing: SavedScenario | None = None) -> SavedScenario:
    """Save a named scenario, as a new one or in place of `replacing`. Raise InputError if another has its name."""
    assert scenario.name is not None
    saved = SavedScenario(name=scenario.name.ja, definition=scenario.to_json())
    before = None
    if replacing:
        saved.pk = replacing.pk
        before = replacing.scenario
    try:
        with transaction.atomic():
            saved.save()
    except IntegrityError as error:
        raise InputError("同じ名前の想定地震がすでにあります。", "Another scenario has this name.") from error
    _log_change(user, saved.name, before, scenario)
    return saved


@transaction.atomic
def save_with_mesh(
    scenario: Scenario, upload: MeshUpload | None, user: User | None, replacing: SavedScenario | None
) -> None:
    """Save the scenario as `save` does, with its new mesh if it has one. If it is refused, no mesh is stored."""
    if upload:
        store_mesh(upload.mesh, upload.file_name, upload.content)
    save(scenario, user, replacing)


@transaction.atomic
def delete(saved: SavedScenario, user: User | None) -> None:
    """Delete a saved scenario. Editions that use it keep their copy."""
    _log_change(user, saved.name, saved.scenario, None)
    saved.delete()


def _log_change(user: User | None, name: str, before: Scenario | None, after: Scenario | None) -> None:
    difference = Difference(Text("内容", "Scenario"), _describe(before), _describe(after))
    change_log.record(user, Text("想定地震の変更", "Scenario changed"), name, [difference])


def _describe(scenario: Scenario | None) -> Text:
    """Return the words for a scenario in the change log. The start of its mesh's digest tells two meshes apart."""
    if scenario is None:
        return NO_TEXT
    digest = (scenario.pga_mesh or "")[:_LOGGED_DIGEST_LENGTH]
    return join_texts([scenario.method.short_name(), scenario.earthquake(), Text(digest, digest)])
