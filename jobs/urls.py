"""The routes of jobs. config/urls.py mounts them."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from jobs import api, views

staff_patterns = [
    path("jobs/<int:pk>/progress/", views.progress, name="job_progress"),
    path("jobs/<int:pk>/retry/", views.retry, name="job_retry"),
]

router = SimpleRouter()
router.register("jobs", api.JobViewSet)

api_patterns = router.urls
