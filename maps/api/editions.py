from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from django.contrib.auth.models import User
from django.utils.decorators import method_decorator
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import AllowAny, BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from boreholes.api import StrictSerializer
from evaluation.api.hazard import QuestionSerializer
from evaluation.api.scenarios import METHOD_IDS, ScenarioSerializer
from evaluation.engine.ranks import Level, Rank
from evaluation.engine.scenario import GUIDANCE_METHODS, Method, Scenario
from jobs.models import Job
from maps.city import landforms
from maps.models import Edition, HazardMaps, Layer, Pl10Review, Site
from maps.residents import lookup
from maps.services import editions

GUIDANCE_METHOD_IDS = [method.value for method in GUIDANCE_METHODS]


class PositionSerializer(serializers.Serializer[Any]):
    lat = serializers.FloatField(min_value=-90, max_value=90, help_text="Degrees, JGD2011.")
    lon = serializers.FloatField(min_value=-180, max_value=180)


class RiskSerializer(serializers.Serializer[Any]):
    level = serializers.ChoiceField(
        [level.value for level in Level],
        allow_null=True,
        help_text="Null: not assessed, which does not mean safe.",
    )
    basis = serializers.ChoiceField([20, 10], allow_null=True, help_text="10: from logs of about 10 m, by PL10.")
    method = serializers.ChoiceField(METHOD_IDS, allow_null=True)
    edition = serializers.IntegerField(allow_null=True, help_text="Null while no edition is published.")
    method_name = serializers.CharField(allow_null=True)
    earthquake = serializers.CharField(allow_null=True)
    p_a = serializers.FloatField(allow_null=True, help_text="The estimated chance that a boring here would be A.")
    p_c = serializers.FloatField(allow_null=True, help_text="That it would be C.")
    in_city = serializers.BooleanField(allow_null=True, help_text="True also where the city has given no boundary.")
    tendency = serializers.IntegerField(allow_null=True, help_text="By landform: 1 the strongest, 5 the weakest.")
    landform = serializers.CharField(allow_null=True)
    rank = serializers.ChoiceField(
        [rank.value for rank in Rank], allow_null=True, help_text="Of the nearest public borehole in range."
    )
    borehole = serializers.IntegerField(allow_null=True, help_text="Its id in this edition, for /house/.")
    distance_m = serializers.IntegerField(allow_null=True, help_text="To that borehole.")
    water_assumed = serializers.BooleanField(allow_null=True, help_text="Its water level was not measured.")
    is_demo = serializers.BooleanField(allow_null=True, help_text="The edition shows the invented town.")


@method_decorator(never_cache, name="get")
class RiskView(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]

    @extend_schema(parameters=[PositionSerializer], responses=RiskSerializer)
    def get(self, request: Request) -> Response:
        """The level at a position in the published edition."""
        position = PositionSerializer(data=request.query_params)
        position.is_valid(raise_exception=True)
        reply: dict[str, Any] = dict.fromkeys(RiskSerializer._declared_fields)
        if layer := editions.published_layer():
            answer = lookup.answer_at(layer, **position.validated_data)
            method = layer.scenario.method
            reply |= {
                "method": method,
                "edition": layer.edition_id,
                "method_name": method.full_name(answer.cell.basis if answer.cell else None).of(get_language()),
                "earthquake": layer.scenario.earthquake().of(get_language()),
                "is_demo": layer.edition.is_demo,
                "in_city": answer.in_city,
                "tendency": answer.tendency,
                "landform": landforms.label(answer.landform).of(get_language()) or None,
            }
            if answer.cell:
                reply |= {name: getattr(answer.cell, name) for name in ("level", "basis")}
            if answer.cell and answer.boreholes:  # otherwise they would peak over a hidden borehole
                reply |= {"p_a": answer.cell.p_a, "p_c": answer.cell.p_c}
            if answer.nearest:
                distance_m, reply["borehole"], reply["rank"], reply["water_assumed"] = answer.nearest
                reply["distance_m"] = round(distance_m)
        return Response(reply)


class LayerSerializer(serializers.ModelSerializer[Layer]):
    scenario = serializers.JSONField(source="scenario_json")
    validation = serializers.JSONField(
        source="validation_json",
        help_text="By basis and rule. `shown` has a row for each of A, B and C: shown as A, B, C and not assessed.",
    )

    class Meta:
        model = Layer
        fields = ["key", "scenario", "counts", "unranked", "areas_ha", "validation"]


