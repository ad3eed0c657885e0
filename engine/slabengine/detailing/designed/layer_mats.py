"""How heavy the mat of each layer is, for the needs of the sections that it serves."""

import numpy as np

from slabengine.bars.arrays import Array, largest
from slabengine.bars.concrete.layers import BarLayer
from slabengine.detailing.designed.mats import Mat, choose_mat, over_joists
from slabengine.detailing.required.floor import FloorRequirements, SteelTargets
from slabengine.layout.topping import across_ribs
from slabengine.model import FACES, Face
from slabengine.units import MM

MAT_MARGIN = 1.004  # over the least steel
MAT_SUFFICES = 0.4  # the share of the strips that the bottom mat serves with no extra bars
MAT_FILLS = 0.8  # at most, of the maximum steel
MAT_GROWTH = (1.2, 1.4, 1.7, 2.0)


class LayerMats:
    """The mats of one floor, for its first ``needs``."""

    def __init__(self, demand: FloorRequirements, needs: dict[Face, SteelTargets]) -> None:
        self.code, self.floor = demand.subject.code, demand.subject.floor
        self.demand, self.sections, self.needs = demand, demand.sections, needs

    def mat(self, layer: BarLayer, served: dict[Face, Array], peak: float) -> Mat:
        """A layer's mat: heavier if extra bars could not reach the ``peak`` steel per width."""
        per_width, widest = self._least_mat(layer, served[layer.face])
        most = MAT_FILLS * min(
            (self.needs[f].maximum / self.sections.widths)[served[f]].min(initial=1.0)
            for f in FACES
        )
        thickest, cores = self.demand.thickest[layer.face], self.demand.cores(layer)
        if self._is_over_joists(layer, served[layer.face]):
            return over_joists(layer, self.code, thickest, most)
        limits = widest, most, thickest, cores
        first = choose_mat(layer, self.code, per_width, *limits)
        if layer.ribs or first.fullest >= peak:
            return first
        heavier = (per_width * growth for growth in MAT_GROWTH if per_width * growth <= most)
        mats = (choose_mat(layer, self.code, each, *limits) for each in heavier)
        return next((mat for mat in mats if mat.fullest >= peak), first)

    def _is_over_joists(self, layer: BarLayer, cuts: Array) -> bool:
        """Top bars along one-way joists, where no solid slab of their layer needs them closer."""
        ribs = layer.slab.ribs
        if not (self.code.bars.bars_by_joist and layer.face == "top" and ribs):
            return False
        alike = all(self.floor.regions[index].ribs in (None, ribs) for index in layer.regions)
        widest = self.needs["top"].spacing[cuts].min(initial=np.inf)
        return alike and ribs.directions == (layer.direction,) and widest + MM >= ribs.spacing

    def _least_mat(self, layer: BarLayer, cuts: Array) -> tuple[float, float]:
        """A mat's steel per width, and its widest spacing. The steel is that for shrinkage; at the
        bottom, at least what serves `MAT_SUFFICES` of the strips with no extra bars."""
        members, needs = self.code.members, self.needs[layer.face]
        regions = [self.floor.regions[index] for index in layer.regions]
        height, *heights = (
            r.ribs.topping if r.ribs else r.thickness for r in (layer.slab, *regions)
        )
        per_width = MAT_MARGIN * members.shrinkage_ratio(self.floor.steel, height) * height
        per_width *= members.shrinkage_factor(layer.slab.concrete)
        if layer.face == "bottom" and len(cuts):
            _, strip = np.unique(self.demand.places.bottom_set[cuts], return_inverse=True)
            peaks = largest(strip, (needs.area / self.sections.widths)[cuts], strip.max() + 1)
            per_width = max(per_width, float(np.quantile(peaks, MAT_SUFFICES)))
        widest = min(
            (
                members.topping_spacing(depth)
                if across_ribs(region, layer.direction)
                else members.shrinkage_spacing(depth)
            )
            for region, depth in zip(regions, heights, strict=True)
        )
        return per_width, needs.spacing[cuts].min(initial=widest)
