from django.apps import AppConfig


class MapsConfig(AppConfig):
    name = "maps"

    def ready(self) -> None:
        from boreholes.services.review import BOUNDARY_TESTS
        from evaluation.services.earthquake_sources import AVS30_LOOKUPS
        from jobs.plans import PERMISSIONS, STAGES
        from maps.services import city_layers, edition_job, editions
        from maps.static_site import job

        STAGES[editions.JOB_KIND] += edition_job.STAGES
        PERMISSIONS[editions.JOB_KIND] = "maps.add_edition"
        STAGES[job.JOB_KIND].append(job.WRITE)
        PERMISSIONS[job.JOB_KIND] = "maps.change_cityprofile"
        BOUNDARY_TESTS.append(city_layers.outside_the_city)
        AVS30_LOOKUPS.append(city_layers.avs30_at)
