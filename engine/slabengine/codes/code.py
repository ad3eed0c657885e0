"""A design code: its rules, by subject."""

from dataclasses import dataclass, field

from slabengine.codes.rules.bars import BarProvisions
from slabengine.codes.rules.beams import BeamProvisions
from slabengine.codes.rules.columns import ColumnProvisions
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.construction import ConstructionProvisions
from slabengine.codes.rules.footings import FootingProvisions
from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.methods import MethodProvisions
from slabengine.codes.rules.practice import PracticeProvisions
from slabengine.codes.rules.precast import PrecastProvisions
from slabengine.codes.rules.prestress import PrestressProvisions
from slabengine.codes.rules.service import ServiceProvisions
from slabengine.codes.rules.walls import WallProvisions
from slabengine.model import Concrete


@dataclass(frozen=True)
class Code:
    """Analysis and checks ask these rules, and never which code they have."""

    id: str
    title: str
    loading: LoadingProvisions
    methods: MethodProvisions
    members: MemberProvisions
    connections: ConnectionProvisions
    service: ServiceProvisions
    bars: BarProvisions
    practice: PracticeProvisions = field(default_factory=PracticeProvisions)
    prestress: PrestressProvisions = field(default_factory=PrestressProvisions)
    precast: PrecastProvisions = field(default_factory=PrecastProvisions)
    columns: ColumnProvisions = field(default_factory=ColumnProvisions)
    footings: FootingProvisions = field(default_factory=FootingProvisions)
    walls: WallProvisions = field(default_factory=WallProvisions)
    construction: ConstructionProvisions = field(default_factory=ConstructionProvisions)
    beams: BeamProvisions = field(default_factory=BeamProvisions)

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """To a slab's bars or a beam's stirrups, in the worst of the concrete's exposures."""
        classes = (name for name in concrete.exposure if name in self.practice.exposures)
        exposed = (self.practice.exposure_cover(name, concrete, bar, beam) for name in classes)
        return max((self.members.least_cover(concrete, bar, beam), *exposed))
