"""What the views of every app share in reading a request and answering with a file."""

from pathlib import PurePosixPath
from typing import cast

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from ekijoka.documents.files import CONTENT_TYPES

_CONTENT_TYPES = CONTENT_TYPES | {"zip": "application/zip", "csv": "text/csv; charset=utf-8"}


def signed_in_user(request: HttpRequest) -> User:
    """Return the user of a request that has passed a permission check, and so is not anonymous."""
    return cast(User, request.user)


def file_response(content: bytes, name: str, content_type: str | None = None) -> HttpResponse:
    """Return the content as a named file, whose type follows from its suffix unless it is given.

    A PDF opens in the browser, and anything else is downloaded.
    """
    suffix = PurePosixPath(name).suffix.removeprefix(".")
    disposition = content_disposition_header(as_attachment=suffix != "pdf", filename=name)
    headers = {"Content-Disposition": disposition}
    return HttpResponse(content, content_type=content_type or _CONTENT_TYPES[suffix], headers=headers)
