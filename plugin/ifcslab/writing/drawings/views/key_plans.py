"""Where each mark stands: a plan of each storey, on the dimensioned grid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ifcslab.results.schema import GridRecord
from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import Disc, Label, Pen, View
from ifcslab.writing.drawings.views.member_details import BEYOND, OFFSET, OUTLINE, chain
from slabengine.model import XY
from slabengine.text import Text

BUBBLE = 3.5  # its radius on paper
MARGIN = 16.0  # of paper, by which grid lines pass the members
THICKEST = 1.5  # metres, of a column or wall
AXES = Pen("GRID", paper.GREY, dashes=(6.0, 1.0, 1.0, 1.0))
RINGS = AXES._replace(dashes=())


class PlacedMark(NamedTuple):
    """One member, in world coordinates."""

    storey: str
    mark: str
    outline: BaseGeometry
    level: float | None = None  # of its top, where the plan gives that


class KeyPlans(NamedTuple):
    marks: Sequence[PlacedMark]  # lowest first
    beside: Mapping[str, BaseGeometry]  # by storey: other columns and walls, or those over footings
    whole: BaseGeometry  # the box around all members, of any kind
    grids: Sequence[GridRecord]


def equal_storeys(plans: KeyPlans) -> list[list[str]]:
    """Those with the same marks in the same places share a plan."""
    storeys, equal = defaultdict(set), defaultdict(list)
    for x in plans.marks:
        storeys[x.storey].add((x.mark, x.level, *(round(c, 2) for c in x.outline.bounds)))
    for storey, places in storeys.items():
        equal[frozenset(places)].append(storey)
    return list(equal.values())


def key_plans(plans: KeyPlans, scale: int, words: Lettering) -> Iterator[View]:
    x0, y0, _, _ = plans.whole.bounds
    for names in equal_storeys(plans):
        title = Text("Key plan: {storeys}", storeys=", ".join(filter(None, names)) or "-")
        view = View(words.say(title), scale)
        _draw_grid(view, plans, words)
        if beside := plans.beside.get(names[0]):
            view.shapes(BEYOND._replace(dashes=()), [affinity.translate(beside, -x0, -y0)])
        for each in (x for x in plans.marks if x.storey == names[0]):
            _draw_mark(
                view, each._replace(outline=affinity.translate(each.outline, -x0, -y0)), words
            )
        yield view


def _draw_mark(view: View, placed: PlacedMark, words: Lettering) -> None:
    """A footing is left clear, to show what stands on it, and is labelled over its corner."""
    outline, factor = placed.outline, 1000 / view.scale
    if placed.level is not None:
        view.shapes(OUTLINE, [outline])
        x, y = max(shapely.get_coordinates(outline).tolist(), key=lambda at: at[1] - at[0])
        text = f"{placed.mark} ({words.level(placed.level)})"
        view.labels.append(Label(text, (x * factor, y * factor + paper.LETTER)))
        return
    is_slab = 2 * outline.area / outline.length > THICKEST  # a tint would hide the grid
    view.shapes(OUTLINE if is_slab else paper.SUPPORTS._replace(ink=paper.BLACK), [outline])
    middle = outline.representative_point()
    aside = min(2 * outline.area / outline.length * factor, OFFSET) + 1
    view.labels.append(
        Label(placed.mark, (middle.x * factor + aside, middle.y * factor + aside + 1))
    )


def _draw_grid(view: View, plans: KeyPlans, words: Lettering) -> None:
    """Each family of parallel lines has its bubbles, and its dimensions, at one end."""
    factor, families = 1000 / view.scale, defaultdict(list)
    frame = plans.whole.buffer(MARGIN / factor, join_style="mitre")
    for grid in plans.grids:
        if shapely.LineString([grid.start_m, grid.end_m]).intersects(frame):
            angle = round(paper.readable(paper.angle_of(grid.start_m, grid.end_m)), 2)
            families[angle].append(grid)
    corner = np.array(plans.whole.bounds[:2])
    for angle, grids in families.items():
        along, across = np.array([paper.moved((0, 0), angle + turn, 1.0) for turn in (0, 90)])
        stations = (shapely.get_coordinates(frame) - corner) @ along * factor
        offsets = {round((x.start_m - corner) @ across, 3) * factor: x.name for x in grids}
        _draw_family(view, angle, (stations.min(), stations.max() - MARGIN / 2), offsets, words)


def _draw_family(
    view: View, angle: float, ends: XY, names: dict[float, str], words: Lettering
) -> None:
    """Lines at an angle, by their offsets on paper. A bubble that would overlap is left out."""
    at, (low, high), last = partial(paper.moved, (0.0, 0.0), angle), ends, -np.inf
    for offset, name in sorted(names.items()):
        view.line(AXES, at(low, offset), at(high, offset))
        if offset - last > 2 * BUBBLE:
            last, centre = offset, at(low - BUBBLE, offset)
            view.discs.append(Disc(centre, BUBBLE, RINGS))
            view.labels.append(Label(name, centre, align=paper.CENTRE))
    if len(names) > 1:
        chain(view, [at(low + OFFSET, offset) for offset in sorted(names)], words)
