"""Sheets as DXF: side by side in model space, in metres, each with a layout that plots it.

ezdxf makes the file's tables and layouts. Lines, circles and texts are written here as tags,
in a tenth of the time that its entities take.
"""

import io
import re
from collections.abc import Iterator, Sequence

from ezdxf import units, zoom
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from ifcslab.writing.drawings.paper import Pen, Sheet, View
from slabengine.model import XY

# Name -> colour index, of the layers that every file has. Others are added as pens name them.
LAYERS = {
    "SLAB": 7, "SUPPORTS": 8, "NOTES": 7, "PUNCHING": 6,
    "BOTTOM-X": 5, "BOTTOM-Y": 5, "TOP-X": 1, "TOP-Y": 1,
    "BOTTOM-X-TEXT": 7, "BOTTOM-Y-TEXT": 7, "TOP-X-TEXT": 7, "TOP-Y-TEXT": 7,
}  # fmt: skip
NARROWING = 0.76  # at which Arial keeps within the boxes of labels
UNSCALED = 50  # the scale in model space of a sheet that has none
APART = 1.05  # sheets, in widths
CLOSED, UNBROKEN_DASHES = 1, 128  # flags of a polyline
POINT, ALIGNED = "10\n%.4f\n20\n%.4f\n", "11\n%.4f\n21\n%.4f\n"  # and where a text is aligned
TEXT_CODES, ESCAPED = re.compile(r"%{2,}|\^|\\(?=[UuMm]\+)"), {"^": "^ ", "\\": "\\U+005C"}
ENTITIES = "  0\nSECTION\n  2\nENTITIES\n"


def sheets_dxf(sheets: Sequence[Sheet]) -> bytes:
    """The origin of the first view is that of model space."""
    file, first = _CadFile(), sheets[0]
    x, y = (-each * _metres(first) for each in first.views[0][1])
    width, height = (each * _metres(first) for each in first.size)
    zoom.window(file.space, (x, y), (x + width, y + height))
    for sheet in sheets:
        file.add(sheet, (x, y))
        x += APART * sheet.size[0] * _metres(sheet)
    return file.to_bytes()


def _metres(sheet: Sheet) -> float:
    """In model space, for a millimetre of paper."""
    return (sheet.scale or UNSCALED) / 1000


class _CadFile:
    def __init__(self) -> None:
        self.document = new("R2010", units=units.M)
        self.space = self.document.modelspace()
        self.document.styles.get("Standard").dxf.font = "arial.ttf"
        self.document.header["$PSLTSCALE"] = 0
        for name, colour in LAYERS.items():
            self.document.layers.add(name, color=colour)
        self._styles: dict[tuple[Pen, float], str] = {}
        self._entities: list[str] = []

    def add(self, sheet: Sheet, corner: XY) -> None:
        unit, (width, height) = _metres(sheet), sheet.size
        for view, (x, y) in sheet.views:
            self._entities += self._tags(view, (corner[0] + x * unit, corner[1] + y * unit), unit)
        layout = self.document.layouts.new(sheet.number)
        layout.page_setup(size=sheet.size, margins=(0, 0, 0, 0), units="mm")
        centre = corner[0] + width / 2 * unit, corner[1] + height / 2 * unit
        layout.add_viewport((width / 2, height / 2), sheet.size, centre, height * unit)

    def to_bytes(self) -> bytes:
        self.document.layouts.delete("Layout1")
        stream = io.StringIO()
        self.document.write(stream)
        before, after = stream.getvalue().split(ENTITIES)
        return self.document.encode("".join([before, ENTITIES, *self._entities, after]))

    def _tags(self, view: View, origin: XY, unit: float) -> Iterator[str]:
        def places(*points: XY) -> tuple[float, ...]:
            return tuple([at for x, y in points for at in (left + x * unit, bottom + y * unit)])

        left, bottom = origin
        for points, pen, closed in view.strokes:
            flags = UNBROKEN_DASHES + CLOSED * closed
            yield self._start("LWPOLYLINE", pen, unit)
            yield f"100\nAcDbPolyline\n90\n{len(points)}\n70\n{flags}\n"
            yield POINT * len(points) % places(*points)
        for centre, radius, pen in view.discs:
            yield self._start("CIRCLE", pen, unit)
            yield f"100\nAcDbCircle\n{POINT % places(centre)}40\n{radius * unit:.5f}\n"
        for text, at, pen, height, angle, align in view.labels:
            place = places(at)
            yield self._start("TEXT", Pen(pen.layer, pen.ink), unit)
            yield (
                f"100\nAcDbText\n{POINT % place}40\n{height * unit:.5f}\n1\n{plain(text)}\n"
                f"50\n{angle:.3f}\n41\n{NARROWING}\n72\n{round(2 * align)}\n"
                f"{ALIGNED % place}100\nAcDbText\n73\n2\n"
            )

    def _start(self, kind: str, pen: Pen, unit: float) -> str:
        """An entity's type, handle, owner and looks."""
        if not (style := self._styles.get((pen, unit))):
            style = self._styles[pen, unit] = "".join(self._style(pen, unit))
        return f"0\n{kind}\n5\n{self.document.entitydb.next_handle()}\n{style}"

    def _style(self, pen: Pen, unit: float) -> Iterator[str]:
        layers, linetypes = self.document.layers, self.document.linetypes
        if pen.layer not in layers:
            layers.add(pen.layer, color=pen.ink.number)
        yield f"330\n{self.space.layout_key}\n100\nAcDbEntity\n8\n{pen.layer}\n"
        if pen.dashes:
            name = "DASHES-" + "-".join(f"{10 * each:.0f}" for each in pen.dashes)
            if name not in linetypes:
                pattern = [each * (-1) ** index for index, each in enumerate(pen.dashes)]
                linetypes.add(name, [sum(pen.dashes), *pattern])
            yield f"6\n{name}\n48\n{unit}\n"
        if layers.get(pen.layer).color != pen.ink.number:
            yield f"62\n{pen.ink.number}\n"
        yield f"370\n{min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - 100 * pen.weight))}\n"


def plain(text: str) -> str:
    """For a TEXT entity, whose only codes start with ``%%``, ``^``, ``\\U+`` or ``\\M+``."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    return TEXT_CODES.sub(lambda code: ESCAPED.get(code[0], "%%%" * len(code[0])), text)
