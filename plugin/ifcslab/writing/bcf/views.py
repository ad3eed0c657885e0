"""For each topic a camera, the cuts that clear its view, and the picture that it takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcslab.results import FloorRecord, Results
from ifcslab.viewer import palette
from ifcslab.viewer.cameras import XYZ, Camera, corners, frame
from ifcslab.writing.bcf.topic import Topic
from ifcslab.writing.pictures.canvas import Canvas, png
from ifcslab.writing.pictures.solids import DrawnPrism, Floats, prisms

SIZE = (800, 500)
ASPECT = SIZE[0] / SIZE[1]
FIELD_OF_VIEW = 50.0  # BCF 2.1 allows 45 to 60 degrees
TILT_ABOVE, TILT_BELOW = 45.0, -22.0
SURROUNDINGS = 1.5  # metres shown around what is framed
WHOLE_SLAB = 10.0  # a slab within this radius is framed whole
HEADROOM = 1.0  # the building is cut off this far above the floor
FOOT_ROOM = 0.2  # and this far above the feet of its columns
KEY_PLAN, KEY_MARGIN = 120, 12  # pixels
UNDER_FLOORS = ("column", "wall", "footing")


@dataclass(frozen=True)
class Viewpoint:
    camera: Camera
    cuts: tuple[tuple[XYZ, int], ...]  # a level plane, and the side of it that is hidden
    snapshot: bytes

    @property
    def direction(self) -> list[float]:
        sight = np.subtract(self.camera.target, self.camera.position)
        return list(sight / np.linalg.norm(sight))


class Photographer:
    """Takes the views of topics, keeping the solids of each floor between them."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._solids: dict[int, list[DrawnPrism]] = {}

    def view(self, topic: Topic) -> Viewpoint | None:
        """A member under the slab is seen from below, and anything else from above."""
        floor = topic.floor
        if floor is None or floor.inputs is None or not floor.inputs.regions:
            return self._apart(topic)
        if id(floor) not in self._solids:
            self._solids[id(floor)] = prisms(floor.inputs, floor.elevation_m)
        solids = self._solids[id(floor)]
        chosen = [solid for solid in solids if solid.id in topic.elements]
        below = any(s.role != "slab" and s.id == topic.elements[0] for s in chosen)
        points = self._framed(topic, floor, chosen or solids)
        camera = _camera(points, floor.inputs.angle_deg, below, solids, chosen)
        snapshot = _snapshot(camera, topic, solids, chosen, below)
        return Viewpoint(camera, _cuts(camera, solids, below), snapshot)

    def _apart(self, topic: Topic) -> Viewpoint | None:
        """A member of no floor, such as a footing, among the boxes of those that it meets."""
        elements = self._results.elements
        own = next((elements[key].bounds_m for key in topic.focus if key in elements), None)
        if own is None:
            return None
        low, high = np.array(own[:3]) - SURROUNDINGS, np.array(own[3:]) + SURROUNDINGS
        camera = frame(corners(low, high), 1.0, -60.0, TILT_ABOVE / 2, FIELD_OF_VIEW)
        boxes = [
            _box(key, np.maximum(at[:3], low), np.minimum(at[3:], high))
            for key, each in elements.items()
            if (at := each.bounds_m) and (key in topic.focus or each.role in UNDER_FLOORS)
            if np.all((low < at[3:]) & (high > at[:3]))
        ]
        canvas, colour = Canvas(camera, SIZE), palette.STATUS[topic.status]
        for box in sorted(canvas.far_to_near(boxes), key=lambda box: box.bottom):
            canvas.prism(box, colour if box.id in topic.elements else palette.UNCHECKED)
        x, y, _ = camera.target
        return Viewpoint(camera, (((x, y, float(high[2])), 1),), png(canvas.image))

    def _framed(self, topic: Topic, floor: FloorRecord, solids: list[DrawnPrism]) -> Floats:
        """Points around the marks and the selected elements; of a large slab, only the marks."""
        points = [(x, y, floor.elevation_m) for mark in topic.marks for x, y in mark]
        focus = topic.focus or topic.elements
        for solid in solids:
            small = solid.role != "slab" or solid.radius < WHOLE_SLAB
            if not topic.marks or (small and solid.id in focus):
                points += solid.corners.tolist()
        points += self._opening_corners(focus, floor.elevation_m)
        margin = np.array([SURROUNDINGS, SURROUNDINGS, 0.2])
        return (np.array(points)[:, None] + corners(-margin, margin)).reshape(-1, 3)

    def _opening_corners(self, elements: Sequence[str], level: float) -> list[XYZ]:
        points = []
        for element in filter(None, map(self._results.elements.get, elements)):
            if element.role == "opening" and (box := element.bounds_m):
                points += [(box[0], box[1], level), (box[3], box[4], level)]
        return points


def _box(element: str, low: Floats, high: Floats) -> DrawnPrism:
    ring = np.array([low[:2], (high[0], low[1]), high[:2], (low[0], high[1])])
    return DrawnPrism(element, "column", (ring,), float(low[2]), float(high[2]))


