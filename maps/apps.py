"""Django's configuration of the maps app."""

from django.apps import AppConfig


class MapsConfig(AppConfig):
    """Plugs this app's jobs and city layers into the apps below it, which may not import it."""

    name = "maps"

    def ready(self) -> None:
        """Register the stages of each kind of job, and the lookups that need the city's layers."""
        # These modules import models, so they cannot be imported before the apps are loaded.
        from boreholes.services.review import BOUNDARY_TESTS
        from evaluation.services.earthquake_sources import AVS30_LOOKUPS
        from evaluation.services.rank_doubts import MAP_SCENARIOS
        from jobs.plans import PERMISSIONS, STAGES
        from maps.services import city_layers, edition_doubts, edition_job, editions
        from maps.static_site import job

        STAGES[editions.JOB_KIND] += edition_job.STAGES
        PERMISSIONS[editions.JOB_KIND] = "maps.add_edition"

        STAGES[job.JOB_KIND].append(job.WRITE_STAGE)
        PERMISSIONS[job.JOB_KIND] = "maps.change_cityprofile"

        BOUNDARY_TESTS.append(city_layers.are_outside_city)
        AVS30_LOOKUPS.append(city_layers.look_up_current_avs30)
        MAP_SCENARIOS.append(edition_doubts.list_map_scenarios)
