# mypy: disable-error-code="empty-body"
"""What a code says of deflection and cracking under service loads."""

import math
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from slabengine.codes.rules.cracked import ServiceSpan
from slabengine.codes.rules.provisions import Provisions, optional, required, required_value
from slabengine.model import Concrete, Serviceability, Steel
from slabengine.text import Text
from slabengine.units import Dim, Quantity

NO_VALUES: Mapping[str, Quantity] = MappingProxyType({})


class Deflections(NamedTuple):
    """Of a cracked member."""

    dead: float  # immediate
    live: float  # immediate, on top of the dead load
    creep: float  # what time adds under the sustained load
    early_creep: float = 0.0  # the part of that which is over before partitions are built
    sustained: float = 0.0  # immediate, under the load that stays

    @property
    def total(self) -> float:
        return self.dead + self.live + self.creep

    @property
    def after_partitions(self) -> float:
        return self.creep - self.early_creep + self.live


class Criterion(NamedTuple):
    """A value that must stay within a limit."""

    formula: str
    value: float
    limit: float
    dim: Dim = Dim.SIZE
    values: Mapping[str, Quantity] = NO_VALUES  # of the code's own symbols

    @property
    def ratio(self) -> float:
        return self.value / self.limit if self.limit > 0 else math.inf


class AgeingMember(NamedTuple):
    """A slab or beam under its sustained load."""

    concrete: Concrete
    compression_ratio: float  # ρ' at midspan
    notional_size: float  # twice its area over its perimeter
    spans: Sequence[ServiceSpan]  # its strips, where design sections cross it
    cantilever: bool = False


class LongTerm(NamedTuple):
    """What time adds, as multiples of the immediate deflection under the sustained load."""

    factor: float
    before_partitions: float
    formula: str = ""
    values: Mapping[str, Quantity] = NO_VALUES


class TensionZone(NamedTuple):
    """The cracked section around a layer of bars."""

    concrete: Concrete
    height: float
    axis: float  # depth of the neutral axis
    steel: float  # per width of the face in tension


class TensionBars(NamedTuple):
    """A layer of bars in a cracked section, under the load for which cracks are checked."""

    stress: float
    spacing: float
    diameter: float
    inset: float  # dc, from the face to their centres
    gradient: float  # the strain at the face over theirs
    exposure: tuple[str, ...] = ()  # the classes of the concrete around them
    zone: TensionZone | None = None
    around: float | None = None  # in a beam: the concrete centred on its bars, over their number

    @property
    def z(self) -> float:
        """Gergely and Lutz's fs·∛(dc·A), where A = 2·dc·s is the concrete around one bar."""
        return float(self.stress * (2 * self.inset**2 * self.spacing) ** (1 / 3))


class ServiceProvisions(Provisions):
    """Deflection by an effective inertia, and the control of cracks."""

    subject = "service"
    deflection_clause: str = required_value("deflection")
    crack_clause: str = required_value("crack_control")
    inertia_formula: str = required_value("deflection")
    # Whether the least thickness of one-way members spares the calculation under partitions too.
    thickness_covers_partitions = False
    cracks_in_two_way_slabs = False
    cracks_in_beams = False
    under_sustained_load = False  # its limits are on that, and not on the whole service load
    stress_clause: str | None = None  # of a code that asks for the stresses in service
    assumptions: tuple[Text, ...] = ()
    # The classes of exposure in which meeting `crack_criterion` is not enough.
    beyond_crack_rule: tuple[str, ...] = ()

    @required("deflection", "crack_control")
    def rupture_modulus(self, concrete: Concrete) -> float:
        """The stress at which a section cracks in bending."""

    @optional("deflection")
    def flat_slab_rupture_share(self, steel: Steel) -> float:
        """The share of fr to count on in a slab without beams."""
        return 1.0

    @required("deflection")
    def effective_inertia(self, gross: float, cracked: float, load_ratio: float) -> float:
        """Ie of a section. ``load_ratio`` is Ma/Mcr."""

    @required("deflection")
    def span_average(self, middle: float, ends: list[float]) -> float:
        """A span's Ie, from that at its middle and those at its continuous ends."""

    @required("deflection")
    def tensile_share(self, age: float) -> float:
        """The share of fr that the concrete has at this age, in days."""

    @required("deflection")
    def long_term(self, member: AgeingMember, use: Serviceability) -> LongTerm:
        """What creep and shrinkage add to a member's deflection."""

    @required("deflection")
    def ageing_note(self, use: Serviceability) -> Text:
        """What `tensile_share` and `long_term` assume."""

    @required("deflection")
    def creep_factor(self, concrete: Concrete, compression_ratio: float) -> float:
        """λ for loading at 28 days. Only a code that builds `long_term` from it has to give it."""

    @required("deflection")
    def deflection_criteria(
        self, found: Deflections, span: float, use: Serviceability, cantilever: bool
    ) -> list[Criterion]:
        """Each deflection that the code limits, with its limit."""

    @required("crack_control")
    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        """The limit on cracking; ``None`` where the code asks for nothing."""
