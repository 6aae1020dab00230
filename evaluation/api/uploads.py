"""The API of uploads. It adds withdrawal to that of `boreholes`, which cannot judge the boreholes again itself."""

from django.utils.translation import get_language
from rest_framework import status
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from boreholes import api
from boreholes.http import signed_in_user
from ekijoka.problems import InputError
from evaluation.services import corrections


class UploadViewSet(api.UploadViewSet):
    """Uploads of survey data, and what came of each file."""

    def destroy(self, request: Request, pk: str) -> Response:
        """Withdraws the upload whole. A borehole that another upload also tells of falls back on that."""
        try:
            corrections.withdraw(self.get_object(), signed_in_user(request))
        except InputError as refusal:
            raise ValidationError(refusal.message.in_language(get_language())) from refusal
        return Response(status=status.HTTP_204_NO_CONTENT)
