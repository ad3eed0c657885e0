# mypy: disable-error-code="empty-body"
"""One-way shear, deep beams and torsion: the rules that a code gives."""

import math
from typing import Literal, NamedTuple, Self

from slabengine.codes.rules.members.base import Reals, Section, Worked, size, where
from slabengine.codes.rules.members.flexure import FlexureProvisions
from slabengine.codes.rules.provisions import optional, optional_value, required, required_value
from slabengine.model import Concrete, Steel
from slabengine.units import Quantity

SupportKind = Literal["column", "beam", "wall"]


class ShearState(NamedTuple):
    """What the concrete's shear strength may depend on, beside the section."""

    steel: Reals  # in tension
    shear_span: Reals = math.inf  # Mu/(Vu·d)
    stirrups: bool = False  # at least the minimum
    support: SupportKind = "column"  # what a slab spans to
    joists: Reals = False  # ribs within the code's limits for joist construction
    clear_span: float = math.inf  # of a beam
    breadth: Reals = 0.0  # of the slab that the section is a part of, where that is wider


class SlabStirrups(NamedTuple):
    """Shear steel in a solid slab, in rows along a beam or wall."""

    area: float  # of the legs in a row, per width
    spacing: float  # of the rows
    reach: float  # the least, from the support's face
    clause: str


class DeepBeam(NamedTuple):
    """What a code asks of a deep beam. Web steel is a share of the web's area."""

    largest_shear: float
    formula: str
    critical: float  # the section for shear, from the face of the support
    vertical: float
    horizontal: float
    vertical_spacing: float
    horizontal_spacing: float
    shares: tuple[float, float] = (1.0, 0.0)  # how fully each kind of web steel works


class Tube(NamedTuple):
    """A beam as torsion sees it: Acp, pcp, and the centre line of its closed stirrups."""

    area: float
    perimeter: float
    core_area: float
    core_perimeter: float
    width: float = 0.0  # of the web
    depth: float = 0.0


