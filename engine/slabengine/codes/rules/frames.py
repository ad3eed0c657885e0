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


@dataclass(frozen=True, kw_only=True)
class DuctileColumns:
    """Limits on the size, bars and hoops of columns."""

    least_side: float = 0.0
    aspects: tuple[tuple[float, float], ...] = ()  # up to each least side, that over the other
    most_height: float = inf  # clear, over the least side
    most_stress: float = inf  # Pu/(f'c·Ag)
    most_steel: float = inf
    least_hoop: float = 0.0
    least_zone: float  # at each end; also the larger side, and a sixth of the clear height
    ends: SpacingLimits
    middle: SpacingLimits = SpacingLimits()
    middle_factor: float = inf  # on the spacing at the ends
    # The largest spacing at the ends by the distance between legs, if it depends on that.
    by_legs: tuple[tuple[float, float], ...] = ()
    leg_spacing: float = inf
    confinement: tuple[float, float] = (0.0, 0.0)  # on (Ag/Ach − 1), and alone: Ash·fyt/(s·bc·f'c)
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


@dataclass(frozen=True, kw_only=True)
class DuctileFrame:
    """Topics of `clauses`: size, steel, hoops, shear, splice, beam_size, beam_steel, beam_hoops,
    beam_shear, strong_column, joint_shear and anchorage."""

    clauses: Mapping[str, str]
    columns: DuctileColumns
    beams: DuctileBeams
    shear: CapacityShear
    joints: DuctileJoints = DuctileJoints()
    least_fc: float = 0.0
    # On E in the columns of a frame with this behaviour factor, and twice as tall as it is wide.
    tall_frames: tuple[float, float] | None = None
