"""What there is to show, as plain data that both the window and the browser page draw."""

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifcslab.errors import InputError
from ifcslab.language import ENGLISH, Language
from ifcslab.viewer import palette
from ifcslab.viewer.palette import Key
from ifcslab.viewer.shapes import Floats, Integers, Triangles, merge, sharp_edges, weld
from slabengine.checks.check import Status
from slabengine.text import Text

XYZ = tuple[float, float, float]
BUILDING = Text("Building")
FAMILIES = {  # the first word of a view's name
    "status": Text("status"),
    "utilisation": Text("utilisation"),
    "moment": Text("moment"),
    "deflection": Text("deflection"),
    "steel": Text("steel"),
    "strips": Text("strips"),
    "perimeters": Text("perimeters"),
    "bars": Text("bars"),
    "tendons": Text("tendons"),
    "roles": Text("roles"),
    "mode": Text("modes"),
    "sway": Text("sway"),
}
SLAB_TINT = 0.35  # so that a column stands out on a slab of the same colour


@dataclass(frozen=True)
class PageAxes:
    """Where a page's axes lie in the world. Survey coordinates are too large to draw with."""

    origin: XYZ = (0.0, 0.0, 0.0)
    angle: float = 0.0

    @property
    def rotation(self) -> Floats:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])

    def to_local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.rotation

    def to_world(self, points: Floats) -> Floats:
        return points @ self.rotation.T + self.origin


class Note(NamedTuple):
    """A check, or another fact, that is read on a click."""

    status: Status | None
    heading: str
    details: tuple[str, ...] = ()

    def said(self, language: Language) -> tuple[str, str]:
        """Its heading with its status, and its details, a line each."""
        status = f" ({language.status(self.status)})" if self.status else ""
        return language.say(self.heading) + status, "\n".join(map(language.say, self.details))


@dataclass(frozen=True)
class ElementVerdict:
    """The worst of an element's checks. It has no status when there are none."""

    status: Status | None = None
    ratio: float | None = None
    notes: tuple[Note, ...] = (Note(None, Text("It has no check of its own.")),)


@dataclass(frozen=True, eq=False)
class SceneElement:
    """Something to click on: an element or, on a floor's page, one panel of a slab."""

    id: str
    name: str
    caption: str
    mesh: Triangles
    verdict: ElementVerdict = ElementVerdict()
    slab: bool = False
    role: str = ""
    left_out: bool = False  # shown only in the view of roles; such bodies come last on a page


class SceneLines(NamedTuple):
    """Segments of one colour; ``ends`` holds their points two after two."""

    ends: Floats
    colour: str
    width: float = 1.0  # pixels
    rest: Floats | None = None  # of lines that swing: about these points, out to ``ends``


class SceneLabel(NamedTuple):
    at: XYZ
    text: str
    colour: str = palette.INK


class Contours(NamedTuple):
    """Contours: where ``bands`` is between 2 and 3, the colour is ``colours[2]``."""

    mesh: Triangles
    bands: Floats
    colours: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class PageView:
    """One way to show a page."""

    title: str
    legend: tuple[Key, ...]
    colours: tuple[str, ...]  # of the page's bodies
    surface: Contours | None = None
    lines: tuple[SceneLines, ...] = ()
    labels: tuple[SceneLabel, ...] = ()
    see_through: bool = False
    left_out: bool = False  # whether it shows the bodies that were left out


class MergedMesh(NamedTuple):
    """A page's bodies as one mesh."""

    mesh: Triangles
    owners: Integers  # the body of each vertex
    edges: Integers


