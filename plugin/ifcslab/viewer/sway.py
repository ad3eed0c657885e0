"""The lateral model as lines, in its modes and under the earthquake."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ifcslab.results import Results
from ifcslab.viewer import palette
from ifcslab.viewer.palette import Key
from ifcslab.viewer.scene import Note, PageAxes, PageView, SceneElement, SceneLines
from ifcslab.viewer.shapes import Floats, plan_segments
from slabengine.earthquake import EarthquakeResult
from slabengine.lateral import LateralModel
from slabengine.lateral.elements import rigid_arms
from slabengine.model import DIRECTIONS
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_MODES = 6
SWING = 0.06  # the largest movement that is drawn, over the building's size
PIECES = 6  # of a bent column
COLUMNS = Key("#1f3a5f", Text("columns"))
WALLS = Key("#d9730d", Text("walls"))
FLOORS = Key("#2f7fd0", Text("floors and beams"))


class MovingLines(NamedTuple):
    """The ends of segments in the world, two after two, and how far they move."""

    key: Key
    ends: Floats
    moves: Floats


def sway_notices(results: Results) -> tuple[Note, ...]:
    """The verdict of the lateral analysis, with its findings."""
    if not (results.lateral and results.lateral_verdict):
        return ()
    findings = (each for each in results.grouped_findings if each.subject == "lateral")
    lines = (
        Text("{first} {second}", first=f.title, second=f.comparison or f.note or "")
        for f in findings
    )
    return (Note(results.lateral.status, results.lateral_verdict, tuple(lines)),)


def sway_views(
    earthquake: EarthquakeResult | None, bodies: Sequence[SceneElement], axes: PageAxes
) -> Iterator[tuple[str, PageView]]:
    """The first modes, which swing, and the deflected shape along each axis."""
    if earthquake is None or (model := earthquake.model) is None:
        return
    colours = (palette.UNCHECKED,) * len(bodies)

    def view(shape: Floats, swings: bool) -> tuple[tuple[SceneLines, ...], float, float]:
        parts = [part for part in moved_model(model, shape) if len(part.ends)]
        largest = max(float(np.linalg.norm(part.moves, axis=1).max()) for part in parts)
        scale = SWING * float(np.ptp(model.skeleton.nodes, axis=0).max()) / largest
        lines = tuple(
            SceneLines(
                axes.to_local(part.ends + scale * part.moves),
                part.key.colour,
                2.0,
                axes.to_local(part.ends) if swings else None,
            )
            for part in parts
        )
        return lines, largest, scale

    legend = (COLUMNS, WALLS, FLOORS)
    for number, mode in enumerate(earthquake.modes[:MOST_MODES], 1):
        x, y, rz = (100 * share for share in mode.shares)
        title = Text(
            "Mode {number}: {period:.3f} s; mass {x:.0f} % x, {y:.0f} % y, {rz:.0f} % twist",
            number=number, period=mode.period, x=x, y=y, rz=rz,
        )  # fmt: skip
        lines = view(mode.shape, swings=True)[0]
        yield f"mode-{number}", PageView(title, legend, colours, lines=lines, see_through=True)
    for axis, way in enumerate(DIRECTIONS):
        lines, largest, scale = view(earthquake.deflected(axis), swings=False)
        title = Text(
            "Equivalent forces along {way}: design sway up to {sway}, drawn {scale:.0f} times",
            way=way, sway=Quantity(largest, Dim.SIZE), scale=scale,
        )  # fmt: skip
        yield f"sway-{way}", PageView(title, legend, colours, lines=lines, see_through=True)


def moved_model(model: LateralModel, shape: Floats) -> list[MovingLines]:
    """For displacements of its diaphragms, as (diaphragm, 3)."""
    moves = model.node_movements(shape)
    outline = _wall_outlines(model)
    walls = MovingLines(WALLS, model.skeleton.nodes[outline], moves[outline, :3])
    return [_columns(model, moves), walls, _floors(model, shape)]


def _columns(model: LateralModel, moves: Floats) -> MovingLines:
    """Each bends as a cubic between its ends; one that is pinned stays straight."""
    nodes = np.array([bar.nodes for bar in model.columns], int).reshape(-1, 2)
    ends = np.reshape([bar.ends for bar in model.columns], (-1, 2, 3))
    own = (rigid_arms(ends - model.skeleton.nodes[nodes]) @ moves[nodes][..., None])[..., 0]
    shifts, rise = own[..., :3], ends[:, 1:] - ends[:, :1]
    bends = np.array([any(bar.section.bending) for bar in model.columns])[:, None, None]
    kinks = bends * (np.cross(own[..., 3:], rise) - (shifts[:, 1:] - shifts[:, :1])) * (1, 1, 0)
    t = np.repeat(np.linspace(0, 1, PIECES + 1), 2)[1:-1, None]
    straight, bowed = np.hstack([1 - t, t]), np.hstack([t * (1 - t) ** 2, t**2 * (t - 1)])
    found = straight @ shifts + bowed @ kinks
    return MovingLines(COLUMNS, (straight @ ends).reshape(-1, 3), found.reshape(-1, 3))


def _wall_outlines(model: LateralModel) -> list[int]:
    """The nodes of the shells' sides that are edges of a wall or of its openings."""
    sides = Counter(
        (shell.id, tuple(sorted((shell.nodes[corner - 1], shell.nodes[corner]))))
        for shell in model.skeleton.shells
        for corner in range(4)
    )
    return [int(node) for (_, pair), count in sides.items() if count == 1 for node in pair]


def _floors(model: LateralModel, shape: Floats) -> MovingLines:
    ends, moves = [], []
    for diaphragm, (x, y, turn) in zip(model.diaphragms, shape, strict=True):
        beams = [bar.ends for bar in model.beam_bars if bar.floor in diaphragm.floors]
        plan = np.vstack([plan_segments(diaphragm.outline), np.reshape(beams, (-1, 3))[:, :2]])
        arms = plan - diaphragm.centre
        ends.append(np.column_stack([plan, np.full(len(plan), diaphragm.elevation)]))
        moves.append(
            np.column_stack([x - turn * arms[:, 1], y + turn * arms[:, 0], 0 * arms[:, 0]])
        )
    return MovingLines(FLOORS, np.vstack(ends), np.vstack(moves))
