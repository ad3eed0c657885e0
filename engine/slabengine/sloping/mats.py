"""The bars of a sloping slab: a layer at each face and along each axis that needs one."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from slabengine.codes.code import Code
from slabengine.codes.rules.members import Section
from slabengine.errors import CannotAnalyse
from slabengine.model import FACES, Face, Steel
from slabengine.model.bars import INCH_SIZES, BarSize, bar_size
from slabengine.model.member_design import GivenCage
from slabengine.model.sloping import SlopingSlab
from slabengine.sloping.demands import PeakForce, SlabDemands
from slabengine.text import Text
from slabengine.units import INCH, MM

STRIP = 1.0  # the width of a section
THINNEST_BAR, THICKEST_BAR = 8 * MM, 26 * MM
CLOSEST, WIDEST = 100 * MM, 300 * MM  # the spacings of a design
NEGLIGIBLE = 0.01  # of the largest moment: hogging that needs no top bars
SlabLayer = tuple[Face, int]


class BarMat(NamedTuple):
    """Evenly spaced bars, with the strip that they reinforce."""

    size: BarSize
    spacing: float
    section: Section
    moment: PeakForce
    stated: bool = False

    @property
    def area(self) -> float:
        return self.size.area * STRIP / self.spacing


@dataclass(frozen=True)
class MatDesigner:
    slab: SlopingSlab
    demands: SlabDemands
    code: Code
    steel: Steel
    given: GivenCage | None = None  # its bars are the main ones, at the bottom

    @property
    def main_axis(self) -> int:
        """That of the larger sagging moment, whose bars are the outer ones."""
        return max((0, 1), key=lambda axis: self.demands.moments["bottom", axis].factored)

    def mats(self, extra: float = 1.0) -> dict[SlabLayer, BarMat]:
        """With ``extra`` times the steel that flexure needs, as far as that is permitted."""
        main, mats = self.main_axis, dict[SlabLayer, BarMat]()
        faces: tuple[Face, ...] = FACES if self._needs_top() else ("bottom",)
        for face in faces:
            stated = self._stated() if face == "bottom" else None
            outer = stated or self._designed((face, main), extra)
            least = self.code.members.secondary_share * outer.area
            mats[face, main] = outer
            mats[face, 1 - main] = self._designed((face, 1 - main), extra, outer.size, least)
        return dict(sorted(mats.items()))

    def _needs_top(self) -> bool:
        moments = self.demands.moments
        largest = max(each.factored for each in moments.values())
        hogs = any(moments["top", axis].factored > NEGLIGIBLE * largest for axis in (0, 1))
        return hogs or self.slab.thickness > self.code.bars.one_layer_up_to

    def _section(self, face: Face, size: BarSize, outer: BarSize | None = None) -> Section:
        slab = self.slab
        cover = max(slab.cover, self.code.least_cover(slab.concrete, size.diameter, False))
        depth = slab.thickness - cover - size.diameter / 2 - (outer.diameter if outer else 0.0)
        return Section(STRIP, depth, slab.thickness, slab.concrete, self.steel, face, "one_way")

    def _stated(self) -> BarMat | None:
        if not (self.given and self.given.bars):
            return None
        bars, *others = self.given.bars
        if others or not bars.spacing:
            raise CannotAnalyse(
                Text('State its main bars as one size at a spacing, such as "12 mm @ 150 mm".')
            )
        size, moment = bar_size(bars.diameter), self.demands.moments["bottom", self.main_axis]
        return BarMat(size, bars.spacing, self._section("bottom", size), moment, stated=True)

    def _designed(
        self, layer: SlabLayer, extra: float, outer: BarSize | None = None, least: float = 0.0
    ) -> BarMat:
        """The thinnest bars that need not be crowded; if none will do, the strongest mat."""
        rules, moment, tried = self.code.members, self.demands.moments[layer], []
        for size in self.code.bars.sizes(self.slab.bar):
            section = self._section(layer[0], size, outer)
            if not THINNEST_BAR <= size.diameter <= THICKEST_BAR or self._too_shallow(section):
                continue
            most = float(rules.ductile_steel(section))
            needed = max(float(rules.design_steel(section, moment.factored * STRIP)), least)
            area = min(extra * needed, most)
            widest = min(size.area * STRIP / area, float(rules.maximum_spacing(section)), WIDEST)
            step = INCH / 2 if self._in_inches(size) else 10 * MM
            spacing = math.floor(widest / step + 1e-9) * step
            mat = BarMat(size, max(spacing, CLOSEST), section, moment)
            if needed <= mat.area <= rules.maximum_steel(section) and spacing >= CLOSEST:
                return mat
            tried.append(mat)
        if not tried:
            raise CannotAnalyse(Text("The cover and the bars leave no depth in it."))
        return max(tried, key=lambda mat: float(rules.moment_capacity(mat.section, mat.area)))

    def _too_shallow(self, section: Section) -> bool:
        return bool(self.code.members.reduced(section).depth < THINNEST_BAR)

    def _in_inches(self, size: BarSize) -> bool:
        return size.name in INCH_SIZES and self.code.practice.units == "us"
