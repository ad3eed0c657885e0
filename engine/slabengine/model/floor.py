"""One connected suspended floor, in its own plan axes."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import MultiPolygon, Polygon

from slabengine.model.bars import GivenBars, GivenSteel
from slabengine.model.geometry import XY, Placement
from slabengine.model.loads import DEAD, LIVE, PRESTRESS, Load, LoadCase
from slabengine.model.materials import Steel
from slabengine.model.members import Beam, Column, Wall
from slabengine.model.seismic import ConnectionOptions, Prestress, Seismic
from slabengine.model.slab import Opening, SlabRegion
from slabengine.model.tendons import Tendon, TendonDesign
from slabengine.text import Text
from slabengine.units import MM


@dataclass(frozen=True)
class Serviceability:
    """What the deflection and crack checks need to know of a floor's use."""

    sustained_live_share: float = 0.3
    fragile_partitions: bool = True  # it carries elements that large deflections would damage
    roof: bool = False
    construction_load: float = 2.4  # while it is built; ACI 347's least for workers and equipment
    loading_age: float = 28.0  # days, when the props come out
    partition_age: float | None = None  # days, when partitions are built; None: at loading


@dataclass(frozen=True)
class Floor:
    """All that is needed to analyse and check a floor. Bars run along its x and y axes."""

    name: str  # unique in its building
    regions: tuple[SlabRegion, ...]
    columns: tuple[Column, ...] = ()
    walls: tuple[Wall, ...] = ()
    beams: tuple[Beam, ...] = ()
    openings: tuple[Opening, ...] = ()
    loads: tuple[Load, ...] = ()
    elevation: float = 0.0  # top of slab, in world coordinates
    placement: Placement = Placement()
    steel: Steel = Steel()
    cover: float = 20 * MM
    bar: float = 12 * MM  # the diameter that design starts from
    beam_cover: float = 40 * MM
    given_bars: GivenBars | None = None
    service: Serviceability = Serviceability()
    seismic: Seismic = Seismic()
    prestress: Prestress | None = None
    connections: ConnectionOptions = ConnectionOptions()
    assumptions: tuple[Text, ...] = ()
    doubts: tuple[Text, ...] = ()  # each becomes a `not_checked` check; the floor is analysed
    refusal: Text | None = None  # why it must not be analysed at all
    soft_joints: bool = False  # the slab has cracked around its edge and corner columns
    tendons: tuple[Tendon, ...] = ()
    tendon_design: TendonDesign | None = None  # for a floor with no tendons of its own
    given_steel: GivenSteel = GivenSteel()  # of its beams, and against punching

    @cached_property
    def outline(self) -> Polygon | MultiPolygon:
        """The slab in plan, net of openings."""
        outline = shapely.union_all([region.outline for region in self.regions], grid_size=1e-4)
        assert isinstance(outline, Polygon | MultiPolygon)
        return outline

    @property
    def supports(self) -> tuple[Column | Wall, ...]:
        return *self.columns, *self.walls

    @property
    def slab_ids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(region.id for region in self.regions))

    @cached_property
    def named_cases(self) -> tuple[LoadCase, ...]:
        """The cases of its loads beside D and L, by name."""
        cases = {case for load in self.loads for case, _ in load.named} - {DEAD, LIVE}
        if self.tendons or self.tendon_design:
            cases.add(PRESTRESS)
        return tuple(sorted(cases, key=lambda case: (case.name, case.permanent)))

    @property
    def load_cases(self) -> tuple[LoadCase, ...]:
        """D and the other permanent cases, then L and the other variable ones."""
        return tuple(sorted((DEAD, LIVE, *self.named_cases), key=lambda case: not case.permanent))

    @cached_property
    def region_index(self) -> shapely.STRtree:
        return shapely.STRtree([region.outline for region in self.regions])

    def region_at(self, point: XY) -> SlabRegion:
        """The region at a point, or the nearest one."""
        if len(self.regions) == 1:
            return self.regions[0]
        return self.regions[int(self.region_index.nearest(shapely.Point(point)))]

    def mean_depth(self, thickness: float) -> float:
        """Effective depth of a slab of this thickness: the mean of both layers of bars."""
        return thickness - self.cover - self.bar
