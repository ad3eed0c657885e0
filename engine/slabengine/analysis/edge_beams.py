"""How stiff the beams are that hold a panel's edges."""

from slabengine.analysis import sections
from slabengine.codes.code import Code
from slabengine.codes.rules.members.sizes import STIFF_BEAM
from slabengine.layout.parts import Panel, PanelEdge
from slabengine.model import DIRECTIONS, Beam, Direction, Floor
from slabengine.model.geometry import across


class EdgeBeams:
    """The beams of one floor, as its panels see them."""

    def __init__(self, floor: Floor, code: Code) -> None:
        self.floor, self.modulus = floor, code.loading.modulus
        self._sections: dict[Beam, sections.BeamSection] = {}

    def stiffness(self, panel: Panel, edge: PanelEdge, beam: Beam, direction: Direction) -> float:
        """αf of the beam under an edge at which a span in ``direction`` ends."""
        half = panel.spans[DIRECTIONS.index(direction)] / 2
        width = half + (half if edge.continuous else max(edge.overhang, beam.width / 2))
        inertia = sections.slab_inertia(panel.region, across(direction))
        slab = self.modulus(panel.region.concrete) * inertia
        return sections.stiffness_ratio(self.rigidity(beam), slab, width)

    def flexible(self, panel: Panel) -> bool:
        """Whether a two-way panel has a beam that sags with it, so that it works as a flat slab."""
        return panel.action == "two_way" and any(
            self.stiffness(panel, edge, edge.member, direction) < STIFF_BEAM
            for direction in DIRECTIONS
            for edge in panel.ends(direction)
            if isinstance(edge.member, Beam)
        )

    def section(self, beam: Beam) -> sections.BeamSection:
        if beam not in self._sections:
            self._sections[beam] = sections.beam_section(self.floor, beam)
        return self._sections[beam]

    def rigidity(self, beam: Beam) -> float:
        return sections.beam_rigidity(beam, self.section(beam), self.modulus(beam.concrete))
