"""Precast floors of one bay, and their units. The PCI plank is recalled: see `test_units`."""

from shapely import box

from slabengine.model import (
    AreaLoad,
    Beam,
    Column,
    ColumnStorey,
    Concrete,
    Floor,
    Material,
    Serviceability,
    SlabRegion,
    Strand,
    Wall,
)
from slabengine.model.precast import Precast, Pretensioning, UnitSection
from slabengine.units import INCH, PSF, PSI

PLANKS = Precast("hollow_core", 0.2, 3.0)
PLAIN = Concrete()
STURDY = Serviceability(fragile_partitions=False)
USE = AreaLoad(1.0, 2.0)
WU = 1.2 * 4.0 + 1.6 * 2.0
KSI = 1000 * PSI
PCI_CONCRETE = Concrete(5 * KSI)
PCI = Precast(
    "hollow_core",
    8 * INCH,
    53.5 * PSF,
    36 * INCH,
    section=UnitSection(154 * INCH**2, 1224.5 * INCH**4, 3.89 * INCH, 10.5 * INCH, 1.25 * INCH),
    strands=Pretensioning(
        4, INCH, Strand(0.153 * INCH**2, 0.5 * INCH, 270 * KSI, 243 * KSI), losses=0.15
    ),
)


def wall(name, x, length=6.0, width=0.2):
    return Wall(name, (x, 0.0), (x, length), width, material=Material.MASONRY)


def on_walls(units=PLANKS, span=6.0, outline=None, loads=(USE,), concrete=PLAIN, width=0.2):
    """Walls with their axes `span` apart, and 6 m of floor out to their outer faces."""
    outline = outline or box(-width / 2, 0, span + width / 2, 6)
    region = SlabRegion("S", outline, units.depth + units.topping, concrete, precast=units)
    walls = wall("A", 0.0, width=width), wall("B", span, width=width)
    return Floor("F", (region,), walls=walls, loads=loads)


def on_beams(sizes, units=PLANKS, ly=6.0):
    """One bay on four pinned columns. `sizes` are the depths of the beams along y, and along x."""
    corners = [(x, y) for x in (0.0, 6.0) for y in (0.0, ly)]
    columns = tuple(
        Column(
            f"C{n}",
            ColumnStorey(3.0, box(x - 0.1, y - 0.1, x + 0.1, y + 0.1)),
            material=Material.STEEL,
        )
        for n, (x, y) in enumerate(corners)
    )
    beams = [Beam(f"Y{x:g}", (x, 0), (x, ly), 0.3, sizes[0], -0.2) for x in (0.0, 6.0)]
    beams += [Beam(f"X{y:g}", (0, y), (6, y), 0.3, sizes[1], -0.2) for y in (0.0, ly) if sizes[1]]
    region = SlabRegion("S", box(-0.15, 0, 6.15, ly), 0.2, precast=units)
    return Floor("F", (region,), columns, beams=tuple(beams), loads=(USE,), service=STURDY)


def of_kind(result, kind):
    return [check for check in result.checks if check.kind == kind]


def reactions(result):
    return {each.id: (each.dead, each.live) for each in result.actions.reactions}
