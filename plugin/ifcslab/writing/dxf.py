"""The sheets of one floor as DXF, without a run."""

from ifcslab.language import Language
from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.writing.drawings.cad import LAYERS, sheets_dxf
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.sets import floor_set
from ifcslab.writing.drawings.sheets import sheets_of_set
from slabengine.results import FloorResult

__all__ = ["LAYERS", "plan_dxf"]


def plan_dxf(result: FloorResult, language: Language | None = None) -> bytes:
    """With a grid through its supports, and an empty title block."""
    words = Lettering(language.code, language.units) if language else Lettering()
    drawings = floor_set(DrawnFloor(result, words), "S1")
    return sheets_dxf(sheets_of_set(drawings, ProjectSettings(), words))
