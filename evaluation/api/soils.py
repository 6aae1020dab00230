"""The API of the soil book: the city's own soil names, and the defaults of each soil class."""

from typing import Any

from drf_spectacular.utils import extend_schema, inline_serializer
from msgspec.structs import asdict
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes.api import StrictSerializer
from boreholes.http import signed_in_user
from boreholes.logs.soil_classes import SoilClass, SoilTable
from boreholes.models import SoilDefault, SoilName
from boreholes.services.soils import current_book, current_table
from evaluation.services import soil_book

SOIL_CLASSES = [soil_class.value for soil_class in SoilClass]
# config/settings.py refers to this list, to name its enum in the schema.
SOIL_TABLES = [table.value for table in SoilTable]


# A soil name, and the class as which it is judged.
class SoilNameSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=500)
    soil_class = serializers.ChoiceField(SOIL_CLASSES, allow_null=True, help_text="Null: not mapped.")


# The queryset only tells the permission check and the router which model this is about.
class SoilNameViewSet(viewsets.GenericViewSet[SoilName]):
    queryset = SoilName.objects.all()
    serializer_class = SoilNameSerializer
    pagination_class = None

    def list(self, request: Request) -> Response:
        """The unknown names, and then those that staff have mapped."""
        names = soil_book.list_names(current_book())
        return Response([{"name": name, "soil_class": soil_class} for name, soil_class in names.items()])

    def create(self, request: Request) -> Response:
        """Maps a name, or with a null class forgets it. The workers then judge the boreholes again."""
        serializer = self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        data = serializer.validated_data
        soil_class = SoilClass(data["soil_class"]) if data["soil_class"] else None
        soil_book.map_name(data["name"], soil_class, signed_in_user(request))
        return Response(serializer.data, status.HTTP_201_CREATED)


# The defaults of one soil class, with the medians of the city's own samples of it.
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


# The table that the city's defaults come from.
class SoilTableSerializer(StrictSerializer):
    table = serializers.ChoiceField(SOIL_TABLES)


# The queryset only tells the permission check and the router which model this is about.
class SoilDefaultViewSet(viewsets.GenericViewSet[SoilDefault]):
    queryset = SoilDefault.objects.all()
    serializer_class = DefaultsSerializer
    pagination_class = None

    def list(self, request: Request) -> Response:
        """Each class's defaults, beside the medians of the city's own samples."""
        defaults_by_class = soil_book.list_defaults(current_book())
        rows = [_flatten(defaults) for defaults in defaults_by_class.values()]
        return Response(self.get_serializer(rows, many=True).data)

    @extend_schema(responses=DefaultsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """For admins. The workers then judge the boreholes again."""
        if pk not in SOIL_CLASSES:
            raise NotFound
        soil_class = SoilClass(pk)
        serializer = self.get_serializer(data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        try:
            defaults = soil_book.merge_defaults(soil_class, serializer.validated_data)
        except ValueError as error:
            raise ValidationError(str(error)) from error
        soil_book.set_defaults(soil_class, defaults, signed_in_user(request))
        saved = soil_book.list_defaults(current_book())[soil_class]
        return Response(self.get_serializer(_flatten(saved)).data)

    @action(detail=False, methods=["get", "put"], serializer_class=SoilTableSerializer)
    def table(self, request: Request) -> Response:
        """The table that the defaults come from. Admins choose it, and the workers then judge the boreholes again."""
        if request.method == "PUT":
            serializer = self.get_serializer(data=request.data)
            serializer.is_valid(raise_exception=True)
            soil_book.choose_table(SoilTable(serializer.validated_data["table"]), signed_in_user(request))
        return Response({"table": current_table()})


def _flatten(class_defaults: soil_book.ClassDefaults) -> dict[str, Any]:
    """Return the defaults of a class in the shape that `DefaultsSerializer` takes."""
    return {
        "soil_class": class_defaults.soil_class,
        **asdict(class_defaults.defaults),
        "lab_medians": class_defaults.medians,
    }
