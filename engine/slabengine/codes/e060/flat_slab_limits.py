"""E.060 21.8: the buildings that may have flat slabs, or beams no deeper than their slab."""

from collections.abc import Iterator

from slabengine.codes.rules.connections.requirements import Requirement, System
from slabengine.model import Seismic
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text
from slabengine.units import Dim

MOST_STOREYS, MOST_HEIGHT = 5, 18.0
LEAST_WALL_SHARE = 0.8
MOST_DRIFT = 0.005


def size_limits(seismic: Seismic) -> Iterator[Requirement]:
    """E.060 21.8.2(a): five storeys, and 18 m."""
    on_beams = Text("Carry the slab on beams.")
    yield Requirement(
        kind="lateral_system",
        name="storeys",
        title=Text("Storeys of a building with flat slabs"),
        clause="E.060 21.8.2(a)",
        demand=seismic.storeys,
        capacity=MOST_STOREYS,
        formula="n ≤ 5",
        remedy=Text("State the number of storeys in the seismic settings.")
        if seismic.storeys is None
        else on_beams,
    )
    yield Requirement(
        kind="lateral_system",
        name="height",
        title=Text("Height of a building with flat slabs"),
        clause="E.060 21.8.2(a)",
        demand=seismic.height,
        capacity=MOST_HEIGHT,
        dim=Dim.LENGTH,
        formula="H ≤ 18 m",
        remedy=Text("State the building's height in the seismic settings.")
        if seismic.height is None
        else on_beams,
    )


def wall_share(seismic: Seismic) -> Requirement:
    """E.060 21.8.2(b): walls take 80 % of each storey's shear."""
    share = seismic.wall_share
    if share is None and seismic.system in (LateralSystem.SLAB_COLUMN, LateralSystem.FRAME):
        share = 0.0
    return Requirement(
        kind="lateral_system",
        name="wall_share",
        title=Text("Share of the seismic shear that walls take"),
        clause="E.060 21.8.2(b)",
        demand=LEAST_WALL_SHARE,
        capacity=share,
        formula="0.8 ≤ Vw/V",
        remedy=Text("State the walls' share of the seismic shear in the seismic settings.")
        if share is None
        else Text("Add shear walls, or carry the slab on beams."),
    )


def drift_limit(seismic: Seismic) -> Requirement:
    """E.060 21.8.2(c)."""
    return Requirement(
        kind="drift_limit",
        name="storey",
        title=Text("Drift of the storey"),
        clause="E.060 21.8.2(c)",
        demand=seismic.drift,
        capacity=MOST_DRIFT,
        formula="Δ/H ≤ 0.005",
        remedy=Text(
            "State drift_ratio under [seismic] in the settings: the inelastic design drift of "
            "the storeys below and above."
        )
        if seismic.drift is None
        else Text("Stiffen the lateral system."),
    )


def edge_beams(system: System) -> Requirement:
    """E.060 21.8.2(d): beams deeper than the slab join the columns all round the building."""
    return Requirement(
        kind="lateral_system",
        name="edge_beams",
        title=Text("Edge beams of a building with flat slabs"),
        clause="E.060 21.8.2(d)",
        met=not system.bare_edge_columns,
        elements=system.bare_edge_columns,
        note=Text("Beams deeper than the slab must join the columns all round the building."),
        remedy=Text("Add edge beams at these columns."),
    )
