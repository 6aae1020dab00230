"""The staff's API for generating, reviewing and publishing editions."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from boreholes.api import StrictSerializer
from boreholes.http import signed_in_user
from evaluation.api.hazard import QuestionSerializer
from evaluation.api.milder import MildnessSerializer
from evaluation.api.scenarios import ScenarioSerializer
from evaluation.api.soils import SOIL_TABLES
from evaluation.engine.scenario import GUIDANCE_METHODS, Method, Scenario
from jobs.models import Job
from maps.models import Edition, HazardMaps, Layer, Pl10Review, Site
from maps.services import editions, milder_layers

# config/settings.py refers to this list, to name its enum in the schema.
GUIDANCE_METHOD_IDS = [method.value for method in GUIDANCE_METHODS]


class LayerSerializer(serializers.ModelSerializer[Layer]):
    scenario = serializers.JSONField(source="scenario_json")
    validation = serializers.JSONField(
        source="validation_json",
        help_text="By basis and rule. `shown` has a row for each of A, B and C: shown as A, B, C and not assessed. "
        "`subsets` holds the weighted matrices of all trials, of near and far support, and of the lowland.",
    )
    coverage = serializers.JSONField(
        source="coverage_json", allow_null=True, help_text="The area and the residents of each level and support."
    )
    milder = serializers.SerializerMethodField(help_text="Why it is milder than the standard earthquake.")

    class Meta:
        model = Layer
        fields = ["key", "scenario", "counts", "unranked", "areas_ha", "validation", "milder", "coverage"]

    @extend_schema_field(MildnessSerializer(allow_null=True))
    def get_milder(self, layer: Layer) -> dict[str, Any] | None:
        mildness = milder_layers.warning_for_staff(layer)
        return MildnessSerializer(mildness).data if mildness else None


class Pl10ReviewSerializer(serializers.ModelSerializer[Pl10Review]):
    class Meta:
        model = Pl10Review
        fields = ["finding", "expert", "opinion", "at"]


class HazardMapsSerializer(StrictSerializer, QuestionSerializer):
    """The two maps of the probability of settlement, under the sources that are in use."""

    mesh_m = serializers.ChoiceField([500, 250], default=500)
    public = serializers.BooleanField(default=False)

    def validate(self, attrs: dict[str, Any]) -> HazardMaps:
        return HazardMaps(self.to_question(attrs), mesh_m=attrs["mesh_m"], public=attrs["public"])

    def to_representation(self, hazard: HazardMaps) -> dict[str, Any]:
        # The API shows the question's fields and the maps' own side by side.
        fields = hazard.question.to_json() | {"mesh_m": hazard.mesh_m, "public": hazard.public}
        return super().to_representation(fields)


class EditionSerializer(serializers.ModelSerializer[Edition]):
    method = serializers.ChoiceField(GUIDANCE_METHOD_IDS, default=Method.JRA2017_PL.value, write_only=True)
    state = serializers.ChoiceField(Job.State.choices, source="job.state", read_only=True)
    created_at = serializers.DateTimeField(source="job.created_at", read_only=True)
    published = serializers.SerializerMethodField(help_text="Residents see this edition now.")
    layers = LayerSerializer(many=True, read_only=True)
    other_layers = serializers.ListField(child=ScenarioSerializer(), max_length=11, required=False, write_only=True)
    # Its default is None and not True, because a form that leaves a plain BooleanField out is read as false.
    with_pl10 = serializers.BooleanField(allow_null=True, default=None, help_text="True unless false is sent.")
    awaits_pl10_review = serializers.BooleanField(read_only=True, help_text="Until then it cannot be published.")
    pl10_review = Pl10ReviewSerializer(read_only=True, allow_null=True)
    hazard = HazardMapsSerializer(required=False, allow_null=True)
    soil_defaults = serializers.SerializerMethodField(help_text="The table of soil defaults. Null until it is known.")
    own_soil_defaults = serializers.SerializerMethodField(help_text="The soil classes with the city's own values.")

    class Meta:
        model = Edition
        fields = [
            "id",
            "method",
            "note",
            "job",
            "state",
            "created_at",
            "published",
            "is_demo",
            "layers",
            "other_layers",
            "with_pl10",
            "awaits_pl10_review",
            "pl10_review",
            "hazard",
            "soil_defaults",
            "own_soil_defaults",
        ]
        read_only_fields = ["job", "is_demo"]

    def get_published(self, edition: Edition) -> bool:
        return bool(edition.pk == self.context["published_id"])

    @extend_schema_field(serializers.ChoiceField(SOIL_TABLES, allow_null=True))
    def get_soil_defaults(self, edition: Edition) -> str | None:
        if edition.soil_book is None:
            return None
        return edition.book.table.value

    def get_own_soil_defaults(self, edition: Edition) -> list[str]:
        return [soil_class.value for soil_class in edition.book.own_defaults()]


class MayPublish(BasePermission):
    """Allows the users who may publish an edition."""

    def has_permission(self, request: Request, view: APIView) -> bool:
        return request.user.has_perm("maps.publish_edition")


@contextmanager
def _as_bad_request() -> Iterator[None]:
    """Turn an EditionError into a 400 reply with its message."""
    try:
        yield
    except editions.EditionError as error:
        raise ValidationError(str(error)) from error


class EditionViewSet(viewsets.ReadOnlyModelViewSet[Edition]):
    """Editions of the map. Staff read them; admins generate and publish them."""

    queryset = Edition.objects.select_related("job", "pl10_review").prefetch_related("layers")
    serializer_class = EditionSerializer

    def get_serializer_context(self) -> dict[str, Any]:
        # The published edition is looked up once, and not for each edition of a list.
        return {**super().get_serializer_context(), "published_id": Site.load().edition_id}

    @extend_schema(responses={202: EditionSerializer})
    def create(self, request: Request) -> Response:
        """Generates an edition. Poll it, or its job, until it is `done`."""
        serializer = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        data = serializer.validated_data
        with _as_bad_request():
            edition = editions.generate(
                Scenario(Method(data["method"])),
                signed_in_user(request),
                note=data.get("note", ""),
                others=data.get("other_layers", ()),
                with_pl10=data["with_pl10"] is not False,
                hazard=data.get("hazard"),
            )
        return Response(self.get_serializer(edition).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=Pl10ReviewSerializer)
    @action(detail=True, methods=["post"], permission_classes=[MayPublish], url_path="pl10-review")
    def pl10_review(self, request: Request, pk: str) -> Response:
        """Records the review and the expert's opinion that an edition with PL10 needs."""
        serializer = Pl10ReviewSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        with _as_bad_request():
            editions.record_pl10_review(self.get_object(), signed_in_user(request), **serializer.validated_data)
        return self._reply_with_fresh_edition()

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[MayPublish])
    def publish(self, request: Request, pk: str) -> Response:
        """Shows this edition to residents, be it new or an earlier one."""
        with _as_bad_request():
            editions.publish(self.get_object(), signed_in_user(request))
        return self._reply_with_fresh_edition()

    def _reply_with_fresh_edition(self) -> Response:
        """Return the addressed edition, read again now that an action has changed it."""
        return Response(self.get_serializer(self.get_object()).data)