class ShearProvisions(FlexureProvisions):
    """Forces here are design strengths, and stirrups are areas per length of beam."""

    phi_shear: float = required_value("one_way_shear", "beam_shear", "beam_torsion")
    least_stirrup: float = required_value("beam_shear")  # diameter
    closest_stirrups: float = required_value("beam_shear")
    largest_shear_formula: str = required_value("beam_shear")
    torsion_formula: str = required_value("beam_torsion")
    # The column strip's share of a flat slab's shear; None: the frame is checked as one.
    column_strip_share: float | None = optional_value(None, "one_way_shear")
    # The factor on the concrete's shear strength, in ribs that count as joists.
    joist_bonus: float = optional_value(1.0, "one_way_shear")
    # A point load within this many depths of a support makes a beam deep.
    deep_load_reach: float = optional_value(0.0, "beam_flexure")

    @required("one_way_shear", "beam_shear")
    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        """The nominal stress that the concrete takes."""

    @required("one_way_shear", "beam_shear")
    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        """The topic of the clause that `shear_stress` follows, and its formula."""

    @optional("one_way_shear")
    def slab_stirrups(
        self, section: Section, state: ShearState, shear: float
    ) -> SlabStirrups | None:
        """With which a solid slab takes this shear; None if the code has none, or none will do."""
        return None

    @optional("one_way_shear", "beam_shear")
    def shear_factors(self, section: Section) -> dict[str, Quantity]:
        """The code's own symbols in `shear_formula`, beside bw, d and ρw."""
        return {}

    @required("one_way_shear", "beam_shear", "beam_torsion")
    def root_fc(self, concrete: Concrete) -> float:
        """The root of the concrete's strength as a stress, in a code whose formulas have it."""

    @required("beam_shear", "beam_torsion")
    def stirrup_fy(self, steel: Steel) -> float:
        """The stress at which stirrups are taken to yield."""

    @required("beam_shear")
    def largest_shear(self, section: Section, concrete_shear: float) -> float:
        """The most that a section takes, with any stirrups."""

    @required("beam_shear")
    def stirrups_for(self, section: Section, excess: float) -> float:
        """Av/s for the shear that the concrete does not take."""

    @required("beam_shear")
    def minimum_stirrups(self, section: Section) -> float:
        """The least Av/s."""

    @required("beam_shear")
    def stirrup_spacing(self, section: Section, shear: float, concrete_shear: float) -> float:
        """The widest spacing along the beam."""

    @optional("beam_shear")
    def compression_tie_spacing(self, bar: float, width: float) -> float:
        """The widest spacing of stirrups in a beam that needs compression bars of this size."""
        return math.inf

    @required("beam_shear")
    def leg_spacing(self, stirrup_spacing: float) -> float:
        """The widest spacing of legs across the beam."""

    @required("beam_flexure", "beam_shear")
    def deep_beam(self, section: Section, clear: float, continuous: bool) -> DeepBeam | None:
        """What the code asks of a deep beam; None for a beam that is not deep."""

    @required("beam_flexure")
    def deep_beam_steel(
        self, section: Section, moment: float, clear: float, continuous: bool
    ) -> float:
        """The tie of a deep beam."""

    @required("beam_flexure")
    def deep_beam_steel_limit(self, section: Section) -> float:
        """The most steel for which `deep_beam_steel` holds."""

    @required("beam_bearing")
    def bearing_strength(self, concrete: Concrete, area: float) -> Worked:
        """The design strength of a seat of this area."""

    @required("beam_torsion")
    def threshold_torque(self, concrete: Concrete, tube: Tube) -> float:
        """The torque below which torsion is neglected."""

    @required("beam_torsion")
    def cracking_torque(self, concrete: Concrete, tube: Tube) -> float:
        """What a torque that equilibrium does not need may be reduced to."""

    @required("beam_torsion")
    def torsion_stress(self, section: Section, tube: Tube, shear: float, torque: float) -> float:
        """The stress from shear and torsion together."""

    @required("beam_torsion")
    def torsion_stress_limit(self, section: Section, concrete_shear: float) -> float:
        """The most that this stress may be."""

    @required("beam_torsion")
    def torsion_stirrups(self, steel: Steel, tube: Tube, torque: float) -> float:
        """At/s, of one leg."""

    @required("beam_torsion")
    def torsion_longitudinal(self, section: Section, tube: Tube, stirrups: float) -> float:
        """Al, for the stirrups At/s."""

    @required("beam_torsion")
    def torsion_spacing(self, tube: Tube) -> float:
        """The widest spacing of closed stirrups."""

    @optional("beam_torsion")
    def torsion_values(self, tube: Tube) -> dict[str, Quantity]:
        """The code's own symbols in `torsion_formula`, beside Aoh and ph."""
        return {}

    @optional("beam_shear", "beam_torsion")
    def for_web(self, section: Section, tube: Tube, shear: float, torque: float) -> Self:
        """These rules for one web, in a code whose struts lie at an angle that its forces set."""
        return self

    def concrete_shear(self, section: Section, state: ShearState) -> Reals:
        """The design strength of the concrete alone."""
        section = self.reduced(section)
        bonus = where(state.joists, self.joist_bonus, 1.0)
        web = section.width * section.depth
        return self.phi_shear * bonus * self.shear_stress(section, state) * web

    def shear_values(self, section: Section, state: ShearState) -> dict[str, Quantity]:
        """What the shear formulas need."""
        section = self.reduced(section)
        values = {
            "bw": size(section.width),
            "d": size(section.depth),
            "ρw": Quantity(float(state.steel / (section.width * section.depth))),
            **self.shear_factors(section),
        }
        formula = self.shear_formula(section, state)[1]
        used = {symbol: value for symbol, value in values.items() if symbol in formula}
        return used | self.strength_values(section.concrete, self.phi_shear)

    def web_force(self, section: Section, multiple: float) -> float:
        """φ·multiple·√f'c·bw·d."""
        section = self.reduced(section)
        web = section.width * section.depth
        return float(self.phi_shear * multiple * self.root_fc(section.concrete) * web)
