# mypy: disable-error-code="empty-body"
"""What a code says of pipes, tests of concrete, secondary bars of beams, and work on site."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slabengine.codes.rules.members import MemberLimit, Section, Worked
from slabengine.codes.rules.provisions import Provisions, optional, optional_value, required
from slabengine.model import Concrete, Floor
from slabengine.text import Text
from slabengine.units import Dim

CORES = 3  # from each zone


class PipeInSlab(NamedTuple):
    """A pipe, and the slab, wall or beam around it."""

    diameter: float
    spacing: float  # to the centre of the next; infinite if it is alone
    thickness: float
    cover: float  # to the nearer face
    mats: float | None  # the depth that the cover and the bars take up at a face of a slab
    steel: float | None  # across it, over the slab's section; None if the floor has no bars
    concrete: Concrete


class SideSteel(NamedTuple):
    """Bars along the sides of a beam."""

    ratio: float  # both sides together, over the web's area
    spacing: float  # the widest
    diameter: float  # the least


class ConstructionProvisions(Provisions):
    """Topics of `clauses`: hangers, buckling, high_strength, shell and hinge."""

    subject = "construction"
    assumptions: tuple[Text, ...] = ()  # of pipes and tests
    # Between lateral supports, in widths of the face in compression: beyond, buckling counts.
    unbraced_widths: float = optional_value(math.inf, "lateral_buckling")
    # The most f'c of very ductile structures, and of loaded columns in frames.
    ductile_fc: float = optional_value(math.inf, "high_strength")
    ductile_factor: float = optional_value(math.inf, "high_strength")  # the Q of such a structure
    loaded_share: float = optional_value(1.0, "high_strength")  # of such a column's axial strength

    def ductile_limit(self, concrete: Concrete) -> MemberLimit:
        """On f'c, where `ductile_fc` holds."""
        title, clause = Text("Strength of the concrete"), self.cite("high_strength")
        limit = "f'c ≤ f'c,max", concrete.fc, self.ductile_fc, Dim.STRESS
        return MemberLimit("ductile", title, clause, *limit, at_least=False)

    @required("embedded_pipe")
    def pipe_limits(self, pipe: PipeInSlab) -> Iterator[MemberLimit]:
        """On a pipe or conduit that runs along a slab, wall or beam."""

    @required("embedded_pipe")
    def column_pipe_limits(
        self, share: float, cover: float, concrete: Concrete
    ) -> Iterator[MemberLimit]:
        """On pipes that take this `share` of a column's section."""

    @optional("embedded_pipe")
    def upright_pipe_limits(self) -> Iterator[MemberLimit]:
        """On a pipe that runs up a column, or up the boundary element of a wall."""
        yield from ()

    @required("acceptance")
    def cylinder_limits(
        self, concrete: Concrete, samples: Sequence[float]
    ) -> Iterator[MemberLimit]:
        """On the strengths of samples, in the order of casting."""

    @required("acceptance")
    def core_limits(self, concrete: Concrete, cores: Sequence[float]) -> Iterator[MemberLimit]:
        """On the strengths of the three cores from a zone."""

    @optional("detailing")
    def side_steel(self, section: Section) -> SideSteel | None:
        """What every beam needs along its sides, whatever its forces."""
        return None

    @optional("hangers")
    def hanger_force(self, shear: float, carried: float, carrying: float) -> Worked | None:
        """On the stirrups that hang beams from a girder, by their shear and the two depths."""
        return None

    @optional("detailing")
    def site_notes(self, floor: Floor) -> Iterator[Text]:
        """For a floor's drawings: the rules that no calculation can check."""
        yield from ()


def noted(clause: str, rule: Text) -> Text:
    return Text("{rule} ({clause})", rule=rule, clause=clause)


def least_mean(samples: Sequence[float], count: int) -> float:
    """Of any ``count`` consecutive samples."""
    return min(sum(samples[i : i + count]) / count for i in range(len(samples) - count + 1))


def strength_limit(name: str, clause: str, formula: str, least: float, found: float) -> MemberLimit:
    """``name`` is a key of `TESTS`."""
    title, remedy = TESTS[name]
    return MemberLimit(name, title, clause, formula, least, found, Dim.STRESS, remedy=remedy)


def has_strands(floor: Floor) -> bool:
    return bool(floor.tendons or floor.tendon_design or floor.prestress)


_TAKE_CORES = Text("Take three cores from the zone, or check the structure with a lower f'c.")
_REVIEW = Text("Check the structure with the strength found, then load-test or strengthen it.")
TESTS = {
    "sample": (Text("Weakest sample"), _TAKE_CORES),
    "mean": (Text("Mean of consecutive samples"), _TAKE_CORES),
    "core": (Text("Weakest core"), _REVIEW),
    "cores": (Text("Mean of three cores"), _REVIEW),
}
