"""Whether a column is in a ductile frame, and by which rules."""

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.columns.framing import column_in, head_of, kept
from slabengine.errors import MissingRule
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.model.seismic import LateralSystem, Seismic

DUCTILE_FACTOR = 3.0  # the behaviour factor Q from which a frame is ductile
TALL = 2.0  # a building's height over its width


def _seismic(loaded: LoadedMember) -> Seismic:
    return loaded.floor.floor.seismic if loaded.floor else Seismic()


def ductility_of(loaded: LoadedMember) -> str:
    """By the settings of its floor, or else by the lateral analysis."""
    seismic, earthquake = _seismic(loaded), loaded.structure.earthquake
    if seismic.ductility:
        return seismic.ductility
    if earthquake and loaded.sway:
        relieved = _wall_shares(earthquake).min() >= loaded.code.columns.relieving_walls
        special = earthquake.ductility == "special"
        return "intermediate" if special and relieved else earthquake.ductility
    return "special" if (seismic.behaviour_factor or 0.0) >= DUCTILE_FACTOR else "ordinary"


@kept
def frame_of(loaded: LoadedMember) -> DuctileFrame | None:
    """None for an ordinary column, and under a code that has no rules for ductile frames.

    One that holds no floor goes with the column on it.
    """
    above = None if loaded.floor else column_in(loaded.above)
    if above and above.member.top > loaded.member.top:
        return frame_of(above)
    rules, ductility = loaded.code.columns, ductility_of(loaded)
    lateral = loaded.sway or _seismic(loaded).declared or ductility != "ordinary"
    beamless = lateral and loaded.floor and not head_of(loaded).beams
    if beamless and (flat := rules.flat_slab_frame(ductility)):
        return flat
    return None if ductility == "ordinary" else _beam_frame(loaded, ductility)


def _beam_frame(loaded: LoadedMember, ductility: str) -> DuctileFrame | None:
    rules = loaded.code.columns
    try:
        frame = rules.ductile_frame(ductility)
    except MissingRule:
        return None
    moved = rules.moved_hinges(frame) if wants_moved_hinges(loaded) and loaded.sway else None
    return moved or frame


def wants_moved_hinges(loaded: LoadedMember) -> bool:
    return bool(_seismic(loaded).moved_hinges)


def earthquake_factor(loaded: LoadedMember) -> float:
    """On E in the columns of a tall frame of high ductility."""
    frame, seismic = frame_of(loaded), _seismic(loaded)
    if not (frame and frame.tall_frames) or seismic.system not in (None, LateralSystem.FRAME):
        return 1.0
    behaviour, factor = frame.tall_frames
    applies = (seismic.behaviour_factor or 0.0) >= behaviour and _is_tall(loaded.structure)
    return factor if applies else 1.0


@kept
def _is_tall(structure: LoadedBuilding) -> bool:
    members = [each.member for each in structure.members]
    plan = shapely.oriented_envelope(shapely.GeometryCollection([m.outline for m in members]))
    width = np.hypot(*np.diff(shapely.get_coordinates(plan), axis=0).T).min()
    return bool(max(m.top for m in members) - min(m.bottom for m in members) > TALL * width)


@kept
def _wall_shares(earthquake: EarthquakeActions) -> Floats:
    """Of the base shear, along each axis."""
    response = earthquake.response
    walls, whole = (
        np.abs(shears[:, 0]).max(axis=0)
        for shears in (response.wall_shears, response.storey_shears)
    )
    return np.asarray(walls / np.maximum(whole, 1e-9))
