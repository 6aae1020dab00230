"""The API of boreholes: reading them with their results, correcting them, and their settlement hazard."""

from typing import Any

import msgspec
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
from boreholes.http import signed_in_user
from boreholes.logs.findings import Concern
from boreholes.logs.model import GroundChangeKind, Log
from boreholes.models import Borehole, Doubt
from ekijoka.problems import InputError
from evaluation.api.hazard import HazardQuerySerializer, HazardSerializer, NoSources, serialize_hazard
from evaluation.engine.critical import CriticalStatus
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Method
from evaluation.filters import BoreholeFilter
from evaluation.models import Result
from evaluation.services import corrections, earthquake_sources

CONCERNS = [concern.value for concern in Concern]
# The fields of a correction that do not change the log.
_STATUS_FIELDS = ("excluded_reason", "is_public", "accept")


# One of the remarks that qualify a result.
class NoteSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="value")
    text = LocalTextField()


# A borehole's verdict under one scenario.
class ResultSerializer(serializers.ModelSerializer[Result]):
    method = serializers.ChoiceField([method.value for method in Method])
    level = serializers.ChoiceField([level.value for level in Level], allow_null=True)
    notes = NoteSerializer(source="explained_notes", many=True)
    critical_is = serializers.ChoiceField(
        [kind.value for kind in CriticalStatus], help_text="What `critical_gal` is worth."
    )

    class Meta:
        model = Result
        fields = [
            "method",
            "scenario",
            "water_m",
            "water_assumed",
            "basis",
            "h1_m",
            "pl20",
            "pl10",
            "dcy_cm",
            "rank",
            "level",
            "notes",
            "engine_version",
            "critical_gal",
            "critical_is",
        ]


# Something in a log that a person should review.
class DoubtSerializer(serializers.ModelSerializer[Doubt]):
    concern = serializers.ChoiceField(CONCERNS)
    messages = serializers.ListField(child=LocalTextField())

    class Meta:
        model = Doubt
        fields = ["concern", "messages", "accepted"]


# A borehole in a list, without its log.
class BoreholeSerializer(serializers.ModelSerializer[Borehole]):
    lat = serializers.FloatField(source="position.y")
    lon = serializers.FloatField(source="position.x")
    results = ResultSerializer(many=True)
    doubts = DoubtSerializer(many=True)

    class Meta:
        model = Borehole
        fields = ["id", "name", "survey", "lat", "lon", "is_demo", "is_public", "excluded_reason", "results", "doubts"]


# A single borehole, with its log, its edits and the files that it came from.
class BoreholeDetailSerializer(BoreholeSerializer):
    log = serializers.JSONField(source="version.content", help_text="Strata, tests, samples and water readings.")
    records = RecordSerializer(many=True)

    class Meta(BoreholeSerializer.Meta):
        fields = [*BoreholeSerializer.Meta.fields, "log", "edits", "records"]


# The level from which a borehole is judged. It is always replaced as a whole.
class GroundChangeSerializer(StrictSerializer):
    kind = serializers.ChoiceField([kind.value for kind in GroundChangeKind])
    height_m = serializers.FloatField(help_text="Between that level and the collar; above 0 for every kind.")
    reason = serializers.CharField(max_length=500)


# The body of a PATCH. Apart from `_STATUS_FIELDS`, each field replaces the log's field of the same name.
class CorrectionSerializer(StrictSerializer):
    name = serializers.CharField(allow_blank=True, max_length=1000)
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    water_m = serializers.FloatField(allow_null=True, min_value=0, max_value=98)
    strata = serializers.ListField(child=serializers.DictField(), help_text="The whole list, as in `log`.")
    tests = serializers.ListField(child=serializers.DictField())
    samples = serializers.ListField(child=serializers.DictField())
    ground_change = GroundChangeSerializer(allow_null=True, help_text="Null: the ground as it was bored.")
    excluded_reason = serializers.CharField(allow_blank=True, max_length=500, help_text="Blank: not excluded.")
    is_public = serializers.BooleanField()
    accept = serializers.ListField(child=serializers.ChoiceField(CONCERNS), help_text="Doubts to take off the queue.")

    def corrected_log(self, borehole: Borehole) -> Log | None:
        """Return the borehole's log with the changes, or None if the request changes nothing in the log.

        Raise msgspec.ValidationError if the changes do not have the shape of a log.
        """
        changes = {name: value for name, value in self.validated_data.items() if name not in _STATUS_FIELDS}
        if not changes:
            return None
        return Log.from_json(borehole.version.content | changes)


class BoreholeViewSet(viewsets.ReadOnlyModelViewSet[Borehole]):
    """Boreholes with their results. `rank` and `basis` filter by the result of `method`."""

    # Only the results of a borehole's present log are shown. A correction judges it again under the standard
    # scenarios, but leaves a result under one of the city's own scenarios behind.
    queryset = Borehole.objects.prefetch_related(
        Prefetch("results", Result.objects.filter(version=F("borehole__version"))),
        "doubts",
    )
    filterset_class = BoreholeFilter
    parser_classes = [JSONParser]

    def get_serializer_class(self) -> type[BoreholeSerializer]:
        if self.action == "list":
            return BoreholeSerializer
        return BoreholeDetailSerializer

    @extend_schema(request=CorrectionSerializer)
    @transaction.atomic
    def partial_update(self, request: Request, pk: str) -> Response:
        """Corrects the borehole and judges it again. Corrections outlast later uploads."""
        borehole = self.get_object()
        user = signed_in_user(request)
        serializer = CorrectionSerializer(data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        data = serializer.validated_data
        try:
            log = serializer.corrected_log(borehole)
            if log is not None:
                corrections.correct(borehole, log, user)
            corrections.set_status(borehole, user, data.get("excluded_reason"), data.get("is_public"))
            corrections.accept(borehole, data.get("accept", []), user)
        except msgspec.ValidationError as error:
            raise ValidationError(str(error)) from error
        except InputError as refusal:
            raise ValidationError(refusal.message.in_language(get_language())) from refusal
        updated = self.queryset.get(pk=borehole.pk)
        return Response(self.get_serializer(updated).data)

    @extend_schema(parameters=[HazardQuerySerializer], responses={200: HazardSerializer, 409: OpenApiTypes.OBJECT})
    @action(detail=True, filterset_class=None)
    def hazard(self, request: Request, pk: str) -> Response:
        """Its curves of settlement against probability, under the sources that are in use."""
        borehole = self.get_object()
        query = HazardQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        question = query.to_question(query.validated_data)
        scenario = query.chosen_scenario()
        source_set = earthquake_sources.in_use(borehole.is_demo)
        if source_set is None:
            raise NoSources
        hazard = earthquake_sources.assess_borehole(borehole, source_set, question, scenario)
        return Response(serialize_hazard(hazard, source_set))
