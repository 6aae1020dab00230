from django.conf import settings as project
from django.db import models
from django.utils.translation import gettext_lazy as _


class Job(models.Model):
    """Work for the workers. The row is the truth; Redis only carries the ids of its parts."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    kind = models.CharField(max_length=40)
    settings = models.JSONField(default=dict)  # what it was asked to do, where no other row says so
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    stage = models.CharField(max_length=40, default="")
    error = models.TextField(default="")
    created_by = models.ForeignKey(project.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)


class Part(models.Model):
    """A share of one stage of a job. It is done in one transaction, or not at all."""

    class State(models.TextChoices):
        PENDING = "pending"
        DONE = "done"
        FAILED = "failed"

    job = models.ForeignKey(Job, models.CASCADE, related_name="parts")
    stage = models.CharField(max_length=40)
    payload = models.JSONField()
    size = models.PositiveIntegerField()  # in the stage's own unit: files, boreholes
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    attempts = models.PositiveSmallIntegerField(default=0)
    sent_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        indexes = [models.Index(fields=["sent_at"], condition=models.Q(state="pending"), name="pending_parts")]

    def __str__(self) -> str:
        return f"part {self.pk} ({self.stage})"


class Pulse(models.Model):
    """One row: when a worker last got a message."""

    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"pulse at {self.at}"
