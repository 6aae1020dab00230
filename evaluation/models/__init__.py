from .results import INDEX_FIELDS, Indices, Result
from .scenarios import SavedScenario, StoredMesh
from .sheets import SheetFile
from .sources import SourceSet

__all__ = ["INDEX_FIELDS", "Indices", "Result", "SavedScenario", "SheetFile", "SourceSet", "StoredMesh"]
