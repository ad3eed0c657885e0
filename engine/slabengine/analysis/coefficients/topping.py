"""The topping of one-way joists that the coefficients design for the whole load."""

from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import CutActions, StripActions
from slabengine.analysis.coefficients.bending import LoadedPanel
from slabengine.analysis.hand.study import EVEN
from slabengine.layout.topping import across_ribs
from slabengine.text import Text

OVERHANG = 0.5  # a longer one needs the topping to hold it
SEAM = 0.3  # past a panel's centre lines, to the edge of the slab

NOTE = Text(
    "Evenly loaded joists carry all the load. Their topping spans between them, and is not "
    "designed for the plate model's moments across them: it may crack beside the parallel beams."
)


def carried_by_joists(slabs: list[LoadedPanel]) -> BaseGeometry:
    """The panels in which equilibrium needs no moment across the joists."""
    plain = [slab.panel.outline for slab in slabs if _is_plain(slab)]
    others = [p.outline for s in slabs[:1] for p in s.study.panels if p.outline not in plain]
    return shapely.union_all(plain).buffer(SEAM) - shapely.union_all(others).buffer(SEAM)


def _is_plain(slab: LoadedPanel) -> bool:
    panel, ribs = slab.panel, slab.panel.region.ribs
    return (
        ribs is not None
        and len(ribs.directions) == 1
        and slab.load.uneven <= EVEN
        and all(edge.overhang <= OVERHANG for edge in panel.edges)
        and not slab.study.is_disturbed(panel.outline, evenness=False)
    )


def released(actions: StripActions, carried: BaseGeometry) -> StripActions:
    """A strip without its moments where it crosses only the topping of those panels."""

    def release(row: CutActions) -> CutActions:
        cut = row.cut
        bare = all(across_ribs(part.region, cut.direction) for part in cut.parts)
        return replace(row, hogging=0.0, sagging=0.0) if bare and carried.covers(cut.line) else row

    return replace(actions, cuts=tuple(map(release, actions.cuts)))
