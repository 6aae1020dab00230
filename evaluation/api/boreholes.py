from typing import Any, cast

import msgspec
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, Prefetch
from django.utils.translation import get_language
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes.api import LocalTextField, RecordSerializer, StrictSerializer
from boreholes.logs.checks import Concern
from boreholes.logs.model import Log
from boreholes.models import Borehole, Doubt
from ekijoka.problems import Refusal
from evaluation.api.hazard import HazardQuerySerializer, HazardSerializer, hazard_of
from evaluation.engine.critical import Critical
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Method
from evaluation.filters import BoreholeFilter
from evaluation.models import Result
from evaluation.services import corrections

CONCERNS = [concern.value for concern in Concern]


class NoteSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="value")
    text = LocalTextField()


class ResultSerializer(serializers.ModelSerializer[Result]):
    method = serializers.ChoiceField([method.value for method in Method])
    level = serializers.ChoiceField([level.value for level in Level], allow_null=True)
    notes = NoteSerializer(source="explained_notes", many=True)
    critical_is = serializers.ChoiceField([each.value for each in Critical], help_text="What `critical_gal` is worth.")

    class Meta:
        model = Result
        fields = [
            "method", "scenario", "water_m", "water_assumed", "basis", "h1_m", "pl20", "pl10", "dcy_cm",
            "rank", "level", "notes", "engine_version", "critical_gal", "critical_is",
        ]  # fmt: skip


class DoubtSerializer(serializers.ModelSerializer[Doubt]):
    concern = serializers.ChoiceField(CONCERNS)
    messages = serializers.ListField(child=LocalTextField())

    class Meta:
        model = Doubt
        fields = ["concern", "messages", "accepted"]


class BoreholeSerializer(serializers.ModelSerializer[Borehole]):
    lat = serializers.FloatField(source="position.y")
    lon = serializers.FloatField(source="position.x")
    results = ResultSerializer(many=True)
    doubts = DoubtSerializer(many=True)

    class Meta:
        model = Borehole
        fields = ["id", "name", "survey", "lat", "lon", "is_demo", "is_public", "excluded_reason", "results", "doubts"]


class BoreholeDetailSerializer(BoreholeSerializer):
    log = serializers.JSONField(source="version.content", help_text="Strata, tests, samples and water readings.")
    records = RecordSerializer(many=True)

    class Meta(BoreholeSerializer.Meta):
        fields = [*BoreholeSerializer.Meta.fields, "log", "edits", "records"]


class CorrectionSerializer(StrictSerializer):
    name = serializers.CharField(allow_blank=True, max_length=1000)
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    water_m = serializers.FloatField(allow_null=True, min_value=0, max_value=98)
    strata = serializers.ListField(child=serializers.DictField(), help_text="The whole list, as in `log`.")
    tests = serializers.ListField(child=serializers.DictField())
    samples = serializers.ListField(child=serializers.DictField())
    excluded_reason = serializers.CharField(allow_blank=True, max_length=500, help_text="Blank: not excluded.")
    is_public = serializers.BooleanField()
    accept = serializers.ListField(child=serializers.ChoiceField(CONCERNS), help_text="Doubts to take off the queue.")


class BoreholeViewSet(viewsets.ReadOnlyModelViewSet[Borehole]):
    """Boreholes with their results. `rank` and `basis` filter by the result of `method`."""

    # A result under one of the city's own scenarios may have been left behind by a correction.
    queryset = Borehole.objects.prefetch_related(
        Prefetch("results", Result.objects.filter(version=F("borehole__version"))), "doubts"
    )
    filterset_class = BoreholeFilter
    parser_classes = [JSONParser]

    def get_serializer_class(self) -> type[BoreholeSerializer]:
        return BoreholeSerializer if self.action == "list" else BoreholeDetailSerializer

    @extend_schema(request=CorrectionSerializer)
    @transaction.atomic
    def partial_update(self, request: Request, pk: str) -> Response:
        """Corrects the borehole and judges it again. Corrections outlast later uploads."""
        borehole, user = self.get_object(), cast(User, request.user)
        asked = CorrectionSerializer(data=request.data, partial=True)
        asked.is_valid(raise_exception=True)
        changes = dict(asked.validated_data)
        reason, public, accepted = (changes.pop(name, None) for name in ("excluded_reason", "is_public", "accept"))
        try:
            if changes:
                corrections.correct(borehole, Log.from_json(borehole.version.content | changes), user)
            corrections.set_status(borehole, user, reason, public)
            corrections.accept(borehole, accepted or [], user)
        except msgspec.ValidationError as error:
            raise ValidationError(str(error)) from error
        except Refusal as refusal:
            raise ValidationError(refusal.message.of(get_language())) from refusal
        return Response(self.get_serializer(self.queryset.get(pk=borehole.pk)).data)

    @extend_schema(parameters=[HazardQuerySerializer], responses={200: HazardSerializer, 409: OpenApiTypes.OBJECT})
    @action(detail=True, filterset_class=None)
    def hazard(self, request: Request, pk: str) -> Response:
        """Its curves of settlement against probability, under the sources that are in use."""
        return Response(hazard_of(self.get_object(), request.query_params))
