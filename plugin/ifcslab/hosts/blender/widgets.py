"""Pieces of the panel. Their words are ours, so Blender is told not to translate them."""

from collections.abc import Iterator
from typing import Any

import blf

from .words import t

ICONS = {
    "pass": "CHECKMARK",
    "conditional": "ERROR",
    "not_checked": "QUESTION",
    "fail": "CANCEL",
    "accepted": "LOCKED",
}
MARGIN, LEAST_WIDTH = 66, 120  # pixels, at a scale of 1
LINE_HEIGHT = 0.75  # of a button's
FONT = 0


def paragraph(layout: Any, context: Any, *texts: str, alert: bool = False) -> None:
    """Blender's labels do not wrap."""
    scale = context.preferences.system.ui_scale or 1.0
    blf.size(FONT, context.preferences.ui_styles[0].widget.points * scale)
    width = max(context.region.width - MARGIN * scale, LEAST_WIDTH)
    for part in "\n".join(texts).splitlines():
        column = layout.column(align=True)
        column.scale_y, column.alert = LINE_HEIGHT, alert
        for line in _wrapped(part, width):
            column.label(text=line, translate=False)


def _wrapped(text: str, width: float) -> Iterator[str]:
    """Lines that end at a space or, in a long path, where they must."""
    line = ""
    for word in text.split():
        if line and not _fits(f"{line} {word}", width):
            yield line
            line = ""
        line = f"{line} {word}".lstrip()
        while not _fits(line, width):
            cut = next((n for n in range(len(line), 1, -1) if _fits(line[:n], width)), 1)
            yield line[:cut]
            line = line[cut:]
    if line:
        yield line


def _fits(text: str, width: float) -> bool:
    return bool(blf.dimensions(FONT, text)[0] <= width)


def button(layout: Any, name: str, text: str, icon: str = "NONE") -> Any:
    return layout.operator(f"ifcslab.{name}", text=text, icon=icon, translate=False)


def field(layout: Any, owner: Any, name: str, label: str, share: float = 0.5) -> None:
    """A label that takes a ``share`` of the width, and a field."""
    split = layout.split(factor=share, align=True)
    split.label(text=label, translate=False)
    split.prop(owner, name, text="", translate=False)


def progress(layout: Any, text: str, share: float) -> None:
    layout.progress(text=f"{text} {share:.0%}", factor=share, translate=False)
    button(layout, "cancel", t("Cancel"))
