"""The warning that a scenario comes out milder than the standard earthquake, as the API returns it."""

from typing import Any

from rest_framework import serializers

from boreholes.api import LocalTextField


# A setting that makes the scenario milder.
class MilderCauseSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="value")
    text = LocalTextField()


# The counts are null where no borehole is known to be milder, but some ground would be.
class MildnessSerializer(serializers.Serializer[Any]):
    message = LocalTextField(source="headline")
    causes = MilderCauseSerializer(many=True)
    boreholes = serializers.IntegerField(allow_null=True, help_text="Those whose rank is milder.")
    from_c = serializers.IntegerField(allow_null=True, help_text="Those of them that are no longer C.")
