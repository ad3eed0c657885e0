"""One storey of a column with all that its checks need, whatever its bars."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import numpy as np
from shapely import affinity

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.columns import ColumnProvisions
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.columns.ductility import earthquake_factor, frame_of
from slabengine.columns.framing import (
    CRACKED_COLUMN,
    HeadFraming,
    head_of,
)
from slabengine.columns.isolated import added_sway
from slabengine.columns.layouts import BarLayout
from slabengine.columns.lengths import EffectiveLengths, lengths_of, lengths_through
from slabengine.columns.shape import ColumnShape
from slabengine.columns.storeys import released_moments, sway_index
from slabengine.interaction import (
    InteractionSurface,
    ReinforcedSection,
    SectionLaw,
    interaction_surface,
)
from slabengine.members import LoadedMember
from slabengine.members.moments import turned
from slabengine.model import Concrete

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

STUB = 3.0  # a clear height of up to this many least sides makes a pedestal
MOST_MAGNIFIER = 10.0  # stands for δs of a storey that buckles
BUCKLING_SHARE = 0.4  # of Ec·Ig, in Pc


class ColumnForces(NamedTuple):
    """By set of loads. Pairs are in the column's own axes, and sway moments are magnified."""

    axial: Floats  # at the foot
    at_head: Floats  # the axial force there
    sustained: Floats  # the share of it that is permanent
    head: Floats
    foot: Floats
    gravity_shear: Floats
    sway_shear: Floats


def per_column(
    function: Callable[Concatenate["StudiedColumn", Arguments], Value],
) -> Callable[Concatenate["StudiedColumn", Arguments], Value]:
    """Keeps each result on the column, which design and then each check ask for."""

    @wraps(function)
    def remembered(column: "StudiedColumn", /, *arguments: Any, **named: Any) -> Value:
        results, asked = column.known, (remembered, arguments, *named.items())
        if asked not in results:
            results[asked] = function(column, *arguments, **named)
        value: Value = results[asked]
        return value

    return remembered


