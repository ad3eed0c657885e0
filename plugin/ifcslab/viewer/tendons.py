"""The view of a floor's tendons: every strand, coloured by its height, and its anchors."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifcslab.viewer import palette
from ifcslab.viewer.palette import Key
from ifcslab.viewer.scene import PageView, SceneLabel, SceneLines
from ifcslab.viewer.shapes import Floats
from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.analysis.tendons.losses import jacked_ends
from slabengine.analysis.tendons.path import strand_offsets
from slabengine.results import FloorResult
from slabengine.text import Text

STEP, PLATE, TAIL = 0.4, 0.06, 0.35
MOST_LABELS = 60
LEVELS = (  # by thirds of the depth
    Key("#d6452b", Text("near the top")),
    Key("#e69f00", Text("near mid-depth")),
    Key("#2166ac", Text("near the bottom")),
)
ANCHORS = Key(palette.INK, Text("anchor, with a tail at a jack"))


def tendon_view(plain: PageView, result: FloorResult) -> Iterator[tuple[str, PageView]]:
    if not result.tendons:
        return
    pieces = [_segments(each) for each in result.tendons]
    ends, thirds = (np.concatenate(each) for each in zip(*pieces, strict=True))
    lines = [
        SceneLines(ends[thirds == third].reshape(-1, 3), key.colour, 1.6)
        for third, key in enumerate(LEVELS)
        if (thirds == third).any()
    ]
    anchors = np.concatenate([part for each in result.tendons for part in _anchors(each)])
    labels = tuple(
        SceneLabel(
            tuple(each.path.points[0 if each.tendon.width else -1].tolist()),
            f"{each.tendon.id} ({each.tendon.strands})",
        )
        for each in result.tendons[:MOST_LABELS]
    )
    yield (
        "tendons",
        replace(
            plain,
            title=Text("Tendons, with their strands"),
            legend=(*LEVELS, ANCHORS),
            lines=(*lines, SceneLines(anchors.reshape(-1, 3), ANCHORS.colour, 2.0)),
            labels=labels,
            see_through=True,
        ),
    )


def _shifts(each: StressedTendon) -> Floats:
    """From the axis to each strand, as (strand, 1, xyz)."""
    x, y = each.tendon.along
    return np.outer(strand_offsets(each.tendon), (-y, x, 0.0))[:, None]


def _segments(each: StressedTendon) -> tuple[Floats, Floats]:
    """As (segment, end, xyz), and in which third of the depth each lies."""
    path, axis = each.path, each.path.points_every(STEP)
    stations = ((axis[1:, :2] + axis[:-1, :2]) / 2 - each.tendon.start) @ each.tendon.along
    shares = np.interp(stations, path.stations, path.depths / (path.host.top - path.host.soffit))
    strands = axis + _shifts(each)
    ends = np.stack([strands[:, :-1], strands[:, 1:]], axis=2).reshape(-1, 2, 3)
    return ends, np.tile((3 * shares).astype(int).clip(0, 2), len(strands))


def _anchors(each: StressedTendon) -> Iterator[Floats]:
    (x, y), points = each.tendon.along, each.path.points
    for end, at, sense in (("start", points[0], -1), ("end", points[-1], 1)):
        yield at + _shifts(each) + np.outer((-PLATE, PLATE), (-y, x, 0.0))
        if jacked_ends(each.tendon) in (end, "both"):
            yield at + _shifts(each) + np.outer((0.0, sense * TAIL), (x, y, 0.0))
