from typing import Any, cast

from django.contrib.auth.models import User
from django.utils.decorators import method_decorator
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied, ValidationError
from rest_framework.permissions import AllowAny, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from evaluation.engine.ranks import Level, Rank
from evaluation.engine.scenario import GUIDANCE_METHODS, Method, Scenario
from jobs.models import Job

from . import editions, risk
from .models import Edition, Layer, Site

METHOD_IDS = [method.value for method in Method]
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
    basis = serializers.ChoiceField([20, 10], allow_null=True, help_text="10: from a log of about 10 m, by PL10.")
    method = serializers.ChoiceField(METHOD_IDS, allow_null=True)
    edition = serializers.IntegerField(allow_null=True, help_text="Null while no edition is published.")
    method_name = serializers.CharField(allow_null=True)
    earthquake = serializers.CharField(allow_null=True)
    rank = serializers.ChoiceField(
        [rank.value for rank in Rank], allow_null=True, help_text="Of the nearest borehole in range."
    )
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
            answer = risk.answer_at(layer, **position.validated_data)
            method = layer.scenario.method
            reply |= {
                "method": method,
                "edition": layer.edition_id,
                "method_name": method.full_name(answer.point.basis if answer else None).of(get_language()),
                "earthquake": layer.scenario.earthquake().of(get_language()),
                "is_demo": layer.edition.is_demo,
            }
            if answer:
                reply |= {name: getattr(answer.point, name) for name in ("level", "basis", "rank", "water_assumed")}
                reply["distance_m"] = round(answer.distance_m)
        return Response(reply)


class LayerSerializer(serializers.ModelSerializer[Layer]):
    scenario = serializers.JSONField(source="scenario_json")

    class Meta:
        model = Layer
        fields = ["key", "scenario", "counts", "unranked"]


class EditionSerializer(serializers.ModelSerializer[Edition]):
    method = serializers.ChoiceField(GUIDANCE_METHOD_IDS, default=Method.JRA2017_PL.value, write_only=True)
    state = serializers.ChoiceField(Job.State.choices, source="job.state", read_only=True)
    created_at = serializers.DateTimeField(source="job.created_at", read_only=True)
    published = serializers.SerializerMethodField(help_text="Residents see this edition now.")
    layers = LayerSerializer(many=True, read_only=True)

    class Meta:
        model = Edition
        fields = ["id", "method", "note", "job", "state", "created_at", "published", "is_demo", "layers"]
        read_only_fields = ["job", "is_demo"]

    def get_published(self, edition: Edition) -> bool:
        return bool(edition.pk == self.context["published"])


class EditionViewSet(viewsets.ReadOnlyModelViewSet[Edition]):
    """Editions of the map. Staff read them; admins generate and publish them."""

    queryset = Edition.objects.select_related("job").prefetch_related("layers")
    serializer_class = EditionSerializer

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "published": Site.load().edition_id}

    @extend_schema(responses={202: EditionSerializer})
    def create(self, request: Request) -> Response:
        """Generates an edition. Poll it, or its job, until it is `done`."""
        asked = self.get_serializer(data=request.data)
        asked.is_valid(raise_exception=True)
        scenario = Scenario(Method(asked.validated_data["method"]))
        try:
            edition = editions.generate(scenario, cast(User, request.user), asked.validated_data.get("note", ""))
        except editions.EditionError as error:
            raise ValidationError(str(error)) from error
        return Response(self.get_serializer(edition).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[IsAuthenticated])
    def publish(self, request: Request, pk: str) -> Response:
        """Shows this edition to residents."""
        if not request.user.has_perm("maps.publish_edition"):
            raise PermissionDenied
        edition = self.get_object()
        try:
            editions.publish(edition, cast(User, request.user))
        except editions.EditionError as error:
            raise ValidationError(str(error)) from error
        return Response(self.get_serializer(edition).data)
