"""The API of jobs. Docstrings of its classes are published in the OpenAPI schema, so notes are comments here."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers, viewsets

from jobs.models import Job
from jobs.progress import get_progress, with_stage_counts


# How far a job has come: `percent` of the whole job, and `done` out of `total` in its current stage.
class ProgressSerializer(serializers.Serializer[Any]):
    percent = serializers.IntegerField()
    done = serializers.IntegerField(help_text="Files or boreholes finished in the present stage.")
    total = serializers.IntegerField()


class JobSerializer(serializers.ModelSerializer[Job]):
    progress = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "kind", "state", "stage", "progress", "error", "created_at", "finished_at"]
        read_only_fields = fields

    @extend_schema_field(ProgressSerializer)
    def get_progress(self, job: Job) -> Any:
        return ProgressSerializer(get_progress(job)).data


class JobViewSet(viewsets.ReadOnlyModelViewSet[Job]):
    """Background work. Poll a job until its state is `done` or `failed`."""

    queryset = with_stage_counts(Job.objects.all())
    serializer_class = JobSerializer
    filterset_fields = ["kind", "state"]
