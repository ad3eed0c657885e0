"""The generated buildings that are timed."""

import math
from itertools import count, pairwise, product

import shapely

from ifc_samples import Builder, rectangle

SPAN, HEIGHT, THICKNESS = 6.0, 3.2, 0.22
SETTINGS = '[loads]\nsuperimposed_dead = "1.5 kPa"\nlive = "2.5 kPa"\n'
FITTINGS = ("IFCFURNISHINGELEMENT", "IFCFLOWSEGMENT", "IFCFLOWFITTING", "IFCFLOWTERMINAL")
FACETS = 48
CORE_WALLS = (
    ((3.0, 3.0), (3.0, 9.0)),
    ((3.0, 9.0), (9.0, 9.0)),
    ((9.0, 9.0), (9.0, 3.0)),
)


def flat_plate(bays=(5, 4)):
    """One floor on a 6 m grid, with its edge columns flush with the slab's edge."""
    builder = Builder("plate")
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = builder.storeys(1, HEIGHT)
    width, depth = bays[0] * SPAN, bays[1] * SPAN
    builder.slab(storeys[1], shapely.box(0, 0, width, depth), THICKNESS, material=concrete)
    for i, j in product(range(bays[0] + 1), range(bays[1] + 1)):
        at = min(max(i * SPAN, 0.25), width - 0.25), min(max(j * SPAN, 0.25), depth - 0.25)
        builder.column(f"Column {i}-{j}", storeys, rectangle(at, 0.5), material=concrete)
    return builder


def tower(floors, bays=(6, 5), moved=None):
    """Floors of 1,100 m² round a core. Each has its own edge and its own duct, so none repeats.

    On the floor of the number ``moved``, the duct lies half a metre to one side.
    """
    builder = Builder("tower")
    concrete = builder.concrete("Concrete 35 MPa", 35)
    storeys = builder.storeys(floors, HEIGHT)
    width, depth = bays[0] * SPAN, bays[1] * SPAN
    core = bays[0] // 2, bays[1] // 2  # the crossing whose column the core replaces
    x0, y0 = (core[0] - 1) * SPAN, (core[1] - 1) * SPAN
    for i, j in product(range(bays[0] + 1), range(bays[1] + 1)):
        if (i, j) != core:
            section = rectangle((i * SPAN, j * SPAN), 0.6)
            builder.column(f"Column {i}-{j}", storeys, section, material=concrete)
    for number, (below, storey) in enumerate(pairwise(storeys)):
        for ends in CORE_WALLS:
            start, end = ((x0 + x, y0 + y) for x, y in ends)
            builder.wall("Core", below, start, end, 0.3, HEIGHT, material=concrete)
        edge = 0.4 + 0.01 * number
        outline = shapely.box(-edge, -edge, width + edge, depth + edge)
        slab = builder.slab(storey, outline, THICKNESS, material=concrete)
        builder.opening(slab, shapely.box(x0 + 3.15, y0 + 4.5, x0 + 8.85, y0 + 8.85), "Lifts")
        duct = 2.5 + 0.003 * number + 0.5 * (number == moved), depth - 3
        builder.opening(slab, rectangle(duct, 0.8, 0.6), "Duct")
    return builder


def furnished(path, megabytes):
    """Write the flat plate with furniture and services, up to a size. Returns the path."""
    ifc = flat_plate().finish()
    head, end, tail = ifc.to_string().rpartition("ENDSEC;")
    storey = ifc.by_type("IfcBuildingStorey")[-1].id()
    context = ifc.by_type("IfcGeometricRepresentationContext")[0].id()
    numbers, fittings = count(ifc.get_max_id() + 1), []
    with path.open("w", encoding="ascii", newline="\n") as stream:

        def new(entity):
            stream.write(f"#{(number := next(numbers))}={entity};\n")
            return f"#{number}"

        stream.write(head)
        while stream.tell() < megabytes * 1e6:
            fittings.append(_fitting(new, len(fittings), f"#{context}"))
        listed = ",".join(fittings)
        new(f"IFCRELCONTAINEDINSPATIALSTRUCTURE('{1:022}',$,$,$,({listed}),#{storey})")
        stream.write(end + tail)
    return path


def _fitting(new, number, context):
    """A faceted cylinder with a property set, as exporters write a chair or a valve."""

    def point(*xyz):
        return new("IFCCARTESIANPOINT(({:.9f},{:.9f},{:.9f}))".format(*xyz))

    def face(*corners):
        loop = new(f"IFCPOLYLOOP(({','.join(corners)}))")
        return new(f"IFCFACE(({new(f'IFCFACEOUTERBOUND({loop},.T.)')}))")

    angles = [math.tau * side / FACETS for side in range(FACETS)]
    low, high = ([point(math.cos(a) / 4, math.sin(a) / 4, z) for a in angles] for z in (0, 0.8))
    faces = [face(low[i - 1], low[i], high[i], high[i - 1]) for i in range(FACETS)]
    shell = new(f"IFCCLOSEDSHELL(({','.join([*faces, face(*low[::-1]), face(*high)])}))")
    brep = new(f"IFCFACETEDBREP({shell})")
    body = new(f"IFCSHAPEREPRESENTATION({context},'Body','Brep',({brep}))")
    shape = new(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
    axes = new(f"IFCAXIS2PLACEMENT3D({point(1 + number % 28, 1 + number % 23, HEIGHT)},$,$)")
    placement, kind = new(f"IFCLOCALPLACEMENT($,{axes})"), FITTINGS[number % len(FITTINGS)]
    own = new(f"{kind}('1{number:021}',$,'Fitting {number}',$,$,{placement},{shape},$)")
    values = [new(f"IFCPROPERTYSINGLEVALUE('P{i}',$,IFCLABEL('{number}'),$)") for i in range(10)]
    pset = new(f"IFCPROPERTYSET('2{number:021}',$,'Identity Data',$,({','.join(values)}))")
    new(f"IFCRELDEFINESBYPROPERTIES('3{number:021}',$,$,$,({own}),{pset})")
    return own
