"""Published benchmarks of modes, spectra and walls, and buildings from IFC beside OpenSees."""

import json
import math
from functools import cache
from itertools import pairwise, product

import numpy as np
import shapely

from slabengine.lateral import LateralOptions, cqc, lateral_model
from slabengine.lateral.condensing import condensed
from slabengine.lateral.elements import bar_matrices, scattered
from slabengine.lateral.modes import natural_modes
from slabengine.lateral.skeleton import BarStiffness, Diaphragm, FrameBar, Skeleton
from slabengine.lateral.solving import solve_skeleton
from slabengine.model import Building, Floor, SlabRegion, Wall
from slabengine.units import INCH, KIP, PSI
from tests.plugin.lateral import buildings, peer
from tests.verification.table import Row, Table

STIFF = 1e9  # a factor on what a benchmark takes as rigid


class Frame:
    """Bars between points, in any consistent units. What lies at z = 0 is fixed."""

    def __init__(self):
        self.points, self.bars = {}, []

    def bar(self, start, end, axial, across, upright):
        """``upright`` is E·I in the vertical plane of a beam, or in that of x for a column."""
        nodes = tuple(self.points.setdefault(at, len(self.points)) for at in (start, end))
        along = np.subtract(end, start) / math.dist(start, end)
        if along[2]:
            kind, y_axis, bending = "column", (1, 0, 0), (upright, across)
        else:
            kind, y_axis, bending = "beam", (-along[1], along[0], 0), (across, upright)
        section = BarStiffness(axial, 0.0, bending)
        self.bars.append(FrameBar("", "", kind, nodes, (start, end), section, y_axis))

    def solved(self, mass, centre, inertia=0.0):
        levels = sorted({z for *_, z in self.points})[1:]
        return solve_skeleton(
            Skeleton(
                np.array(list(self.points), float),
                tuple(self.bars),
                fixed=frozenset(node for at, node in self.points.items() if not at[2]),
                diaphragms=tuple(Diaphragm((f"{z}",), z, centre, mass, inertia) for z in levels),
                on_diaphragm={n: levels.index(at[2]) for at, n in self.points.items() if at[2]},
            )
        )


def _rows(label, published, ours, unit=""):
    pairs = enumerate(zip(published, ours, strict=False), 1)
    return [Row(f"{label} {k}", value, float(own), unit, 0.01) for k, (value, own) in pairs]


def _along_x(model):
    return np.flatnonzero(model.modes.shares[:, 0] > 1e-9)


def bathe_wilson():
    """No diaphragms: each joint has its own mass, across and up."""
    frame, modulus = Frame(), 432_000.0
    for i, k in product(range(11), range(1, 10)):
        for start in [(20 * i, 0, 10 * k - 10)] + [(20 * i - 20, 0, 10 * k)] * (i > 0):
            frame.bar(start, (20 * i, 0, 10 * k), 3 * modulus, modulus, modulus)
    points = np.array(list(frame.points), float)
    bars, masses = bar_matrices(frame.bars, points), np.zeros(len(points))
    for bar in frame.bars:
        masses[list(bar.nodes)] += 3 * math.dist(*bar.ends) / 2
    free = np.flatnonzero(points[:, 2])
    order = np.concatenate([6 * free, 6 * free + 2, 6 * free + 4])
    matrix = scattered(bars.in_world(), bars.unknowns, 6 * len(points))[order][:, order]
    stiffness, _ = condensed(matrix, 2 * len(free))
    periods, _ = natural_modes(np.linalg.inv(stiffness), np.tile(masses[free], 2))
    return _rows("Bathe and Wilson: ω²", (0.589541, 5.52696, 16.5879), (2 * np.pi / periods) ** 2)


def seven_storeys():
    outer = [(72.3, 3230)] * 3 + [(62.1, 2670)] * 2 + [(51.7, 2150)] * 2
    middle = [(84.4, 3910)] * 3 + [(72.3, 3230)] * 2 + [(62.1, 2670)] * 2
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    frame, modulus = Frame(), 29_500.0
    for k, (low, high) in enumerate(pairwise([0, 162, *range(324, 1105, 156)])):
        members = [((x, 0, low), (x, 0, high), outer[k]) for x in (0, 720)]
        members += [((360, 0, low), (360, 0, high), middle[k])]
        members += [((x, 0, high), (x + 360, 0, high), beams[k]) for x in (0, 360)]
        for start, end, (area, inertia) in members:
            frame.bar(start, end, modulus * area, 1e3 * modulus * inertia, modulus * inertia)
    model = frame.solved(0.49, (360.0, 0.0))
    modes, name = _along_x(model), "SAP2000 1-022"
    periods = model.modes.periods
    spectrum = np.zeros(len(periods))
    spectrum[modes] = 386.4 * np.array([0.2586, 0.9212, 0.7048, 0.8046, 0.5882, 0.5278, 0.5196])
    static = model.static(np.outer([2.5, 5, 7.5, 10, 12.5, 15, 20], [1, 0, 0]))
    modal = model.modal(spectrum)
    cases = {
        "static": (static, (1.45076, 69.99, 2324.68)),
        "SRSS": (modal.map(lambda x: np.linalg.norm(x, axis=0)[None]), (5.436, 261.7, 9864)),
        "CQC": (modal.cqc(periods), (5.431, 261.5, 9916)),
    }
    published = 1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795
    rows = _rows(f"{name}: period", published, periods[modes], "s")
    for label, (response, values) in cases.items():
        ours = response.displacements[0, -1, 0], *response.columns[0, 0, 0, [0, 5]]
        what = ("roof", "in"), ("column's N", "kip"), ("column's M", "kip·in")
        for (each, unit), value, own in zip(what, values, ours, strict=True):
            rows.append(Row(f"{name}, {label}: {each}", value, float(own), unit, 0.01))
    return rows


