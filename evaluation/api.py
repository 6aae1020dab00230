from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers, viewsets

from boreholes.api import LocalTextField
from boreholes.models import Borehole

from .engine.ranks import Level
from .engine.scenario import Method
from .filters import BoreholeFilter
from .models import Result


class NoteSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="value")
    text = LocalTextField()


class ResultSerializer(serializers.ModelSerializer[Result]):
    method = serializers.ChoiceField([method.value for method in Method])
    level = serializers.ChoiceField([level.value for level in Level], allow_null=True)
    notes = NoteSerializer(source="explained_notes", many=True)

    class Meta:
        model = Result
        fields = [
            "method", "scenario", "water_m", "water_assumed", "basis", "h1_m", "pl20", "pl10", "dcy_cm",
            "rank", "level", "notes", "engine_version",
        ]  # fmt: skip


class BoreholeSerializer(serializers.ModelSerializer[Borehole]):
    lat = serializers.FloatField(source="position.y")
    lon = serializers.FloatField(source="position.x")
    results = ResultSerializer(many=True)

    class Meta:
        model = Borehole
        fields = ["id", "name", "survey", "lat", "lon", "is_demo", "results"]


class BoreholeDetailSerializer(BoreholeSerializer):
    log = serializers.JSONField(source="version.content", help_text="Strata, tests, samples and water readings.")

    class Meta(BoreholeSerializer.Meta):
        fields = [*BoreholeSerializer.Meta.fields, "log"]


class BoreholeViewSet(viewsets.ReadOnlyModelViewSet[Borehole]):
    """Boreholes with their results. `rank` and `basis` filter by the result of `method`."""

    queryset = Borehole.objects.prefetch_related("results")
    filterset_class = BoreholeFilter

    def get_queryset(self) -> QuerySet[Borehole]:
        boreholes = super().get_queryset()
        return boreholes.select_related("version") if self.action == "retrieve" else boreholes

    def get_serializer_class(self) -> type[BoreholeSerializer]:
        return BoreholeDetailSerializer if self.action == "retrieve" else BoreholeSerializer
