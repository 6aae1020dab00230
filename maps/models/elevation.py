"""The city's elevation, and what the workers keep while they load it."""

import msgspec
from django.contrib.gis.db import models
from django.utils import timezone
from django.utils.functional import cached_property

from ekijoka.problems import Problem
from jobs.models import Job
from maps.city.dem import heights
from maps.zoning.elevation import Elevation


class ElevationLayer(models.Model):
    """The height of the ground in each cell, from one upload of GSI's files or one fetch of its tiles.

    Editions refer to it instead of copying it. So once it is loaded it never changes, and more data makes a new one.
    """

    class Origin(models.TextChoices):
        """Where the data came from."""

        FILES = "files"
        TILES = "tiles"
        DEMO = "demo"

    class State(models.TextChoices):
        """Where the layer is in its life. Only one of the city's own is in use."""

        LOADING = "loading"
        REFUSED = "refused"  # nothing came of it, and its problems say why
        IN_USE = "in_use"
        RETIRED = "retired"

    origin = models.CharField(max_length=8, choices=Origin.choices)
    state = models.CharField(max_length=8, choices=State.choices, default=State.LOADING)
    is_demo = models.BooleanField(default=False)
    job = models.OneToOneField(Job, models.PROTECT, null=True)  # the demo's has none
    at = models.DateTimeField(auto_now_add=True)
    title = models.TextField(default="")  # the names of the uploaded files
    is_addition = models.BooleanField(default=False)  # it keeps the cells of the layer in use, and adds to them
    cells = models.BinaryField(null=True)  # a table of city.dem.heights, as bytes
    products = models.JSONField(default=list)  # the names of those in `cells`, the best first
    read_count = models.PositiveIntegerField(default=0)  # of the files or tiles that were read
    passed_over = models.PositiveIntegerField(default=0)  # the number of metadata files and the like
    problems_json = models.JSONField(default=list)  # see `problems`

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["is_demo"], condition=models.Q(state="in_use"), name="one_elevation_in_use")
        ]

    def __str__(self) -> str:
        return f"{', '.join(self.products)} ({timezone.localtime(self.at):%Y-%m-%d %H:%M})"

    @cached_property
    def elevation(self) -> Elevation:
        """The heights of a layer that has been loaded."""
        return heights.to_elevation(heights.from_bytes(self.cells or b""))

    @property
    def problems(self) -> list[Problem]:
        """An error for each file that was left out, or for the tile that could not be fetched."""
        return msgspec.convert(self.problems_json, list[Problem])


class ElevationPiece(models.Model):
    """What one stage of loading an elevation layer leaves for the next. None is left once the layer is loaded."""

    class Kind(models.TextChoices):
        """What `content` holds."""

        CHUNK = "chunk"  # a few megabytes of the upload, as they arrived
        FILE = "file"  # one XML file, compressed by zlib
        TABLE = "table"  # the cells of one file or tile, as city.dem.heights stores them
        PROBLEM = "problem"  # a Problem as JSON

    layer = models.ForeignKey(ElevationLayer, models.CASCADE, related_name="pieces")
    kind = models.CharField(max_length=8, choices=Kind.choices)
    source = models.TextField(default="")  # the path of a file
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"
