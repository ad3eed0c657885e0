"""Invented buildings, one for each kind of floor."""

from itertools import pairwise, product

import shapely
from shapely import Polygon

from ifc_samples.bays import Bays
from ifc_samples.builder import Builder, Storey
from ifc_samples.document import Drawing
from ifc_samples.solids import Capital, Outline, Prism, Round, rectangle

_OFFICE_XS = {"A": 0.0, "B": 6.0, "C": 12.5, "D": 18.5, "E": 24.0}
_OFFICE_YS = {"1": 0.0, "2": 6.0, "3": 11.5, "4": 17.0}
_OFFICE_SLAB = Polygon(
    [(-1.2, -1.2), (25.2, -1.2), (25.2, 7.4), (19.7, 12.7), (13.7, 18.2), (-1.2, 18.2)]
)
_OFFICE_COLUMNS: dict[str, Outline] = {
    **{f"{a}1": Round((x, 0.0), 0.5) for a, x in _OFFICE_XS.items()},
    **{f"A{n}": rectangle((0.0, _OFFICE_YS[n]), 0.45) for n in "234"},
    "B2": rectangle((6.0, 6.0), 0.55),
    "B4": rectangle((6.0, 17.0), 0.45),
    "C2": rectangle((13.1, 5.6), 0.55),  # off grid
    "C3": rectangle((12.5, 11.5), 0.55),
    "C4": Round((12.5, 17.0), 0.5),
    "D2": Round((18.5, 6.0), 0.55),
    "D3": Round((18.3, 11.7), 0.5),  # off grid
    "E2": Round((24.0, 6.4), 0.5),  # off grid
}


def office(drawing: Drawing = Drawing()) -> Builder:
    """An irregular flat slab round a lift shaft. On Level 2, risers crowd column D2."""
    builder, thickness, height = Builder("office", drawing), 0.25, 3.4
    concrete = builder.concrete("Concrete 30 MPa", 30)
    storeys = builder.storeys(3, height)
    builder.grid(storeys[0], _OFFICE_XS, _OFFICE_YS)
    builder.slab(storeys[0], _OFFICE_SLAB, 0.15, material=concrete, kind="BASESLAB")
    for name, section in _OFFICE_COLUMNS.items():
        builder.column(f"Column {name}", storeys, section, short=thickness, material=concrete)
    shaft = {
        "west": ((4.7, 10.0), (4.7, 13.1)),
        "north": ((4.8, 13.0), (7.2, 13.0)),
        "east": ((7.3, 10.0), (7.3, 13.1)),
    }
    for below, storey in pairwise(storeys):
        for side, ends in shaft.items():
            name = f"Shaft wall {side}"
            builder.wall(name, below, *ends, 0.2, height - thickness, material=concrete)
        slab = builder.slab(storey, _OFFICE_SLAB, thickness, material=concrete)
        builder.opening(slab, shapely.box(4.8, 10.6, 7.2, 12.9), "Lift shaft")
        builder.opening(slab, rectangle((15.6, 2.8), 0.8, 0.6), "Duct")
        if storey is storeys[2]:
            builder.opening(slab, shapely.box(18.9, 5.45, 19.8, 6.55), "Air riser")
            builder.opening(slab, shapely.box(18.2, 6.45, 18.8, 7.05), "Pipe riser")
    for storey in storeys[1:3]:
        rooms = {"Office": shapely.box(-1, -1, 25, 7), "Lobby": shapely.box(-1, 7, 13.5, 10)}
        for number, (use, outline) in enumerate(rooms.items(), start=1):
            builder.space(f"{storey.name[-1]}.0{number}", storey, outline, 3.0, use)
    return builder


def annex(drawing: Drawing = Drawing()) -> Builder:
    """A flat slab on pads. Column B2 is marked as not bearing, and has a duct beside it."""
    builder, bays, thickness = Builder("annex", drawing), Bays((2, 2), (5.5, 5.5)), 0.2
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = bays.start(builder, 1, 3.2)
    slab = builder.slab(storeys[1], bays.outline(1.0), thickness, material=concrete)
    builder.opening(slab, rectangle((6.2, 5.5), 0.4), "Duct")
    for name, at in bays.crossings():
        (column,) = builder.column(
            f"Column {name}", storeys, rectangle(at, 0.4), short=thickness, material=concrete
        )
        builder.properties(column, "Pset_ColumnCommon", {"LoadBearing": name != "B2"})
        builder.footing(f"Footing {name}", storeys[0], rectangle(at, 1.6), 0.45, material=concrete)
    return builder


def drops_and_capitals(drawing: Drawing = Drawing()) -> Builder:
    """A warehouse floor, 3 x 3 bays of 7.2 m: drops drawn as slabs, on flared columns."""
    builder, bays = Builder("drops_and_capitals", drawing), Bays((3, 3), (7.2, 7.2))
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = bays.start(builder, 1, 4.0)
    builder.slab(storeys[1], bays.outline(1.3), 0.22, material=concrete)
    for name, at in bays.crossings():
        drop = Prism(rectangle(at, 2.6), 4.0 - 0.32, 4.0 - 0.22)
        builder.element("IfcSlab", f"Drop {name}", storeys[1], [drop], concrete)
        head, section = Capital(rectangle(at, 1.1), 0.3), rectangle(at, 0.5)
        builder.column(
            f"Column {name}", storeys, section, short=0.32, capital=head, material=concrete
        )
    return builder


