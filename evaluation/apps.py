"""The app's configuration."""

from django.apps import AppConfig


class EvaluationConfig(AppConfig):
    """Registers the app's kinds of job when Django starts."""

    name = "evaluation"

    def ready(self) -> None:
        """Give each kind of job its stages, and the permission that it takes to start or retry it."""
        from boreholes.services import import_job, review
        from evaluation.services import calc_sheets, comparisons, rank_doubts, results, site_response
        from jobs.plans import PERMISSIONS, STAGES

        # `boreholes` cannot import this app, so the stages that follow the reading of an upload are added here.
        STAGES[import_job.JOB_KIND] += [results.JUDGE_UPLOAD, review.COMPARE]
        review.RESULT_COMPARISONS.append(rank_doubts.compare_water_levels)

        STAGES[results.JOB_KIND] += [results.JUDGE_ALL, review.COMPARE]
        PERMISSIONS[results.JOB_KIND] = "boreholes.change_borehole"

        STAGES[calc_sheets.JOB_KIND] += [calc_sheets.WRITE]
        PERMISSIONS[calc_sheets.JOB_KIND] = "boreholes.view_borehole"

        STAGES[comparisons.JOB_KIND] += [comparisons.STUDY]
        PERMISSIONS[comparisons.JOB_KIND] = "boreholes.view_borehole"

        STAGES[site_response.JOB_KIND] += site_response.STAGES
        PERMISSIONS[site_response.JOB_KIND] = "evaluation.add_responserun"
