"""A storey as a whole: how near it is to buckling sideways, and how gravity makes it sway."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.columns.framing import (
    CRACKED_COLUMN,
    flexural_stiffness,
    kept,
    world_angle,
)
from slabengine.columns.lengths import lengths_of
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, LoadedMember
from slabengine.members.moments import turned
from slabengine.model import Material, Wall
from slabengine.units import MPA

CRACKED_WALL = 0.35
MASONRY_MODULUS = 2000 * MPA  # assumed, for bracing alone
SHEAR_SHARE = 1 / 3  # of E·A: G·A over the shape factor


@dataclass(frozen=True, eq=False)
class SwayingStorey:
    """Matrices and pairs are in the world's axes. Loads are the largest of gravity."""

    load: float  # ΣPu
    sustained: float  # the share of it that is permanent
    critical: Floats  # ΣPc, with cracked sections and no creep
    stiffness: Floats  # lateral
    unbalanced: Floats  # the shear that holding the floor in place leaves in it
    known: bool  # all that may brace it is counted

    @cached_property
    def drift(self) -> Floats:
        """Under gravity, once the floor is let go."""
        return np.asarray(-np.linalg.solve(self.stiffness, self.unbalanced), float)

    @cached_property
    def _inverse(self) -> Floats:
        return np.asarray(np.linalg.inv(self.critical), float)

    def critical_along(self, angle: float) -> Floats:
        """ΣPc along two axes at an angle."""
        axes = turned(angle)
        return np.asarray(1 / (axes.T @ self._inverse @ axes).diagonal())

    def index(self, angle: float) -> Floats:
        """Q along two axes at an angle, without creep."""
        return self.load / self.critical_along(angle)


@kept
def storey_of(loaded: LoadedMember) -> SwayingStorey:
    """A column that holds no checked floor stands alone."""
    if not loaded.floor:
        return _storey([loaded], known=False)
    storeys, name = _storeys(loaded.structure), loaded.member.floor
    if name not in storeys:
        under = [each for each in loaded.structure.members if each.member.floor == name]
        storeys[name] = _storey(under, known=True)
    return storeys[name]


@kept
def sway_index(loaded: LoadedMember) -> Floats:
    """Q of a column's storey under gravity, along each of its axes, without creep."""
    return storey_of(loaded).index(world_angle(loaded))


def released_moments(loaded: LoadedMember) -> tuple[Floats, Floats]:
    """What a column gains at head and foot when its floor is let sway, in its own axes.

    Floors are analysed as if held in place. The shear that this takes goes back to the storey's
    members by their stiffness, and grows with the sway.
    """
    storey, angle, ends = storey_of(loaded), world_angle(loaded), lengths_of(loaded)
    drift = storey.drift @ turned(angle)
    growth = 1 / np.maximum(1 - sway_index(loaded) * (1 + storey.sustained), 0.4)
    moment = _column_critical(loaded) * drift * growth
    at_head = (ends.foot + 3) / (ends.head + ends.foot + 6)
    return -moment * at_head, moment * (1 - at_head)


@kept
def _storeys(structure: LoadedBuilding) -> dict[str, SwayingStorey]:
    """Those that have been asked for."""
    return {}


def _storey(members: list[LoadedMember], known: bool) -> SwayingStorey:
    load = sustained = 0.0
    critical, stiffness, unbalanced = 1e-6 * np.eye(2), 1e-6 * np.eye(2), np.zeros(2)
    for loaded in members:
        forces = loaded.forces
        whole = [forces.names.index(each.name) for each in loaded.code.loading.gravity]
        row = max(whole, key=forces.axial.__getitem__)
        load, sustained = load + forces.axial[row], sustained + forces.sustained[row]
        own = _critical(loaded)
        known &= own is not None
        if own is not None:
            critical, stiffness = critical + own, stiffness + own / loaded.member.height
            unbalanced += turned(loaded.member.placement.angle) @ forces.shear[row]
    share = min(max(float(sustained / load), 0.0), 1.0) if load > 0 else 0.0
    return SwayingStorey(max(float(load), 0.0), share, critical, stiffness, unbalanced, known)


def _critical(loaded: LoadedMember) -> Floats | None:
    """A member's sway buckling load as a matrix; None if its stiffness is not known."""
    member = loaded.member
    if member.material not in (Material.CONCRETE, Material.MASONRY):
        return None
    if member.kind == "wall":
        walls = (piece for piece in member.pieces if isinstance(piece, Wall))
        return sum((_wall_critical(loaded, wall) for wall in walls), np.zeros((2, 2)))
    if member.material == Material.MASONRY:
        return None
    try:
        return _in_world(_column_critical(loaded), world_angle(loaded))
    except CannotAnalyse:
        return None


@kept
def _column_critical(loaded: LoadedMember) -> Floats:
    ends = lengths_of(loaded)
    rigidity = CRACKED_COLUMN * flexural_stiffness(loaded) * loaded.member.height
    return np.asarray(math.pi**2 * rigidity / (ends.sway * ends.clear) ** 2)


def _wall_critical(loaded: LoadedMember, wall: Wall) -> Floats:
    """As a cantilever of one storey, in bending and shear."""
    modulus = loaded.code.loading.modulus(wall.concrete) if wall.tied else MASONRY_MODULUS
    axial = CRACKED_WALL * modulus * wall.length * wall.width
    bending = math.pi**2 * axial * np.array([wall.length, wall.width]) ** 2 / 48 / wall.height**2
    x, y = np.subtract(wall.end, wall.start)
    angle = loaded.member.placement.angle + math.atan2(y, x)
    return _in_world(bending * axial * SHEAR_SHARE / (bending + axial * SHEAR_SHARE + 1e-9), angle)


def _in_world(pair: Floats, angle: float) -> Floats:
    axes = turned(angle)
    return np.asarray(axes * pair @ axes.T)
