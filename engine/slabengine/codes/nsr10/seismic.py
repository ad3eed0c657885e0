"""NSR-10: what Title A and C.21 ask of floors."""

from dataclasses import replace

from slabengine.codes.aci318_11.connections import Aci11Drift
from slabengine.codes.rules.connections.requirements import Requirement, System
from slabengine.codes.rules.connections.terms import DriftLimit, SteelNeed
from slabengine.model import Floor, Prestress, Seismic
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_DRIFT = 0.010  # Table A.6.4-1
CRACKED = 0.7  # A.6.4.1.1: on a drift from cracked sections
# The tallest building with slab-column frames, in m: in low hazard with DMO, in low hazard with
# DMI, and in intermediate hazard with DMO. None is permitted in high hazard.
FRAMES_ALONE = (21.0, 15.0, 15.0)  # Table A.3-3, 4
WITH_WALLS = (27.0, 18.0, 18.0)  # Table A.3-2, 2(c) and 2(e)


def storey_drift(drift: float, storeys: int | None, settled: bool = False) -> Requirement:
    """NSR-10 A.6.4.1, A.6.4.1.1 and A.6.4.1.5: 1 %, and the two reliefs, which are conditions.

    A drift that is ``settled`` has had any relief for cracked sections.
    """
    relief = None
    if drift > MOST_DRIFT and storeys == 1:
        relief = Text(
            "A building of one storey has no limit (A.6.4.1.5), if its walls, partitions and "
            "ceilings are designed for this drift."
        )
    elif MOST_DRIFT < drift <= MOST_DRIFT / CRACKED and not settled:
        relief = Text(
            "It passes only if the lateral analysis used cracked sections, whose drift may be "
            "multiplied by 0.7 (A.6.4.1.1). If not, stiffen the lateral system."
        )
    return Requirement(
        kind="drift_limit",
        name="storey",
        title=Text("Drift of the storey"),
        clause="NSR-10 A.6.4.1",
        demand=drift,
        capacity=MOST_DRIFT,
        formula="Δ/H ≤ 0.010",
        remedy=relief or Text("Stiffen the lateral system."),
        conditional=relief is not None,
    )


def slab_frame_height(seismic: Seismic) -> Requirement:
    """NSR-10 C.13.1.9, Tables A.3-2 and A.3-3. The hazard is not known, so it is a condition."""
    alone = seismic.system in (LateralSystem.SLAB_COLUMN, LateralSystem.FRAME)
    low, minimal, intermediate = FRAMES_ALONE if alone else WITH_WALLS
    height = seismic.height
    remedy = Text(
        "Confirm the seismic hazard. This system is banned where it is high. It may be "
        "{intermediate} tall where it is intermediate, with DMO detailing; and where it is low, "
        "{low} with DMO or {minimal} with DMI.",
        intermediate=Quantity(intermediate, Dim.LENGTH),
        low=Quantity(low, Dim.LENGTH),
        minimal=Quantity(minimal, Dim.LENGTH),
    )
    if height is None:
        remedy = Text("State the building's height in the seismic settings.")
    elif height > low:
        remedy = Text("Carry the slab on beams.")
    return Requirement(
        kind="lateral_system",
        name="height",
        title=Text("Height of a building with flat slabs"),
        clause=f"NSR-10 C.13.1.9, Table {'A.3-3' if alone else 'A.3-2'}",
        demand=height,
        capacity=low,
        dim=Dim.LENGTH,
        formula=f"H ≤ {low:g} m",
        remedy=remedy,
        conditional=height is not None and height <= low,
    )


class Nsr10Seismic(Aci11Drift):
    """C.21.2.4 holds for every flat slab with seismic input: A.3.6.1.2 asks for DMI at least."""

    narrows_at_edges = True  # C.21.2.4.2

    def drift_rule(self, prestress: Prestress | None) -> DriftLimit:
        """NSR-10 C.21.2.4.8 and C.21.13.6.

        Up to a gravity shear of 0.4·φ·Vc, its limit is more than A.6.4.1 lets a storey drift.
        """
        return replace(super().drift_rule(prestress), clause=self.cite("drift"))

    def seismic_top_steel(
        self, toward_edge: bool, gravity: float, seismic: float
    ) -> tuple[SteelNeed, SteelNeed] | None:
        """NSR-10 C.21.2.4.3: half of the column strip's steel lies in the band over the column."""
        clause = self.cite("concentration")
        values = {
            "As,g": Quantity(gravity, Dim.STEEL_AREA),
            "As,E": Quantity(seismic, Dim.STEEL_AREA),
        }
        band = SteelNeed((gravity + seismic) / 2, clause, "As ≥ (As,g + As,E)/2", values)
        return band, SteelNeed(0.0, clause, "", {})

    def system_limits(self, seismic: Seismic, system: System) -> list[Requirement]:
        drift, settled = seismic.limited_drift or seismic.drift, bool(seismic.limited_drift)
        limits = [] if drift is None else [storey_drift(drift, seismic.storeys, settled)]
        if system.mostly_flat or (system.flat and seismic.system == LateralSystem.SLAB_COLUMN):
            limits.append(slab_frame_height(seismic))
        return limits

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        if not floor.seismic.declared:
            return ()
        return (
            Text(
                "Of NSR-10 C.21, a floor's own checks cover slabs without beams (C.21.2.4, "
                "C.21.13.6). Frames, walls and diaphragms have checks of their own."
            ),
        )
