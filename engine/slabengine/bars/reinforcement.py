"""The bars of a floor, designed or given, and the steel that they bring to a section."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from slabengine.bars.cages import BeamCage
from slabengine.bars.concrete.sections import SectionMaker, SectionParts
from slabengine.bars.groups import BarGroup, Role
from slabengine.bars.provided.at_points import BAND, SteelAt, layers_at, resolved
from slabengine.bars.provided.at_sections import BarIndex, Provided
from slabengine.bars.provided.steel import SteelAmounts
from slabengine.layout.parts import DesignSection, Wing
from slabengine.layout.turning import turned, turned_points
from slabengine.model import Direction, Face
from slabengine.text import Text
from slabengine.units import Dim, Quantity

__all__ = ["BarGroup", "Provided", "Reinforcement", "Role", "SteelAt"]


@dataclass(frozen=True, eq=False)
class Reinforcement:
    """A floor's slab bars. Those of its beams are apart, in ``cages``.

    ``groups``, the masses and the steel at points take in its wings. Cuts and bands do not.
    """

    source: Literal["designed", "stated", "modelled"]
    groups: tuple[BarGroup, ...]
    crossings: BarIndex
    cuts: tuple[DesignSection, ...]  # of the floor's strips, in order
    provided: dict[Face, Provided]  # each field is an array over those cuts
    required: dict[Face, np.ndarray]  # the developed steel that strength needs at them
    assumptions: tuple[Text, ...] = ()
    wings: tuple[tuple[Wing, "Reinforcement"], ...] = ()  # each with its bars, in its own axes
    cages: tuple[BeamCage, ...] = ()

    @property
    def beam_groups(self) -> tuple[BarGroup, ...]:
        return tuple(group for cage in self.cages for group in cage.groups)

    @property
    def all_groups(self) -> tuple[BarGroup, ...]:
        """The slab's bars and the beams', as they are scheduled."""
        return *self.groups, *self.beam_groups

    def with_wing(self, wing: Wing, bars: "Reinforcement") -> "Reinforcement":
        """These bars and a wing's."""
        laid = [replace(g, angle=wing.angle) for g in bars.groups]
        note = Text(
            "Wing {name}, of {area}, has its strips and bars along its own axes, at {angle:.1f}° "
            "to the floor's. Its mats lap into the others.",
            name=wing.name,
            area=Quantity((wing.zone & self.crossings.floor.outline).area, Dim.AREA),
            angle=wing.degrees,
        )
        return replace(
            self,
            source="modelled" if bars.source == "modelled" else self.source,
            groups=(*self.groups, *turned(tuple(laid), -wing.angle)),
            assumptions=(*self.assumptions, note),
            wings=(*self.wings, (wing, replace(bars, groups=()))),
        )

    def __getstate__(self) -> dict[str, object]:
        """Without what is cached, which is large."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def mode(self) -> Literal["designed", "verified"]:
        return "designed" if self.source == "designed" else "verified"

    @property
    def designed(self) -> bool:
        return self.source == "designed"

    @property
    def verified(self) -> bool:
        return not self.designed

    @cached_property
    def _bands(self) -> SectionMaker:
        return SectionMaker(self.crossings.floor)

    @cached_property
    def _rows(self) -> dict[DesignSection, int]:
        return {cut: row for row, cut in enumerate(self.cuts)}

    @cached_property
    def _records(self) -> dict[Face, np.ndarray]:
        return {face: _as_records(steel) for face, steel in self.provided.items()}

    def across(self, cut: DesignSection, face: Face) -> Provided:
        """The steel on one face of a cut; already worked out for the cuts of the floor's strips."""
        row = self._rows.get(cut)
        if row is None:
            return self.across_all([cut], face)[0]
        return Provided._make(self._records[face].item(row))

    def across_all(self, cuts: Sequence[DesignSection], face: Face) -> list[Provided]:
        """The steel on one face of many cuts, in little more time than for one."""
        if all(cut in self._rows for cut in cuts):
            return [self.across(cut, face) for cut in cuts]
        return list(map(Provided._make, _as_records(self.columns_across(cuts, face)).tolist()))

    def columns_across(self, cuts: Sequence[DesignSection], face: Face) -> Provided:
        """The same, with an array over the cuts for each field."""
        if tuple(cuts) == self.cuts:
            return self.provided[face]
        return self.crossings.provided(SectionParts(cuts, self.crossings.floor), (face,))[face]

    def amounts_across(self, cuts: Sequence[DesignSection], face: Face) -> SteelAmounts:
        return self.crossings.amounts(SectionParts(cuts, self.crossings.floor), face)

    def band(self, direction: Direction, station: float, low: float, high: float) -> DesignSection:
        """A cut through whatever slab lies between two offsets."""
        return self._bands.cut(direction, station, (low, high))

    def in_band(
        self, direction: Direction, station: float, low: float, high: float, face: Face
    ) -> Provided:
        """The steel that runs in ``direction`` past ``station``, between two offsets."""
        return self.across(self.band(direction, station, low, high), face)

    def layers_at(self, points: ArrayLike, face: Face, band: ArrayLike = BAND) -> list[SteelAt]:
        """The two layers of bars at one face, at points given as (point, xy)."""
        return self._layers_at(points, face, band, None)

    def _layers_at(
        self, points: ArrayLike, face: Face, band: ArrayLike, along: np.ndarray | None
    ) -> list[SteelAt]:
        places = np.asarray(points, float).reshape(-1, 2)
        bands = np.broadcast_to(np.asarray(band, float), len(places))
        normals = None if along is None else np.broadcast_to(along, places.shape)
        layers = layers_at(self.crossings, places, face, bands, normals)
        for wing, bars in self.wings:
            inside = shapely.intersects_xy(wing.zone, places)
            if not inside.any():
                continue
            at = turned_points(places[inside], wing.angle)
            ways = None if normals is None else turned_points(normals[inside], wing.angle)
            found = bars._layers_at(at, face, bands[inside], ways)
            for layer, own in zip(layers, found, strict=True):
                own = own._replace(along=turned_points(own.along, -wing.angle))
                for column, values in zip(layer, own, strict=True):
                    column[inside] = values
        return layers

    def steel_at(
        self, points: ArrayLike, along: ArrayLike, face: Face, band: ArrayLike = BAND
    ) -> SteelAt:
        """The steel that acts along a unit vector, which is one for all points or one for each."""
        normals = np.asarray(along, float)
        return resolved(self._layers_at(points, face, band, normals), normals)

    @property
    def mass(self) -> float:
        """Kilograms, with hooks and laps."""
        return sum(group.mass for group in self.groups)

    @property
    def mass_per_area(self) -> float:
        return self.mass / self.crossings.floor.outline.area

    def mass_by_size(self) -> dict[str, float]:
        masses: dict[str, float] = defaultdict(float)
        for group in sorted(self.groups, key=lambda group: group.size):
            masses[group.size.name] += group.mass
        return dict(masses)

    def polylines(self) -> list[tuple[BarGroup, np.ndarray]]:
        """Each group with its bars' axes, as an array of (bar, point, xyz)."""
        return [(group, group.polylines()) for group in self.groups]


def _as_records(steel: Provided) -> np.ndarray:
    return np.asarray(np.rec.fromarrays(list(steel)))
