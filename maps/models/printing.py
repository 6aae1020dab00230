"""The PDFs of editions, and the base map that is fetched for them."""

from django.db import models

from jobs.models import Job
from maps.models.editions import Layer


class PrintedFile(models.Model):
    """A layer's sheet or atlas in one language. A worker writes it, and writes it again if its texts change."""

    class Kind(models.TextChoices):
        """Which of the two prints it is."""

        SHEET = "sheet"
        ATLAS = "atlas"

    layer = models.ForeignKey(Layer, models.CASCADE, related_name="printed_files")
    kind = models.CharField(max_length=5, choices=Kind)
    language = models.CharField(max_length=2)
    content = models.BinaryField(null=True)  # null until a worker has written it
    size = models.PositiveIntegerField(default=0)  # of the content, in bytes
    digest = models.CharField(max_length=64, default="")  # of what it was made from and can change later
    is_draft = models.BooleanField(default=True)  # whether it is marked as one

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["layer", "kind", "language"], name="one_print_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.kind} in {self.language}"


class BaseMapFetch(models.Model):
    """One request by an admin to fetch the base map. Prints use the tiles of the latest one that was completed."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="base_map_fetch")
    source = models.CharField(max_length=64)  # a digest of the tiles' URL, which may hold a key
    credit = models.TextField()
    is_complete = models.BooleanField(default=False)
    failure_json = models.JSONField(null=True)  # a Text that says why it stopped

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"base map fetch {self.pk}"


class BaseMapTile(models.Model):
    """One tile of the base map, which all editions share."""

    source = models.CharField(max_length=64)  # as in BaseMapFetch
    zoom = models.PositiveSmallIntegerField()
    x = models.PositiveIntegerField()
    y = models.PositiveIntegerField()
    content = models.BinaryField(null=True)  # a grey PNG; null where the server has no tile

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "zoom", "x", "y"], name="one_base_map_tile")]

    def __str__(self) -> str:
        return f"tile {self.zoom}/{self.x}/{self.y}"