def waffle(drawing: Drawing = Drawing()) -> Builder:
    """A waffle slab with solid heads, 2 x 2 bays of 7.2 m: 150 mm ribs at 900, 80 + 270 deep."""
    builder, bays = Builder("waffle", drawing), Bays((2, 2), (7.2, 7.2))
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = bays.start(builder, 1, 3.5)
    heads = shapely.union_all([rectangle(at, 3.6) for _, at in bays.crossings()])
    centres = [0.45 + 0.9 * number for number in range(16)]
    voids = [rectangle(at, 0.75) for at in product(centres, centres)]
    outline = bays.outline(0.3)
    ribs = Polygon(outline.exterior, [void.exterior for void in voids if void.disjoint(heads)])
    builder.slab(storeys[1], outline, 0.08, material=concrete, below=[(ribs, 0.27)])
    for name, at in bays.crossings():
        builder.column(f"Column {name}", storeys, rectangle(at, 0.6), short=0.35, material=concrete)
    return builder


def transfer(drawing: Drawing = Drawing()) -> Builder:
    """Two floors of 2 x 2 bays of 5 m. The middle column stands on Level 1, with none below."""
    builder, bays = Builder("transfer", drawing), Bays((2, 2), (5.0, 5.0))
    concrete = builder.concrete("Concrete 35 MPa", 35)
    ground, first, second = bays.start(builder, 2, 3.5)
    builder.slab(first, bays.outline(0.8), 0.4, material=concrete)
    builder.slab(second, bays.outline(0.8), 0.2, material=concrete)
    for name, at in bays.crossings():
        label = f"Column {name}"
        if name != "B2":
            builder.column(label, [ground, first], rectangle(at, 0.6), short=0.4, material=concrete)
        builder.column(label, [first, second], rectangle(at, 0.4), short=0.2, material=concrete)
    return builder


def aligerado(drawing: Drawing = Drawing(unit="m")) -> Builder:
    """Peru's joist floor, drawn solid as is usual: three spans of 4.2 m in x, on beams."""
    builder, bays = Builder("aligerado", drawing), Bays((3, 2), (4.2, 4.8))
    storeys, concrete = bays.start(builder, 1, 2.8), "Concreto"
    builder.slab(storeys[1], bays.outline(0.15), 0.2, name="Aligerado e=20", material=concrete)
    for name, at in bays.crossings():
        builder.column(f"Columna {name}", storeys, rectangle(at, 0.3), material=concrete)
    for letter, x in bays.xs.items():
        for (a, low), (b, high) in pairwise(bays.ys.items()):
            ends = (x, low + 0.15), (x, high - 0.15)
            builder.beam(f"VP {letter}/{a}-{b}", storeys[1], *ends, 0.3, 0.5, material=concrete)
    for number, y in bays.ys.items():
        for (a, low), (b, high) in pairwise(bays.xs.items()):
            ends = (low + 0.15, y), (high - 0.15, y)
            builder.beam(f"VS {number}/{a}-{b}", storeys[1], *ends, 0.3, 0.4, material=concrete)
    return builder


def house(drawing: Drawing = Drawing()) -> Builder:
    """Two storeys on masonry walls, with a stair well, a partition, a screed and a balcony."""
    builder, thickness = Builder("house", drawing), 0.18
    concrete = builder.concrete("Concrete 25 MPa", 25)
    ground, first, roof = builder.storeys(2, 2.8)
    plan = shapely.box(-0.1, -0.1, 8.6, 6.1)
    builder.slab(ground, plan, 0.12, material=concrete, kind="BASESLAB")
    balcony, well = shapely.box(0.5, -1.5, 4.0, -0.1), shapely.box(7.4, 3.2, 8.4, 5.9)
    slab = builder.slab(first, plan | balcony, thickness, material=concrete)
    builder.opening(slab, well, "Stair well")
    builder.slab(roof, plan, thickness, material=concrete, kind="ROOF")
    for storey in (ground, first):
        _house_walls(builder, storey, 2.8 - thickness)
    builder.wall(
        "Partition", first, (0.1, 3.0), (4.4, 3.0), 0.1, 2.4, material="Brick", load_bearing=False
    )
    bedroom = shapely.box(0.1, 0.1, 4.4, 2.95)
    screed = Prism(bedroom, first.elevation, first.elevation + 0.05)
    builder.element("IfcCovering", "Screed", first, [screed], "Screed", PredefinedType="FLOORING")
    builder.space("1.01", first, bedroom, 2.6, "Bedroom")
    builder.space("1.02", first, balcony, 2.6, "Balcony")
    return builder


def _house_walls(builder: Builder, storey: Storey, height: float) -> None:
    walls = {
        "south": ((-0.1, 0.0), (8.6, 0.0)),
        "north": ((-0.1, 6.0), (8.6, 6.0)),
        "west": ((0.0, 0.1), (0.0, 5.9)),
        "middle": ((4.5, 0.1), (4.5, 5.9)),
        "east": ((8.5, 0.1), (8.5, 5.9)),
    }
    for side, ends in walls.items():
        builder.wall(f"Wall {side}", storey, *ends, 0.2, height, material="Brick masonry")
