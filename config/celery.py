"""The Celery app of the workers, and of the processes that send them work."""

from celery import Celery

app = Celery("ekijoka")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()  # the tasks.py of every installed app
