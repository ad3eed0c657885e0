"""What a code asks of the columns, beams and joints of a frame that must be ductile."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import NamedTuple


class SpacingLimits(NamedTuple):
    """The spacing of hoops is the least of four limits."""

    share: float = inf  # of a column's least side, or of a beam's effective depth
    bars: float = inf  # diameters of the thinnest longitudinal bar
    hoops: float = inf  # diameters of the hoop
    most: float = inf
    floor: float = 0.0  # the first limit need not be less than this

    def spacing(self, side: float, bar: float, hoop: float) -> float:
        by_side = max(self.share * side, self.floor)
        return min(by_side, self.bars * bar, self.hoops * hoop, self.most)


class StandardHoops(NamedTuple):
    """Hoops that confine a column, whatever the formulas ask."""

    spacing: float
    leg_spacing: float  # also half of its least side
    most_fc: float
    least_fy: float


class JointHoops(NamedTuple):
    """What a code asks of the hoops inside any joint."""

    spacing: float = inf
    sets: int = 0  # between the floor's top and bottom bars
    least_area: bool = False  # that of a beam's stirrups
    as_column: bool = False  # no wider apart than at the column's ends
    shear: float = 0.0  # they carry the column's shear times this
    in_slabs: bool = False  # the rules hold where there are no beams, too
    waived: bool = False  # by beams on four sides, with no earthquake


class OffsetBends(NamedTuple):
    """The bending of a column's bars where its section changes."""

    slope: float = 1 / 6
    step: float = inf  # of a face, from which dowels must be used instead
    thrust: float = 1.5  # ties take the sideways force of the bars times this
    floor_holds: bool = False  # a floor all round the joint may take it instead


@dataclass(frozen=True, kw_only=True)
class DuctileColumns:
    """Limits on the size, bars and hoops of columns."""

    least_side: float = 0.0
    aspects: tuple[tuple[float, float], ...] = ()  # up to each least side, that over the other
    most_height: float = inf  # clear, over the least side
    most_stress: float = inf  # Pu/(f'c·Ag)
    most_steel: float = inf
    least_round_bars: int = 0
    least_hoop: float = 0.0
    least_zone: float  # at each end; also the larger side, and a sixth of the clear height
    ends: SpacingLimits
    middle: SpacingLimits = SpacingLimits()
    middle_factor: float = inf  # on the spacing at the ends
    # The largest spacing at the ends by the distance between legs, if it depends on that.
    by_legs: tuple[tuple[float, float], ...] = ()
    leg_spacing: float = inf
    confinement: tuple[float, float] = (0.0, 0.0)  # on (Ag/Ach − 1), and alone: Ash·fyt/(s·bc·f'c)
    standard_hoops: StandardHoops | None = None
    spiral: float = 0.0  # ρs·fyt/f'c
    high_axial: float = inf  # the Pu/(f'c·Ag) past which confinement follows the load
    ground_storey: bool = False  # the hoops of its foot reach mid-height
    central_laps: bool = False
    counts_as_spiral: bool = False  # for the strength factor
    # On the seismic combinations: the usual strength factor over the one that must be used.
    seismic_flexure: float = 1.0


@dataclass(frozen=True, kw_only=True)
class DuctileBeams:
    """Limits on the size, bars and hoops of beams."""

    least_width: float = 0.0
    width_share: float = 0.0  # of the depth
    either_width: bool = False  # the lesser of those two is enough
    least_span: float = 0.0  # clear, in effective depths
    span_by_height: bool = False  # that is in whole depths instead
    most_span: float = inf  # clear, in widths
    most_offset: float = inf  # from the column's axis, over the column's width
    # How far it may pass each side of its column, in: the column's width and depth, its own depth.
    overhang: tuple[float, float, float] | None = None
    most_steel: float = inf
    bottom_share: float  # of the hogging strength at a face
    hoops: SpacingLimits  # over two depths from each face
    least_hoops: tuple[tuple[float, float], ...] = ()  # their diameter, round bars up to each size
    leg_spacing: float = inf  # across the beam, there
    held_spacing: float = inf  # between the bars that those legs hold
    span_share: float = 0.0  # of the greatest strength at a face, at every section and both ways
    least_throughout: bool = True  # the least steel runs the whole span, at the top and the bottom
    least_bar: float = 0.0  # the diameter of the two bars that must run on at each of those
    lap_depths: float | None = None  # from a face, with no lap; None: they may be in the joint
    lap_hoops: SpacingLimits = SpacingLimits()
    moved_hinges: bool = False  # they form one effective depth from the face


@dataclass(frozen=True, kw_only=True)
class CapacityShear:
    """The shear that goes with hinges at both ends of a member."""

    steel: float = 1.0  # on fy
    moment: float = 1.0  # on the nominal moment
    # It need not exceed the shear of the analysis with these factors on E, or on all of it.
    column_earthquake: float | None = None
    beam_earthquake: float | None = None
    column_total: float | None = None
    by_beams: bool = False  # nor, in a column, what the beams can put on it
    hinges: bool = True  # False: the shear of the analysis times `column_total`, alone
    drops_concrete: bool = False  # under little axial load, where sway gives half of the shear
    without_concrete: float = inf  # the most shear in a beam then, in the root of f'c times bw·d


@dataclass(frozen=True, kw_only=True)
class DuctileJoints:
    """What is asked where beams meet a column."""

    strong_column: float | None = None  # ΣMnc/ΣMnb
    roof_stress: float = 0.1  # the Pu/(f'c·Ag) up to which a top joint is exempt from that
    steel: float | None = None  # on fy, for the joint's shear; None: that is not checked
    flanges: tuple[float, float] | None = None  # slab in that shear, in thicknesses: L, and T
    beam_bars: float = 0.0  # the column's depth, in diameters of bars that pass through
    column_bars: tuple[float, float] = (0.0, 0.0)  # the floor's, likewise; and under much load
    hooks: bool = False  # bars that end in it are checked
    confined: bool = False  # it has the hoops of the column's ends
    # With beams on four faces it needs half of them, and they may be at least this far apart.
    eased_spacing: float = 0.0
    hoop_spacing: float = inf
    vertical: bool = False  # where beams end under no column, it has vertical ties too


@dataclass(frozen=True, kw_only=True)
class DuctileMaterials:
    """Limits on the concrete and the bars."""

    least_fc: float = 0.0
    most_fc: float = inf
    most_lightweight_fc: float = inf  # unless tests show more
    least_fy: float = 0.0
    most_fy: float = inf


@dataclass(frozen=True, kw_only=True)
class DuctileFrame:
    """Topics of `clauses`: concrete, bars, size, steel, hoops, shear, splice, beam_size,
    beam_steel, beam_span, beam_laps, beam_hoops, beam_shear, strong_column, joint_shear,
    joint_hoops, joint_vertical, anchorage, moved_hinges and isolated."""

    clauses: Mapping[str, str]
    columns: DuctileColumns
    beams: DuctileBeams
    shear: CapacityShear
    joints: DuctileJoints = DuctileJoints()
    materials: DuctileMaterials = DuctileMaterials()
    isolated_share: float = 0.0  # of the shear that a frame would have alone, which it must take
    # On E in the columns of a frame with this behaviour factor, and twice as tall as it is wide.
    tall_frames: tuple[float, float] | None = None
