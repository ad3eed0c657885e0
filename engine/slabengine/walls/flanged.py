"""A pier with its effective flanges, or a whole core, as one section under all its forces.

Its x runs along the web from the web's middle.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.interaction import ReinforcedSection, SectionLaw, interaction_surface
from slabengine.interaction.surface import RadialStrength
from slabengine.units import MM
from slabengine.walls.bars import VerticalBars, law_of
from slabengine.walls.junctions import WallFlange, flanges_of, joined_piers, junctions_of
from slabengine.walls.piers import LoadedPier
from slabengine.walls.planes import walls_of
from slabengine.walls.section import FlangedStrength, flanged_strength
from slabengine.walls.sway import signed_sway

FLANGE_LUMPS = 6  # that the web bars of a flange are gathered into
LARGEST_CORE = 12  # piers; more that are joined do not keep one plane section
SENSES = (1, -1)  # of the end of the web that is compressed


class SectionForces(NamedTuple):
    """By set of loads."""

    names: tuple[str, ...]
    loads: Floats  # P, Mx and My about the section's centroid
    case: Any  # of the earthquake; -1 without it


@dataclass(frozen=True, eq=False)
class FlangedPier:
    """The shape and the forces, whatever the bars."""

    web: LoadedPier
    flanges: tuple[WallFlange, ...]
    whole: bool = False  # they are all the other piers of its core, uncut

    @cached_property
    def parts(self) -> tuple[WallFlange, ...]:
        half = self.web.length / 2
        return WallFlange(self.web, 0.0, -half, half), *self.flanges

    def local(self, points: Any) -> Floats:
        plane = self.web.plane
        return np.asarray((points - self.web.centre) @ np.column_stack([plane.along, plane.across]))

    @cached_property
    def outline(self) -> BaseGeometry:
        corners = [pier.corners(pier.thickness, a, b) for pier, _, a, b in self.parts]
        return shapely.union_all(shapely.polygons(self.local(np.array(corners))), grid_size=MM)

    @cached_property
    def law(self) -> SectionLaw:
        return law_of(min((each.pier for each in self.parts), key=lambda pier: pier.concrete.fc))

    @cached_property
    def _sums(self) -> Floats:
        """(part, [N, M], [P, Mx, My]): what the forces of each pier add, by a straight line of
        stress along it."""
        centroid, rows = np.array(self.outline.centroid.coords[0]), []
        for pier, _, first, last in self.parts:
            length = pier.length
            one, two, three = (last**power - first**power for power in (1, 2, 3))
            force = np.array([one / length, 6 * two / length**3])
            moment = np.array([two / length / 2, 4 * three / length**3])
            arm = self.local(pier.centre) - centroid
            along = self.local(self.web.centre + pier.plane.along)
            rows.append(np.column_stack([force, np.outer(force, arm) + np.outer(moment, along)]))
        return np.array(rows)

    @cached_property
    def sway(self) -> Floats:
        """Unfactored, by case and by sense and end."""
        forces = signed_sway([each.pier.place for each in self.parts])
        return np.asarray(np.einsum("cspf,pfl->csl", forces, self._sums))

    @cached_property
    def forces(self) -> SectionForces:
        loadings = [each.pier.code.loading for each in self.parts]
        gravity = dict.fromkeys(each for loading in loadings for each in loading.gravity)
        rows = [(each.name, self._gravity(each), -1) for each in gravity]
        seismic = dict.fromkeys(each for loading in loadings for each in loading.seismic)
        for combination in seismic if self.web.sway else ():
            rows += self._shaken(combination)
        names, *columns = zip(*rows, strict=True)
        return SectionForces(names, *map(np.array, columns))

    def _shaken(self, combination: Combination) -> list[tuple[str, Floats, int]]:
        assert self.web.earthquake
        loads = self._gravity(combination) + combination.earthquake * self._enveloped
        return [
            (f"{combination.name} ({name})", load, case)
            for case, name in enumerate(self.web.earthquake.names)
            for load in loads[case]
        ]

    def _gravity(self, combination: Combination) -> Floats:
        forces = [each.pier.in_plane(combination) for each in self.parts]
        return np.asarray(np.einsum("pf,pfl->l", forces, self._sums))

    @cached_property
    def _enveloped(self) -> Floats:
        """With the moments that the code may carry up from the base."""
        sway, share, base = self.sway.copy(), self.web.envelope_share, self.web.base
        if share and base is not self.web:
            lowest = whole_core(base) if self.whole else flanged_pier(base, flanges_of(base))
            least, own = (np.abs(each[..., 1:]).max(axis=1) for each in (share * lowest.sway, sway))
            sway[..., 1:] *= np.maximum(least / np.maximum(own, 1e-9), 1.0)[:, None]
        return sway


def flanged_pier(
    web: LoadedPier, flanges: tuple[WallFlange, ...], whole: bool = False
) -> FlangedPier:
    kept = walls_of(web.plane.loaded.structure).kept
    found: FlangedPier = kept.setdefault((web, flanges, whole), FlangedPier(web, flanges, whole))
    return found


def whole_core(web: LoadedPier) -> FlangedPier:
    """With all the piers that are joined to it; or, of too many, with those that it meets."""
    others = [each for each in joined_piers(web) if each is not web]
    if len(others) >= LARGEST_CORE:
        others = [each.other for each in junctions_of(web)]
    parts = tuple(WallFlange(each, 0.0, -each.length / 2, each.length / 2) for each in others)
    return flanged_pier(web, parts, whole=True)


@dataclass(frozen=True, eq=False)
class FlangedSection:
    """With the bars of the web, and then of each flange. They lie on the walls' axes."""

    shape: FlangedPier
    bars: tuple[VerticalBars, ...]

    @cached_property
    def section(self) -> ReinforcedSection:
        rows = [(x, 0.0, area) for x, area in self.bars[0].along(self.shape.web.length)]
        for (pier, _, first, last), bars in zip(self.shape.flanges, self.bars[1:], strict=True):
            own = np.reshape(bars.between(pier.length, first, last, FLANGE_LUMPS), (-1, 2))
            places = self.shape.local(pier.centre + own[:, :1] * pier.plane.along)
            rows += map(tuple, np.column_stack([places.round(3), own[:, 1].round(9)]).tolist())
        return ReinforcedSection(self.shape.outline, tuple(rows))

    @cached_property
    def curve(self) -> FlangedStrength:
        return flanged_strength(self.section, self.shape.law)

    @cached_property
    def radial(self) -> RadialStrength:
        """By set. A whole core bends about both axes; the rest of a flange that is cut holds its
        effective part from bending sideways."""
        loads = self.shape.forces.loads
        if self.shape.whole:
            return interaction_surface(self.section, self.shape.law).radial(loads)
        return self.curve.radial(loads)

    @property
    def ratio(self) -> float:
        return float(self.radial.ratio.max())

    def shaken(self, sense: int) -> Floats:
        """The earthquake's sets that compress one end of the web; all, if none does."""
        _, loads, case = self.shape.forces
        own = (case >= 0) & (sense * loads[:, 1] > 0)
        return np.asarray(loads[own if own.any() else case >= 0])

    def neutral_axis(self, sense: int) -> tuple[float, float]:
        """Its depth at the nominal strength, parallel to the flanges, and the largest Pu."""
        curve, branch = self.curve, SENSES.index(sense)
        axial = float(self.shaken(sense)[:, 0].max())
        return float(np.interp(axial, curve.nominal[branch, :, 0], curve.depths[branch])), axial

    def stress(self, sense: int) -> float:
        """The largest at one end of the web under the earthquake, on the gross section."""
        section, loads = self.section, self.shaken(sense)
        reach = (sense * section.edges[0][:, 0]).max()
        bending = sense * loads[:, 1] * reach / section.inertia[0, 0]
        return float((loads[:, 0] / section.outline.area + bending).max())

    def overstrength(self, case: int) -> float:
        """Mn/Mu along the web in a case of the earthquake, in the sense that makes it more."""
        _, loads, cases = self.shape.forces
        forces, ratios = self.curve.nominal, [0.0]
        for sense, (axial, moment) in zip(SENSES, forces.transpose(0, 2, 1), strict=True):
            if len(own := loads[(cases == case) & (sense * loads[:, 1] > 0)]):
                strength = np.interp(own[:, 0], axial, sense * moment).max()
                ratios.append(strength / np.abs(own[:, 1]).max())
        return float(max(ratios))


def with_bars(shape: FlangedPier, bars: tuple[VerticalBars, ...]) -> FlangedSection:
    kept = walls_of(shape.web.plane.loaded.structure).kept
    section: FlangedSection = kept.setdefault((shape, bars), FlangedSection(shape, bars))
    return section


class WallFlanges(NamedTuple):
    """The cross walls of a pier with their bars."""

    flanges: tuple[WallFlange, ...] = ()
    bars: tuple[VerticalBars, ...] = ()

    def as_drawn(self) -> "WallFlanges":
        pairs = zip(self.flanges, self.bars, strict=True)
        return self._replace(bars=tuple(bars.as_drawn(each.pier.length) for each, bars in pairs))

    def section(self, web: LoadedPier, bars: VerticalBars) -> FlangedSection | None:
        if not self.flanges:
            return None
        return with_bars(flanged_pier(web, self.flanges), (bars, *self.bars))
