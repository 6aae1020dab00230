"""Settings, URLs, the Celery app, the `ekijoka` command and the private local services."""
