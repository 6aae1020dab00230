"""Django's configuration of the maps app."""

from django.apps import AppConfig


class MapsConfig(AppConfig):
    """Plugs this app's jobs and city layers into the apps below it, which may not import it."""

    name = "maps"

    def ready(self) -> None:
        """Register the stages of each kind of job, and the lookups that need the city's layers."""
        # These modules import models, so they cannot be imported before the apps are loaded.
        from boreholes.services.review import BOUNDARY_TESTS, COLLAR_COMPARISONS
        from evaluation.services.earthquake_sources import AVS30_LOOKUPS
        from evaluation.services.rank_doubts import MAP_SCENARIOS
        from jobs.plans import PERMISSIONS, STAGES
        from maps.services import (
            base_map_job,
            city_layers,
            edition_doubts,
            edition_job,
            editions,
            elevation_job,
            elevation_layers,
            print_files,
            print_job,
        )
        from maps.static_site import job

        STAGES[editions.JOB_KIND] += edition_job.STAGES
        PERMISSIONS[editions.JOB_KIND] = "maps.add_edition"

        STAGES[job.JOB_KIND].append(job.WRITE_STAGE)
        PERMISSIONS[job.JOB_KIND] = "maps.change_cityprofile"

        STAGES[print_files.JOB_KIND].append(print_job.WRITE_STAGE)
        STAGES[base_map_job.JOB_KIND] += base_map_job.STAGES
        PERMISSIONS[print_files.JOB_KIND] = "maps.change_cityprofile"
        PERMISSIONS[base_map_job.JOB_KIND] = "maps.change_cityprofile"

        STAGES[elevation_layers.FILES_JOB_KIND] += elevation_job.FILES_STAGES
        STAGES[elevation_layers.TILES_JOB_KIND] += elevation_job.TILES_STAGES
        PERMISSIONS[elevation_layers.FILES_JOB_KIND] = "maps.add_citylayer"
        PERMISSIONS[elevation_layers.TILES_JOB_KIND] = "maps.add_citylayer"

        BOUNDARY_TESTS.append(city_layers.are_outside_city)
        COLLAR_COMPARISONS.append(elevation_layers.compare_collars)
        AVS30_LOOKUPS.append(city_layers.look_up_current_avs30)
        MAP_SCENARIOS.append(edition_doubts.list_map_scenarios)