@dataclass(frozen=True, eq=False)
class Page:
    """The whole building, or one floor."""

    name: str
    status: Status
    axes: PageAxes
    bodies: tuple[SceneElement, ...]
    views: Mapping[str, PageView] = field(default_factory=dict)  # by name, such as "moment-x"
    grid: tuple[SceneLines, ...] = ()
    grid_labels: tuple[SceneLabel, ...] = ()

    @cached_property
    def solid(self) -> MergedMesh:
        sizes = np.array([len(body.mesh.vertices) for body in self.bodies], dtype=np.int64)
        owners = np.repeat(np.arange(len(sizes)), sizes)
        mesh, owners = weld(merge([body.mesh for body in self.bodies]), owners)
        return MergedMesh(mesh, owners, sharp_edges(mesh))

    @cached_property
    def extent(self) -> Floats:
        """The low and high corner of the bodies, without strays far from those with a verdict."""
        bodies = [body for body in self.bodies if not body.left_out]
        boxes = np.array([_box(body.mesh.vertices) for body in bodies])
        judged = [body.verdict.status is not None for body in bodies]
        low, high = _box(boxes[judged] if any(judged) else boxes)
        reach = np.linalg.norm(high - low) / 2
        return _box(boxes[((boxes >= low - reach) & (boxes <= high + reach)).all(axis=(1, 2))])

    def views_named(self, name: str) -> list[str]:
        """The view of that name and its variants: "moment" gives "moment-x" and "moment-y"."""
        return [view for view in self.views if f"{view}-".startswith(f"{name}-")]


@dataclass(frozen=True, eq=False)
class Scene:
    """The building's page, then one for each floor, lowest first.

    Its words are put into its ``language`` as they are drawn.
    """

    title: str
    pages: tuple[Page, ...]
    language: Language = ENGLISH
    provisional: str | None = None
    notices: tuple[Note, ...] = ()  # questions and acceptances

    def choose(self, floor: str | None, show: str = "status") -> tuple[int, str]:
        """A page and a view. For a view that only floors have, the worst floor is the default."""
        if floor is not None:
            candidates = [self._floor(floor)]
        else:
            floors = range(1, len(self.pages))
            candidates = [0, *sorted(floors, key=lambda i: -self.pages[i].status.severity)]
        for index in candidates:
            if names := self.pages[index].views_named(show.lower().replace("zation", "sation")):
                return index, names[0]
        known = dict.fromkeys(name for index in candidates for name in self.pages[index].views)
        raise InputError(
            Text(
                "There is no view {show!r} here. The views are: {known}.",
                show=show,
                known=", ".join(known),
            )
        )

    def _floor(self, floor: str) -> int:
        names = [page.name for page in self.pages[1:]]
        folded = [name.casefold() for name in names]
        if floor.casefold() in folded:
            return folded.index(floor.casefold()) + 1
        if floor.isdecimal() and 1 <= int(floor) <= len(names):
            return int(floor)
        close = difflib.get_close_matches(floor, names, 1)
        listed = ", ".join(f"{number} {name!r}" for number, name in enumerate(names, start=1))
        known = Text("The floors are: {listed}.", listed=listed or Text("none"))
        if close:
            raise InputError(
                Text(
                    "There is no floor {floor!r}. Did you mean {close!r}? {known}",
                    floor=floor,
                    close=close[0],
                    known=known,
                )
            )
        raise InputError(Text("There is no floor {floor!r}. {known}", floor=floor, known=known))


def _box(points: Floats) -> Floats:
    return np.array([points.reshape(-1, 3).min(axis=0), points.reshape(-1, 3).max(axis=0)])


def verdict_views(
    bodies: Sequence[SceneElement],
    marks: Iterable[SceneLines] = (),
    labels: Iterable[SceneLabel] = (),
) -> dict[str, PageView]:
    """The two views that every page has. Marks and labels point out findings."""

    def shade(body: SceneElement, colour: str) -> str:
        return palette.tint(colour, SLAB_TINT) if body.slab else colour

    statuses = tuple(shade(b, palette.status_colour(b.verdict.status)) for b in bodies)
    ratios = tuple(palette.ratio_colour(b.verdict.status, b.verdict.ratio) for b in bodies)
    return {
        "status": PageView(
            Text("Status"), palette.STATUS_LEGEND, statuses, None, tuple(marks), tuple(labels)
        ),
        "utilisation": PageView(Text("Demand over capacity"), palette.RATIO_LEGEND, ratios),
    }
