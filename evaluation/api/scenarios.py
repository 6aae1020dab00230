from typing import Any, cast

import msgspec
from django.contrib.auth.models import User
from django.utils.translation import get_language
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes.api import StrictSerializer
from ekijoka import limits
from ekijoka.problems import Refusal
from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario
from evaluation.models import SavedScenario, StoredMesh
from evaluation.services import scenarios

METHOD_IDS = [method.value for method in Method]


class NameSerializer(StrictSerializer):
    ja = serializers.CharField(max_length=60)
    en = serializers.CharField(max_length=60)


class ScenarioSerializer(StrictSerializer):
    """At most one of `pga_gal`, `kh`, `design_level` and `pga_mesh`; with none, the standard earthquake."""

    method = serializers.ChoiceField(METHOD_IDS)
    name = NameSerializer(required=False, allow_null=True, help_text="Shown to residents.")
    pga_gal = serializers.FloatField(required=False, allow_null=True)
    kh = serializers.FloatField(required=False, allow_null=True)
    design_level = serializers.ChoiceField([level.value for level in DesignLevel], required=False, allow_null=True)
    regional_factor = serializers.FloatField(required=False, help_text="On the kh of a design level.")
    pga_mesh = serializers.CharField(required=False, allow_null=True, help_text="The digest of a stored mesh.")
    magnitude = serializers.FloatField(required=False, help_text="For AIJ.")
    cs = serializers.FloatField(required=False, help_text="For AIJ.")
    motion = serializers.ChoiceField([motion.value for motion in Motion], required=False, help_text="For JRA.")
    design_water_m = serializers.FloatField(required=False, allow_null=True)
    water_change_m = serializers.FloatField(required=False, help_text="Positive lowers the water table.")
    soft_clay_anywhere = serializers.BooleanField(required=False)
    screening = serializers.BooleanField(required=False)

    def validate(self, attrs: dict[str, Any]) -> Scenario:
        if attrs.get("pga_mesh") and not StoredMesh.objects.filter(pk=attrs["pga_mesh"]).exists():
            raise ValidationError({"pga_mesh": "No stored mesh has this digest."})
        try:
            return Scenario.from_json(dict(attrs))
        except msgspec.ValidationError as error:
            raise ValidationError(str(error)) from error


class SavedScenarioSerializer(serializers.ModelSerializer[SavedScenario]):
    scenario = ScenarioSerializer(source="definition", help_text="As an edition's `other_layers` takes it.")

    class Meta:
        model = SavedScenario
        fields = ["id", "scenario"]


class MeshSerializer(StrictSerializer):
    file = serializers.FileField(write_only=True, help_text="A table of mesh codes and accelerations.")
    digest = serializers.CharField(read_only=True)
    meshes = serializers.IntegerField(read_only=True)
    left_out = serializers.IntegerField(read_only=True, help_text="Rows with no acceleration, or with 0 or less.")


class ScenarioViewSet(viewsets.ReadOnlyModelViewSet[SavedScenario]):
    """The city's own scenarios. Staff read them; admins change them."""

    queryset = SavedScenario.objects.all()
    serializer_class = SavedScenarioSerializer
    parser_classes = [JSONParser]

    def _save(self, request: Request, replacing: SavedScenario | None) -> Any:
        asked = ScenarioSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        scenario = cast(Scenario, asked.validated_data)
        if scenario.name is None:
            raise ValidationError({"name": "A saved scenario needs a name."})
        try:
            return self.get_serializer(scenarios.save(scenario, cast(User, request.user), replacing)).data
        except Refusal as refusal:
            raise ValidationError({"name": refusal.message.of(get_language())}) from refusal

    @extend_schema(request=ScenarioSerializer, responses={201: SavedScenarioSerializer})
    def create(self, request: Request) -> Response:
        return Response(self._save(request, None), status.HTTP_201_CREATED)

    @extend_schema(request=ScenarioSerializer)
    def update(self, request: Request, pk: str) -> Response:
        return Response(self._save(request, self.get_object()))

    def destroy(self, request: Request, pk: str) -> Response:
        scenarios.delete(self.get_object(), cast(User, request.user))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=MeshSerializer, responses={201: MeshSerializer})
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser])
    def meshes(self, request: Request) -> Response:
        """Stores a mesh of accelerations, for a scenario's `pga_mesh`."""
        asked = MeshSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        file = asked.validated_data["file"]
        content = file.read(limits.TABLE_BYTES + 1)
        try:
            mesh, left_out = read_pga_mesh(content)
        except Refusal as refusal:
            raise ValidationError({"file": refusal.of(file.name).line.of(get_language())}) from refusal
        scenarios.store_mesh(mesh, file.name, content)
        return Response(
            {"digest": mesh.digest(), "meshes": mesh.keys.size, "left_out": left_out}, status.HTTP_201_CREATED
        )
