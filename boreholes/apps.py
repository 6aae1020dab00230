from django.apps import AppConfig


class BoreholesConfig(AppConfig):
    name = "boreholes"

    def ready(self) -> None:
        from boreholes.services import import_job
        from jobs.plans import PERMISSIONS, STAGES

        STAGES[import_job.JOB_KIND] += [import_job.UNPACK, import_job.READ]
        PERMISSIONS[import_job.JOB_KIND] = "boreholes.add_upload"
