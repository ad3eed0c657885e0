"""Buildings on a square grid, described once and then drawn in IFC or given to a peer."""

from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
import shapely

from ifc_samples import Builder, rectangle
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, band
from ifcslab.run import open_models, read_models
from ifcslab.settings import load_settings
from slabengine.lateral import LateralOptions, lateral_model

MODULUS, POISSON, UNIT_WEIGHT = 25e6, 0.2, 2400 * 9.80665e-3
DEAD = 1.5
PUSH = 100.0  # on each floor, at its centre of mass


@dataclass(frozen=True)
class Scheme:
    """Equal storeys. Beams and walls run toward +x or +y; a door is (from, to, height)."""

    size: tuple  # of the slab, between its outer grid lines
    columns: tuple
    beams: tuple = ()
    walls: tuple = ()  # (start, end, door or None)
    floors: int = 3
    height: float = 3.2
    slab: float = 0.2
    column: float = 0.5
    beam: tuple = (0.3, 0.6)
    wall: float = 0.25
    edge: float = 0.25


def grid(xs, ys, without=()):
    return tuple(at for at in product(xs, ys) if at not in without)


def grid_beams(xs, ys):
    along_x = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)]
    return (*along_x, *(((x, a), (x, b)) for x in xs for a, b in pairwise(ys)))


def core(x0, y0, x1, y1):
    """Three walls, open toward -y."""
    return ((x0, y0), (x0, y1), None), ((x0, y1), (x1, y1), None), ((x1, y0), (x1, y1), None)


XS, YS = (0, 6, 12), (0, 5, 10)
SCHEMES = {
    "frame": Scheme((12, 10), grid(XS, YS), grid_beams(XS, YS), slab=0.15),
    "flat plate with a core": Scheme(
        (12, 10), grid(XS, YS, [(6, 5)]), walls=core(4.5, 4, 7.5, 6.5), floors=4
    ),
    "coupled wall": Scheme(
        (12, 10), grid(XS, (0, 10)), walls=(((2.5, 5), (9.5, 5), (2.75, 4.25, 2.3)),), floors=4
    ),
    "eccentric": Scheme(
        (12, 10), grid(XS, YS, [(0, 5)]), grid_beams(XS, (0, 10))[:4], (((0, 3), (0, 7), None),)
    ),
}
_SIX = (0, 6, 12, 18)
TOWER = Scheme(
    (18, 18), grid(_SIX, _SIX), walls=core(7.5, 7.5, 10.5, 10.5), floors=30, column=0.7, edge=0.35
)


def drawn(scheme, drawing=Drawing()):
    builder = Builder("lateral", drawing)
    storeys = builder.storeys(scheme.floors, scheme.height)
    outline = shapely.box(0, 0, *scheme.size).buffer(scheme.edge, join_style="mitre")
    for at in scheme.columns:
        builder.column("Column", storeys, rectangle(at, scheme.column))
    for lower, upper in pairwise(storeys):
        builder.slab(upper, outline, scheme.slab)
        for start, end in scheme.beams:
            builder.beam("Beam", upper, start, end, *scheme.beam)
        for wall in scheme.walls:
            solids = _wall_solids(scheme, lower.elevation, *wall)
            element = builder.element("IfcWall", "Wall", lower, solids)
            builder.properties(element, "Pset_WallCommon", {"LoadBearing": True})
    return builder


def _wall_solids(scheme, foot, start, end, door):
    length = np.hypot(*np.subtract(end, start))
    along = np.subtract(end, start) / length
    parts = [(0, door[0], 0), door, (door[1], length, 0)] if door else [(0, length, 0)]
    top = foot + scheme.height - scheme.slab
    return [
        Prism(band(tuple(start + a * along), tuple(start + b * along), scheme.wall), foot + z, top)
        for a, b, z in parts
    ]


def read(scheme, drawing=Drawing()):
    settings = load_settings({"loads": {"superimposed_dead": f"{DEAD} kPa", "live": "2 kPa"}})
    return read_models(open_models(drawn(scheme, drawing).finish()), settings).building


def model_of(building, **options):
    return lateral_model(building, lambda _: MODULUS, replace(LateralOptions(), **options))


def figures(scheme, building, model):
    """What is compared with the peer: see `peer.figures`."""
    found = {f"period {k + 1}, s": model.modes.periods[k] for k in range(3)}
    first, corner = building.floors[0], scheme.columns[-1]

    def nearest(items, place, at, floor=first):
        own = [i for i, item in enumerate(items) if item.floor == floor.name]
        return min(own, key=lambda i: np.hypot(*np.subtract(place(items[i]), at)))

    def world(point):
        return first.placement.to_world(*point)

    for axis, name in enumerate("xy"):
        forces = np.tile(PUSH * np.eye(3)[axis], (scheme.floors, 1))
        response = model.static(forces)
        for label, floor in (("first", first), ("top", building.floors[-1])):
            line = nearest(model.lines, lambda line: line.at, corner, floor)
            found[f"{name}: {label} drift at a corner, ‰"] = 1e3 * response.drifts[0, line, axis]
        foot = response.columns[0, nearest(model.columns, lambda bar: bar.ends[0][:2], corner), 0]
        found[f"{name}: corner column's N, kN"] = foot[0]
        found[f"{name}: corner column's V, kN"] = foot[1 + axis]
        found[f"{name}: corner column's M, kN·m"] = foot[5 - axis]
        joint = nearest(model.connections, lambda each: world(each.at), corner)
        found[f"{name}: floor's moment on it, kN·m"] = response.connections[0, joint, 2 - axis]
        for start, _ in [beam for beam in scheme.beams if beam[0][axis] != beam[1][axis]][:1]:
            at = start + np.eye(2)[axis]
            beam = nearest(model.beams, lambda span: world(span.start), at)
            found[f"{name}: beam's end moment, kN·m"] = response.beams[0, beam, 0, 1]
        for start, end, _ in [wall for wall in scheme.walls if wall[0][axis] != wall[1][axis]][:1]:
            at = np.add(start, end) / 2 - 0.5 * np.eye(2)[axis]
            pier = nearest(model.piers, lambda each: np.add(each.start, each.end) / 2, at)
            way = np.sign(model.piers[pier].end[axis] - model.piers[pier].start[axis])
            found[f"{name}: pier's V, kN"] = way * response.piers[0, pier, 0, 1]
            found[f"{name}: pier's M, kN·m"] = way * response.piers[0, pier, 0, 2]
    return {name: float(value) for name, value in found.items()}