def _cuts(camera: Camera, solids: list[DrawnPrism], below: bool) -> tuple[tuple[XYZ, int], ...]:
    """They hide the storeys above a floor and, for a view from below, those under it."""
    x, y, _ = camera.target
    over = (x, y, max(solid.top for solid in solids) + HEADROOM), 1
    under = (x, y, min(solid.bottom for solid in solids) + FOOT_ROOM), -1
    return (over, under) if below else (over,)


def _camera(
    points: Floats, angle: float, below: bool, solids: list[DrawnPrism], chosen: list[DrawnPrism]
) -> Camera:
    """A camera on the points. From below, it stands where fewest columns and walls hide them."""
    azimuths = angle - 60 + 45 * np.arange(8)
    azimuth = azimuths[0]
    if below:
        centre, reach = points.mean(axis=0)[:2], 1.5 * np.linalg.norm(np.ptp(points, axis=0))
        others = [
            shapely.Polygon(solid.rings[0])
            for solid in solids
            if solid.role in ("column", "wall")
            and solid not in chosen
            and math.dist(solid.centre, centre) < reach + solid.radius
        ]
        turns = np.radians(azimuths)
        ends = centre + reach * np.column_stack([np.cos(turns), np.sin(turns)])
        sights = shapely.linestrings([[centre, end] for end in ends])
        blocked = shapely.dwithin(sights[:, None], np.array(others, dtype=object), 0.5).sum(axis=1)
        azimuth = azimuths[blocked.argmin()]
    # Framed for a square, since tools differ on which side the field of view measures.
    return frame(points, 1.0, azimuth, TILT_BELOW if below else TILT_ABOVE, FIELD_OF_VIEW)


def _snapshot(
    camera: Camera, topic: Topic, solids: list[DrawnPrism], chosen: list[DrawnPrism], below: bool
) -> bytes:
    canvas, colour = Canvas(camera, SIZE), palette.STATUS[topic.status]
    slabs = [solid for solid in solids if solid.role == "slab"]
    members = canvas.far_to_near(solid for solid in solids if solid.role != "slab")
    nearest = min(slabs, key=lambda slab: math.dist(slab.centre, camera.target[:2]) - slab.radius)
    if below:
        _paint_from_below(canvas, topic, slabs, members, chosen, nearest.bottom)
    else:
        _paint_from_above(canvas, topic, slabs, members, chosen, nearest.top)
    _key_plan(canvas, slabs, camera, colour)
    return png(canvas.image)


def _paint_from_below(
    canvas: Canvas,
    topic: Topic,
    slabs: list[DrawnPrism],
    members: list[DrawnPrism],
    chosen: list[DrawnPrism],
    soffit: float,
) -> None:
    colour = palette.STATUS[topic.status]
    for slab in sorted(slabs, key=lambda slab: -slab.bottom):
        canvas.prism(slab, palette.SLAB)
    canvas.marks(topic.marks, soffit, colour)
    for member in sorted(members, key=lambda member: (member in chosen, member.role != "beam")):
        canvas.prism(member, colour if member in chosen else palette.UNCHECKED)


def _paint_from_above(
    canvas: Canvas,
    topic: Topic,
    slabs: list[DrawnPrism],
    members: list[DrawnPrism],
    chosen: list[DrawnPrism],
    top: float,
) -> None:
    """With no marks, the whole slab is tinted. The supports show through it, as on a plan."""
    colour = palette.STATUS[topic.status]
    for member in members:
        canvas.prism(member, palette.UNCHECKED)
    for slab in sorted(slabs, key=lambda slab: slab.top):
        canvas.prism(slab, palette.SLAB if topic.marks else palette.tint(colour, 0.6))
    canvas.marks(topic.marks, top, colour)
    for member in members:
        canvas.cap(replace(member, top=top), colour if member in chosen else palette.UNCHECKED)
    canvas.marks([mark for mark in topic.marks if len(mark) < 4], top, colour)


def _key_plan(canvas: Canvas, slabs: list[DrawnPrism], camera: Camera, colour: str) -> None:
    """The whole floor in a corner, with a dot at the place."""
    points = np.concatenate([slab.rings[0] for slab in slabs])
    low, size = points.min(axis=0), np.ptp(points, axis=0)
    scale = KEY_PLAN / max(size.max(), 1e-6)
    width, height = size * scale + 2 * KEY_MARGIN

    def pixels(plan: Floats) -> list[float]:
        corner = (KEY_MARGIN, SIZE[1] - KEY_MARGIN)
        return list(((plan - low) * (scale, -scale) + corner).ravel().tolist())

    grey = palette.rgb(palette.SUPPORT)
    canvas.draw.rectangle((-1, SIZE[1] - height, width, SIZE[1]), (255, 255, 255), grey)
    for slab in slabs:
        canvas.draw.polygon(pixels(slab.rings[0]), palette.rgb(palette.SLAB), grey)
    x, y = pixels(np.array(camera.target[:2]))
    canvas.dot(x, y, colour)
