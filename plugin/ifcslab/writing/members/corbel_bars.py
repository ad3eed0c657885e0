"""The main bars and stirrups of a corbel, as groups of bars in space."""

from collections.abc import Iterable, Iterator

from ifcslab.writing.members.footing_bars import HOOK
from ifcslab.writing.members.rows import in_rows
from slabengine.bars.groups import BarGroup
from slabengine.model.building import Member
from slabengine.model.corbels import Corbel
from slabengine.model.member_design import MemberDesign


def corbel_groups(
    corbel: Corbel, design: MemberDesign, near: Iterable[Member]
) -> Iterator[BarGroup]:
    """In the corbel's axes, with z above its top. Its bars run to the far face of their host."""
    cover, main = design.cover or 0.0, [bars for bars in design.bars if bars.role == "main"]
    size = max(bars.size.diameter for bars in main)
    back = -max(corbel.depth_behind(near) - cover - size / 2, cover)
    level, tip, half = -cover - size / 2, corbel.reach - cover, corbel.width / 2 - cover
    for bars in main:
        offsets = (path[0][1] for path in bars.paths)
        hooked = [
            [(back, y, level - HOOK * size), (back, y, level), (tip, y, level)] for y in offsets
        ]
        yield from in_rows("corbel", bars.size, hooked, corbel.id)
    welded = tuple((tip - size / 2, y, level - size) for y in (-half, half))
    yield BarGroup("corbel", main[0].size, welded, element=corbel.id)
    yield from _stirrups(corbel, design, back, level)


def _stirrups(
    corbel: Corbel, design: MemberDesign, back: float, level: float
) -> Iterator[BarGroup]:
    """Level loops in the two thirds of the effective depth under the main bars' ``level``."""
    cover, zone = design.cover or 0.0, 2 * (corbel.depth + level) / 3
    half = corbel.width / 2 - cover
    for bars in design.bars:
        if bars.role == "tie" and bars.count:
            levels = [level - zone * (nth + 1) / bars.count for nth in range(bars.count)]
            fronts = [_reach_at(corbel, -z) - cover for z in levels]
            loops = [
                [(back, -half, z), (x, -half, z), (x, half, z), (back, half, z), (back, -half, z)]
                for x, z in zip(fronts, levels, strict=True)
            ]
            yield from in_rows("corbel_tie", bars.size, loops, corbel.id)


def _reach_at(corbel: Corbel, depth: float) -> float:
    """Under its tip, its soffit slopes back to the face."""
    if depth <= corbel.tip_depth:
        return corbel.reach
    return corbel.reach * (corbel.depth - depth) / (corbel.depth - corbel.tip_depth)
