"""The configuration of the boreholes app."""

from django.apps import AppConfig


class BoreholesConfig(AppConfig):
    """The app of uploads and boreholes."""

    name = "boreholes"

    def ready(self) -> None:
        """Register the first stages of an upload's job. The evaluation app adds those that judge its boreholes."""
        from boreholes.services import import_job
        from jobs.plans import PERMISSIONS, STAGES

        STAGES[import_job.JOB_KIND] += [import_job.UNPACK, import_job.READ]
        PERMISSIONS[import_job.JOB_KIND] = "boreholes.add_upload"
