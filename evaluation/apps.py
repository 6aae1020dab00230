from django.apps import AppConfig


class EvaluationConfig(AppConfig):
    name = "evaluation"

    def ready(self) -> None:
        from boreholes.services import import_job, review
        from evaluation.services import calc_sheets, comparisons, results, site_response
        from jobs.plans import PERMISSIONS, STAGES

        STAGES[import_job.JOB_KIND] += [results.JUDGE_UPLOAD, review.COMPARE]
        STAGES[results.JOB_KIND] += [results.JUDGE_ALL]
        PERMISSIONS[results.JOB_KIND] = "boreholes.change_borehole"
        for kind, stage in ((calc_sheets.JOB_KIND, calc_sheets.WRITE), (comparisons.JOB_KIND, comparisons.STUDY)):
            STAGES[kind].append(stage)
            PERMISSIONS[kind] = "boreholes.view_borehole"
        STAGES[site_response.JOB_KIND] += site_response.STAGES
        PERMISSIONS[site_response.JOB_KIND] = "evaluation.add_responserun"
