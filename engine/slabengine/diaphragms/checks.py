"""Each diaphragm of the lateral model as a member."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from slabengine.checks.check import Check
from slabengine.codes.rules.members.base import size
from slabengine.diaphragms.cuts import cuts_of
from slabengine.diaphragms.deck import DiaphragmSlab
from slabengine.diaphragms.design import chord_part, shear_part, transfer_part
from slabengine.diaphragms.forces import DiaphragmForces, ForceOnDiaphragm
from slabengine.diaphragms.transfer import WallTransfer, transfers_of, with_floor_shear
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, MemberFindings, MemberResult, checked_part
from slabengine.members.moments import turned
from slabengine.members.sizing import for_member, judged, unjudged
from slabengine.model import Floor
from slabengine.model.building import MemberPart
from slabengine.model.member_design import BarRole, GivenSet, MemberDesign
from slabengine.text import Text
from slabengine.units import Dim

ASSUMPTIONS = (
    Text(
        "A diaphragm takes the larger of its own earthquake force and its share of its storey's "
        "shear, with what the walls and columns hand over through it."
    ),
)
NOTES = (Text("These bars add to those that the floor has for gravity. Lap them for full yield."),)


def check_diaphragms(structure: LoadedBuilding) -> Iterator[MemberResult]:
    if not (earthquake := structure.earthquake):
        return
    forces = DiaphragmForces(structure, earthquake)
    for index, diaphragm in enumerate(earthquake.model.diaphragms):
        results = (structure.floors.get(name) for name in diaphragm.floors)
        floors = tuple(result.floor for result in results if result)
        if len(floors) < len(diaphragm.floors):  # only a part of the building is being checked
            continue
        region = max(floors[0].regions, key=lambda each: each.outline.area)
        part = MemberPart(
            id=floors[0].slab_ids[0],
            kind="diaphragm",
            outline=diaphragm.outline,
            bottom=floors[0].elevation - region.thickness,
            top=floors[0].elevation,
            floor=floors[0].name,
            placement=floors[0].placement,
            concrete=region.concrete,
        )
        slab = DiaphragmSlab(floors, structure.code, earthquake, _stated(structure, floors))
        yield checked_part(part, partial(_findings, part, slab, forces, index), gravity_only=False)


def _stated(
    structure: LoadedBuilding, floors: Sequence[Floor]
) -> tuple[tuple[BarRole, GivenSet], ...]:
    slabs = {name for floor in floors for name in floor.slab_ids}
    cages = (cage for cage in structure.building.cages if cage.id in slabs)
    return tuple(each for cage in cages for each in cage.by_role)


def _transfers(
    slab: DiaphragmSlab, supports: Sequence[ForceOnDiaphragm], structure: LoadedBuilding
) -> list[WallTransfer]:
    transfers = list(transfers_of(slab.outline, supports))
    if not slab.code.walls.joint_takes_gravity:
        return transfers
    results = [structure.floors[floor.name] for floor in slab.floors]
    return [with_floor_shear(each, results, slab) for each in transfers]


def _findings(
    part: MemberPart, slab: DiaphragmSlab, forces: DiaphragmForces, index: int
) -> MemberFindings:
    thickness = _thickness(slab)
    supports, names = _in_own_axes(slab, forces, index)
    cuts = list(cuts_of(slab.outline, supports)) if supports else []
    if not cuts:
        raise CannotAnalyse(Text("The lateral model has no column or wall at this floor."))
    shear = shear_part(slab, cuts, names)
    transfers = _transfers(slab, supports, forces.structure)
    ratio = shear.checks[0].values["ρt"].value
    parts = (shear, chord_part(slab, cuts, names), transfer_part(slab, transfers, names, ratio))
    doubts = enumerate(slab.earthquake.doubts, 1)
    checks = [unjudged(f"input:{n}", Text("Loads and supports"), doubt) for n, doubt in doubts]
    checks += [*(check for each in parts for check in each.checks), thickness]
    x0, y0, x1, y1 = slab.outline.bounds
    design = MemberDesign(
        slab.outline,
        tuple(bars for each in parts for bars in each.bars),
        source="stated" if slab.stated else "designed",
        size=(round(x1 - x0, 2), round(y1 - y0, 2), round(slab.skin.thickness, 3)),
        notes=NOTES,
    )
    least = filter(None, [slab.earthquake.diaphragm_force_rule])
    assumptions = (*slab.code.walls.assumptions, *ASSUMPTIONS, *least)
    return MemberFindings(for_member(part.id, checks), assumptions, design)


def _in_own_axes(
    slab: DiaphragmSlab, forces: DiaphragmForces, index: int
) -> tuple[list[ForceOnDiaphragm], list[str]]:
    """Factored."""
    placement = slab.floor.placement
    factor = max(each.earthquake for each in slab.code.loading.seismic)
    supports, names = forces.on(index, placement.angle)
    turn = factor * turned(placement.angle)
    own = [
        ForceOnDiaphragm(
            np.array(placement.to_local(*each.start)),
            np.array(placement.to_local(*each.end)),
            each.thickness,
            each.forces @ turn,
        )
        for each in supports
    ]
    return own, [f"{factor:g}E ({name})" for name in names]


def _thickness(slab: DiaphragmSlab) -> Check:
    skin = slab.skin
    least = slab.code.walls.least_diaphragm(skin.on_precast, skin.composite)
    return judged(
        "diaphragm_thickness",
        Text("Thickness of the diaphragm"),
        least.value,
        skin.thickness,
        Dim.SIZE,
        Text("Thicken the slab or its topping."),
        clause=least.clause,
        formula=least.formula,
        values={"hmin": size(least.value), "h": size(skin.thickness)},
    )
