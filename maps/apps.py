from django.apps import AppConfig


class MapsConfig(AppConfig):
    name = "maps"

    def ready(self) -> None:
        from jobs.plans import PERMISSIONS, STAGES

        from . import editions

        STAGES[editions.JOB_KIND] += [editions.JUDGE, editions.ASSEMBLE]
        PERMISSIONS[editions.JOB_KIND] = "maps.add_edition"
