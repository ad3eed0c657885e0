"""A column's checks of size, bars, ties and splices."""

import math
from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.members.base import MemberLimit, size
from slabengine.columns.column import StudiedColumn
from slabengine.columns.design import DesignedColumn, thickest_through_joint
from slabengine.columns.layouts import MOST_LAPPED, ROUND_BARS, can_be_lapped, fewest_bars
from slabengine.columns.materials import material_limits
from slabengine.columns.spacings import (
    WidestSpacing,
    end_zone,
    least_held,
    shear_spacing,
    spacing_rules,
    widest_legs,
)
from slabengine.columns.verdicts import decisive, limited, on
from slabengine.members.sizing import judged
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

TOLERANCE = 1 * MM  # on the places of bars
MODELLED_COVER = 3 * MM  # by which the cover of modelled bars may fall short
LAP_STEP, SHORTEST_LAP = 50 * MM, 300 * MM
THINNEST_CAGE = 160 * MM
OF_CAGE = ("column_size", "column_ties", "column_steel:cover", "column_steel:gap")
LAP_TIES = 0.0015  # of h·s: ties that shorten a lap in compression


def limit_checks(designed: DesignedColumn, lap: float) -> Iterator[Check]:
    """A pier that is drawn as walls, too thin for a cage, need not be detailed as a column."""
    remedy = Text(
        "It is too thin for a column's cage. Detail it as a wall, with its vertical bars in one "
        "curtain and horizontal bars for its shear."
    )
    for check in _limit_checks(designed, lap):
        waived = check.status == Status.FAIL and check.key.startswith(OF_CAGE)
        waived = waived and _is_thin_pier(designed.column)
        yield replace(check, status=Status.CONDITIONAL, remedy=remedy) if waived else check


def _is_thin_pier(column: StudiedColumn) -> bool:
    loaded = column.loaded
    if column.shape.thickness >= THINNEST_CAGE or (loaded.given and loaded.given.bars):
        return False
    return any(wall.id == loaded.member.id for wall in loaded.structure.building.wall_panels)


def _limit_checks(designed: DesignedColumn, lap: float) -> Iterator[Check]:
    loaded = designed.column.loaded
    families = (
        ("column_size", _sizes(designed.column), Text("Make the column larger.")),
        ("ductile_materials", _materials(designed.column), Text("Use stronger concrete.")),
        ("column_steel", _steel(designed), Text("Change the bars, or make the column larger.")),
        ("column_ties", _ties(designed), Text("Use closer or thicker ties, or more cross-ties.")),
        ("splice", _splices(designed, lap), Text("Join the bars with couplers.")),
    )
    symbols = _symbols(designed)
    for kind, limits, remedy in families:
        yield from (limited(loaded, kind, limit, remedy, symbols) for limit in decisive(limits))
    yield from _spacings(designed)


def lap_length(designed: DesignedColumn) -> float:
    """In tension, of class B, unless no bar is ever stretched."""
    column, loads, bond = designed.column, designed.bending.demands, _bond(designed)
    eccentricity = (abs(loads.loads[:, 1:]) * column.shape.sides / 2 / column.shape.radii**2).sum(
        axis=1
    )
    stretched = column.frame or (eccentricity > loads.loads[:, 0]).any()
    bars = column.loaded.code.bars
    lap = float(bars.compression_lap(bond))
    if stretched:
        lap = max(lap, float(bars.lap_length(bond, "B")))
    elif (credit := _lap_credit(designed)) < 1:
        lap = max(credit * lap, SHORTEST_LAP)
    return math.ceil(lap / LAP_STEP - 1e-6) * LAP_STEP


def _lap_credit(designed: DesignedColumn) -> float:
    """The legs that count are those square to each side."""
    (tied, spiral), ties = designed.column.rules.lap_credits, designed.ties
    if ties.spiral:
        return spiral
    across = designed.column.shape.sides[::-1]
    enough = all(ties.per_length(axis, False) >= LAP_TIES * across[axis] for axis in (0, 1))
    return tied if enough else 1.0


def _symbols(designed: DesignedColumn) -> dict[str, Quantity]:
    column = designed.column
    least, larger = sorted(column.shape.sides)
    return {
        "b": size(round(least, 3)),
        "h": size(round(larger, 3)),
        "lu": size(column.clear),
        "Pu": Quantity(column.most_axial, Dim.FORCE),
        "f'c": Quantity(column.concrete.fc, Dim.STRESS),
        "Ag": Quantity(column.shape.area, Dim.AREA),
        "ρ": Quantity(designed.layout.area / column.shape.area),
    }


