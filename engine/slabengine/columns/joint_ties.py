"""The hoops inside a joint, and its vertical ties: designed, or verified where they are given."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.codes.rules.members.base import MemberLimit, size, steel_area
from slabengine.columns.beams import ends_at
from slabengine.columns.column import StudiedColumn
from slabengine.columns.design import DesignedColumn
from slabengine.columns.framing import of_concrete
from slabengine.columns.hoops import TieSet, tie_set
from slabengine.columns.joint_rules import TITLE, hoop_rules, joint_rules, room_in_joint
from slabengine.columns.layouts import placed_layout
from slabengine.columns.offsets import thrust_sets
from slabengine.columns.showing import tie_bars
from slabengine.columns.spacings import WidestSpacing, spacing_rules
from slabengine.columns.ties import held_by, usual_spacings
from slabengine.columns.verdicts import limited, on
from slabengine.members.sizing import bond_of, built_length, judged
from slabengine.model.bars import bar_size
from slabengine.model.member_design import GivenSet, MemberBars
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

CONFINING = ("hinge", "confinement")  # the rules of a ductile column's ends that hold in its joint
TOLERANCE = 2 * MM  # on the spacing of modelled hoops


class JointTies(NamedTuple):
    """What a joint has, and how that compares with the rules."""

    bars: tuple[MemberBars, ...]
    checks: tuple[Check, ...]


def given_hoops(column: StudiedColumn) -> GivenSet | None:
    """Modelled ones count only in a joint that needs hoops."""
    hoops = column.loaded.given.joint_ties if column.loaded.given else None
    return hoops if hoops and (hoops.count is None or hoop_rules(column)) else None


def joint_hoops(designed: DesignedColumn) -> JointTies:
    """The column's own run through, and are closed up if need be, unless others are given."""
    column, given = designed.column, given_hoops(designed.column)
    own = replace(list(tie_bars(designed))[-1], zone=None)
    if not (given and given.count != 0):
        rules = _rules(designed, designed.ties.set)
        closest = min(rule.spacing for rule in rules)
        if hoop_rules(column) and closest < designed.ties.end_spacing:
            own = replace(own, spacing=usual_spacings(closest)[0])
        return JointTies((own,), tuple(_missing(column, own)) if given else ())
    ties = _of_size(_as_modelled(designed, given), given)
    rules = _rules(designed, ties)
    rules += _for_bends(designed, ties, min(rule.spacing for rule in rules))
    checks = [_spacing_check(column, "joint_hoops", rule, given) for rule in rules]
    checks += _hoop_limits(designed, given)
    return JointTies((replace(own, size=ties.layout.tie, spacing=given.spacing),), tuple(checks))


def vertical_ties(designed: DesignedColumn) -> JointTies:
    """Inverted Us along each beam that ends under no column, if the earthquake can make it sag."""
    column, loaded, frame = designed.column, designed.column.loaded, designed.column.frame
    if frame is None or not (axes := _knees(column, frame)):
        return JointTies((), ())
    given = loaded.given.joint_vertical_ties if loaded.given else None
    ties = _of_size(designed.ties.set, given) if given else designed.ties.set
    rules = _vertical_rules(column, ties, frame.clauses["joint_vertical"])
    spacing = given.spacing if given else usual_spacings(min(rule.spacing for rule in rules))[0]
    bars = tuple(_inverted_us(designed, ties, spacing or 0.0, axis) for axis in axes)
    return JointTies(bars, tuple(_vertical_checks(column, rules, given)) if given else ())


def _vertical_rules(column: StudiedColumn, ties: TieSet, clause: str) -> list[WidestSpacing]:
    return [
        rule._replace(title=Text("Vertical ties in the joint"), clause=clause)
        for rule in spacing_rules(column, ties, False)
        if rule.name in CONFINING
    ]


def _inverted_us(designed: DesignedColumn, ties: TieSet, spacing: float, axis: int) -> MemberBars:
    loaded, tie = designed.column.loaded, ties.layout.tie
    bond = bond_of(tie, designed.column.concrete, loaded.steel, designed.layout.cover, spacing)
    where = Text(
        "inverted Us along {axis}, with {count} legs that run {length} under the top bars",
        axis="xy"[axis],
        count=ties.legs[axis],
        length=Quantity(built_length(float(loaded.code.bars.tension_length(bond))), Dim.LENGTH),
    )
    return MemberBars("vertical", tie, spacing=spacing, where=where)


def _vertical_checks(
    column: StudiedColumn, rules: list[WidestSpacing], given: GivenSet
) -> Iterator[Check]:
    assert column.frame
    yield from (_spacing_check(column, "joint_vertical", rule, given) for rule in rules)
    least, like = column.frame.columns.least_hoop - 1e-6, rules[0]
    limit = MemberLimit("size", like.title, like.clause, "dmin ≤ dbt", least, given.diameter)
    if not limit.met:
        yield limited(column.loaded, "joint_vertical", limit, _remedy())


