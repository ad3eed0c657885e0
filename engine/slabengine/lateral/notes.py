"""What the lateral model assumes, and what puts its results in doubt."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.plate.supports import MASONRY_MODULUS
from slabengine.lateral.analysis import LateralModel
from slabengine.lateral.floors import JoinedFloor
from slabengine.lateral.levels import PlacedFloor
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.walls import DEEPEST_BEAM, is_structural
from slabengine.model import Material, WallPanel
from slabengine.text import Text

LONGEST_PLAN = 4.0  # length over width
MOST_OPEN = 0.5  # the share of holes in a floor's gross area
NARROWEST_NECK = 0.25  # of the floor's width
LEAST_SIDE = 0.2  # of its area, on each side of a neck
STEP = 0.5  # a floor whose top rises by more is not level
CUTS = 24
STRUT = 0.1  # the share of a wall's gross stiffness in shear that is left to it as a strut
SHEAR_MODULUS = 0.4  # over Young's
TELLING = 0.2  # infill that adds this share to a storey's stiffness matters
LOWEST_INFILL = 0.6  # of the storey's height


def assumptions(
    model: LateralModel, floors: Sequence[JoinedFloor], options: LateralOptions
) -> Iterator[Text]:
    yield Text(
        "In the lateral model each floor is rigid in its plane, and columns and walls are fixed "
        "where they meet the ground."
    )
    if options.base is None:
        yield Text("No soil holds a basement sideways in the lateral model.")
    feet = [line.bottom for line in model.lines if line.on_ground]
    if max(feet, default=-np.inf) > model.diaphragms[0].elevation - STEP:
        yield Text(
            "The ground holds the building at more than one level. The shear of a lower storey "
            "leaves out what the ground takes above it."
        )
    yield from dict.fromkeys(note for floor in floors for note in _simplified(floor))
    if not options.slab_bending and (names := tuple(f.placed.name for f in floors if f.transfers)):
        yield Text(
            "The slab's bending is kept where columns or walls stand on it: {floors}.", floors=names
        )


def _simplified(joined: JoinedFloor) -> Iterator[Text]:
    floor = joined.placed.floor
    materials = {each.material for each in floor.columns} | {each.material for each in floor.beams}
    if materials - {Material.CONCRETE}:
        yield Text("Columns and beams that are not concrete resist no sway in the lateral model.")
    if any(wall.hinged for wall in floor.walls):
        yield Text("Hinged walls are taken as cast with the slab in the lateral model.")
    if joined.is_precast:
        yield Text("Precast units are taken as tied into a diaphragm, with no bending stiffness.")


def refusals(floors: Sequence[PlacedFloor]) -> Iterator[Text]:
    if names := tuple(floor.name for floor in floors if floor.floor.refusal):
        yield Text(
            "The lateral model has {floors} as read, though not fit for the gravity analysis.",
            floors=names,
        )


def joint_doubts(floors: Sequence[PlacedFloor]) -> Iterator[Text]:
    if names := tuple(each.name for each in floors if any(b.precast for b in each.floor.beams)):
        yield Text(
            "The precast beams of {floors} are rigidly joined to their supports in the lateral "
            'model. If they are so built, state made_of = "concrete" for them.',
            floors=names,
        )


def shape_doubts(floors: Sequence[PlacedFloor], base: float | None) -> Iterator[Text]:
    """Floors that may not be rigid in their plane, by reason."""
    found: dict[Text, list[str]] = {}
    for floor in floors:
        if floor.is_above(base) and (reason := _shape_fault(floor)):
            found.setdefault(reason, []).append(floor.name)
    for reason, names in found.items():
        yield Text(
            "A rigid diaphragm is doubtful for {floors}: {reason}.",
            floors=tuple(names),
            reason=reason,
        )


def _shape_fault(placed: PlacedFloor) -> Text | None:
    slab = placed.floor.outline
    gross = sum(shapely.Polygon(part.exterior).area for part in shapely.get_parts(slab))
    corners = shapely.get_coordinates(shapely.oriented_envelope(slab))
    short, long = np.sort(np.hypot(*np.diff(corners[:3], axis=0).T))
    if slab.area < (1 - MOST_OPEN) * gross:
        return Text("over half of the floor is open")
    if long > LONGEST_PLAN * short:
        return Text("the floor is over four times as long as it is wide")
    if _has_neck(slab):
        return Text("a narrow neck joins large parts of the floor")
    if slab.area < (1 - MOST_OPEN) * long * short:
        return Text("the floor has long wings")
    if placed.reach[1] - placed.reach[0] > STEP:
        return Text("the floor is not level")
    return None


def _has_neck(slab: BaseGeometry) -> bool:
    """Whether a straight cut along one of its axes parts it through little concrete."""
    x0, y0, x1, y1 = slab.bounds
    shares = (np.arange(CUTS) + 0.5) / CUTS
    for ends in (
        [((x, y0), (x, y1)) for x in x0 + shares * (x1 - x0)],
        [((x0, y), (x1, y)) for y in y0 + shares * (y1 - y0)],
    ):
        widths = shapely.length(shapely.intersection(shapely.linestrings(ends), slab))
        before = (np.cumsum(widths) - widths / 2) / widths.sum()
        between = widths[np.minimum(before, 1 - before) > LEAST_SIDE]
        if between.min(initial=np.inf) < NARROWEST_NECK * widths.max():
            return True
    return False


def infill_doubts(
    model: LateralModel, panels: Sequence[WallPanel], modulus: Modulus
) -> Iterator[Text]:
    """Storeys whose walls that are left out would be stiff beside the structure."""
    left_out = [panel for panel in panels if not is_structural(panel)]
    if not left_out:
        return
    index = shapely.STRtree([panel.outline for panel in left_out])
    names = []
    for diaphragm, storey, own in zip(
        model.diaphragms, model.storeys, _storey_stiffness(model), strict=True
    ):
        near = [left_out[i] for i in index.query(diaphragm.outline, "dwithin", STEP)]
        struts = _struts(near, diaphragm.elevation, storey.height, modulus)
        if (struts > TELLING * own).any():
            names.append(diaphragm.name)
    if names:
        yield Text(
            "Masonry and other walls that the lateral model leaves out would stiffen the storeys "
            "under {floors} by over a fifth. Unless they are separated from the structure, the "
            "periods are shorter, and they may cause torsion, a soft storey or short columns.",
            floors=tuple(names),
        )


def _storey_stiffness(model: LateralModel) -> np.ndarray:
    """Shear over sway along x and y, under forces in proportion to the masses."""
    forces = np.eye(3)[:2, None] * model.masses
    response, found = model.static(forces), []
    for index, storey in enumerate(model.storeys):
        own = [i for i, line in enumerate(model.lines) if line.diaphragm == index]
        sway = np.abs(response.drifts[:, own].sum(axis=1).diagonal()) * storey.height
        shear = np.abs(response.storey_shears[:, index].diagonal())
        found.append(shear * len(own) / np.maximum(sway, 1e-15))
    return np.array(found)


def _struts(walls: Sequence[WallPanel], top: float, height: float, modulus: Modulus) -> np.ndarray:
    """The stiffness along x and y of those walls that fill most of a storey's height."""
    tall = [
        w for w in walls if w.top > top - DEEPEST_BEAM and w.bottom < top - LOWEST_INFILL * height
    ]
    return sum((_strut(wall, height, modulus) for wall in tall), np.zeros(2))


def _strut(wall: WallPanel, height: float, modulus: Modulus) -> np.ndarray:
    young = modulus(wall.concrete) if wall.material == Material.CONCRETE else MASONRY_MODULUS
    step = np.subtract(wall.end, wall.start)
    stiffness = STRUT * SHEAR_MODULUS * young * wall.outline.area / max(height, STEP)
    return np.asarray(stiffness * step**2 / (step @ step))
