"""The tendons themselves: their stress and their anchors."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.analysis.tendons.path import plan_points
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

BURSTING = 0.25  # of the anchors' force, across the depth, for a plate that is small beside it
BACK_TIE = 0.35  # of that force, behind an anchor that is not at the member's end
SPLAYED = 150 * MM  # between the anchors of a group whose strands lie closer
SINGLE_STRAND = 13 * MM  # the largest whose anchors need no analysis in a slab
INSIDE = 0.5  # an anchor with this much slab behind it is not at an edge
SHORT_OF_WALL = 1.5  # an anchor within this distance before a wall has stopped short of it
ATTAINED = 1.005


def _fields(floor: Floor, each: StressedTendon, kind: str, end: int = 0) -> dict[str, Any]:
    tendon = each.tendon
    at, number = (tendon.start, tendon.end)[end], floor.tendons.index(tendon) + 1
    return {
        "kind": kind,
        "key": f"{kind}:{number}",
        "elements": (floor.region_at(at).id,),
        "at": at,
        "shape": shapely.LineString([tendon.start, tendon.end]),
        "details": {"tendon": tendon.id},
    }


def check_steel(subject: AnalysedFloor, each: StressedTendon) -> Iterator[Check]:
    """Just after transfer. A stress over the limit at the jack is refused as input."""
    rules, strand = subject.code.prestress, each.tendon.stressing.strand
    limits = (
        (each.initial[[0, -1]].max(), rules.anchor_limit(strand)),
        (each.initial.max(), rules.transfer_limit(strand)),
    )
    found, limit = max(limits, key=lambda pair: pair[0] / pair[1])
    fields = _fields(subject.floor, each, "tendon_stress") | {"dim": Dim.STRESS}
    check = Check.compare(
        title=Text("Stress in the tendons after transfer"),
        clause=rules.cite("tendon_stress"),
        demand=found,
        capacity=limit,
        formula="fpi ≤ k·fpu",
        values={"fpi": stress(found), "k": Quantity(limit / strand.fpu), "fpu": stress(strand.fpu)},
        **fields,
    )
    remedy = Text("Use more strands, each at a lower stress.")
    yield check if check.status == Status.PASS else replace(check, remedy=remedy)
    if each.force > ATTAINED * each.attainable * each.tendon.area:
        check = Check.compare(
            title=Text("Force that the jack can leave in the tendons"),
            clause=rules.cite("losses"),
            demand=each.force / each.tendon.area,
            capacity=each.attainable,
            formula="fse ≤ fpj − Δfp",
            values={"fpj": stress(each.jacking), "Δfp": stress(each.jacking - each.attainable)},
            **fields | {"key": f"{fields['key']}:force"},
        )
        remedy = Text(
            "The stated force is more than these losses leave. Have the supplier confirm it, or "
            "use more strands."
        )
        yield replace(check, status=Status.CONDITIONAL, remedy=remedy)


def check_anchors(subject: AnalysedFloor, each: StressedTendon) -> Iterator[Check]:
    """The concrete ahead of the anchors, with the bars that keep it from bursting."""
    rules, system = subject.code.prestress, each.tendon.stressing
    ends = (_anchor(subject, each, end) for end in (0, -1))
    yield max(ends, key=lambda check: (round(check.ratio or 0.0, 6), check.details["inside"]))
    concrete = subject.floor.region_at(each.tendon.start).concrete
    fci, least = system.transfer_strength(concrete), rules.least_fci(system.bonded)
    if fci < least * (1 - 1e-6):
        fields = _fields(subject.floor, each, "tendon_anchorage")
        check = Check.compare(
            title=Text("Strength of the concrete when the tendons are stressed"),
            clause=rules.cite("anchor"),
            demand=least,
            capacity=fci,
            dim=Dim.STRESS,
            formula="f'ci,min ≤ f'ci",
            **fields | {"key": f"{fields['key']}:fci"},
        )
        remedy = Text("Stress the tendons at {least}, or use larger anchors.", least=stress(least))
        yield replace(check, status=Status.CONDITIONAL, remedy=remedy)


def _anchor(subject: AnalysedFloor, each: StressedTendon, end: int) -> Check:
    floor, rules, tendon, host = subject.floor, subject.code.prestress, each.tendon, each.path.host
    fields = _fields(floor, each, "tendon_anchorage", end)
    concrete, depth = floor.region_at(fields["at"]).concrete, host.top[end] - host.underside[end]
    fci = tendon.stressing.transfer_strength(concrete)
    force, strength = (
        rules.anchor_factor * each.jacking * tendon.area,
        rules.anchor_compression(concrete, fci),
    )
    width = max(tendon.width, tendon.strands * SPLAYED)
    if host.in_beam[end]:
        width = min(floor.beams, key=lambda b: b.axis.distance(fields["shape"].centroid)).width
    height = 2 * min(each.path.depths[end], depth - each.path.depths[end])  # about the anchors
    per_force = 1 / (rules.phi_anchor * subject.code.members.stirrup_fy(floor.steel))
    bursting = BURSTING * force * per_force
    note = Text(
        "Put {area} of closed stirrups or hairpins within {reach} ahead of the anchors.",
        area=steel_area(bursting),
        reach=size(depth),
    )
    single = not tendon.stressing.bonded and tendon.stressing.strand.diameter <= SINGLE_STRAND
    if single and not host.in_beam[end] and concrete.lightweight_factor == 1:
        note = rules.anchor_bars(tendon.strands, width / tendon.strands, float(depth))
    else:
        fields["details"]["As_required_mm2"] = bursting / MM**2
    behind = plan_points(tendon, np.array([tendon.length + INSIDE if end else -INSIDE]))[0]
    fields["details"]["inside"] = inside = bool(shapely.contains_xy(floor.outline, *behind))
    if inside:
        tie = steel_area(BACK_TIE * force * per_force)
        note = Text("{first} Tie them back to the slab behind with {area}.", first=note, area=tie)
    check = Check.compare(
        title=Text("Concrete and bars at the tendons' anchors"),
        clause=rules.cite("anchor"),
        demand=force / (width * height),
        capacity=rules.phi_anchor * strength.stress,
        dim=Dim.STRESS,
        formula=f"Ppu/(b·h) ≤ φ·{strength.formula}",
        values={
            "Ppu": Quantity(force, Dim.FORCE),
            "b": size(width),
            "h": size(height),
            "φ": Quantity(rules.phi_anchor),
            "λ": Quantity(concrete.lightweight_factor),
            "f'ci": stress(fci),
        },
        note=note,
        **fields,
    )
    remedy = Text("Spread the anchors, bring them nearer to mid-depth, or stress them later.")
    return check if check.status == Status.PASS else replace(check, remedy=remedy)


def check_short_of_walls(subject: AnalysedFloor, each: StressedTendon) -> Iterator[Check]:
    """Where the code counts on no shear in the concrete between an anchor and a wall."""
    floor, tendon = subject.floor, each.tendon
    for end, at, sense in ((0, 0.0, -1), (-1, tendon.length, 1)):
        gap = shapely.LineString(plan_points(tendon, at + sense * np.array([0.0, SHORT_OF_WALL])))
        anchor = shapely.Point(gap.coords[0])
        for wall in (wall for wall in floor.walls if wall.tied and wall.axis.crosses(gap)):
            if not wall.outline.dwithin(anchor, MM) and not each.path.host.in_beam[end]:
                fields = _fields(floor, each, "one_way_shear", end)
                fields["key"] += f":tendon:{wall.id}"
                yield Check(
                    title=Text("Tendons anchored short of a wall"),
                    status=Status.CONDITIONAL,
                    clause=subject.code.prestress.cite("walls"),
                    remedy=Text(
                        "Anchor the tendons beyond the wall, or reinforce the joint for its whole "
                        "shear and moment, with none taken by the concrete."
                    ),
                    **fields,
                )
