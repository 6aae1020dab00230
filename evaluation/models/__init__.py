from .results import INDEX_FIELDS, Indices, Result
from .scenarios import SavedScenario, StoredMesh
from .sheets import SheetFile

__all__ = ["INDEX_FIELDS", "Indices", "Result", "SavedScenario", "SheetFile", "StoredMesh"]
