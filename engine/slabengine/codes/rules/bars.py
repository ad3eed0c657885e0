# mypy: disable-error-code="empty-body"
"""What a code says of bars: sizes, development, laps, and how far bars must run.

The lengths take arrays of bars as well as one.
"""

import copy
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Face
from slabengine.model.bars import INCH_SIZES, METRIC_SIZES, SIZES, BarSize
from slabengine.text import Text

Values = Any  # a number, or an array of them
LapClass = Literal["A", "B"]
BarSurface = Literal["deformed", "epoxy", "plain"]
SURFACE_NOTES = {
    "deformed": Text("Bars are taken to be deformed and uncoated."),
    "epoxy": Text("Every bar is coated with epoxy, and has the longer lengths of such bars."),
    "plain": Text("Every bar is plain, and has the longer lengths of such bars."),
}


class Bond(NamedTuple):
    """A bar, and what holds it."""

    diameter: Values
    fy: float
    fc: Values
    cover: Values  # from its centre to the nearest surface
    spacing: Values = np.inf  # centre to centre
    below: Values = 0.0  # fresh concrete under it
    lightweight: Values = 1.0  # λ
    bundle: Values = 1  # bars in contact
    looped: Values = False  # its hook is of 180°
    lean: Values = 0.0  # the sine of the angle by which that hook's plane leans from upright
    seismic: bool = False  # the floor has a lateral analysis
    transverse: Values = 0.0  # Atr/(s·n): the stirrups across its plane of splitting, for each bar
    tie_spacing: Values = np.inf  # of the ties round it, all along its length
    tie_diameter: Values = 0.0

    @property
    def confinement(self) -> Values:
        """c: the cover to the centre, or half the spacing."""
        return np.minimum(self.cover, self.spacing / 2)

    @property
    def bundled_diameter(self) -> Values:
        """Of one bar with the area of a bundle of three or more. Two in contact are a lap."""
        bundled = np.greater_equal(self.bundle, 3)
        if not bundled.any():
            return self.diameter
        return self.diameter * np.where(bundled, np.sqrt(self.bundle), 1.0)

    @property
    def side_cover(self) -> Values:
        """Clear, square to the plane of its hook. A hook that leans has the slab's face there."""
        return (self.cover - self.diameter / 2) / np.maximum(self.lean, 1e-9)

    @property
    def light(self) -> Values:
        return np.less(self.lightweight, 1.0)


class Extension(NamedTuple):
    """A share of a strip's steel that must run on, in a two-way slab without beams.

    Of the top steel at a support, or the bottom steel in the span (``of``), ``share`` must lie at
    ``face`` for ``reach`` times the clear span from the supports. A reach of 0.5 is the whole span.
    """

    strip: Literal["column", "middle"]
    face: Face
    of: Face
    share: float
    reach: float
    topic: str
    reach_with_drops: float | None = None
    least_depths: float = 0.0  # the reach is at least this many effective depths


class IntoSupport(NamedTuple):
    """The share of a span's bottom steel that must run into a support."""

    share: float
    anchored: bool  # so as to yield at the support's face
    topic: str = "into_support"  # of its clause


def sizes(*names: str) -> tuple[BarSize, ...]:
    return tuple(SIZES[name] for name in names)


US_SIZES = tuple(size for name, size in INCH_SIZES.items() if name not in ("#2", "#2.5", "#12"))
MM_SIZES = tuple(size for name, size in METRIC_SIZES.items() if name not in ("Ø14", "Ø18", "Ø28"))