def _knees(column: StudiedColumn, frame: DuctileFrame) -> list[int]:
    """The axes along which a beam ends in the joint with a moment that may reverse."""
    if of_concrete(column.loaded.above) or not frame.joints.vertical:
        return []
    faces = {(beam.axis, beam.sense) for beam in column.head.beams}
    ending = (
        each for each in ends_at(column.loaded) if (each[0].axis, -each[0].sense) not in faces
    )
    return sorted({beam.axis for beam, end in ending if end.reverses})


def _as_modelled(designed: DesignedColumn, hoops: GivenSet) -> TieSet:
    """Modelled hoops have their own cross-ties, and stated ones those of the column."""
    column, layout, given = designed.column, designed.layout, designed.column.loaded.given
    if hoops.count is None or not (given and given.joint_paths):
        return designed.ties.set
    return tie_set(layout, held_by(column, layout, given.joint_paths))


def _of_size(ties: TieSet, given: GivenSet) -> TieSet:
    layout, tie = ties.layout, bar_size(given.diameter)
    return tie_set(placed_layout(layout.shape, layout.points, layout.sizes, tie), ties.held)


def _rules(designed: DesignedColumn, ties: TieSet) -> list[WidestSpacing]:
    column, frame, own = designed.column, designed.column.frame, hoop_rules(designed.column)
    of_column = spacing_rules(column, ties, False)
    rules = [of_column[0]._replace(title=TITLE), *joint_rules(column, ties, designed.shear)]
    if frame and frame.joints.confined:
        rules += [_eased(column, rule) for rule in of_column if rule.name in CONFINING]
    elif own and own.as_column:
        clause, spacing = column.rules.cite("joint_hoops"), designed.ties.end_spacing
        rules.append(WidestSpacing("column", TITLE, spacing, clause, "s ≤ smax", {}))
    return rules


def _eased(column: StudiedColumn, rule: WidestSpacing) -> WidestSpacing:
    """Beams on four faces, or a flat slab, leave it half of the confining steel."""
    assert column.frame
    rule = rule._replace(title=TITLE, clause=column.frame.clauses["joint_hoops"])
    if column.head.beams and column.head.confined_faces != (2, 2):
        return rule
    if rule.name == "hinge":
        return rule._replace(spacing=max(rule.spacing, column.frame.joints.eased_spacing))
    return rule._replace(spacing=2 * rule.spacing, formula=rule.formula.replace("t/ρ", "2·t/ρ"))


def _for_bends(designed: DesignedColumn, ties: TieSet, widest: float) -> list[WidestSpacing]:
    """The ties that hold offset bends come on top of the others."""
    if not (sets := thrust_sets(designed)):
        return []
    column = designed.column
    more, room = sets * designed.layout.tie.area / ties.layout.tie.area, room_in_joint(column)
    values = {"s0": size(widest), "n": Quantity(more), "hj": size(room)}
    spacing, clause = 1 / (1 / widest + more / room), column.rules.cite("offset")
    title = Text("Ties at the bends of offset bars")
    return [WidestSpacing("bends", title, spacing, clause, "s ≤ 1/(1/s0 + n/hj)", values)]


def _remedy() -> Text:
    return Text("Use closer or thicker ties, or more cross-ties.")


def _spacing_check(column: StudiedColumn, kind: str, rule: WidestSpacing, given: GivenSet) -> Check:
    spacing, slack = given.spacing or math.inf, 1e-6 if given.count is None else TOLERANCE
    return judged(
        f"{kind}:{rule.name}",
        rule.title,
        spacing,
        rule.spacing + slack,
        Dim.SIZE,
        _remedy(),
        clause=rule.clause,
        formula=rule.formula,
        values=rule.values | {"s": size(spacing), "smax": size(rule.spacing)},
        **on(column.loaded),
    )


def _hoop_limits(designed: DesignedColumn, given: GivenSet) -> list[Check]:
    """Of size and number, if they are not met."""
    column, layout, rules = designed.column, designed.layout, hoop_rules(designed.column)
    least, clause = column.rules.least_tie(layout.thickest), column.rules.cite("joint_hoops")
    if rules and rules.as_column:
        least = layout.tie.diameter
    title = Text("Diameter of ties")
    limits = [MemberLimit("size", title, clause, "dmin ≤ dbt", least - 1e-6, given.diameter)]
    if rules and given.count is not None:
        limits.append(
            MemberLimit("count", TITLE, clause, "nmin ≤ n", rules.sets, given.count, Dim.NONE)
        )
    return [
        limited(column.loaded, "joint_hoops", each, _remedy()) for each in limits if not each.met
    ]


def _missing(column: StudiedColumn, hoops: MemberBars) -> Iterator[Check]:
    """The column's ties are modelled, and stop under the floor."""
    remedy = Text(
        "The model has no hoops in the joint. Give it hoops of {area} at {spacing}.",
        area=steel_area(2 * hoops.size.area),
        spacing=size(hoops.spacing or 0.0),
    )
    yield Check(
        kind="joint_hoops",
        key="joint_hoops:missing",
        title=TITLE,
        status=Status.CONDITIONAL,
        clause=column.rules.cite("joint_hoops"),
        remedy=remedy,
        **on(column.loaded),
    )
