"""The API of the city's own scenarios, and of their meshes of peak ground accelerations."""

from typing import Any, cast

import msgspec
from django.utils.translation import get_language
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes.api import StrictSerializer
from boreholes.http import signed_in_user
from ekijoka.problems import InputError
from evaluation.api.milder import MildnessSerializer
from evaluation.engine.scenario import DesignLevel, Method, Motion, Scenario
from evaluation.models import SavedScenario
from evaluation.services import milder, scenarios

METHOD_IDS = [method.value for method in Method]


# A scenario's name in both languages.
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
        """Return the fields as a Scenario, which then stands as the validated data."""
        mesh_digest = attrs.get("pga_mesh")
        if mesh_digest and not scenarios.mesh_exists(mesh_digest):
            raise ValidationError({"pga_mesh": "No stored mesh has this digest."})
        try:
            return Scenario.from_json(dict(attrs))
        except msgspec.ValidationError as error:
            raise ValidationError(str(error)) from error


# One of the city's own scenarios, as it is returned.
class SavedScenarioSerializer(serializers.ModelSerializer[SavedScenario]):
    scenario = ScenarioSerializer(source="definition", help_text="As an edition's `other_layers` takes it.")
    milder = serializers.SerializerMethodField(help_text="Why it can be milder than the standard earthquake.")

    class Meta:
        model = SavedScenario
        fields = ["id", "scenario", "milder"]

    @extend_schema_field(MildnessSerializer(allow_null=True))
    def get_milder(self, saved: SavedScenario) -> dict[str, Any] | None:
        mildness = milder.foresee(saved.scenario)
        return MildnessSerializer(mildness).data if mildness else None


# The upload of a PGA mesh (`file`), and the reply to it (the other fields).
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
        """Save the scenario in the request's body, and return the data of the reply."""
        serializer = ScenarioSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        scenario = cast(Scenario, serializer.validated_data)
        if scenario.name is None:
            raise ValidationError({"name": "A saved scenario needs a name."})
        try:
            saved = scenarios.save(scenario, signed_in_user(request), replacing)
        except InputError as refusal:
            raise ValidationError({"name": refusal.message.in_language(get_language())}) from refusal
        return self.get_serializer(saved).data

    @extend_schema(request=ScenarioSerializer, responses={201: SavedScenarioSerializer})
    def create(self, request: Request) -> Response:
        return Response(self._save(request, replacing=None), status.HTTP_201_CREATED)

    @extend_schema(request=ScenarioSerializer)
    def update(self, request: Request, pk: str) -> Response:
        return Response(self._save(request, replacing=self.get_object()))

    def destroy(self, request: Request, pk: str) -> Response:
        scenarios.delete(self.get_object(), signed_in_user(request))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=MeshSerializer, responses={201: MeshSerializer})
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser])
    def meshes(self, request: Request) -> Response:
        """Stores a mesh of accelerations, for a scenario's `pga_mesh`."""
        serializer = MeshSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        file = serializer.validated_data["file"]
        try:
            upload = scenarios.read_mesh_file(file)
        except InputError as refusal:
            problem = refusal.to_problem(file.name)
            raise ValidationError({"file": problem.one_line.in_language(get_language())}) from refusal
        scenarios.store_mesh(upload.mesh, upload.file_name, upload.content)
        reply = {"digest": upload.mesh.digest(), "meshes": upload.mesh.keys.size, "left_out": upload.left_out}
        return Response(reply, status.HTTP_201_CREATED)
