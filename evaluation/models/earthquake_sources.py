"""The earthquake sources from which probabilities of settlement are computed."""

from django.conf import settings
from django.db import models


class SourceSetManager(models.Manager["SourceSet"]):
    """Leaves the two large binary fields unloaded until they are used."""

    def get_queryset(self) -> models.QuerySet["SourceSet"]:
        return super().get_queryset().defer("sources", "originals")


class SourceSet(models.Model):
    """Earthquake sources that were uploaded together. Editions refer to the set, so its content never changes."""

    title = models.TextField()
    digest = models.CharField(max_length=64)  # the SHA-256 of `sources`
    sources = models.BinaryField()  # as written by `evaluation.hazard.sources`
    originals = models.BinaryField()  # a zip of the uploaded files
    count = models.PositiveIntegerField()  # the number of sources
    problems = models.JSONField(default=list)  # each has a "severity", and a "line" in both languages
    in_use = models.BooleanField(default=False)
    is_demo = models.BooleanField(default=False)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    objects = SourceSetManager()

    class Meta:
        ordering = ["-id"]
        base_manager_name = "objects"  # so that an edition's `sources` is loaded without the large fields too

    def __str__(self) -> str:
        return self.title

    @property
    def errors(self) -> int:
        """The number of sources or files that could not be used."""
        errors = [problem for problem in self.problems if problem["severity"] == "error"]
        return len(errors)
