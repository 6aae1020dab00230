"""What all API routes share."""

from rest_framework.pagination import PageNumberPagination
from rest_framework.permissions import DjangoModelPermissions

_VIEW_PERMISSION = "%(app_label)s.view_%(model_name)s"


class ModelPermissions(DjangoModelPermissions):
    """Django's model permissions, with the `view` permission required for reading too."""

    perms_map = {
        **DjangoModelPermissions.perms_map,
        "GET": [_VIEW_PERMISSION],
        "HEAD": [_VIEW_PERMISSION],
        "OPTIONS": [_VIEW_PERMISSION],
    }


class Pagination(PageNumberPagination):
    """Lists are paged by `page` and `page_size`."""

    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
