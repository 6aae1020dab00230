from evaluation.models.response import GroundModel, Recording, ResponseResult, ResponseRun
from evaluation.models.results import INDEX_FIELDS, Indices, Result
from evaluation.models.scenarios import SavedScenario, StoredMesh
from evaluation.models.sheets import SheetFile
from evaluation.models.sources import SourceSet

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
