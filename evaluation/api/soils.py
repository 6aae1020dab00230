from typing import Any, cast

from django.contrib.auth.models import User
from drf_spectacular.utils import extend_schema, inline_serializer
from msgspec.structs import asdict, replace
from rest_framework import serializers, viewsets
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes.api import StrictSerializer
from boreholes.logs.soil_classes import SoilClass
from boreholes.models import SoilDefault, SoilName
from boreholes.services import review, soils
from evaluation.services import results

SOIL_CLASSES = [each.value for each in SoilClass]


class SoilNameSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=500)
    soil_class = serializers.ChoiceField(SOIL_CLASSES, allow_null=True, help_text="Null: not mapped.")


class SoilNameViewSet(viewsets.GenericViewSet[SoilName]):
    queryset = SoilName.objects.all()
    serializer_class = SoilNameSerializer
    pagination_class = None

    def list(self, request: Request) -> Response:
        """The unknown names, and then those that staff have mapped."""
        book = soils.current_book()
        names = dict.fromkeys(name for name, _ in review.unknown_names(book)) | book.names
        return Response([{"name": name, "soil_class": soil_class} for name, soil_class in names.items()])

    def create(self, request: Request) -> Response:
        """Maps a name, or with a null class forgets it. The workers then judge the boreholes again."""
        asked = self.get_serializer(data=request.data)
        asked.is_valid(raise_exception=True)
        name, soil_class = asked.validated_data["name"], asked.validated_data["soil_class"]
        soils.map_name(name, SoilClass(soil_class) if soil_class else None, cast(User, request.user))
        results.start_judging_again(cast(User, request.user))
        return Response(asked.data, 201)


class DefaultsSerializer(StrictSerializer):
    soil_class = serializers.ChoiceField(SOIL_CLASSES, read_only=True)
    unit_weight = serializers.FloatField()
    unit_weight_above = serializers.FloatField()
    fc = serializers.FloatField()
    clay = serializers.FloatField(allow_null=True)
    ip = serializers.FloatField()
    d50 = serializers.FloatField(allow_null=True)
    d10 = serializers.FloatField(allow_null=True)
    lab_medians = serializers.DictField(
        read_only=True,
        child=inline_serializer("Median", {"value": serializers.FloatField(), "samples": serializers.IntegerField()}),
    )


class SoilDefaultViewSet(viewsets.GenericViewSet[SoilDefault]):
    queryset = SoilDefault.objects.all()
    serializer_class = DefaultsSerializer
    pagination_class = None

    def list(self, request: Request) -> Response:
        """Each class's defaults, beside the medians of the city's own samples."""
        return Response(self.get_serializer(self._rows().values(), many=True).data)

    @extend_schema(responses=DefaultsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """For admins. The workers then judge the boreholes again."""
        if pk not in SOIL_CLASSES:
            raise NotFound
        asked = self.get_serializer(data=request.data, partial=True)
        asked.is_valid(raise_exception=True)
        try:
            defaults = replace(soils.current_book().defaults[SoilClass(pk)], **asked.validated_data)
        except ValueError as error:
            raise ValidationError(str(error)) from error
        soils.set_defaults(SoilClass(pk), defaults, cast(User, request.user))
        results.start_judging_again(cast(User, request.user))
        return Response(self.get_serializer(self._rows()[SoilClass(pk)]).data)

    def _rows(self) -> dict[SoilClass, dict[str, Any]]:
        book = soils.current_book()
        medians = soils.lab_medians(book)
        return {
            each: {"soil_class": each, **asdict(book.defaults[each]), "lab_medians": medians.get(each, {})}
            for each in SoilClass
        }
