from .response import GroundModel, Recording, ResponseResult, ResponseRun
from .results import INDEX_FIELDS, Indices, Result
from .scenarios import SavedScenario, StoredMesh
from .sheets import SheetFile
from .sources import SourceSet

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
