"""The routes of uploads, their files and the change log. config/urls.py mounts them."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from boreholes import api, views

staff_patterns = [
    path("uploads/", views.upload_list, name="uploads"),
    path("uploads/<int:pk>/", views.upload_detail, name="upload"),
    path("uploads/template.xlsx", views.table_template, name="table_template"),
    path("files/<int:pk>/", views.original, name="original"),
    path("changes/", views.change_list, name="changes"),
]

router = SimpleRouter()
router.register("files", api.FileViewSet)
router.register("changes", api.ChangeViewSet)

api_patterns = router.urls