class BarProvisions(Provisions):
    """Without a length that the design needs, the floor is checked with no bars laid."""

    subject = "bars"
    assumptions: tuple[Text, ...] = ()
    series: tuple[tuple[BarSize, ...], ...] = (US_SIZES, MM_SIZES)  # on sale
    stock_length: float = 12.0
    surfaces: tuple[BarSurface, ...] = ("deformed",)  # those that it has lengths for
    surface: BarSurface = "deformed"  # that of the building's bars
    hooks_plain_bars: bool = optional_value(False, "anchorage")  # at every end
    extensions: tuple[Extension, ...] = required_value("detailing")
    # Those that hold as well in a floor with a lateral analysis.
    seismic_extensions: tuple[Extension, ...] = optional_value((), "detailing")
    corner_steel: bool = required_value("detailing")  # at the outer corners of slabs on beams
    staggered_laps: bool = optional_value(False, "detailing")
    # Bottom bars pass the centre of an edge support, and end in a hook.
    hooked_past_centre: bool = optional_value(False, "anchorage")
    # Bottom bars are anchored in a concrete wall at an edge, as top bars are.
    anchored_in_walls: bool = optional_value(False, "anchorage")
    past_inflection_share: float = optional_value(0.0, "detailing")  # of the top steel at a support
    # One-way joists are reinforced one by one: alike in a strip, with top bars only where they
    # hog, and the lightest bars across the topping.
    bars_by_joist: bool = optional_value(False, "detailing")
    # The share of a beam's top bars over a support that runs on, where that is more than two.
    continuous_top_share: float = optional_value(0.0, "detailing")
    # A slab thicker than this has a mat at both faces.
    one_layer_up_to: float = optional_value(np.inf, "detailing")

    def with_surface(self, surface: BarSurface) -> Self:
        """These rules for coated or plain bars."""
        if surface not in self.surfaces:
            raise ValueError(
                Text(
                    'this code has no lengths for bars that are "{surface}"; it takes {known}',
                    surface=surface,
                    known=", ".join(f'"{each}"' for each in self.surfaces),
                )
            )
        rules = copy.copy(self)
        rules.surface = surface
        return rules

    def surface_notes(self) -> tuple[Text, ...]:
        """What the lengths assume of the bars' surface."""
        return (SURFACE_NOTES[self.surface],)

    def sizes(self, like: float) -> tuple[BarSize, ...]:
        """The sizes on sale, smallest first, of the series that comes nearest to a diameter."""
        return min(self.series, key=lambda row: min(abs(size.diameter - like) for size in row))

    def nearest_size(self, diameter: float) -> BarSize:
        return min(self.sizes(diameter), key=lambda size: abs(size.diameter - diameter))

    @required("anchorage")
    def tension_length(self, bond: Bond) -> Values:
        """The development length of a straight bar."""

    @required("anchorage")
    def hook_length(self, bond: Bond) -> Values:
        """From the section to the outside of a standard hook."""

    @required("anchorage")
    def shortest_hook(self, bond: Bond) -> Values:
        """The least to which excess steel may bring `hook_length`."""

    @required("anchorage")
    def compression_length(self, bond: Bond) -> Values:
        """The development length in compression."""

    @required("anchorage")
    def mesh_length(self, bond: Bond) -> Values:
        """Of welded mesh whose wire may be plain or deformed."""

    @required("anchorage")
    def bend_radius(self, bond: Bond) -> Values:
        """Inside a standard hook."""

    @required("anchorage")
    def support_embedment(self, support: float) -> float:
        """How far bottom bars run into a support of this width, at an edge."""

    @required("detailing")
    def lap_class(self, excess: float, lapped_share: float) -> LapClass:
        """By steel provided over required, and the share of it that is lapped there."""

    @required("detailing")
    def lap_length(self, bond: Bond, lap_class: LapClass = "B") -> Values:
        """In tension."""

    @required("detailing")
    def compression_lap(self, bond: Bond) -> Values:
        """In compression."""

    @required("detailing")
    def mesh_lap(self, bond: Bond) -> Values:
        """Of either kind of wire, fully stressed."""

    @required("detailing")
    def past_inflection(self, diameter: float, depth: float, clear: float) -> float:
        """How far `past_inflection_share` of the top steel runs past the point of inflection."""

    @required("detailing")
    def cut_off(self, diameter: Values, depth: Values) -> Values:
        """How far a bar runs past the point where it is no longer needed."""

    @optional("detailing")
    def beam_cut_off(self, diameter: Values, depth: Values) -> Values:
        """The same in a beam with stirrups."""
        return self.cut_off(diameter, depth)

    @optional("detailing")
    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """At one end of a span, in a slab that is or is not part of the lateral system."""
        return None

    @optional("anchorage")
    def excess_shortens(self, bond: Bond) -> bool:
        """Whether excess steel may shorten `tension_length`."""
        return True

    @optional("anchorage")
    def anchors_beam_bottom(self, bond: Bond) -> bool:
        """Whether a beam's bottom bars must yield at the face of an end support."""
        return False

    # Parts of the lengths above. Only a code that builds them from these has to give them.

    @required("anchorage")
    def basic_length(self, bond: Bond) -> Values:
        """`tension_length` before its least value and the factor for bundles."""

    @required("anchorage")
    def bundle_factor(self, bundle: Values) -> Values:
        """On the lengths of a bar in a bundle of this many."""

    @required("anchorage")
    def basic_hook_length(self, bond: Bond) -> Values:
        """`hook_length` before its least value."""

    @required("anchorage")
    def deformed_mesh_length(self, bond: Bond) -> Values:
        """`mesh_length` of deformed wire."""

    @required("anchorage")
    def plain_mesh_length(self, bond: Bond) -> Values:
        """`mesh_length` of plain wire."""
