"""The project's own Django app, which has no models."""

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class ProjectConfig(AppConfig):
    """Connects Celery, the roles and the job that follows an upgrade, once all apps are loaded."""

    name = "config"

    def ready(self) -> None:
        from config.accounts import roles
        from config.celery import app
        from evaluation.services import reread_job
        from jobs.plans import PERMISSIONS, STAGES

        app.set_default()  # for the web server's other threads too
        # maps is the last app, so every permission exists by the time that it is migrated.
        post_migrate.connect(roles.grant_permissions, sender=apps.get_app_config("maps"))

        STAGES[reread_job.JOB_KIND] += reread_job.STAGES
        PERMISSIONS[reread_job.JOB_KIND] = "boreholes.add_upload"
