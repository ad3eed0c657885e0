# mypy: disable-error-code="empty-body"
"""What a code says of methods of analysis: which it prints, their limits and their factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)


@dataclass(frozen=True)
class Provision:
    """Where a code prints a method or, failing that, the clause that permits it."""

    clause: str
    printed: bool = False
    follows: str = ""  # the text whose rules are applied, where it is not that clause


class Shares(NamedTuple):
    """A value for each critical section of a span."""

    exterior: float  # negative
    positive: float
    interior: float  # negative


class SimpleFrame(NamedTuple):
    """A frame whose columns join the slab directly, with no torsional members."""

    clause: str
    column_factor: float  # on the columns' stiffness
    thickness_ratio: float  # the slab's thickness over the longest span, roughly
    storeys: int
    span_ratio: float = 1.2  # the floor's longest span over its shortest


class LateralBeam(NamedTuple):
    """The slab as a beam of the engineer's lateral model."""

    width: float
    cracking: float | None  # the factor on its gross inertia, where the code gives one
    clause: str
    conditions: SimpleFrame | None = None  # that the building must meet, for this width to hold


@dataclass(frozen=True)
class SlabBay:
    """A span between columns with no beam. ``c1`` and ``l1`` lie along it."""

    c1: float
    c2: float
    l1: float
    l2: float  # the frame's width
    thickness: float
    at_edge: bool = False  # the frame runs along an edge of the slab
    capitals: bool = False
    prestressed: bool = False


class MethodProvisions(Provisions):
    """A hand method whose rule is missing does not apply; the plate model is used."""

    subject = "methods"
    any_method: str = required_value("analysis")  # permits whatever satisfies equilibrium
    plate_clause: str = required_value("analysis")
    provisions: Mapping[str, Provision] = {}  # by method
    limit_clauses: Mapping[str, str] = {}  # by a limit's key; one not here is this program's
    # The fewest ribs across a panel, for a ribbed slab to be analysed as a slab.
    least_ribs: int = optional_value(0, "analysis")
    # The tables for panels hold only on rigid beams, and from this many ribs each way.
    tables_need_rigid_beams: bool = optional_value(False, "analysis")
    least_table_ribs: int = optional_value(0, "analysis")
    face_reach: float = required_value("analysis")  # to the negative section, over the span
    panel_table: Literal["nine_cases", "ntc"] = required_value("analysis")
    # The most live load over dead load, in a panel cast with its supports and in another.
    panel_live_to_dead: tuple[float, float] = required_value("analysis")
    # Of a panel in the tables: the most that its spans differ, as a ratio, and the most that a
    # span differs from the next, over the longer.
    panel_aspect: float | None = optional_value(None, "analysis")
    panel_span_step: float | None = optional_value(None, "analysis")
    # The coefficients of one-way slabs ask for the same load on every span.
    equal_one_way_loads: bool = optional_value(False, "analysis")
    # Under those coefficients, a topping is designed only to span between its joists.
    joists_carry_alone: bool = optional_value(False, "analysis")

    @optional("analysis")
    def least_panel_beam(self, clear: float, thickness: float) -> float:
        """The least depth of a beam of this clear span, under a panel in the tables."""
        return 0.0

    @optional("analysis")
    def panel_shear(self, short: float, long: float, load: float, mixed: bool) -> float | None:
        """Per width at the faces of a panel in the nine cases, where the code has a formula.

        ``mixed``: a continuous edge lies opposite one that is not.
        """
        return None

    @optional("analysis")
    def provision(self, method: str, flat: bool) -> Provision:
        """A method's standing on a ``flat`` slab, or on one with beams between its columns."""
        return self.provisions.get(method) or Provision(self.any_method)

    @required("analysis")
    def column_strip_shares(self, aspect: float, stiffness: float, torsion: float) -> Shares:
        """The column strip's share of each moment, from l2/l1, αf1·l2/l1 and βt."""

    @required("analysis")
    def beam_share(self, stiffness: float) -> float:
        """The beam's part of the column strip, from αf1·l2/l1."""

    @required("analysis")
    def takes_one_twelfth(self, longest_span: float, exterior: bool) -> bool:
        """Whether the negative moment at a support of a one-way slab is w·ln²/12."""

    @optional("analysis")
    def sagging_share_at_columns(self, shares: Shares) -> float:
        """The column strip's share of a positive moment beside a column."""
        return shares.positive

    @optional("analysis")
    def simple_frame(self, capitals: bool) -> SimpleFrame | None:
        """The code's own frame for a flat slab, where it has one."""
        return None

    @optional("analysis")
    def lateral_beam(self, bay: SlabBay) -> LateralBeam | None:
        """The slab's effective section under lateral load, where the code gives one."""
        return None
