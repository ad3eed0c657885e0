# mypy: disable-error-code="empty-body"
"""Minimum thickness, drops, ribs, materials and cover: the rules that a code gives."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from slabengine.codes.rules.members.base import MemberLimit, SectionKind, Worked, size
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Concrete, Ribs, Steel
from slabengine.text import Text
from slabengine.units import Quantity

Ends = Literal["simple", "one_continuous", "continuous", "cantilever"]
SpanRatios = dict[Ends, float]
STIFF_BEAM = 1.0  # the least αf of a beam that takes all of its slab's shear


class SpanSteel(NamedTuple):
    """The tension steel that strength needs at midspan, or at a cantilever's root."""

    ratio: float  # over the concrete above it
    inset: float  # thickness less effective depth
    flange_over_web: float = 1.0  # their widths, where the flange is in compression


class HeatedMember(NamedTuple):
    """A slab or beam with a fire under it."""

    kind: SectionKind
    thickness: float  # of a slab, or of its topping
    axis_distance: float  # from the soffit to the centre of the lowest bars
    web: float = 0.0  # the width of a beam or rib
    aspect: float = 1.0  # a panel's long span over its short one
    continuous: bool = False


@dataclass(frozen=True)
class OneWaySpan:
    """A beam, or a slab that spans one way."""

    length: float
    ends: Ends
    solid_slab: bool
    concrete: Concrete
    steel: Steel
    fragile: bool  # it carries what large deflections would damage
    bars: SpanSteel | None = None  # for a code with `thickness_by_steel`


@dataclass(frozen=True)
class PanelSide:
    """An edge of a panel."""

    length: float
    stiffness: float | None  # αf of its beam or wall; None where it has neither
    continuous: bool
    monolithic: bool = True


@dataclass(frozen=True)
class TwoWayPanel:
    """A panel that is held on all four sides."""

    long: float  # clear spans
    short: float
    span: float  # the long one, between centres
    sides: tuple[PanelSide, ...]  # the two ends of one span, then those of the other
    concrete: Concrete
    steel: Steel
    drops: bool = False  # of full size, at all its columns
    load: float = 0.0  # unfactored, per area
    inset: float = 0.0  # thickness less effective depth
    ribbed: bool = False
    hollowness: float = 1.0  # its thickness over that of a solid slab of equal inertia
    solid_heads: bool = False  # that would be drop panels under that solid slab
    thickness: float = 0.0
    fragile: bool = False  # it carries what large deflections would damage
    # Along the long span and the short one, for a code with `thickness_by_steel`.
    bars: tuple[SpanSteel | None, SpanSteel | None] = (None, None)

    @property
    def on_lines(self) -> bool:
        return all(side.stiffness is not None for side in self.sides)

    @property
    def on_stiff_lines(self) -> bool:
        return all((side.stiffness or 0.0) >= STIFF_BEAM for side in self.sides)


class ThinCentre(NamedTuple):
    """A thinner part in the middle of a flat slab's panel."""

    thickness: float
    slab: float  # the thickness around it
    from_lines: float  # the least distance from its edge to a column line
    short: float  # the panel's shorter span, between centres


@dataclass(frozen=True)
class Head:
    """A drop or the solid part of a ribbed slab, seen from its column along one span."""

    span: float  # between centres
    from_centre: float  # to the head's edge
    from_face: float
    thickness: float
    slab: float  # the thickness around it
    inset: float  # thickness less effective depth
    ribs: Ribs | None = None  # of the slab around it


@dataclass(frozen=True)
class RibbedPanel:
    """Ribs, and the panel that they span."""

    ribs: Ribs
    thickness: float
    span: float  # the longest clear span along the ribs
    across: float  # the least span across them, between centres
    flat: bool  # on columns

    @property
    def clear(self) -> float:
        return self.ribs.spacing - self.ribs.width


class CrossRibLoad(NamedTuple):
    """The forces for which a code designs a cross rib, with their formulas."""

    shear: float
    shear_formula: str
    moment: float
    moment_formula: str
    values: Mapping[str, Quantity]


