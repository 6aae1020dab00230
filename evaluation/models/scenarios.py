"""The city's own earthquake scenarios, and the PGA meshes that they use."""

from django.db import models
from django.utils.functional import cached_property

from evaluation.engine.scenario import Scenario


class StoredMesh(models.Model):
    """A mesh of peak ground accelerations. Editions name it by its digest, so it is never changed or deleted."""

    digest = models.CharField(max_length=64, primary_key=True)
    table = models.BinaryField()  # an `engine.pga_mesh.PgaMesh`
    file_name = models.TextField()
    original = models.BinaryField()  # the file as it was uploaded

    def __str__(self) -> str:
        return self.file_name


class SavedScenario(models.Model):
    """One of the city's own earthquakes. An edition takes a copy of it, so it may be changed or deleted."""

    name = models.CharField(max_length=60, unique=True)  # the scenario's Japanese name
    definition = models.JSONField()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def scenario(self) -> Scenario:
        """The scenario that `definition` stores."""
        return Scenario.from_json(self.definition)

    @property
    def choice(self) -> str:
        """The value that names this scenario in a query string or a <select>, such as "s3"."""
        return f"s{self.pk}"
