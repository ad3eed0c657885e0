"""Where beams meet a column: shear, anchorage, and the strength of columns against beams."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.columns import JointShape
from slabengine.codes.rules.frames import DuctileFrame, DuctileJoints
from slabengine.codes.rules.members.base import MemberLimit
from slabengine.columns.beams import TOP, by_sense, ends_at, floor_strength, hinge_moments
from slabengine.columns.bearing import RECAST
from slabengine.columns.design import DesignedColumn, design_of, end_strength, strong_column_demand
from slabengine.columns.ductility import ductility_of, frame_of
from slabengine.columns.ends import floor_at_head
from slabengine.columns.frame_beams import beam_checks
from slabengine.columns.framing import (
    HeadFraming,
    column_in,
    head_of,
    in_axes_of,
    of_concrete,
    turned_to,
)
from slabengine.columns.joint_ties import joint_hoops, vertical_ties
from slabengine.columns.offsets import size_change
from slabengine.columns.verdicts import governing, limited, on
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, LoadedMember, MemberFindings, checked_part
from slabengine.members.sizing import judged
from slabengine.model import Concrete
from slabengine.model.building import MemberPart
from slabengine.model.member_design import MemberDesign
from slabengine.results import MemberResult
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEVER = 0.8  # between the forces in a beam's top and bottom, over its depth
LIGHTWEIGHT_BARS = 1.3  # on the depth that a straight bar needs in lightweight concrete


def check_joints(
    structure: LoadedBuilding, checked: Iterable[MemberResult]
) -> Iterator[MemberResult]:
    """Each head of a ``checked`` column with beams or given hoops, where the code asks anything."""
    columns = {(each.member.id, each.member.floor): each for each in checked}
    for loaded in structure.members:
        member = loaded.member
        column = columns.get((member.id, member.floor))
        if not (column and column.design and _has_joint(loaded)):
            continue
        part = MemberPart(
            id=member.id,
            kind="joint",
            outline=member.outline,
            bottom=member.top - float(head_of(loaded).depths.max()),
            top=member.top,
            floor=member.floor,
            placement=member.placement,
            concrete=member.concrete,
        )
        result = checked_part(part, partial(_findings, loaded), gravity_only=not loaded.sway)
        if result.checks:
            # What is not known of its column's loads is not known of the joint's.
            doubts = tuple(check for check in column.checks if check.kind == "input")
            yield replace(result, checks=(*doubts, *result.checks))


def _has_joint(loaded: LoadedMember) -> bool:
    if not (column_in(loaded) and loaded.floor):
        return False
    return bool(head_of(loaded).beams or (loaded.given and loaded.given.joint_ties))


def joint_shape(head: HeadFraming, axis: int, continuous: bool) -> JointShape | None:
    """None if no beam runs along this axis."""
    own = [each for each in head.beams if each.axis == axis]
    if not own:
        return None
    depth, width = head.shape.sides[axis], head.shape.webs[axis]
    if head.shape.round:
        depth = width = head.shape.area**0.5
    return JointShape(
        depth,
        width,
        float(np.mean([each.actions.beam.width for each in own])),
        max(each.offset for each in own),
        (head.confined_faces[axis], head.confined_faces[1 - axis]),
        len({each.sense for each in own}) == 2,
        continuous,
    )


def bar_pull(rules: DuctileJoints, beam: Floats, slab: Floats, fy: float) -> Floats:
    """On a joint, of a beam that hogs and of one that sags. Steel is at the top and the bottom."""
    flanges = TOP * slab.sum() if rules.flanges else 0.0
    return np.asarray((beam + flanges) * (rules.steel or 1.0) * fy)


def _findings(loaded: LoadedMember) -> MemberFindings:
    designed, frame = design_of(loaded), frame_of(loaded)
    checks = list(_shear_checks(designed))
    if frame:
        checks += [*_strong_column(designed, frame), *_anchorage(designed, frame)]
        for number, (beam, end) in enumerate(ends_at(loaded), 1):
            checks += beam_checks(loaded, frame, beam, end, number)
    hoops, vertical = joint_hoops(designed), vertical_ties(designed)
    checks += [*hoops.checks, *vertical.checks]
    stated = loaded.given and loaded.given.joint_ties
    design = MemberDesign(
        loaded.member.section,
        (*hoops.bars, *vertical.bars),
        source="designed"
        if not stated or stated.count == 0
        else "modelled"
        if stated.count
        else "stated",
        size=tuple(round(side, 3) for side in designed.column.shape.size),
        cover=designed.layout.cover,
    )
    return MemberFindings(tuple(governing(checks)), loaded.code.columns.assumptions, design)


def _above(loaded: LoadedMember) -> DesignedColumn | None:
    above = column_in(loaded.above)
    try:
        return design_of(above) if above else None
    except CannotAnalyse:
        return None


def _concrete(loaded: LoadedMember) -> Concrete:
    """The weakest that meets in a joint, which is cast with its floor."""
    return min([*floor_at_head(loaded).concretes, loaded.member.concrete], key=lambda x: x.fc)


def _shear_checks(designed: DesignedColumn) -> Iterator[Check]:
    column, loaded = designed.column, designed.column.loaded
    frame, ductility = column.frame, ductility_of(loaded)
    steel = frame.joints.steel if frame else None
    hinges = steel is not None
    pulls, shears = _by_hinges(loaded, frame) if frame and hinges else _by_analysis(designed)
    for axis, name in enumerate("xy"):
        joint = joint_shape(column.head, axis, bool(of_concrete(loaded.above)))
        strength, recast = (
            joint
            and column.rules.joint_strength(
                loaded.code.members,
                concrete,
                _under_bends(loaded, joint, axis),
                ductility if hinges else "ordinary",
            )
            for concrete in (_concrete(loaded), column.concrete)
        )
        if strength and recast:
            pull, shear = (Quantity(float(each[axis]), Dim.FORCE) for each in (pulls, shears))
            values = {**strength.values, "T": pull, "Vcol": shear}
            if steel:
                stress = steel * loaded.steel.fy
                values["fs"] = Quantity(stress, Dim.STRESS)
                values["As"] = Quantity(pull.value / stress, Dim.STEEL_AREA)
            mended = pull.value - shear.value <= recast.value
            yield judged(
                f"joint_shear:{name}",
                Text("Shear in the joint"),
                max(pull.value - shear.value, 0.0),
                strength.value,
                Dim.FORCE,
                RECAST if mended else Text("Make the column larger, or the beams deeper."),
                Status.CONDITIONAL if mended else Status.FAIL,
                clause=strength.clause,
                formula=f"{strength.formula}; Vu = T − Vcol" + "; T = fs·As" * hinges,
                values=values,
                **on(loaded),
            )


def _under_bends(loaded: LoadedMember, joint: JointShape, axis: int) -> JointShape:
    """Where bars are bent into a shallower column, the joint has that depth."""
    if (change := size_change(loaded)) and change.bent and loaded.above:
        sides = in_axes_of(loaded, loaded.above, np.array(head_of(loaded.above).shape.sides))
        return joint._replace(depth=min(joint.depth, float(sides[axis])))
    return joint


def _column_shear(loaded: LoadedMember, moments: Floats) -> Floats:
    """From the moments on a joint, with points of inflection at mid-height. None at a roof."""
    if not (above := of_concrete(loaded.above)):
        return np.zeros_like(moments)
    return moments / ((loaded.member.height + above.member.height) / 2)


def _by_hinges(loaded: LoadedMember, frame: DuctileFrame) -> tuple[Floats, Floats]:
    """The pull of the beams' bars on a joint and the column's shear, along each axis."""
    steel, ends = frame.joints.steel or 1.0, [end for _, end in ends_at(loaded)]
    flanges = frame.joints.flanges is not None
    pulls = by_sense(
        loaded, [bar_pull(frame.joints, end.pulled, end.slab, loaded.steel.fy) for end in ends]
    )
    moments = by_sense(loaded, [hinge_moments(loaded, end, steel, flanges) for end in ends])
    shears = _column_shear(loaded, moments)
    worst = (0, 1), (pulls - shears).argmax(axis=1)
    return pulls[worst], shears[worst]


def _by_analysis(designed: DesignedColumn) -> tuple[Floats, Floats]:
    """The same from the largest moments of the columns under and over it."""
    column, loaded = designed.column, designed.column.loaded
    moments = np.abs(column.forces.head).max(axis=0)
    if above := _above(loaded):
        foot = turned_to(loaded, above.column.loaded, above.column.forces.foot)
        moments = moments + np.abs(foot).max(axis=0)
    depths = [
        max((b.actions.beam.depth for b in column.head.beams if b.axis == axis), default=1.0)
        for axis in (0, 1)
    ]
    return moments / (LEVER * np.array(depths)), _column_shear(loaded, moments)


def _strong_column(designed: DesignedColumn, frame: DuctileFrame) -> Iterator[Check]:
    loaded = designed.column.loaded
    demand = strong_column_demand(loaded)
    under, over = end_strength(designed.column, designed.layout, at_head=True), np.zeros(2)
    if above := _above(loaded):
        own = end_strength(above.column, above.layout, at_head=False)
        over = in_axes_of(loaded, above.column.loaded, own)
    for axis in np.flatnonzero(demand):
        moments = {"Mnb": floor_strength(loaded)[axis], "Mc1": under[axis], "Mc2": over[axis]}
        yield judged(
            f"strong_column:{'xy'[axis]}",
            Text("Columns stronger than beams"),
            float(demand[axis]),
            float(under[axis] + over[axis]),
            Dim.MOMENT,
            Text("Make the columns stronger, or the beams weaker."),
            clause=frame.clauses["strong_column"],
            formula=f"{frame.joints.strong_column:g}·Mnb ≤ Mc1 + Mc2",
            values={name: Quantity(float(each), Dim.MOMENT) for name, each in moments.items()},
            **on(loaded),
        )


def _anchorage(designed: DesignedColumn, frame: DuctileFrame) -> Iterator[Check]:
    """Beam bars that pass through the joint, or end in it with a hook."""
    column, loaded, rules = designed.column, designed.column.loaded, frame.joints
    concrete = _concrete(loaded)
    light = concrete.lightweight_factor
    for number, (beam, end) in enumerate(ends_at(loaded), 1):
        depth, bar = round(column.shape.sides[beam.axis], 3), end.bars[1]
        through = any((b.axis, b.sense) == (beam.axis, -beam.sense) for b in column.head.beams)
        if through and rules.beam_bars:
            title, formula = Text("Beam bars through the joint"), "hmin ≤ h"
            needed = rules.beam_bars * bar * (LIGHTWEIGHT_BARS if light < 1 else 1.0)
        elif rules.hooks and not through:
            title, formula = Text("Hooks of beam bars in the joint"), "ldh ≤ la"
            bond = Bond(bar, loaded.steel.fy, concrete.fc, 75 * MM + bar / 2, lightweight=light)
            needed = column.rules.joint_hook(loaded.code.bars, bond)
            depth -= designed.layout.cover + designed.layout.tie.diameter
        else:
            continue
        thinner = end.designed and needed / bar * 12 * MM <= depth
        limit = MemberLimit(
            str(number), title, frame.clauses["anchorage"], formula, needed, depth,
            otherwise="conditional" if thinner else "fail",
        )  # fmt: skip
        remedy = Text(
            "Use beam bars of at most {diameter}, or a deeper column.",
            diameter=Quantity(bar * depth / needed, Dim.SIZE),
        )
        elements = (loaded.member.id, beam.actions.beam.id)
        yield limited(loaded, "joint_anchorage", limit, remedy, elements=elements)
