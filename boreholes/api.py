"""The API of uploads, original files and the change log, and the serializer base classes that other apps share.

Docstrings of the classes and their actions are published in the OpenAPI schema, so notes for developers are comments.
"""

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
from boreholes.views import original_file_response
from ekijoka.problems import InputError, Severity
from ekijoka.text import Text
from jobs.models import Job


@extend_schema_field(OpenApiTypes.STR)
class LocalTextField(serializers.ReadOnlyField):
    """Text in the language of the request."""

    def to_representation(self, value: Text | dict[str, str]) -> str:
        # A JSON field holds a Text as a dict.
        text = value if isinstance(value, Text) else Text(ja=value["ja"], en=value["en"])
        return text.in_language(get_language())


class StrictSerializer(serializers.Serializer[Any]):
    """A mistyped field would otherwise be dropped, and the reply would look like success."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict):
            unknown_names = data.keys() - self.fields.keys()
            if unknown_names:
                raise ValidationError({name: ["There is no such field."] for name in unknown_names})
        return super().to_internal_value(data)


# This only describes the request in the schema. The uploads service parses it, for the page and the API alike.
class NewUploadSerializer(serializers.Serializer[Any]):
    files = serializers.ListField(child=serializers.FileField(), help_text="Boring XML, tables, or zips of them.")
    paths = serializers.CharField(
        required=False, help_text="A JSON array with each file's path, where the files come from folders."
    )
    restricted = serializers.BooleanField(required=False, help_text="Hide these boreholes from residents.")


# The upload must have the annotations of `uploads.with_counts`.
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
            upload = uploads.create_from_request(request)
        except InputError as error:
            raise ValidationError({"files": [error.message.in_language(get_language())]}) from error
        upload_with_counts = self.get_queryset().get(pk=upload.pk)
        return Response(UploadSerializer(upload_with_counts).data, status=status.HTTP_202_ACCEPTED)

    @extend_schema(
        parameters=[OpenApiParameter("severity", enum=[severity.value for severity in Severity])],
        responses=ProblemSerializer(many=True),
    )
    @action(detail=True)
    def problems(self, request: Request, pk: str) -> Response:
        """What was refused, repeated or doubtful, with file, place and cause."""
        problems = self.get_object().problems.all()
        if requested_severity := request.query_params.get("severity"):
            severity = serializers.ChoiceField(list(Severity)).run_validation(requested_severity)
            problems = problems.filter(severity=severity)
        return self._paginated_response(problems, ProblemSerializer)

    @extend_schema(responses=RecordSerializer(many=True))
    @action(detail=True)
    def records(self, request: Request, pk: str) -> Response:
        """Every boring that was read, and the borehole that it went to."""
        records = self.get_object().records.select_related("file")
        return self._paginated_response(records, RecordSerializer)

    def _paginated_response(
        self, rows: QuerySet[Any], serializer_class: type[serializers.ModelSerializer[Any]]
    ) -> Response:
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(serializer_class(page, many=True).data)


class FileViewSet(viewsets.GenericViewSet[SourceFile]):
    queryset = SourceFile.objects.all()

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def retrieve(self, request: Request, pk: str) -> FileResponse:
        """An original file, byte for byte."""
        return original_file_response(self.get_object())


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
