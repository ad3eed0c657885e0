"""Draws a page of a scene with pyvista. Import this in the child process only."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyvista
from PIL import Image
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import (
    vtkActor2D,
    vtkCoordinate,
    vtkPolyDataMapper2D,
    vtkTextActor,
    vtkTextRenderer,
)

from ifcslab.viewer import palette
from ifcslab.viewer.cameras import frame
from ifcslab.viewer.fonts import font_for
from ifcslab.viewer.render import Shot
from ifcslab.viewer.scene import Contours, Page, PageView, Scene, SceneLabel, SceneLines
from ifcslab.viewer.shapes import Floats, Integers

MARGIN, ROW, LETTER, SIDEBAR = 22, 22, 8, 270  # pixels
BUILDING_ANGLES, FLOOR_ANGLES, PLAN_ANGLES = (-58.0, 18.0), (-74.0, 52.0), (-90.0, 89.9)
LENS, BORDER = 20.0, 1.16  # degrees, and how much wider the picture is than what it frames
FADED = 0.16
SHADING = {"ambient": 0.52, "diffuse": 0.52, "specular": 0.0}
MOST_NOTICES = 3


def _text(text: str, colour: str, size: int, bold: bool) -> Any:
    actor = vtkTextActor()
    font, shown = font_for(text, bold)
    actor.SetInput(shown)
    style = actor.GetTextProperty()
    style.SetFontFamily(VTK_FONT_FILE)
    style.SetFontFile(font)
    style.SetFontSize(size)
    style.SetColor(pyvista.Color(colour).float_rgb)
    style.SetVerticalJustificationToTop()
    return actor


def _cells(indices: Integers) -> Integers:
    return np.insert(indices, 0, indices.shape[1], axis=1).ravel()


class SceneStage:
    """A plotter, and the page and view that it shows."""

    def __init__(self, scene: Scene, size: tuple[int, int], off_screen: bool) -> None:
        self.scene, self.say = scene, scene.language.say
        self.index, self.view_name = 0, "status"
        self.plotter = pyvista.Plotter(off_screen=off_screen, window_size=size, lighting="none")
        self.plotter.set_background("#ffffff", top="#e9eef4")
        for position, intensity in (((-0.35, -0.75, 1.5), 0.95), ((1.0, 0.25, -0.3), 0.35)):
            self.plotter.add_light(pyvista.Light(position, intensity=intensity))
        texts = vtkTextRenderer.GetInstance()
        texts.SetDefaultBackend(texts.FreeType)  # or a name with $ or | is set as mathematics
        self._texts: list[Any] = []
        self._labels: list[Any] = []
        self._swinging: list[tuple[Any, Floats, Floats]] = []  # a mesh, its rest and its swing
        self.plotter.renderer.AddObserver("StartEvent", self._thin_out_labels)

    @property
    def page(self) -> Page:
        return self.scene.pages[self.index]

    @property
    def view(self) -> PageView:
        return self.page.views[self.view_name]

    def set_up(self, shot: Shot) -> None:
        self.index, self.view_name = self.scene.choose(shot.floor, shot.show)
        self.plotter.window_size = shot.size
        self.draw(shot.highlight, labels=shot.captions)
        if shot.captions:
            self.write_captions()
        if shot.camera is None:
            self.frame_page(SIDEBAR if shot.captions else 0)
            return
        axes, camera = self.page.axes, shot.camera
        position, target = axes.to_local(np.array([camera.position, camera.target]))
        self._aim(position, target, np.array(camera.up) @ axes.rotation, camera.field_of_view, 0.0)

    def draw(self, highlight: Sequence[str] = (), labels: bool = True) -> None:
        """Start the picture afresh, with all that is in 3D."""
        self.clear_texts()
        self.plotter.renderer.RemoveAllViewProps()
        self._labels.clear()
        self._swinging.clear()
        page, view = self.page, self.view
        chosen = np.array([body.id in highlight for body in page.bodies])
        shown = np.array([view.left_out or not body.left_out for body in page.bodies])
        if chosen.any():
            self._add_bodies(shown & ~chosen, FADED)
            self._add_bodies(chosen, 1.0)
            self.outline(chosen)
        else:
            self._add_bodies(shown, FADED if view.see_through else 1.0)
        if view.surface:
            self._add_surface(view.surface)
        for lines in (*page.grid, *view.lines):
            self.add_lines(lines)
        for label in view.labels if labels else ():
            self._add_label(label, boxed=True)
        for label in page.grid_labels if labels else ():
            self._add_label(label, boxed=False)

    def outline(self, chosen: np.ndarray) -> Any:
        """Draw the edges of the chosen bodies boldly."""
        return self.add_lines(SceneLines(self._edges(chosen), palette.HIGHLIGHT, 3.5))

    def add_lines(self, lines: SceneLines) -> Any:
        if not len(lines.ends):
            return None
        pairs = np.arange(len(lines.ends)).reshape(-1, 2)
        mesh = pyvista.PolyData(np.array(lines.ends), lines=_cells(pairs))
        if lines.rest is not None:
            self._swinging.append((mesh, lines.rest, lines.ends - lines.rest))
        style = {"color": lines.colour, "line_width": lines.width}
        return self._add(mesh, lighting=False, pickable=False, **style)

    def swing(self, share: float) -> bool:
        """Move the lines of a mode to a share of their swing; False if the view has none."""
        for mesh, rest, swing in self._swinging:
            mesh.points = rest + share * swing
        return bool(self._swinging)

    def frame_page(self, sidebar: int, angles: tuple[float, float] | None = None) -> None:
        """Fit the page into the part of the picture beside the sidebar."""
        width, height = self.plotter.window_size
        sidebar = min(sidebar, width // 3)
        angles = angles or (FLOOR_ANGLES if self.index else BUILDING_ANGLES)
        bodies = np.clip(self.page.solid.mesh.vertices, *self.page.extent)
        points = np.vstack([bodies, *(label.at for label in self.page.grid_labels)])
        camera = frame(points, (width - sidebar) / height, *angles, field_of_view=LENS)
        shift = -sidebar / width
        self._aim(camera.position, camera.target, (0, 0, 1), LENS * BORDER, shift)

    def write_captions(self) -> None:
        """The title and the legend, at the top left."""
        page, view = self.page, self.view
        if self.scene.provisional:
            self.write(self.scene.provisional, MARGIN, 3, palette.WARNING, size=13)
        for row, notice in enumerate(self.scene.notices[:MOST_NOTICES]):
            down = self.plotter.window_size[1] - 3 * MARGIN - row * ROW
            self.write(notice.heading, SIDEBAR, down, size=13)
        self.write(page.name, MARGIN, MARGIN, size=22, bold=True)
        self.write(self.scene.title, MARGIN, MARGIN + 32, palette.SUPPORT, size=13)
        self.write(view.title, MARGIN, MARGIN + 66, bold=True)
        down = MARGIN + 94
        for key in view.legend:
            self.fill(MARGIN, down, 22, 16, key.colour)
            self.write(key.label, MARGIN + 30, down)
            down += ROW

    def write(
        self,
        text: str,
        left: int,
        down: int,
        colour: str = palette.INK,
        size: int = 14,
        bold: bool = False,
    ) -> None:
        """Text whose top left corner is so many pixels from that of the picture."""
        actor = _text(self.say(text), colour, size, bold)
        actor.SetPosition(left, self.plotter.window_size[1] - down)
        self._overlay(actor)

    def fill(self, left: int, down: int, width: int, height: int, colour: str) -> None:
        """A rectangle, placed as text is."""
        top = self.plotter.window_size[1] - down
        points = np.array([(0, 0, 0), (1, 0, 0), (1, -1, 0), (0, -1, 0)]) * (width, height, 0.0)
        actor, mapper = vtkActor2D(), vtkPolyDataMapper2D()
        mapper.SetInputData(pyvista.PolyData(points + np.array([left, top, 0]), [4, 0, 1, 2, 3]))
        actor.SetMapper(mapper)
        actor.GetProperty().SetColor(pyvista.Color(colour).float_rgb)
        self._overlay(actor)

    def _overlay(self, actor: Any) -> None:
        self.plotter.renderer.AddViewProp(actor)
        self._texts.append(actor)

    def clear_texts(self) -> None:
        while self._texts:
            self.plotter.renderer.RemoveViewProp(self._texts.pop())

    def picture(self) -> Any:
        self.plotter.render_window.Render()
        return Image.fromarray(self.plotter.screenshot(return_img=True))

    def _aim(self, position: Any, target: Any, up: Any, field_of_view: float, shift: float) -> None:
        self.plotter.camera_position = [tuple(position), tuple(target), tuple(up)]
        self.plotter.camera.view_angle = field_of_view
        self.plotter.camera.SetWindowCenter(shift, 0.0)
        self.plotter.renderer.ResetCameraClippingRange()

    def _add(self, mesh: Any, **style: Any) -> Any:
        return self.plotter.add_mesh(
            mesh, reset_camera=False, render=False, show_scalar_bar=False, **style
        )

    def _edges(self, chosen: np.ndarray) -> Floats:
        solid = self.page.solid
        return solid.mesh.vertices[solid.edges[chosen[solid.owners[solid.edges[:, 0]]]].ravel()]

    def _add_bodies(self, chosen: np.ndarray, opacity: float) -> None:
        solid = self.page.solid
        faces = solid.mesh.faces[chosen[solid.owners[solid.mesh.faces[:, 0]]]]
        if not len(faces):
            return
        colours = np.array([palette.rgb(colour) for colour in self.view.colours], dtype=np.uint8)
        mesh = pyvista.PolyData(solid.mesh.vertices, _cells(faces))
        actor = self._add(mesh, scalars=colours[solid.owners], rgb=True, opacity=opacity, **SHADING)
        actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()  # edges win over their faces
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1.0, 1.0)
        self.add_lines(SceneLines(self._edges(chosen), "#4b5563" if opacity == 1 else palette.GRID))

    def _add_surface(self, surface: Contours) -> None:
        colours = pyvista.LookupTable(scalar_range=(0, len(surface.colours)))
        colours.values = np.array([(*palette.rgb(c), 255) for c in surface.colours], dtype=np.uint8)
        mesh = pyvista.PolyData(surface.mesh.vertices, _cells(surface.mesh.faces))
        self._add(mesh, scalars=surface.bands, cmap=colours, lighting=False, pickable=False)

    def _add_label(self, label: SceneLabel, boxed: bool) -> None:
        """Text that follows a point of the scene; a boxed one floats above the point."""
        actor = _text(
            f" {self.say(label.text)} ", "white" if boxed else label.colour, 13, bold=True
        )
        style, anchor = actor.GetTextProperty(), vtkCoordinate()
        style.SetJustificationToCentered()
        if boxed:
            style.SetBackgroundColor(pyvista.Color(label.colour).float_rgb)
            style.SetBackgroundOpacity(1.0)
        anchor.SetCoordinateSystemToWorld()
        anchor.SetValue(*label.at)
        actor.GetPositionCoordinate().SetReferenceCoordinate(anchor)
        actor.SetPosition(0, 32 if boxed else 0)
        self.plotter.add_actor(actor, reset_camera=False, pickable=False, render=False)
        self._labels.append(actor)

    def _thin_out_labels(self, renderer: Any, _: str) -> None:
        """Keep labels off the right edge, and hide each that would cover a more urgent one."""
        width = self.plotter.window_size[0]
        shown: list[tuple[float, float, float]] = []
        for actor in self._labels:
            anchor = actor.GetPositionCoordinate().GetReferenceCoordinate()
            x, y = anchor.GetComputedDisplayValue(renderer)
            half, lift = LETTER * len(actor.GetInput()) / 2, actor.GetPosition()[1]
            shift = min(width - half - x, 0) if x < width else 0
            actor.SetPosition(shift, lift)
            x, y = x + shift, y + lift
            free = all(abs(x - u) > half + w or abs(y - v) > ROW - 4 for u, v, w in shown)
            actor.SetVisibility(free)
            if free:
                shown.append((x, y, half))
