"""A scheme in OpenSees, built from its description alone: its own mesh, sections and masses.

python -m tests.plugin.lateral.peer    rewrites the figures that the verification page quotes
"""

import json
import math
from collections import defaultdict
from itertools import count, pairwise, product
from pathlib import Path

import numpy as np

from tests.plugin.lateral.buildings import DEAD, MODULUS, POISSON, PUSH, SCHEMES, UNIT_WEIGHT

FIGURES = Path(__file__).with_name("opensees.json")
SHEAR = MODULUS / (2 * (1 + POISSON))
RIGID = (1e3 * MODULUS, 1e3 * SHEAR, 1.0, 0.1, 0.1, 0.1, 1.0, 1.0)


def divided(marks, size):
    """Lines through the marks, closer together beside them."""
    marks = sorted({round(mark, 6) for mark in marks})
    lines = [marks[0]]
    for low, high in pairwise(marks):
        steps = np.linspace(0, 1, math.ceil((high - low) / size - 1e-6) + 1)[1:]
        lines += list(low + (high - low) * (steps + (1 - np.cos(np.pi * steps)) / 2) / 2)
    return [round(float(line), 6) for line in lines]


def torsion(a, b):
    return (1 - 0.63 * a / b) * a**3 * b / 3


class Peer:
    """Slabs and walls are ASDShellQ4, bars Timoshenko's, and joints spokes of very stiff bars."""

    def __init__(self, scheme, size):
        import opensees.openseespy as opensees

        self.scheme, self.nodes, self.tags = scheme, {}, count(1)
        self.ops = ops = opensees.Model(ndm=3, ndf=6)
        self.columns, self.beams, self.walls = {}, {}, defaultdict(list)
        ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
        ops.geomTransf("Linear", 2, 1.0, 0.0, 0.0)
        for tag, thickness in ((1, scheme.slab), (2, scheme.wall)):
            ops.section("ElasticMembranePlateSection", tag, MODULUS, POISSON, thickness, 0.0)
        self.lines = [divided(self._marks(axis), size) for axis in (0, 1)]
        doors = [door[2] for *_, door in scheme.walls if door]
        self.rows = divided([0, scheme.height, *doors], size * 0.6)
        for floor in range(1, scheme.floors + 1):
            z = floor * scheme.height
            self._slab(z)
            for at in scheme.columns:
                self._column(at, floor, z)
            for ends in scheme.beams:
                self._beam(*ends, floor, z)
            for wall in scheme.walls:
                self._wall(*wall, floor, z)
        self.masters = [self._diaphragm(floor) for floor in range(1, scheme.floors + 1)]
        for (_, _, z), node in self.nodes.items():
            if z == 0:
                ops.fix(node, 1, 1, 1, 1, 1, 1)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("Umfpack")
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def _marks(self, axis):
        s = self.scheme
        marks = [-s.edge, s.size[axis] + s.edge]
        marks += [at[axis] + side * s.column / 2 for at in s.columns for side in (-1, 0, 1)]
        for start, end, door in s.walls:
            marks += [start[axis], end[axis]]
            if start[axis] == end[axis]:
                marks += [start[axis] - s.wall / 2, start[axis] + s.wall / 2]
            elif door:
                marks += [start[axis] + door[0], start[axis] + door[1]]
        return marks

    def node(self, *point):
        key = tuple(round(float(value), 5) + 0.0 for value in point)
        if key not in self.nodes:
            self.nodes[key] = next(self.tags)
            self.ops.node(self.nodes[key], *key)
        return self.nodes[key]

    def _bar(self, start, end, section):
        tag, ends = next(self.tags), (self.node(*start), self.node(*end))
        self.ops.element("ElasticTimoshenkoBeam", tag, *ends, *section, 1 + (start[2] != end[2]))
        return tag

    def _shell(self, corners, section):
        tag, nodes = next(self.tags), [self.node(*corner) for corner in corners]
        self.ops.element("ASDShellQ4", tag, *nodes, section)
        return tag

    def _within(self, axis, low, high):
        return [line for line in self.lines[axis] if low - 1e-6 < line < high + 1e-6]

    def _in_support(self, x, y):
        s = self.scheme
        if any(max(abs(x - a), abs(y - b)) < s.column / 2 for a, b in s.columns):
            return True
        return any(
            (x0 < x < x1 and abs(y - y0) < s.wall / 2) or (y0 < y < y1 and abs(x - x0) < s.wall / 2)
            for (x0, y0), (x1, y1), _ in s.walls
        )

    def _slab(self, z):
        for (x0, x1), (y0, y1) in product(*map(pairwise, self.lines)):
            if not self._in_support((x0 + x1) / 2, (y0 + y1) / 2):
                self._shell([(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)], 1)

    def _column(self, at, floor, z):
        s, side = self.scheme, self.scheme.column
        # A column of these schemes has beams both ways, or only along x, or none.
        ways = {int(a[0] == b[0]) for a, b in s.beams if at in (a, b)}
        inertia, area = side**4 / 12, side**2
        section = [MODULUS, SHEAR, area, 0.141 * side**4, inertia, inertia, area / 1.2, area / 1.2]
        neck, soffit = (*at, z - (s.beam[1] if ways else s.slab)), (*at, z - s.slab)
        shaft = self._bar((*at, z - s.height), neck, section)
        if ways:
            section[4], section[7] = 1e4 * inertia, 1e4 * area
            if 1 in ways:
                section[5], section[6] = 1e4 * inertia, 1e4 * area
            self._bar(neck, soffit, section)
        self.columns[at, floor] = shaft, self._bar(soffit, (*at, z), RIGID)
        around = (self._within(axis, at[axis] - side / 2, at[axis] + side / 2) for axis in (0, 1))
        for point in product(*around):
            if np.abs(np.subtract(point, at)).max() > side / 2 - 1e-6:
                self._bar((*at, z), (*point, z), RIGID)

    def _beam(self, start, end, floor, z):
        """A T or an L whose flanges reach its projection; the slab's shells hold their own part."""
        s, (width, depth), axis = self.scheme, self.scheme.beam, int(start[0] == end[0])
        reach, across = min(depth - s.slab, 4 * s.slab), start[1 - axis]
        rooms = across + s.edge, s.size[1 - axis] + s.edge - across
        flanges = sum(min(reach, room - width / 2) for room in rooms)
        parts = (width * depth, depth), (flanges * s.slab, s.slab)
        centre = sum(area * h / 2 for area, h in parts) / sum(area for area, _ in parts)
        whole = sum(area * (h**2 / 12 + (h / 2 - centre) ** 2) for area, h in parts)
        share, area = 1 - (width + flanges) * s.slab**3 / 12 / whole, width * depth
        section = area, 0.2 * torsion(width, depth), whole, whole, area / 1.2, area / 1.2
        stations = self._within(axis, start[axis] + s.column / 2, end[axis] - s.column / 2)
        points = [(across, each, z) if axis else (each, across, z) for each in stations]
        bars = [
            self._bar(*ends, (share * MODULUS, share * SHEAR, *section))
            for ends in pairwise(points)
        ]
        self.beams[start, end, floor] = bars[0], share

    def _wall(self, start, end, door, floor, z):
        s, axis = self.scheme, int(start[0] == end[0])
        stations, foot = self._within(axis, start[axis], end[axis]), z - s.height

        def at(station, level, offset=0.0):
            across = start[1 - axis] + offset
            return (across, station, level) if axis else (station, across, level)

        for (a, b), (low, high) in product(pairwise(stations), pairwise(self.rows)):
            along = (a + b) / 2 - start[axis]
            if not (door and door[0] < along < door[1] and low < door[2] - 1e-6):
                corners = [
                    at(a, foot + low),
                    at(b, foot + low),
                    at(b, foot + high),
                    at(a, foot + high),
                ]
                tag = self._shell(corners, 2)
                if floor == 1 and low == 0 and not (door and along > door[0]):
                    self.walls[start, end].append((tag, a, b))
        for station, side in product(stations, (-0.5, 0.5)):
            tip = at(station, z, side * s.wall)
            if not all(
                self._in_support(tip[0] + i, tip[1] + j)
                for i, j in product((-0.01, 0.01), repeat=2)
            ):
                self._bar(at(station, z), tip, RIGID)

    def _weights(self, floor):
        """Each with its centre and its radius of gyration, squared."""
        s, storeys = self.scheme, 0.5 if floor == self.scheme.floors else 1.0
        a, b = np.add(s.size, 2 * s.edge)
        yield (s.slab * UNIT_WEIGHT + DEAD) * a * b, *np.divide(s.size, 2), (a * a + b * b) / 12
        clear = storeys * (s.height - s.slab) * UNIT_WEIGHT
        for at in s.columns:
            yield s.column**2 * clear, *at, s.column**2 / 6
        lines = [(*ends, s.beam[0] * (s.beam[1] - s.slab) * UNIT_WEIGHT, 0.0) for ends in s.beams]
        for start, end, door in s.walls:
            hole = storeys * (door[1] - door[0]) * door[2] * s.wall * UNIT_WEIGHT if door else 0.0
            lines.append((start, end, s.wall * clear, hole))
        for start, end, weight, less in lines:
            length = math.dist(start, end)
            yield weight * length - less, *np.add(start, end) / 2, length**2 / 12

    def _diaphragm(self, floor):
        table, z = np.array(list(self._weights(floor))), round(floor * self.scheme.height, 5)
        masses = table[:, 0] / 9.80665
        centre = masses @ table[:, 1:3] / masses.sum()
        inertia = masses @ (((table[:, 1:3] - centre) ** 2).sum(axis=1) + table[:, 3])
        master, mass = next(self.tags), float(masses.sum())
        self.ops.node(master, *centre.tolist(), z)
        self.ops.fix(master, 0, 0, 1, 1, 1, 0)
        self.ops.mass(master, mass, mass, 0.0, 0.0, 0.0, float(inertia))
        self.ops.rigidDiaphragm(3, master, *(n for at, n in self.nodes.items() if at[2] == z))
        return master

    def periods(self, modes=3):
        return [2 * math.pi / math.sqrt(value) for value in self.ops.eigen(modes)]

    def pushed(self, axis):
        """Figures under equal forces on all floors. Forces are those of the part above a cut."""
        s, ops, corner = self.scheme, self.ops, self.scheme.columns[-1]
        ops.timeSeries("Constant", 1 + axis)
        ops.pattern("Plain", 1 + axis, 1 + axis)
        for master in self.masters:
            ops.load(master, *(PUSH * np.eye(6)[axis]).tolist(), pattern=1 + axis)
        assert ops.analyze(1) == 0
        sways = [ops.nodeDisp(self.node(*corner, k * s.height))[axis] for k in range(s.floors + 1)]
        drifts, about = 1e3 * np.diff(sways) / s.height, 4 - axis
        (shaft, head), (upper, _) = self.columns[corner, 1], self.columns[corner, 2]
        foot = -np.array(ops.eleForce(shaft))
        found = {
            "first drift at a corner, ‰": drifts[0],
            "top drift at a corner, ‰": drifts[-1],
            "corner column's N, kN": foot[2],
            "corner column's V, kN": foot[axis],
            "corner column's M, kN·m": foot[about],
            "floor's moment on it, kN·m": ops.eleForce(head)[6 + about]
            + ops.eleForce(upper)[about],
        }
        for ends in [beam for beam in s.beams if beam[0][axis] != beam[1][axis]][:1]:
            bar, share = self.beams[*ends, 1]
            found["beam's end moment, kN·m"] = (1 - 2 * axis) * ops.eleForce(bar)[about] / share
        for start, end, _ in [wall for wall in s.walls if wall[0][axis] != wall[1][axis]][:1]:
            found |= self._pier(self.walls[start, end], axis)
        ops.remove("loadPattern", 1 + axis)
        return found

    def _pier(self, shells, axis):
        middle, shear, moment = (shells[0][1] + shells[-1][2]) / 2, 0.0, 0.0
        for tag, *stations in shells:
            forces = -np.reshape(self.ops.eleForce(tag), (4, 6))[:2]
            shear += forces[:, axis].sum()
            moment += forces[:, 2] @ np.subtract(stations, middle)
            moment += (2 * axis - 1) * forces[:, 4 - axis].sum()
        return {"pier's V, kN": shear, "pier's M, kN·m": moment}


def figures(scheme, size=0.5):
    """Three periods, and drifts and forces when the building is pushed along x and along y."""
    peer = Peer(scheme, size)
    found = {f"period {k + 1}, s": period for k, period in enumerate(peer.periods())}
    for axis, name in enumerate("xy"):
        found |= {f"{name}: {label}": value for label, value in peer.pushed(axis).items()}
    return {label: float(f"{value:.5g}") for label, value in found.items()}


if __name__ == "__main__":
    made = {name: figures(scheme) for name, scheme in SCHEMES.items()}
    FIGURES.write_text(json.dumps(made, indent=1, ensure_ascii=False) + "\n", "utf-8")
