"""The least shares of the earthquake that the frames and the walls of a dual system take."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.earthquake.blocks import SwayBlock
from slabengine.earthquake.rules import DualShares
from slabengine.lateral import LateralModel, Response
from slabengine.lateral.response import ClearSpan, FloorJoint
from slabengine.lateral.skeleton import FrameBar
from slabengine.text import Text

PINNED = 1e-6  # of a storey's shear: columns that take less are no frames


class DualFactors(NamedTuple):
    """On the forces along one axis: of the frames under each floor, and of all walls."""

    model: LateralModel
    frames: dict[str, float]
    walls: float = 1.0
    clause: str = ""

    def applied(self, sway: Response) -> Response:
        return replace(
            self.on_connections(sway),
            columns=sway.columns * self._on(self.model.columns)[:, None, None],
            piers=sway.piers * self.walls,
            beams=sway.beams * self._on(self.model.beams)[:, None, None],
        )

    def on_connections(self, sway: Response) -> Response:
        factors = self._on(self.model.connections)[:, None]
        whole, slab = sway.connections * factors, sway.slab_connections * factors
        return replace(sway, connections=whole, slab_connections=slab)

    def _on(self, members: Sequence[FrameBar | ClearSpan | FloorJoint]) -> Floats:
        """A lintel has the id of its wall."""
        walls = {pier.id for pier in self.model.piers}
        return np.array(
            [self.walls if x.id in walls else self.frames.get(x.floor, 1.0) for x in members]
        )

    def assumptions(self) -> Iterator[Text]:
        if self.frames:
            yield Text(
                "By {clause}, the frames of the dual system take a quarter of the earthquake: "
                "their forces are raised storey by storey, by up to {factor:.2f}.",
                clause=self.clause,
                factor=max(self.frames.values()),
            )
        if self.walls > 1:
            yield Text(
                "By {clause}, the walls of the dual system take three quarters of the base shear: "
                "their forces are raised by {factor:.2f}.",
                clause=self.clause,
                factor=self.walls,
            )


def dual_factors(
    block: SwayBlock, sway: Response, axis: int, least: DualShares | None
) -> DualFactors:
    """Frames that lack their share of the base shear take that share of every storey's."""
    model, base = block.model, block.lowest
    if least is None:
        return DualFactors(model, {})
    whole, columns = sway.storey_shears[0, :, axis], _column_shears(block, sway, axis)
    lacking = columns[base].sum() < least.frames * whole[base].sum()
    frames = {
        floor: float(least.frames * whole[index] / columns[index])
        for index in block.lines
        if lacking and PINNED * whole[index] < columns[index] < least.frames * whole[index]
        for floor in model.diaphragms[index].floors
    }
    share = sway.wall_shears[0, base, axis].sum() / whole[base].sum()
    walls = max(float(least.walls / share), 1.0) if share > PINNED else 1.0
    return DualFactors(model, frames, walls, least.clause)


def _column_shears(block: SwayBlock, sway: Response, axis: int) -> Floats:
    """Under each diaphragm, along an axis of the building."""
    diaphragms = block.model.diaphragms
    holder = {name: index for index in block.own for name in diaphragms[index].floors}
    shears = np.zeros(len(diaphragms))
    for bar, forces in zip(block.model.columns, sway.columns[0], strict=True):
        if bar.floor in holder:
            turn = block.angle + axis * np.pi / 2 - block.floors[bar.floor].placement.angle
            shears[holder[bar.floor]] += np.hypot(*forces[0, 1:3] * (np.cos(turn), np.sin(turn)))
    return shears
