"""The models of the app, one module for each subject."""

from evaluation.models.calc_sheets import SheetFile
from evaluation.models.earthquake_sources import SourceSet
from evaluation.models.results import INDEX_FIELDS, Indices, Result
from evaluation.models.scenarios import SavedScenario, StoredMesh
from evaluation.models.site_response import GroundModel, Recording, ResponseResult, ResponseRun

__all__ = [
    "INDEX_FIELDS",
    "GroundModel",
    "Indices",
    "Recording",
    "ResponseResult",
    "ResponseRun",
    "Result",
    "SavedScenario",
    "SheetFile",
    "SourceSet",
    "StoredMesh",
]
