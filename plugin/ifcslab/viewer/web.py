"""A scene as one HTML file that needs no network."""

import base64
import gzip
import json
from importlib.resources import files
from typing import Any

import jinja2
import numpy as np
from numpy.typing import ArrayLike

from ifcslab.language import STATUS_NAMES, Language
from ifcslab.viewer import palette
from ifcslab.viewer.scene import FAMILIES, Page, PageView, Scene, SceneElement, SceneLines
from slabengine.text import Text

WORDS = {  # of the page itself
    **STATUS_NAMES,
    **FAMILIES,
    "top": Text("top"),
    "bottom": Text("bottom"),
    "all": Text("all"),
    "floor": Text("Floor"),
    "show": Text("Show"),
    "plan": Text("Plan"),
    "help": Text("Click for checks · drag to turn · Shift+drag to move · scroll to zoom"),
    "needs": Text("This page needs a browser with JavaScript and WebGL 2."),
}


class _Blob:
    """Arrays of four-byte numbers end to end, each stored once."""

    def __init__(self) -> None:
        self.data = bytearray()
        self._places: dict[bytes, list[int]] = {}

    def add(self, values: ArrayLike, dtype: str = "<f4") -> list[int]:
        """Returns the array's offset in bytes and its count of numbers."""
        raw = np.asarray(values).astype(dtype).tobytes()
        if raw not in self._places:
            self._places[raw] = [len(self.data), len(raw) // 4]
            self.data += raw
        return self._places[raw]

    def points(self, points: np.ndarray) -> list[int]:
        return self.add(np.round(points * 2048) / 2048)  # to half a millimetre, which packs well


def scene_html(scene: Scene, floor: str | None = None, show: str = "status") -> str:
    """The page, which opens on this floor and view."""
    blob, language = _Blob(), scene.language
    words = {name: language.say(word) for name, word in WORDS.items()}
    content = {
        "start": scene.choose(floor, show),
        "words": words,
        "statuses": dict(palette.STATUS),
        "highlight": palette.HIGHLIGHT,
        "pages": [_page(page, blob, language) for page in scene.pages],
    }
    assets = files(__package__) / "page"
    template = jinja2.Template((assets / "page.html").read_text("utf-8"), autoescape=True)
    return template.render(
        title=language.say(scene.title),
        lang=language.code,
        provisional=language.say(scene.provisional),
        notices=[notice.said(language) for notice in scene.notices],
        words=words,
        scripts=[(assets / name).read_text("utf-8") for name in ("canvas.js", "page.js")],
        content=_packed(json.dumps(content).encode()),
        arrays=_packed(blob.data),
    )


def _packed(data: bytes | bytearray) -> str:
    """Base 64 has no character that means anything in HTML, whatever the model's text holds."""
    return base64.b64encode(gzip.compress(data, compresslevel=6, mtime=0)).decode()


def _page(page: Page, blob: _Blob, language: Language) -> dict[str, Any]:
    solid = page.solid
    return {
        "name": language.say(page.name),
        "status": page.status,
        "extent": page.extent.tolist(),
        "vertices": blob.points(solid.mesh.vertices),
        "faces": blob.add(solid.mesh.faces, "<u4"),
        "owners": blob.add(solid.owners, "<u4"),
        "edges": blob.add(solid.edges, "<u4"),
        "bodies": [_body(body, language) for body in page.bodies],
        "grid": [_lines(lines, blob) for lines in page.grid],
        "gridLabels": [label._asdict() for label in page.grid_labels],
        "views": {name: _view(view, blob, language) for name, view in page.views.items()},
    }


def _body(body: SceneElement, language: Language) -> dict[str, Any]:
    notes = [(note.status, *note.said(language)) for note in body.verdict.notes]
    names = {"id": body.id, "name": body.name, "caption": body.caption}
    return names | {"notes": notes, "leftOut": body.left_out}


def _lines(lines: SceneLines, blob: _Blob) -> dict[str, Any]:
    drawn = {"ends": blob.points(lines.ends), "colour": lines.colour, "width": lines.width}
    return drawn if lines.rest is None else drawn | {"rest": blob.points(lines.rest)}


def _view(view: PageView, blob: _Blob, language: Language) -> dict[str, Any]:
    surface = view.surface and {
        "vertices": blob.points(view.surface.mesh.vertices),
        "faces": blob.add(view.surface.mesh.faces, "<u4"),
        "bands": blob.add(np.floor(view.surface.bands * 128) / 128),
        "colours": view.surface.colours,
    }
    return {
        "title": language.say(view.title),
        "legend": [{"colour": c, "label": language.say(label)} for c, label in view.legend],
        "colours": view.colours,
        "surface": surface,
        "lines": [_lines(lines, blob) for lines in view.lines],
        "labels": [each._asdict() | {"text": language.say(each.text)} for each in view.labels],
        "seeThrough": view.see_through,
        "leftOut": view.left_out,
    }
