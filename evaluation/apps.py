from django.apps import AppConfig


class EvaluationConfig(AppConfig):
    name = "evaluation"

    def ready(self) -> None:
        from boreholes.services import import_job, review
        from evaluation import judging, response_jobs, sheet_jobs, studies
        from jobs.plans import PERMISSIONS, STAGES

        STAGES[import_job.JOB_KIND] += [judging.JUDGE_UPLOAD, review.COMPARE]
        STAGES[judging.JOB_KIND] += [judging.JUDGE_ALL]
        PERMISSIONS[judging.JOB_KIND] = "boreholes.change_borehole"
        for kind, stage in ((sheet_jobs.JOB_KIND, sheet_jobs.WRITE), (studies.JOB_KIND, studies.STUDY)):
            STAGES[kind].append(stage)
            PERMISSIONS[kind] = "boreholes.view_borehole"
        STAGES[response_jobs.JOB_KIND] += response_jobs.STAGES
        PERMISSIONS[response_jobs.JOB_KIND] = "evaluation.add_responserun"
