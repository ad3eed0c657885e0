"""The slab's share of a column's forces, where beams take the rest.

The split of nodal forces at a column changes with the mesh, and misses slab that bears on a beam's
side right at the column. So the share comes from the beams' stiffness and from equilibrium.
"""

import math
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.actions import Connection, ConnectionForces, Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.geometry.framing import STUB, Framing
from slabengine.checks.connections.geometry.loaded_area import LoadedArea
from slabengine.model import Beam

REACH = 0.9  # slab that runs this far beyond a column's faces brings it load
SIDES = np.array([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)])


def slab_forces(
    subject: AnalysedFloor, whole: Connection, shape: LoadedArea, framing: Framing
) -> tuple[ConnectionForces, ...]:
    """The larger of two shares: what the code leaves to the slab beside beams with
    αf·l2/l1 under one, and all that the beams' ends do not carry. A beam takes the moment
    along it."""
    axes = _beam_axes(framing)
    between = SIDES + np.roll(SIDES, -1, axis=0)
    corners = shape.centre + (between * (shape.sides / 2 + REACH)) @ axes
    quadrants = shapely.contains_xy(subject.floor.outline, *corners.T).astype(float)
    weights = (quadrants + np.roll(quadrants, 1)) / max(2 * quadrants.sum(), 1)
    stiffness = np.array([framing.stiffness_toward(side) for side in SIDES @ axes])
    framed = stiffness > 0
    left = np.where(framed, subject.code.connections.left_beside_beam(stiffness), 0.0)
    shares = np.array([weights @ left, 0.0, 0.0])
    total = np.array([(f.shear, f.moment_x, f.moment_y) for f in whole.forces])
    total[:, 1:] = total[:, 1:] @ axes.T
    ends = _beam_ends(subject, shape, framing)
    # Where stiff beams have no loaded spans that end here, the code's share alone decides.
    if (stiffness[weights > 0] < 1).any() or np.count_nonzero(ends[:, 0]) >= len(framing.beams):
        shear, torque, *off_centre = ends.sum(axis=0)
        # The moment of a beam that bears off the column's centre never crosses the slab.
        arm = axes @ off_centre / max(total[:, 0].max(), shear, 1e-9)
        total[:, 1:] -= np.outer(total[:, 0], arm)
        largest = np.maximum(np.abs(total).max(axis=0), 1e-9)
        rest = 1 - np.array([shear, torque, torque]) / largest
        across = [True, not framed[::2].any(), not framed[1::2].any()]
        shares = np.maximum(shares, np.where(across, rest, 0.0))
    own = total * shares
    own[:, 1:] = own[:, 1:] @ axes
    return tuple(
        replace(forces, shear=shear, moment_x=x, moment_y=y, pressure=forces.pressure * shares[0])
        for forces, (shear, x, y) in zip(whole.forces, own.tolist(), strict=True)
    )


def _beam_axes(framing: Framing) -> Floats:
    """The floor's axes, turned onto the beam that is nearest to one of them."""
    angles = [math.atan2(way[1], way[0]) for _, way in framing.beams]
    turn = min((math.remainder(angle, math.pi / 2) for angle in angles), key=abs, default=0.0)
    return np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])


def _beam_ends(subject: AnalysedFloor, shape: LoadedArea, framing: Framing) -> Floats:
    """The shear and the torque for which each beam is checked at a column.

    Then that shear's moments (x, y), from the distance of the beam's axis to the column's centre.
    """
    beams, near = {beam.id for beam, _ in framing.beams}, shape.sides.max() / 2 + STUB
    ends = []
    for span in (each for each in subject.plate.beams if each.beam.id in beams):
        # Both ends of a stub are near, and its load counts once.
        gap, end = min(
            (math.dist(span.start, shape.centre), 0), (math.dist(span.end, shape.centre), -1)
        )
        if gap < near:
            shear = span.shear[end]
            ends.append((shear, span.torsion[end], *shear * _offset(span.beam, shape)))
    return np.reshape(ends, (-1, 4))


def _offset(beam: Beam, shape: LoadedArea) -> Floats:
    """From the column's centre square to the beam's axis."""
    normal = np.subtract(beam.end, beam.start)[::-1] * [-1, 1] / beam.length
    return np.asarray(normal * ((beam.start - shape.centre) @ normal))