def two_storeys():
    frame, xs, ys, name = Frame(), (0, 35, 70), (0, 25, 50), "SAP2000 1-024"
    for z in (13, 26):
        for x, y in product(xs, ys):
            frame.bar((x, y, z - 13), (x, y, z), 350_000 * 4, 350_000 * 1.25, 350_000 * 1.25)
        for start, end in buildings.grid_beams(xs, ys):
            frame.bar((*start, z), (*end, z), 500_000 * 5, 500_000 * 1.67, 500_000 * 2.61)
    model = frame.solved(6.2112, (38.0, 27.0))
    periods, roof = model.modes.periods, model.modal(np.full(4, 0.4 * 32.2)).displacements[:, 1, 0]
    return [
        *_rows(f"{name}: period", (0.227062, 0.215633, 0.073345, 0.072005), periods, "s"),
        *_rows(
            f"{name}: mass along x, mode",
            (90.258, 0.190, 9.388, 0.164),
            100 * model.modes.shares[:, 0],
            "%",
        ),
        Row(f"{name}, CQC: roof", 0.02014, float(cqc(roof, periods, 0.04)), "ft", 0.01),
        Row(f"{name}, SRSS: roof", 0.02012, float(np.linalg.norm(roof)), "ft", 0.01),
    ]


def _shear_frame(side, levels, rigidities):
    """Four columns at the corners of a square, under beams that let no end turn."""
    frame = Frame()
    for low, high in pairwise(levels):
        for x, (y, rigidity) in product((0, side), zip((0, side), rigidities, strict=True)):
            frame.bar((x, y, low), (x, y, high), STIFF * rigidity / side**2, rigidity, rigidity)
        for start, end in buildings.grid_beams((0, side), (0, side)):
            frame.bar((*start, high), (*end, high), 1.0, 1.0, 1e5 * rigidities[0])
    return frame


def one_storey():
    frame = _shear_frame(360, (0, 144), (3000 * 24**4 / 12, 3000 * 18**4 / 12))
    model = frame.solved(0.3494, (180.0, 180.0), 0.3494 * 360**2 / 6)
    return _rows("ETABS 4: period", (0.1389, 0.1254, 0.0702), model.modes.periods, "s")


def chopra():
    frame = _shear_frame(360, range(0, 721, 144), (31.54 / 4 * 144**3 / 12,) * 2)
    model = frame.solved(100 / 386, (180.0, 180.0))
    modes = _along_x(model)
    periods, shares = model.modes.periods[modes], 100 * model.modes.shares[modes, 0]
    return [
        *_rows("Chopra: period", (2.0007, 0.6854, 0.4348, 0.3385, 0.2967), periods, "s"),
        *_rows("Chopra: mass, mode", (87.95, 8.72, 2.42, 0.75, 0.1568), shares, "%"),
    ]


def wall_sway(storeys, length):
    """Of a wall under floors that only cover its top, in inches."""
    wall = Wall("wall", (0, 0), (length * INCH, 0), 12 * INCH, 120 * INCH)
    slab = SlabRegion("slab", shapely.box(0, -6 * INCH, length * INCH, 6 * INCH), 0.1)
    floors = [
        Floor(f"{k}", (slab,), walls=(wall,), elevation=k * 120 * INCH)
        for k in range(1, storeys + 1)
    ]
    model = lateral_model(
        Building(tuple(floors)), lambda _: 3e6 * PSI, LateralOptions(slab_bending=False)
    )
    forces = np.zeros((storeys, 3))
    forces[-1, 0] = 100 * KIP
    return float(model.static(forces).displacements[0, -1, 0] / INCH)


WALLS = {6: (2.4287, 0.1031, 0.0186), 3: (0.3205, 0.0187, 0.0052), 1: (0.0185, 0.0029, 0.0013)}


@cache
def building_of(name):
    return buildings.read(buildings.SCHEMES[name])


def against_opensees(name, theirs):
    building = building_of(name)
    ours = buildings.figures(buildings.SCHEMES[name], building, buildings.model_of(building))
    rows = []
    for key, value in theirs.items():
        label, _, unit = key.rpartition(", ")
        rows.append(Row(f"{name}, {label}", value, ours[key], unit, 0.03 if unit == "s" else 0.05))
    return rows


def tables():
    stored = json.loads(peer.FIGURES.read_text("utf-8"))
    return [
        Table(
            "Lateral model: modes and spectra of frames",
            "Bathe and Wilson's frame and examples of the SAP2000 and ETABS verification manuals, "
            "as OpenSees and pondus transcribe them, and the closed form of Chopra's five-storey "
            "frame.",
            [*bathe_wilson(), *seven_storeys(), *two_storeys(), *one_storey(), *chopra()],
        ),
        Table(
            "Lateral model: sway of walls",
            "ETABS example 15a, with the fine-mesh values that OpenSees transcribes. Ours have the "
            "default mesh.",
            [
                Row(
                    f"{storeys} x 120 in high, {length} in long",
                    value,
                    wall_sway(storeys, length),
                    "in",
                    0.05,
                )
                for storeys, values in WALLS.items()
                for length, value in zip((120, 360, 720), values, strict=True)
            ],
        ),
        Table(
            "Lateral model: buildings from IFC",
            "Ours are read from IFC. OpenSees has the same idealisation with its own finer mesh, "
            "sections and masses (`python -m tests.plugin.lateral.peer`). Each floor is pushed "
            "by 100 kN along x, and then along y.",
            [row for name, theirs in stored.items() for row in against_opensees(name, theirs)],
            "OpenSees",
        ),
    ]
