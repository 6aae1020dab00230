from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import get_language
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes.models import Change, Record, SourceFile, Upload, UploadProblem
from boreholes.services import uploads
from boreholes.views import download
from ekijoka.problems import Refusal, Severity
from ekijoka.text import Text
from jobs.models import Job


@extend_schema_field(OpenApiTypes.STR)
class LocalTextField(serializers.ReadOnlyField):
    """Text in the language of the request."""

    def to_representation(self, value: Text | dict[str, str]) -> str:
        return (value if isinstance(value, Text) else Text(**value)).of(get_language())


class StrictSerializer(serializers.Serializer[Any]):
    """A mistyped field would otherwise be dropped, and the reply would look like success."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := data.keys() - self.fields.keys()):
            raise ValidationError({name: ["There is no such field."] for name in unknown})
        return super().to_internal_value(data)


class NewUploadSerializer(serializers.Serializer[Any]):
    files = serializers.ListField(child=serializers.FileField(), help_text="Boring XML, tables, or zips of them.")
    paths = serializers.CharField(
        required=False, help_text="A JSON array with each file's path, where the files come from folders."
    )
    restricted = serializers.BooleanField(required=False, help_text="Hide these boreholes from residents.")


class UploadSerializer(serializers.ModelSerializer[Upload]):
    state = serializers.ChoiceField(Job.State.choices, source="job.state", read_only=True)
    created_at = serializers.DateTimeField(source="job.created_at", read_only=True)
    created = serializers.IntegerField(read_only=True, help_text="New boreholes.")
    improved = serializers.IntegerField(read_only=True, help_text="Known boreholes that took a richer record.")
    repeated = serializers.IntegerField(read_only=True, help_text="Known boreholes that stayed as they were.")
    refused = serializers.IntegerField(read_only=True, help_text="Errors: see the problems.")
    warnings = serializers.IntegerField(read_only=True)

    class Meta:
        model = Upload
        fields = [
            "id", "title", "job", "state", "created_at", "is_demo", "restricted", "withdrawn_at",
            "created", "improved", "repeated", "refused", "warnings", "passed_over",
        ]  # fmt: skip
        read_only_fields = fields


class ProblemSerializer(serializers.ModelSerializer[UploadProblem]):
    place = LocalTextField()
    message = LocalTextField()

    class Meta:
        model = UploadProblem
        fields = ["source", "place", "severity", "message"]


class RecordSerializer(serializers.ModelSerializer[Record]):
    path = serializers.CharField(source="file.path")
    place = LocalTextField()

    class Meta:
        model = Record
        fields = ["file", "path", "place", "borehole", "outcome"]


class UploadViewSet(viewsets.ReadOnlyModelViewSet[Upload]):
    """Uploads of survey data, and what came of each file."""

    queryset = uploads.with_counts(Upload.objects.all())
    serializer_class = UploadSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(request=NewUploadSerializer, responses={202: UploadSerializer})
    def create(self, request: Request) -> Response:
        """Hands the files to the workers. Poll the upload, or its job, until it is `done`."""
        try:
            upload = uploads.from_request(request)
        except Refusal as refusal:
            raise ValidationError({"files": [refusal.message.of(get_language())]}) from refusal
        return Response(UploadSerializer(self.get_queryset().get(pk=upload.pk)).data, status.HTTP_202_ACCEPTED)

    @extend_schema(
        parameters=[OpenApiParameter("severity", enum=[each.value for each in Severity])],
        responses=ProblemSerializer(many=True),
    )
    @action(detail=True)
    def problems(self, request: Request, pk: str) -> Response:
        """What was refused, repeated or doubtful, with file, place and cause."""
        problems = self.get_object().problems.all()
        if severity := request.query_params.get("severity"):
            problems = problems.filter(severity=serializers.ChoiceField(list(Severity)).run_validation(severity))
        return self._page(problems, ProblemSerializer)

    @extend_schema(responses=RecordSerializer(many=True))
    @action(detail=True)
    def records(self, request: Request, pk: str) -> Response:
        """Every boring that was read, and the borehole that it went to."""
        return self._page(self.get_object().records.select_related("file"), RecordSerializer)

    def _page(self, rows: QuerySet[Any], serializer: type[serializers.ModelSerializer[Any]]) -> Response:
        return self.get_paginated_response(serializer(self.paginate_queryset(rows), many=True).data)


class FileViewSet(viewsets.GenericViewSet[SourceFile]):
    queryset = SourceFile.objects.all()

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def retrieve(self, request: Request, pk: str) -> FileResponse:
        """An original file, byte for byte."""
        return download(self.get_object())


class DifferenceSerializer(serializers.Serializer[Any]):
    what = LocalTextField()
    before = LocalTextField()
    after = LocalTextField()


class ChangeSerializer(serializers.ModelSerializer[Change]):
    by = serializers.CharField(source="by.username", allow_null=True)
    action = LocalTextField()
    differences = DifferenceSerializer(many=True)

    class Meta:
        model = Change
        fields = ["id", "at", "by", "borehole", "subject", "action", "differences"]


class ChangeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Change]):
    """Who changed what, the newest first."""

    queryset = Change.objects.select_related("by")
    serializer_class = ChangeSerializer
    filterset_fields = ["borehole"]
