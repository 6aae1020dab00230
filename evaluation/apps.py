from django.apps import AppConfig


class EvaluationConfig(AppConfig):
    name = "evaluation"

    def ready(self) -> None:
        from boreholes import importing
        from jobs.plans import STAGES

        from . import judging

        STAGES[importing.JOB_KIND].append(judging.JUDGE_UPLOAD)
