"""Jobs, their parts, and the workers' heartbeat."""

from django.conf import settings as django_settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Job(models.Model):
    """A piece of background work. All its state is in the database; Redis carries only the ids of its parts."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    kind = models.CharField(max_length=40)  # a key of `plans.STAGES`
    settings = models.JSONField(default=dict)  # what it was asked to do, where no other row says so
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    stage = models.CharField(max_length=40, default="")  # the name of the current stage; empty once the job is done
    error = models.TextField(default="")  # of the first part that failed
    created_by = models.ForeignKey(django_settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def finished(self) -> bool:
        """Return whether the job has ended, whether it is done or has failed."""
        return self.state in (self.State.DONE, self.State.FAILED)


class Part(models.Model):
    """The piece of a job's stage that one worker runs. It is done in one transaction, or not at all."""

    class State(models.TextChoices):
        PENDING = "pending"
        DONE = "done"
        FAILED = "failed"

    job = models.ForeignKey(Job, models.CASCADE, related_name="parts")
    stage = models.CharField(max_length=40)
    payload = models.JSONField()  # passed to the stage's `run`
    size = models.PositiveIntegerField()  # in the stage's own unit, such as files or boreholes
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    attempts = models.PositiveSmallIntegerField(default=0)
    sent_at = models.DateTimeField(auto_now_add=True)  # when it was last sent to the workers

    class Meta:
        indexes = [models.Index(fields=["sent_at"], condition=models.Q(state="pending"), name="pending_parts")]

    def __str__(self) -> str:
        return f"part {self.pk} ({self.stage})"


class Pulse(models.Model):
    """The workers' heartbeat: a single row that holds when a worker last received a message."""

    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"pulse at {self.at}"
