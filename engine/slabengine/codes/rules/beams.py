# mypy: disable-error-code="empty-body"
"""What a code says of a beam's bars: where they stop, how they end, and those of deep beams."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Section
from slabengine.codes.rules.provisions import optional, optional_value, required
from slabengine.codes.rules.stated_beams import StatedBeamProvisions
from slabengine.text import Text
from slabengine.units import MM

AT_POINT = 50 * MM  # to each side of a section: the stirrups that stand for it


class BarStop(NamedTuple):
    """A section where bars in tension end. Shares are of all the tension steel there."""

    section: Section
    shear: float  # the largest within `stop_reach` of it
    concrete: float  # its design strength in shear, with the bars that run on
    cut: float  # the share that ends with no lap
    lapped: float
    excess: float  # the steel that runs on, over that required
    diameter: float


class StirrupNeed(NamedTuple):
    """Stirrups between two stations. A rule measures them from its own section."""

    area: float  # Av/s
    start: float
    end: float
    formula: str
    spacing: float = math.inf


class WebBand(NamedTuple):
    """Steel along a deep beam, between two heights over its soffit."""

    name: str
    low: float
    high: float
    area: float
    formula: str


class DeepSupport(NamedTuple):
    """An end of a deep beam, and the web steel of its span."""

    section: Section
    clear: float
    shear: float
    direct: bool  # the reaction presses on its soffit, and nothing stiffens the web over it
    stirrups: StirrupNeed
    horizontal: float  # Avh/s
    above_tie: float  # the height of its highest bottom bar


class BeamProvisions(StatedBeamProvisions):
    """This class itself asks for nothing.

    Topics of `clauses`: stop, shift, into_support, inflection, bar_size, lap_gap, stirrups, bend,
    flange, side_bars, deep_tie, deep_top, deep_web and deep_support.
    """

    subject = "beams"
    assumptions: tuple[Text, ...] = ()
    otherwise: Literal["fail", "conditional"] = "fail"  # the verdict on bars that break a rule

    # Whether the rules on stops, laps and the size of bars are also applied to slabs.
    in_slabs: bool = optional_value(False, "detailing")
    stop_reach: float = optional_value(0.0, "beam_bars")  # in effective depths
    # A section's bars carry the largest moment within this many effective depths.
    moment_shift: float = optional_value(0.0, "beam_bars")
    # Of the bottom steel: that which enters a simple support, and a continuous one.
    support_shares: tuple[float, float] = optional_value((0.0, 0.0), "beam_bars")
    support_length: float = optional_value(0.0, "beam_bars")  # how far it enters
    hooked_at_simple: bool = optional_value(False, "beam_bars")  # past the support's centre
    past_inflection_share: float = optional_value(0.0, "beam_bars")  # of the top steel
    # The share of fy that a deep beam's tie develops at each face; and its web bars, at the ends.
    deep_tie_share: float = optional_value(0.0, "beam_bars")
    deep_web_share: float = optional_value(0.0, "beam_bars")
    deep_end_reaction: float = optional_value(1.0, "beam_bearing")  # a factor on that analysed

    @optional("beam_bars")
    def stirrups_at_stop(self, members: MemberProvisions, stop: BarStop) -> Sequence[StirrupNeed]:
        """For shear alone. Any one is enough. Stations grow in the direction that the bars ran."""
        return ()

    @optional("beam_bars", "detailing")
    def shear_share(self, excess: float, diameter: float) -> float:
        """Of its strength in shear: the most under which bars may stop with no more stirrups."""
        return 1.0

    @optional("beam_bars", "detailing")
    def longest_development(
        self, moment: float, shear: float, beyond: float, confined: bool
    ) -> float:
        """The most that ld of bottom bars may be, at a simple support or a point of inflection."""
        return math.inf

    @optional("beam_bars", "detailing")
    def lap_gap(self, lap: float) -> float:
        """The furthest apart that two lapped bars may lie."""
        return math.inf

    @optional("beam_bars")
    def stirrup_limits(
        self, section: Section, cover: float, diameter: float
    ) -> Iterator[MemberLimit]:
        """On the anchorage of hooked stirrups."""
        yield from ()

    @optional("beam_bars")
    def stirrup_lap(self, section: Section, cover: float, force: float, ld: float) -> float | None:
        """That of two Us that make a closed stirrup, each leg of which yields at ``force``."""
        return None

    @required("anchorage")
    def mesh_limits(
        self, section: Section, legs: int, wires: Sequence[float]
    ) -> Iterator[MemberLimit]:
        """On stirrups of welded mesh. ``wires`` are the depths of those along the beam."""

    @optional("flange_steel")
    def flange_steel(self, fy: float) -> float:
        """Across a flange, both faces together, as a share of its section."""
        return 0.0

    @optional("beam_bars")
    def tie_band(self, clear: float, height: float) -> float:
        """The height over which a deep beam's bottom bars are spread; 0 if they need not be."""
        return 0.0

    @optional("beam_bars")
    def hogging_bands(self, clear: float, height: float, steel: float) -> Sequence[WebBand]:
        """Where the steel for a deep beam's hogging lies, from the top down."""
        return ()

    @optional("beam_bars")
    def hogging_reach(self, clear: float, height: float) -> Sequence[tuple[float, float]]:
        """Shares of that steel, and how far from the face of the support each runs."""
        return ()

    @optional("beam_bars")
    def support_mesh(
        self, members: MemberProvisions, support: DeepSupport
    ) -> tuple[StirrupNeed, WebBand] | None:
        """The vertical and horizontal steel beside the support of a deep beam."""
        return None
