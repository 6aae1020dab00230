from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class ProjectConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        from config.accounts import roles
        from config.celery import app

        app.set_default()  # for the web server's other threads too
        post_migrate.connect(roles.grant_permissions, sender=apps.get_app_config("maps"))
