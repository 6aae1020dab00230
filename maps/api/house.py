"""The public API of the house calculator."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from boreholes.api import StrictSerializer
from boreholes.logs.soil_classes import SoilClass
from ekijoka.problems import InputError
from evaluation.house import survey
from evaluation.house.damage import Grade
from evaluation.house.sinking import RANGES, Estimate
from evaluation.language import page_language
from maps.forms.house import MAX_BOTTOM_M, MAX_N, MAX_POINT_ID, MAX_WATER_M, MIN_BOTTOM_M, STANDARD_HOUSE, is_too_large
from maps.residents import house_calculator
from maps.residents.house_calculator import GroundInput, TypedLayer
from maps.throttling import AddressRateThrottle

# config/settings.py refers to this list, to name its enum in the schema.
SOIL_IDS = [soil.value for soil in SoilClass]


class TypedLayerSerializer(StrictSerializer):
    bottom_m = serializers.FloatField(min_value=MIN_BOTTOM_M, max_value=MAX_BOTTOM_M)
    soil = serializers.ChoiceField(SOIL_IDS)
    n = serializers.FloatField(min_value=0, max_value=MAX_N)


def _house_field(name: str, default: float) -> serializers.FloatField:
    """Return the field for one of the house's figures, limited to the range that the calculation accepts."""
    lowest, highest = RANGES[name]
    return serializers.FloatField(min_value=lowest, max_value=highest, default=default)


class HouseSerializer(StrictSerializer):
    """Give one of `borehole`, `layers` and `file`."""

    borehole = serializers.IntegerField(
        required=False, min_value=0, max_value=MAX_POINT_ID, help_text="From a risk reply."
    )
    layers = serializers.ListField(child=TypedLayerSerializer(), required=False, min_length=1, max_length=50)
    file = serializers.FileField(required=False, help_text="XML, CSV or XLSX of up to 2 MB. It is not kept.")
    water_m = serializers.FloatField(
        min_value=0, max_value=MAX_WATER_M, default=None, help_text="Outweighs the survey's."
    )
    width_m = _house_field("width_m", STANDARD_HOUSE.width_m)
    length_m = _house_field("length_m", STANDARD_HOUSE.length_m)
    load = _house_field("load", STANDARD_HOUSE.load)
    foundation_height_m = _house_field("foundation_height_m", STANDARD_HOUSE.foundation_height_m)
    dense = serializers.BooleanField(default=False)
    estimate = serializers.ChoiceField([estimate.value for estimate in Estimate], default=Estimate.CAUTIOUS.value)


# This only describes the reply for the schema. The reply is the JSON that `ekijoka house --json` also writes.
class SinkingSerializer(serializers.Serializer[Any]):
    settlement_m = serializers.FloatField()
    settlement_upper_m = serializers.FloatField()
    tilt_per_mille = serializers.FloatField()
    grade = serializers.ChoiceField([grade.value for grade in Grade])
    too_thin = serializers.BooleanField(help_text="Tilt and grade then come from the upper estimate.")
    inconclusive = serializers.BooleanField(help_text="The figures are 0 only because the survey is too short.")
    health = serializers.CharField()
    cautions = serializers.ListField(child=serializers.CharField())
    layers = serializers.ListField(child=serializers.DictField(), help_text="Every value on the way.")
    boreholes = serializers.ListField(child=serializers.DictField(), help_text="Each point of a file, the worst first.")


class HouseView(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]
    throttle_classes = [AddressRateThrottle]

    @extend_schema(request=HouseSerializer, responses=SinkingSerializer)
    def post(self, request: Request) -> Response:
        """How far a house sinks and tilts under the standard earthquake. It is no basis for design."""
        if is_too_large(request._request):
            raise ValidationError("The request is larger than 2 MB.")
        serializer = HouseSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        data = serializer.validated_data
        ground = _parse_ground(data)

        language = page_language()
        try:
            calculation = house_calculator.calculate(house_calculator.build_house(data), ground, data["water_m"])
        except InputError as refusal:
            raise ValidationError(refusal.message.in_language(language)) from refusal

        problems = [problem.one_line.in_language(language) for problem in calculation.problems]
        if not calculation.is_complete:
            raise ValidationError(problems)
        reply = survey.as_json(calculation.results, language)
        reply["cautions"] += problems
        return Response(reply)


def _parse_ground(data: Mapping[str, Any]) -> GroundInput:
    """Return the ground that the validated request gives, which must be in exactly one of the three ways."""
    sources = data.keys() & {"borehole", "layers", "file"}
    if len(sources) != 1:
        raise ValidationError("Give one of borehole, layers and file.")
    layers = []
    for layer in data.get("layers", []):
        layers.append(TypedLayer(layer["bottom_m"], SoilClass(layer["soil"]), layer["n"]))
    return GroundInput(point_id=data.get("borehole"), layers=layers, file=data.get("file"))