class SizeProvisions(Provisions):
    """The rules that ask for a size or a grade, and need no analysis."""

    openings_by_analysis: bool = required_value("opening")  # one may stand for the limits on size
    table_grades: tuple[float, ...] = (math.inf,)  # of steel; the last ends its thickness tables
    elongated_as_two_way: bool = False  # for the thickness of a panel held all round
    thickness_by_load: bool = False  # its formulas need `TwoWayPanel.load`
    thickness_by_steel: bool = False  # they need `SpanSteel`
    fire_period: int | None = None  # minutes of resistance; None: fire is not checked
    topping_load: float = optional_value(0.0, "ribs")  # a point load that every topping must carry
    # How many ribs' load a beam beside one-way ribs carries.
    ribs_on_beam: int = optional_value(0, "beam_flexure")
    # The most d of a drop that counts, over that of its slab.
    deepest_drop: float = optional_value(math.inf, "punching")
    # Whether a slab on flexible beams follows the rules of flat slabs.
    flat_on_flexible_beams: bool = optional_value(False, "flexure")

    @required("thickness", "beam_depth")
    def one_way_thickness(self, span: OneWaySpan) -> Worked | None:
        """The span/depth rule; None where deflection must always be calculated."""

    @required("thickness")
    def two_way_thickness(self, panel: TwoWayPanel) -> Worked | None:
        """The span/depth rule of a panel that is held on all four sides, if it has one."""

    @optional("thickness")
    def panel_limits(self, panel: TwoWayPanel, thickness: float) -> Iterator[MemberLimit]:
        """What a panel needs, whatever its calculated deflection."""
        yield from ()

    @optional("thickness")
    def centre_limits(self, centre: ThinCentre) -> Iterator[MemberLimit]:
        """Where the middle of a panel may be thinner, and by how much."""
        yield from ()

    @optional("beam_depth")
    def beam_limits(self, width: float, depth: float) -> Iterator[MemberLimit]:
        """What a beam's shape must meet."""
        yield from ()

    @required("drop_panel")
    def drop_limits(self, head: Head) -> Iterator[MemberLimit]:
        """What makes a thickening a drop panel."""

    @required("drop_panel")
    def cap_limit(self, head: Head) -> MemberLimit:
        """What a smaller thickening must meet."""

    @optional("ribs")
    def solid_head_limits(self, head: Head) -> Iterator[MemberLimit]:
        """The solid part of a ribbed slab at a column, where punching alone does not size it."""
        yield from ()

    @optional("ribs")
    def solid_at_walls(self, thickness: float, solid: float) -> Iterator[MemberLimit]:
        """The solid band of a ribbed flat slab beside a concrete wall."""
        yield from ()

    @required("ribs")
    def joist_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """The limits within which ribs are designed as a slab, and not as beams."""

    @required("ribs")
    def rib_limits(self, panel: RibbedPanel) -> Iterator[MemberLimit]:
        """Every limit on ribs and their topping, `joist_limits` among them."""

    @optional("ribs")
    def cross_rib_load(
        self, wu: float, ribs: Ribs, thickness: float, span: float
    ) -> CrossRibLoad | None:
        """On a cross rib of one-way ribs under the pressure ``wu``; None where none is needed."""
        return None

    @required("ribs")
    def topping_punching(self, concrete: Concrete, depth: float) -> Worked:
        """The design strength of a topping, in a code that has a `topping_load`."""

    @required("material")
    def concrete_limits(self, concrete: Concrete) -> Iterator[MemberLimit]:
        """The limits on the concrete's strength and kind."""

    @optional("fire")
    def fire_limits(self, member: HeatedMember) -> Iterator[MemberLimit]:
        """What a member needs for the `fire_period`."""
        yield from ()

    @required("cover")
    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """To a slab's bars or a beam's stirrups, away from weather and ground."""


def for_ribs(worked: Worked, panel: TwoWayPanel) -> Worked:
    """A solid slab's thickness, as that of a ribbed slab of equal inertia."""
    if not panel.ribbed:
        return worked
    values = {**worked.values, "hmin,solid": size(worked.value), "h/he": Quantity(panel.hollowness)}
    formula = f"hmin = hmin,solid·h/he; {worked.formula.replace('hmin', 'hmin,solid')}"
    return Worked(worked.value * panel.hollowness, worked.clause, formula, values)


CONCRETE_STRENGTH = Text("Strength of the concrete")
DROP_DEPTH = Text("Depth of a drop panel")
DROP_EXTENT = Text("Reach of a drop panel")
RIB_WIDTH = Text("Width of the ribs")
RIB_DEPTH = Text("Depth of the ribs")
RIB_SPACING = Text("Spacing of the ribs")
SOLID_HEAD = Text("Reach of the solid head")
TOPPING = Text("Thickness of the topping")
RIB_COUNT = Text("Number of ribs in a panel")
MODEL_AS_BEAMS = Text(
    "Ribs so far apart may not be analysed as a slab: set them closer, or model them as beams."
)
