"""The interactive window: a menu of floors and views, and a click to read an element's checks."""

import math
import textwrap
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from vtkmodules.vtkRenderingCore import vtkCellPicker

from ifcslab.language import Language
from ifcslab.viewer import palette
from ifcslab.viewer.render import Shot
from ifcslab.viewer.scene import FAMILIES, Scene, SceneElement
from ifcslab.viewer.stage import MARGIN, PLAN_ANGLES, ROW, SIDEBAR, SceneStage
from slabengine.text import Text

KEYS = {
    "s": "status",
    "u": "utilisation",
    "m": "moment",
    "d": "deflection",
    "a": "steel",
    "t": "strips",
    "p": "perimeters",
    "b": "bars",
    "c": "tendons",
    "o": "roles",
    "n": "mode",
    "w": "sway",
}
HELP = Text(
    "Click: checks · Drag: turn · Shift+drag: move · ↑ ↓: floor · v: plan · r: reset · q: quit"
)
ACTIVE = "#1d63c7"
PANEL, PANEL_LETTERS = 410, 52  # its width in pixels, and in letters
CLICK = 4  # a press that moves further, in pixels, is a drag
SWING, FRAME = 1.8, 50  # the period at which a mode is shown in s, and one picture of it in ms


class Window:
    """Keeps the stage in step with the keys and the mouse."""

    def __init__(self, scene: Scene, start: Shot) -> None:
        self.stage = SceneStage(scene, start.size, off_screen=False)
        self.plotter = self.stage.plotter
        self.picked: SceneElement | None = None
        self._outline: Any = None
        self._buttons: list[tuple[int, Callable[[], None]]] = []  # by distance from the top
        self._pressed = (0, 0)
        self.stage.set_up(start)
        self._write()

    def run(self) -> bool:
        """Show the window until it is closed; False if VTK could reach no display."""
        if any(kind in self.plotter.render_window.GetClassName() for kind in ("EGL", "OSOpenGL")):
            return False
        self.plotter.enable_terrain_style(mouse_wheel_zooms=True, shift_pans=True)
        events = self.plotter.iren
        events.clear_key_event_callbacks()
        events.interactor.RemoveObservers("CharEvent")  # VTK's own keys: wireframe, stereo...
        for key, action in self._keys().items():
            self.plotter.add_key_event(key, action)
        events.add_observer("LeftButtonPressEvent", self._on_press)
        events.add_observer("LeftButtonReleaseEvent", self._on_release)
        events.add_observer("ConfigureEvent", lambda *_: self._write())
        if self.stage.scene.pages[0].views_named("mode"):
            events.initialize()
            events.add_observer("TimerEvent", self._on_tick)
            events.create_timer(FRAME)
        self.plotter.show(title=self._title())
        return True

    def go_to(self, index: int) -> None:
        """Turn to a page, keeping the view where that page has it."""
        stage = self.stage
        if 0 <= index < len(stage.scene.pages) and index != stage.index:
            stage.index, self.picked = index, None
            if stage.view_name not in stage.page.views:
                stage.view_name = "status"
            stage.draw()
            stage.frame_page(SIDEBAR)
            self._refresh()

    def show(self, family: str) -> None:
        """Show a view, or its next variant. From the building, go to the worst floor for it."""
        stage = self.stage
        names = stage.page.views_named(family)
        if not names and stage.index == 0 and family in self._families():
            self.go_to(stage.scene.choose(None, family)[0])
            names = stage.page.views_named(family)
        if names:
            following = names.index(stage.view_name) + 1 if stage.view_name in names else 0
            stage.view_name = names[following % len(names)]
            stage.draw()
            self._refresh()

    def _keys(self) -> dict[str, Callable[[], None]]:
        return {
            **{key: partial(self.show, family) for key, family in KEYS.items()},
            "Up": lambda: self.go_to(self.stage.index + 1),
            "Down": lambda: self.go_to(self.stage.index - 1),
            "Home": lambda: self.go_to(0),
            "v": lambda: self._frame(PLAN_ANGLES),
            "r": lambda: self._frame(None),
            "q": self.plotter.iren.terminate_app,
        }

    def _frame(self, angles: tuple[float, float] | None) -> None:
        self.stage.frame_page(SIDEBAR, angles)
        self.plotter.render()

    def _families(self) -> list[str]:
        pages = [self.stage.page] if self.stage.index else self.stage.scene.pages
        return [name for name in KEYS.values() if any(page.views_named(name) for page in pages)]

    def _on_tick(self, *_: Any) -> None:
        if self.stage.swing(math.cos(2 * math.pi * time.monotonic() / SWING)):
            self.plotter.render()

    def _on_press(self, *_: Any) -> None:
        self._pressed = self.plotter.iren.get_event_position()

    def _on_release(self, *_: Any) -> None:
        x, y = self.plotter.iren.get_event_position()
        if math.dist((x, y), self._pressed) > CLICK:
            return
        down = self.plotter.window_size[1] - y
        for top, action in self._buttons:
            if x < SIDEBAR - 2 * MARGIN and top <= down < top + ROW:
                action()
                return
        self.picked = self._body_at(x, y)
        self._refresh()

    def _body_at(self, x: int, y: int) -> SceneElement | None:
        picker, page = vtkCellPicker(), self.stage.page
        picker.SetTolerance(1e-4)
        picker.Pick(x, y, 0, self.plotter.renderer)
        if picker.GetCellId() < 0:
            return None
        return page.bodies[page.solid.owners[page.solid.mesh.faces[picker.GetCellId(), 0]]]

    def _refresh(self) -> None:
        if self._outline:
            self.plotter.remove_actor(self._outline, render=False)
        chosen = np.array([body is self.picked for body in self.stage.page.bodies])
        self._outline = self.stage.outline(chosen)
        self._write()
        self.plotter.render()
        self.plotter.render_window.SetWindowName(self._title())

    def _title(self) -> str:
        parts = ["ifcslab", self.stage.say(self.stage.page.name), self.stage.view_name]
        return " - ".join(parts + ([self.picked.name] if self.picked else []))

    def _write(self) -> None:
        stage, height = self.stage, self.plotter.window_size[1]
        stage.clear_texts()
        stage.write_captions()
        self._write_menu(height - 2 * MARGIN - ROW)
        stage.write(HELP, MARGIN, height - MARGIN - 12, palette.SUPPORT, size=12)
        if self.picked:
            self._write_panel(self.picked)

    def _write_menu(self, bottom: int) -> None:
        """From the bottom up: the views, then as many pages as fit round the present one."""
        stage, self._buttons = self.stage, []
        down, families = bottom, self._families()
        for key, family in reversed(KEYS.items()):
            if family in families:
                active = stage.view_name.startswith(family)
                stage.write(key, MARGIN, down + 1, palette.SUPPORT)
                self._button(FAMILIES[family], down, active, partial(self.show, family))
                down -= ROW
        room = max((down - 420) // ROW, 3)  # under the longest legend
        first = max(min(stage.index - room // 2, len(stage.scene.pages) - room), 0)
        for index, page in list(enumerate(stage.scene.pages))[first : first + room]:
            down -= ROW
            stage.write("●", MARGIN - 2, down + 1, palette.STATUS[page.status])
            self._button(page.name, down, index == stage.index, partial(self.go_to, index))

    def _button(self, text: str, down: int, active: bool, action: Callable[[], None]) -> None:
        self.stage.write(text, MARGIN + 22, down, ACTIVE if active else palette.INK, bold=active)
        self._buttons.append((down - 2, action))

    def _write_panel(self, body: SceneElement) -> None:
        (width, height), down, lines = self.plotter.window_size, MARGIN, []
        for text, colour, bold in _panel_rows(body, self.stage.scene.language):
            down += 8 * bold
            for line in _wrap(text, PANEL_LETTERS - 6 * bold):
                lines.append((line, down, colour, bold))
                down += 17
        bottom = min(down, height - 3 * MARGIN)
        self.stage.fill(width - PANEL - 14, MARGIN - 6, PANEL, bottom - MARGIN + 20, "white")
        for line, top, colour, bold in lines:
            if top < bottom:
                self.stage.write(line, width - PANEL, top, colour, 13, bold)


def _panel_rows(body: SceneElement, language: Language) -> Iterator[tuple[str, str, bool]]:
    """Paragraphs, each with its colour and whether it is bold."""
    yield body.name, palette.INK, True
    yield f"{body.caption}\n{body.id}", palette.SUPPORT, False
    for note in body.verdict.notes:
        heading, detail = note.said(language)
        yield heading, palette.STATUS[note.status] if note.status else palette.SUPPORT, True
        yield detail, palette.INK, False


def _wrap(text: str, letters: int) -> list[str]:
    return [line for part in text.splitlines() for line in textwrap.wrap(part, letters)]
