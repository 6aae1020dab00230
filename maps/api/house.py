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
from ekijoka.problems import Refusal, Severity
from evaluation.house import survey
from evaluation.house.damage import Grade
from evaluation.house.sinking import RANGES, Estimate, House
from evaluation.language import page_language
from maps.forms import house
from maps.throttling import ByAddress

SOIL_IDS = [soil.value for soil in SoilClass]


class TypedLayerSerializer(StrictSerializer):
    bottom_m = serializers.FloatField(min_value=0.1, max_value=house.DEEPEST_M)
    soil = serializers.ChoiceField(SOIL_IDS)
    n = serializers.FloatField(min_value=0, max_value=100)


def _measure(name: str) -> serializers.FloatField:
    return serializers.FloatField(min_value=RANGES[name][0], max_value=RANGES[name][1], default=getattr(House(), name))


class HouseSerializer(StrictSerializer):
    """Give one of `borehole`, `layers` and `file`."""

    borehole = serializers.IntegerField(required=False, min_value=0, max_value=2**62, help_text="From a risk reply.")
    layers = serializers.ListField(child=TypedLayerSerializer(), required=False, min_length=1, max_length=50)
    file = serializers.FileField(required=False, help_text="XML, CSV or XLSX of up to 2 MB. It is not kept.")
    water_m = serializers.FloatField(min_value=0, max_value=100, default=None, help_text="Outweighs the survey's.")
    width_m = _measure("width_m")
    length_m = _measure("length_m")
    load = _measure("load")
    foundation_height_m = _measure("foundation_height_m")
    dense = serializers.BooleanField(default=False)
    estimate = serializers.ChoiceField([each.value for each in Estimate], default=Estimate.CAUTIOUS.value)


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
    throttle_classes = [ByAddress]

    @extend_schema(request=HouseSerializer, responses=SinkingSerializer)
    def post(self, request: Request) -> Response:
        """How far a house sinks and tilts under the standard earthquake. It is no basis for design."""
        if house.is_too_large(request._request):
            raise ValidationError("The request is larger than 2 MB.")
        asked = HouseSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        given, language = asked.validated_data, page_language()
        ground = {name: given[name] for name in ("borehole", "layers", "file") if name in given}
        if len(ground) != 1:
            raise ValidationError("Give one of borehole, layers and file.")
        if "layers" in ground:
            ground["layers"] = [(each["bottom_m"], SoilClass(each["soil"]), each["n"]) for each in ground["layers"]]
        try:
            found, problems, _ = house.calculate(house.house_of(given), given["water_m"], **ground)
        except Refusal as refusal:
            raise ValidationError(refusal.message.of(language)) from refusal
        lines = [problem.line.of(language) for problem in problems]
        if not found or any(problem.severity is Severity.ERROR for problem in problems):
            raise ValidationError(lines)
        reply = survey.as_json(found, language)
        return Response(reply | {"cautions": reply["cautions"] + lines})
