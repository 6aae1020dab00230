from django.db import models
from django.utils.functional import cached_property

from evaluation.engine.scenario import Scenario


class StoredMesh(models.Model):
    """Accelerations by place. Editions name it by its digest, so it never changes and is never deleted."""

    digest = models.CharField(max_length=64, primary_key=True)
    table = models.BinaryField()  # engine.pga_mesh.PgaMesh
    file_name = models.TextField()
    original = models.BinaryField()

    def __str__(self) -> str:
        return self.file_name


class SavedScenario(models.Model):
    """One of the city's own earthquakes. An edition takes a copy, so this may change or go."""

    name = models.CharField(max_length=60, unique=True)
    definition = models.JSONField()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def scenario(self) -> Scenario:
        return Scenario.from_json(self.definition)

    @property
    def choice(self) -> str:
        return f"s{self.pk}"
