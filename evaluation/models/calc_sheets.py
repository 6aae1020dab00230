"""The files of calculation sheets that the workers write."""

from django.db import models

from jobs.models import Job


class SheetFile(models.Model):
    """One PDF or XLSX file of a bundle. It holds the calculation sheets of a run of the job's boreholes."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="sheet_files")
    # The first and the last borehole in the file, counting the job's boreholes from 1.
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        ordering = ["first"]

    def __str__(self) -> str:
        return f"sheets-{self.first}-{self.last}"
