from django.db import models

from jobs.models import Job


class SheetFile(models.Model):
    """Some of the calculation sheets that a job was asked for."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="sheet_files")
    first = models.PositiveIntegerField()  # counting the job's boreholes from 1
    last = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        ordering = ["first"]

    def __str__(self) -> str:
        return f"sheets-{self.first}-{self.last}"
