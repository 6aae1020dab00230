from django.conf import settings
from django.db import models


class LightSets(models.Manager["SourceSet"]):
    def get_queryset(self) -> models.QuerySet["SourceSet"]:
        return super().get_queryset().defer("sources", "originals")


class SourceSet(models.Model):
    """Earthquake sources that were uploaded together. Editions point at it, so its content never changes."""

    title = models.TextField()
    digest = models.CharField(max_length=64)  # of `sources`
    sources = models.BinaryField()  # hazard.sources.to_bytes
    originals = models.BinaryField()  # a zip
    count = models.PositiveIntegerField()
    problems = models.JSONField(default=list)  # each with its severity, and its line in both languages
    in_use = models.BooleanField(default=False)
    is_demo = models.BooleanField(default=False)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    objects = LightSets()

    class Meta:
        ordering = ["-id"]
        base_manager_name = "objects"

    def __str__(self) -> str:
        return self.title

    @property
    def errors(self) -> int:
        return sum(problem["severity"] == "error" for problem in self.problems)
