"""The rules of NTC-BC that go on a floor's drawings, since no calculation can check them."""

from collections.abc import Iterator

from slabengine.codes.nsr10.construction import ALUMINIUM, COUPLERS, CURING, FORMS, JOINTS
from slabengine.codes.rules.construction import has_strands, noted
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity

AGGREGATE = 1.9 * CM  # that the spacing of bars is designed for
EVERY_FLOOR = {
    "1.5.1.1, 4.5, 4.8.3, 4.10, 14.3.1, 14.3.2": Text(
        "Use cement to NMX-C-414 and aggregates to NMX-C-111, guard against alkali reaction, and "
        "add no salts. Mix by machine, and class 1 in a plant."
    ),
    "14.3.3, 14.3.4": Text(
        "Slump: at most 12 cm, or 18 cm with superplasticiser. Sample for strength on every day of "
        "casting, and every 40 m³."
    ),
    "14.3.5–14.3.8": Text(
        "Place concrete where it is to stay, without segregation, and compact it. Take "
        "precautions under 5 °C."
    ),
    "4.3, 4.4, 14.3.9": CURING,
    "14.1": FORMS,
    "14.3.10": JOINTS,
    "14.2": Text(
        "Bend bars cold, keep them clean, and tie them on chairs. Test each lot of 10 t, or get "
        "the maker's certificate."
    ),
    "5.1.6, 5.6": COUPLERS,
    "5.8, 14.3.11": ALUMINIUM,
    "14.6": Text(
        "Tolerances: a slab's thickness and effective depth may fall short by about 3 %, and the "
        "spacing of bars may stray by 1 cm and 10 %."
    ),
}
WITH_TENDONS = {
    "9.6.3, 9.6.7, 9.7.4.5": Text(
        "Sheath unbonded tendons from end to end, and protect their anchors from corrosion. Put "
        "couplers only where the engineer approves."
    ),
    "9.5.4, 14.4.3": Text(
        "Measure each tendon's force and its elongation, and find the cause if they differ by over "
        "5 %. Losses must not exceed those of the design."
    ),
    "9.6.10, 14.4.1": Text(
        "Grout has no calcium chloride and at most 0.50 of water to cement, and is pumped between "
        "2 and 30 °C."
    ),
}


def notes_of(floor: Floor) -> Iterator[Text]:
    rules = EVERY_FLOOR | (WITH_TENDONS if has_strands(floor) else {})
    for clause, rule in (*rules.items(), *_by_floor(floor)):
        yield noted(f"NTC-BC {clause}", rule)


def _by_floor(floor: Floor) -> Iterator[tuple[str, Text]]:
    fy, slabs = floor.steel.fy / KGF_CM2, floor.regions
    thinnest = min(slab.ribs.topping if slab.ribs else slab.thickness for slab in slabs)
    largest = Quantity(min(AGGREGATE, thinnest / 3), Dim.SIZE)
    yield "5.3", Text("The aggregate is at most {size}.", size=largest)
    if floor.beams:
        yield "5.1.7", Text("End stirrups in 135° hooks, with tails of 6 diameters and 8 cm.")
        across = Text(
            "Across the flanges of beams, top and bottom bars together must be at least "
            "{percent} % of the slab's section.",
            percent=f"{1000 / fy:.2f}",
        )
        yield "2.2.3", across
    if any(slab.precast for slab in slabs):
        props = Text("Brace precast units, against wind and earthquake too, until the joints set.")
        yield "14.5", props
    if any(beam.precast for beam in floor.beams):
        connections = Text(
            "Give precast connections the ties of cast concrete, and ducts of twice their bars' "
            "size, grouted under pressure. Roughen and clean their faces, soak them for 24 hours, "
            "and cast them from above with a non-shrink mix. Detail their clearances."
        )
        yield "10.3", connections