def _bond(designed: DesignedColumn) -> Bond:
    column, layout, bar = designed.column, designed.layout, designed.layout.thickest
    cover, spacing = layout.cover + layout.tie.diameter + bar / 2, max(layout.clear, bar) + bar
    fc, light = column.concrete.fc, column.concrete.lightweight_factor
    return Bond(bar, column.loaded.steel.fy, fc, cover, spacing, lightweight=light)


def _sizes(column: StudiedColumn) -> Iterator[MemberLimit]:
    shape, frame = column.shape, column.frame
    least, larger = (round(side, 3) for side in sorted(shape.sides))
    yield from column.rules.size_limits((round(shape.least_side, 3), larger), shape.round)
    if frame is None:
        return
    rules, clause = frame.columns, frame.clauses["size"]
    side = rules.least_side, round(shape.thickness, 3)
    yield MemberLimit("ductile_side", Text("Least side"), clause, "bmin ≤ t", *side)
    most = 1 / next((ratio for upto, ratio in rules.aspects if least <= upto), 1e-9)
    height = column.clear / least
    stress = column.most_axial / column.gross_strength
    ratios = (
        ("ductile_aspect", Text("Proportions of the section"), "h/b", larger / least, most),
        ("height", Text("Clear height over the least side"), "lu/b", height, rules.most_height),
        ("stress", Text("Mean axial stress"), "Pu/(f'c·Ag)", stress, rules.most_stress),
    )
    for name, title, symbol, value, limit in ratios:
        if limit < 1e6:
            yield MemberLimit(
                name, title, clause, f"{symbol} ≤ {limit:.3g}", value, limit, Dim.NONE
            )


def _materials(column: StudiedColumn) -> Iterator[MemberLimit]:
    if column.frame:
        yield from material_limits(column.rules, column.frame, column.concrete, column.loaded.steel)


def _steel(designed: DesignedColumn) -> Iterator[MemberLimit]:
    column, layout = designed.column, designed.layout
    rules, shape, loaded = column.rules, column.shape, column.loaded
    least, most = column.steel_limits
    least *= column.effective_share if layout.area < least else 1.0
    clause = column.frame.clauses["steel"] if column.frame else rules.cite("steel")
    area, dim = layout.area, Dim.STEEL_AREA
    yield MemberLimit("least", Text("Least steel"), clause, "Amin ≤ Ast", least, area, dim)
    yield MemberLimit("most", Text("Most steel"), clause, "Ast ≤ Amax", area, most, dim)
    fewest = column.least_round_bars if shape.round else min(fewest_bars(shape, layout.cover), 4)
    fewest = max(fewest, ROUND_BARS * designed.ties.spiral)
    clear, count = rules.clear_spacing(layout.thickest), len(layout.points)
    cover = loaded.code.least_cover(column.concrete, layout.tie.diameter, True)
    slack = MODELLED_COVER if loaded.given and loaded.given.positions else TOLERANCE
    unmet = (
        MemberLimit(
            "count",
            Text("Number of bars"),
            rules.cite("bar_count"),
            "nmin ≤ n",
            fewest,
            count,
            Dim.NONE,
        ),
        MemberLimit(
            "gap",
            Text("Gap between bars"),
            rules.cite("bar_spacing"),
            "smin ≤ sc",
            clear,
            layout.clear,
        ),
        MemberLimit(
            "cover",
            Text("Cover to the ties"),
            rules.cite("cover"),
            "cmin ≤ cc",
            cover,
            layout.cover,
        ),
    )
    yield from (limit for limit in unmet if limit.demand > limit.capacity + slack)
    if column.frame and math.isfinite(thickest := thickest_through_joint(column)):
        title, clause = Text("Column bars through the joint"), column.frame.clauses["anchorage"]
        remedy = Text("Use thinner bars, or make the floor deeper at the column.")
        yield MemberLimit(
            "joint", title, clause, "db ≤ dmax", layout.thickest, thickest, remedy=remedy
        )


