from django.apps import AppConfig


class BoreholesConfig(AppConfig):
    name = "boreholes"

    def ready(self) -> None:
        from jobs.plans import PERMISSIONS, STAGES

        from . import importing

        STAGES[importing.JOB_KIND] += [importing.UNPACK, importing.READ]
        PERMISSIONS[importing.JOB_KIND] = "boreholes.add_upload"