@dataclass(frozen=True, eq=False)
class StudiedColumn:
    """`retained` is the share of its floors' gravity moments that it is asked to carry."""

    loaded: LoadedMember
    retained: float = 1.0
    continued: bool = False  # nothing holds its foot, so it buckles with the column under it
    cautious: bool = False  # as of a `Strut`
    known: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def rules(self) -> ColumnProvisions:
        return self.loaded.code.columns

    @cached_property
    def head(self) -> HeadFraming:
        return head_of(self.loaded)

    @cached_property
    def shape(self) -> ColumnShape:
        return self.head.shape

    @cached_property
    def lengths(self) -> EffectiveLengths:
        return lengths_through(self.loaded) if self.continued else lengths_of(self.loaded)

    @cached_property
    def clear(self) -> float:
        """The greater of its clear heights."""
        return max(self.lengths.clear.tolist())

    @cached_property
    def frame(self) -> DuctileFrame | None:
        return frame_of(self.loaded)

    @cached_property
    def concrete(self) -> Concrete:
        return self.loaded.member.concrete

    @cached_property
    def modulus(self) -> float:
        return self.loaded.code.loading.modulus(self.concrete)

    @property
    def gross_strength(self) -> float:
        """f'c·Ag."""
        return self.concrete.fc * self.shape.area

    @property
    def stub(self) -> bool:
        return self.clear <= STUB * min(self.shape.sides)

    @property
    def index(self) -> Floats:
        """Q of its storey under gravity, along each axis, without creep."""
        return sway_index(self.loaded)

    @cached_property
    def most_axial(self) -> float:
        return float(self.forces.axial.max())

    @cached_property
    def sway_magnifier(self) -> Floats:
        """δs on the earthquake's moments, along each axis."""
        earthquake, rules = self.loaded.structure.earthquake, self.rules
        if not (earthquake and self.loaded.sway) or earthquake.second_order:
            return np.ones(2)
        index = earthquake.stability_of(self.loaded.member)
        if index is None:
            reduced = BUCKLING_SHARE / CRACKED_COLUMN
            magnifier = np.array([rules.sway_magnifier(each, reduced) for each in self.index])
            sways = self.index > rules.braced_index
        else:
            index *= earthquake.drift_factor if rules.inelastic_index else 1.0
            magnifier = np.full(2, 1 / max(1 - index, 1e-9))
            sways = np.full(2, index > rules.braced_index)
        slender = self.lengths.sway * self.lengths.clear / self.shape.radii > rules.stocky_in_sway
        return np.where(sways & slender, np.minimum(magnifier, MOST_MAGNIFIER), 1.0)

    @cached_property
    def forces(self) -> ColumnForces:
        sets, axes = self.loaded.forces, turned(self.head.axes.angle)
        factor = earthquake_factor(self.loaded)
        held = [
            (sets.head - sets.sway_head) @ axes * self.retained,
            (sets.foot - sets.sway_foot) @ axes * self.retained,
        ]
        let_go = (
            moments + more * self.retained
            for moments, more in zip(held, released_moments(self.loaded), strict=True)
        )
        head, foot = (np.where(abs(a) > abs(b), a, b) for a, b in zip(let_go, held, strict=True))
        axial = sets.axial + (factor - 1) * sets.sway_axial
        swayed = np.array([sets.sway_head, sets.sway_foot, sets.sway_shear]) @ axes
        if self.frame and self.frame.isolated_share and (added := added_sway(self.loaded)):
            axial = axial + factor * added.axial
            swayed += (-added.foot, added.foot, added.shear)
        magnifier = factor * self.sway_magnifier
        gained = foot - head - (sets.foot - sets.sway_foot - sets.head + sets.sway_head) @ axes
        return ColumnForces(
            axial,
            axial - sets.weight,
            (sets.sustained / np.maximum(axial, 1e-9)).clip(0.0, 1.0),
            head + swayed[0] * magnifier,
            foot + swayed[1] * magnifier,
            (sets.shear - sets.sway_shear) @ axes + gained / self.loaded.member.height,
            swayed[2] * factor,
        )

    @per_column
    def law(self, layout: BarLayout, spiral: bool = False) -> SectionLaw:
        """With less than the least steel, only the concrete that it is the least for is counted."""
        code, frame = self.loaded.code, self.frame
        confined = spiral or bool(frame and frame.columns.counts_as_spiral)
        law = self.rules.law(code.members, self.concrete, self.loaded.steel, confined)
        share = max(min(layout.area / self.steel_limits[0], 1.0), self.effective_share)
        return replace(law, block_stress=law.block_stress * share) if share < 1 else law

    def surface(self, layout: BarLayout, spiral: bool = False) -> InteractionSurface:
        return interaction_surface(self.section(layout), self.law(layout, spiral))

    def nominal_surface(self, layout: BarLayout, steel: float = 1.0) -> InteractionSurface:
        """With no factors, and `steel` times the yield stress."""
        return interaction_surface(self.section(layout), _nominal(self.law(layout, False), steel))

    @property
    def effective_share(self) -> float:
        return 1.0 if self.frame else self.rules.effective_share

    @property
    def least_round_bars(self) -> int:
        in_frame = self.frame.columns.least_round_bars if self.frame else 0
        return max(self.rules.least_round_bars, in_frame)

    @cached_property
    def steel_limits(self) -> tuple[float, float]:
        """The least area of bars for its whole section, and the most."""
        rules, gross = self.rules, self.shape.area
        law = rules.law(self.loaded.code.members, self.concrete, self.loaded.steel)
        most = min(rules.most_steel, self.frame.columns.most_steel if self.frame else 1.0)
        return rules.least_steel(gross, self.most_axial, law), most * gross

    def section(self, layout: BarLayout) -> ReinforcedSection:
        return _section(layout, self.rules)


@lru_cache(maxsize=256)
def _nominal(law: SectionLaw, steel: float) -> SectionLaw:
    return replace(law, phi=None, axial_cap=1.0, fy=steel * law.fy, confined=False)


@lru_cache(maxsize=1024)
def _section(layout: BarLayout, rules: ColumnProvisions) -> ReinforcedSection:
    outline = layout.shape.outline
    x, y = (1 - rules.lost_size(round(side, 3)) / side for side in layout.shape.sides)
    if min(x, y) < 1:
        outline = affinity.scale(outline, x, y, origin=(0, 0))
    bars = zip(layout.points, layout.sizes, strict=True)
    return ReinforcedSection(outline, tuple((*point, size.area) for point, size in bars))