def _ties(designed: DesignedColumn) -> Iterator[MemberLimit]:
    """Only those that are not met, which leaves the spacing to speak for ties that pass."""
    column, layout, ties = designed.column, designed.layout, designed.ties
    frame, clause = column.frame, column.rules.cite("ties")
    least = max(column.rules.least_tie(layout.thickest), frame.columns.least_hoop if frame else 0.0)
    needed = sum(least_held(column, layout))
    held = sum(map(min, ties.set.held, least_held(column, layout)))
    limits = [
        MemberLimit(
            "size",
            Text("Diameter of ties"),
            clause,
            "dmin ≤ dbt",
            least - 1e-6,
            layout.tie.diameter,
        ),
        MemberLimit(
            "held", Text("Bars held by cross-ties"), clause, "nmin ≤ n", needed, held, Dim.NONE
        ),
    ]
    if frame and math.isfinite(widest := widest_legs(column)):
        legs = ties.set.leg_spacing, widest
        title = Text("Distance between legs of ties")
        limits.append(MemberLimit("legs", title, frame.clauses["hoops"], "hx ≤ hmax", *legs))
    if ties.spiral and (clear := column.rules.spiral_clear):
        gap = clear[0], ties.spacing - layout.tie.diameter
        title = Text("Pitch of the spiral")
        limits.append(MemberLimit("gap", title, column.rules.cite("spiral"), "smin ≤ sc", *gap))
    yield from (limit for limit in limits if not limit.met)


def _spacings(designed: DesignedColumn) -> Iterator[Check]:
    column, ties = designed.column, designed.ties
    rules = list(spacing_rules(column, ties.set, ties.spiral))
    if math.isfinite(widest := shear_spacing(column, ties.set, designed.shear)):
        title, clause = Text("Ties as shear reinforcement"), column.rules.cite("shear")
        rules.append(
            WidestSpacing("shear", title, widest, clause, "s ≤ smax", {"smax": size(widest)})
        )
    if column.frame and math.isfinite(factor := column.frame.columns.middle_factor):
        clause, values = column.frame.clauses["hoops"], {"so": size(ties.end_spacing)}
        widest, formula = factor * ties.end_spacing, f"s ≤ {factor:g}·so"
        if ties.spacing > widest + TOLERANCE:
            title = Text("Spacing of ties")
            rules.append(WidestSpacing("by_ends", title, widest, clause, formula, values))
    covered = ties.zone >= end_zone(column) - ties.end_spacing  # the close ties reach far enough
    for rule in rules:
        spacing = ties.at(rule.at_ends and covered)
        yield judged(
            f"column_ties:{rule.name}",
            rule.title,
            spacing,
            rule.spacing + 1e-6,
            Dim.SIZE,
            Text("Use closer or thicker ties, or more cross-ties."),
            clause=rule.clause,
            formula=rule.formula,
            values=rule.values | {"s": size(spacing), "smax": size(rule.spacing)},
            **on(column.loaded),
        )


def _splices(designed: DesignedColumn, lap: float) -> Iterator[MemberLimit]:
    """A stub's bars run through it with no splice."""
    column, frame = designed.column, designed.column.frame
    if column.stub:
        return
    central = frame and frame.columns.central_laps and column.loaded.floor
    clause = frame.clauses["splice"] if frame else column.rules.cite("splice")
    room = float(column.lengths.clear.min()) / (2 if central else 1)
    ratio = designed.layout.area / column.shape.area
    yield MemberLimit(
        "length",
        Text("Room for the lap"),
        clause,
        "ls ≤ la",
        lap,
        room,
        Dim.LENGTH,
        False,
        "conditional",
    )
    if column.loaded.sway and math.isfinite(share := column.rules.development_share):
        length = float(column.loaded.code.bars.tension_length(_bond(designed)))
        clear, clause = float(column.lengths.clear.min()), column.rules.cite("development")
        title = Text("Development of column bars")
        yield MemberLimit(
            "bond",
            title,
            clause,
            "ld ≤ la",
            length,
            share * clear,
            remedy=Text("Use thinner bars."),
        )
    if (bar := designed.layout.thickest) > (most := column.rules.thickest_lapped):
        title = Text("Diameter of lapped bars")
        yield MemberLimit("size", title, clause, "db ≤ dmax", bar, most, otherwise="conditional")
    if not can_be_lapped(column.shape, designed.layout.area):
        yield MemberLimit(
            "steel",
            Text("Steel at the lap"),
            clause,
            "2·ρ ≤ 0.08",
            2 * ratio,
            2 * MOST_LAPPED,
            Dim.NONE,
            False,
            "conditional",
        )
