from django.apps import AppConfig


class BoreholesConfig(AppConfig):
    name = "boreholes"

    def ready(self) -> None:
        from boreholes import importing
        from jobs.plans import PERMISSIONS, STAGES

        STAGES[importing.JOB_KIND] += [importing.UNPACK, importing.READ]
        PERMISSIONS[importing.JOB_KIND] = "boreholes.add_upload"
