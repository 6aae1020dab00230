"""The Celery app of the scheduler.

The scheduler only sends the names of tasks. So this app reads the settings and does not set Django up, which would
load every model and view.
"""

from celery import Celery

app = Celery("ekijoka", fixups=[], set_as_current=False)
app.config_from_object("config.settings", namespace="CELERY")