class Pl10ReviewSerializer(serializers.ModelSerializer[Pl10Review]):
    class Meta:
        model = Pl10Review
        fields = ["finding", "expert", "opinion", "at"]


class HazardMapsSerializer(StrictSerializer, QuestionSerializer):
    """The two maps of the probability of settlement, under the sources that are in use."""

    mesh_m = serializers.ChoiceField([500, 250], default=500)
    public = serializers.BooleanField(default=False)

    def validate(self, attrs: dict[str, Any]) -> HazardMaps:
        return HazardMaps(self.question(attrs), attrs["mesh_m"], attrs["public"])

    def to_representation(self, hazard: HazardMaps) -> dict[str, Any]:
        return super().to_representation(hazard.question.to_json() | {"mesh_m": hazard.mesh_m, "public": hazard.public})


class EditionSerializer(serializers.ModelSerializer[Edition]):
    method = serializers.ChoiceField(GUIDANCE_METHOD_IDS, default=Method.JRA2017_PL.value, write_only=True)
    state = serializers.ChoiceField(Job.State.choices, source="job.state", read_only=True)
    created_at = serializers.DateTimeField(source="job.created_at", read_only=True)
    published = serializers.SerializerMethodField(help_text="Residents see this edition now.")
    layers = LayerSerializer(many=True, read_only=True)
    other_layers = serializers.ListField(child=ScenarioSerializer(), max_length=11, required=False, write_only=True)
    with_pl10 = serializers.BooleanField(allow_null=True, default=None, help_text="True unless false is sent.")
    awaits_pl10_review = serializers.BooleanField(read_only=True, help_text="Until then it cannot be published.")
    pl10_review = Pl10ReviewSerializer(read_only=True, allow_null=True)
    hazard = HazardMapsSerializer(required=False, allow_null=True)

    class Meta:
        model = Edition
        fields = ["id", "method", "note", "job", "state", "created_at", "published", "is_demo", "layers"]
        fields += ["other_layers", "with_pl10", "awaits_pl10_review", "pl10_review", "hazard"]
        read_only_fields = ["job", "is_demo"]

    def get_published(self, edition: Edition) -> bool:
        return bool(edition.pk == self.context["published"])


class MayPublish(BasePermission):
    def has_permission(self, request: Request, view: APIView) -> bool:
        return request.user.has_perm("maps.publish_edition")


@contextmanager
def _as_bad_request() -> Iterator[None]:
    try:
        yield
    except editions.EditionError as error:
        raise ValidationError(str(error)) from error


class EditionViewSet(viewsets.ReadOnlyModelViewSet[Edition]):
    """Editions of the map. Staff read them; admins generate and publish them."""

    queryset = Edition.objects.select_related("job", "pl10_review").prefetch_related("layers")
    serializer_class = EditionSerializer

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "published": Site.load().edition_id}

    @extend_schema(responses={202: EditionSerializer})
    def create(self, request: Request) -> Response:
        """Generates an edition. Poll it, or its job, until it is `done`."""
        asked = self.get_serializer(data=request.data)
        asked.is_valid(raise_exception=True)
        given = asked.validated_data
        with _as_bad_request():
            edition = editions.generate(
                Scenario(Method(given["method"])),
                cast(User, request.user),
                given.get("note", ""),
                given.get("other_layers", ()),
                given["with_pl10"] is not False,
                given.get("hazard"),
            )
        return Response(self.get_serializer(edition).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=Pl10ReviewSerializer)
    @action(detail=True, methods=["post"], permission_classes=[MayPublish], url_path="pl10-review")
    def pl10_review(self, request: Request, pk: str) -> Response:
        """Records the review and the expert's opinion that an edition with PL10 needs."""
        asked = Pl10ReviewSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        with _as_bad_request():
            editions.record_pl10_review(self.get_object(), cast(User, request.user), **asked.validated_data)
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[MayPublish])
    def publish(self, request: Request, pk: str) -> Response:
        """Shows this edition to residents, be it new or an earlier one."""
        with _as_bad_request():
            editions.publish(self.get_object(), cast(User, request.user))
        return Response(self.get_serializer(self.get_object()).data)
