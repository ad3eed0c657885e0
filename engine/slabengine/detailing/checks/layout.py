"""Steel that the codes ask for whatever the moments, and the room that bars must leave."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from slabengine.bars.arrays import Array, largest, starts
from slabengine.checks.check import Check
from slabengine.checks.members.materials import COVER_TOLERANCE, modelled_cover
from slabengine.checks.members.table import cut_table
from slabengine.detailing.checks.view import TINY, BarsAtSections
from slabengine.detailing.required.continuity import Continuity
from slabengine.detailing.required.corners import corners
from slabengine.detailing.required.shrinkage import both_faces, shrinkage_steel
from slabengine.detailing.required.span_ends import ExtensionRule
from slabengine.detailing.required.strips import section_maker
from slabengine.layout.parts import DesignSection
from slabengine.model import DIRECTIONS, FACES, Face
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity


def check_extensions(detailed: BarsAtSections) -> Iterator[Check]:
    """For each strip and each face, the section that comes nearest to its rule."""
    rules = detailed.subject.once(Continuity)
    areas = rules.areas(detailed.bars.required, detailed.columns["top"].placed)
    worst: dict[tuple[str, str], tuple[float, ExtensionRule, DesignSection, float, float]] = {}
    for face, own in zip(FACES, (rules.top, ~rules.top), strict=True):
        for pair, cut, steel in _weakest_sections(detailed, rules, areas, face, own):
            reach, ratio = rules.reaches[rules.reach[pair]], areas[pair] / max(steel, TINY)
            if detailed.bars.designed and ratio <= 1:
                continue
            key = reach.strip.id, face
            if key not in worst or ratio > worst[key][0]:
                worst[key] = ratio, reach, cut, float(areas[pair]), float(steel)
    for _, reach, cut, area, steel in worst.values():
        yield _extension(detailed, reach, cut, area, steel)


def _weakest_sections(
    detailed: BarsAtSections, rules: Continuity, areas: Array, face: Face, own: Array
) -> list[tuple[int, DesignSection, float]]:
    """For each rule at one face: its weakest design section, and the section where its bars may
    stop. Each comes with its row in ``rules`` and the steel that crosses it."""
    pairs = np.flatnonzero(own & (areas > 0))
    at_cuts = detailed.columns[face]
    placed = np.where(rules.anchored, at_cuts.area[rules.cut], at_cuts.placed[rules.cut])
    order = pairs[np.lexsort((placed[pairs] / areas[pairs], rules.reach[pairs]))]
    found = [(i, detailed.cuts[rules.cut[i]], placed[i]) for i in order[starts(rules.reach[order])]]
    limits = {i: cut for i, cut in rules.limits.items() if own[i] and areas[i] > 0}
    if limits:
        there = detailed.bars.amounts_across(list(limits.values()), face)
        found += zip(limits, limits.values(), there.placed.tolist(), strict=True)
    return found


def _extension(
    detailed: BarsAtSections, reach: ExtensionRule, cut: DesignSection, needed: float, placed: float
) -> Check:
    rule, area = reach.rule, Quantity(needed, Dim.STEEL_AREA)
    top = rule.face == "top"
    remedy = Text("Lengthen the bars, so that {area} of them reach this section.", area=area)
    if reach.anchored:
        remedy = Text("Anchor {area} of the bottom bars fully in the support.", area=area)
    source = "As,support" if reach.of_placed else "As,req"
    return detailed.compare(
        cut,
        remedy,
        kind="detailing",
        key=f"extension:{reach.strip.id}:{rule.face}",
        title=Text("Length of top bars") if top else Text("Continuity of bottom bars"),
        clause=detailed.rules.clauses[rule.topic],
        demand=needed,
        capacity=placed,
        dim=Dim.STEEL_AREA,
        formula=f"k·{source} ≤ As",
        values={
            "k": Quantity(rule.share),
            source: Quantity(needed / rule.share, Dim.STEEL_AREA),
            "As": Quantity(placed, Dim.STEEL_AREA),
        },
        details={"strip": reach.strip.id, "face": rule.face, "reach_over_ln": rule.reach},
    )


def check_corners(detailed: BarsAtSections) -> Iterator[Check]:
    """The weakest of a corner's four layers, where its square ends."""
    bars = detailed.bars
    found = list(corners(detailed.subject, detailed.sections, bars.required["bottom"]))
    if not found:
        return
    bands = section_maker(detailed.subject)
    cuts = [corner.cut(bands, direction) for corner in found for direction in DIRECTIONS]
    steel = {face: bars.across_all(cuts, face) for face in FACES}
    for i, corner in enumerate(found):
        layers = [(steel[f][row], row) for f, row in product(FACES, (2 * i, 2 * i + 1))]
        layers = [(each, row) for each, row in layers if each.width > 0]
        if not layers or corner.steel <= 0:
            continue
        weakest, row = min(layers, key=lambda layer: layer[0].placed / layer[0].width)
        needed = Quantity(corner.steel, Dim.STEEL_PER_WIDTH)
        placed = Quantity(weakest.placed / weakest.width, Dim.STEEL_PER_WIDTH)
        yield detailed.compare(
            cuts[row],
            Text(
                "Put {steel} at the top and the bottom, both ways, for {reach} from this corner.",
                steel=needed,
                reach=Quantity(abs(corner.sides[0][1] - corner.sides[0][0]), Dim.LENGTH),
            ),
            kind="detailing",
            key=f"corner:{corner.name}",
            title=Text("Corner steel"),
            clause=detailed.rules.clauses["corner"],
            demand=needed.value,
            capacity=placed.value,
            dim=Dim.STEEL_PER_WIDTH,
            formula="as,span ≤ as",
            values={"as,span": needed, "as": placed},
        )


def check_shrinkage(detailed: BarsAtSections) -> Iterator[Check]:
    """In each direction, the section with least steel for its size."""
    needed = shrinkage_steel(detailed.subject, detailed.sections)
    placed = both_faces(detailed.columns)
    for direction, row in _worst_rows(detailed, needed / np.maximum(placed, TINY)):
        area = Quantity(float(needed[row]), Dim.STEEL_AREA)
        yield detailed.compare(
            detailed.cuts[row],
            Text("Provide {area} of bars across this section, both faces together.", area=area),
            kind="minimum_steel",
            key=f"shrinkage:{direction}",
            title=Text("Shrinkage and temperature steel"),
            clause=detailed.rules.clauses["shrinkage"],
            demand=area.value,
            capacity=placed[row],
            dim=Dim.STEEL_AREA,
            formula="ρ·b·h ≤ As",
            values={"ρ·b·h": area, "As": Quantity(float(placed[row]), Dim.STEEL_AREA)},
            details={"direction": direction},
        )


def check_shrinkage_spacing(detailed: BarsAtSections) -> Iterator[Check]:
    """Of given bars, whether they carry a moment or not. Each strip is judged at its most regular
    section and closer face, since edges and openings leave gaps of their own."""
    if detailed.bars.designed:
        return
    table, members = cut_table(detailed.subject), detailed.subject.code.members
    heights = table.sections["top"].sizes["height"]
    most = np.where(
        table.in_topping, members.topping_spacing(heights), members.shrinkage_spacing(heights)
    )
    spacing = np.min(
        [np.where(s.placed > 0, s.spacing, np.inf) for s in detailed.columns.values()], axis=0
    )
    order = np.lexsort((spacing / most, table.strip_index))
    best = order[starts(table.strip_index[order])]
    ratio = np.zeros(len(spacing))
    ratio[best] = np.nan_to_num((spacing[best] - MM) / most[best], posinf=0.0)
    for direction, row in _worst_rows(detailed, ratio):
        if ratio[row] > 1:
            limit = Quantity(float(most[row]), Dim.SIZE)
            yield detailed.compare(
                detailed.cuts[row],
                Text("Space these bars at {spacing} or less.", spacing=limit),
                kind="detailing",
                key=f"shrinkage_spacing:{direction}",
                title=Text("Spacing of the slab's bars"),
                clause=detailed.rules.clauses["shrinkage"],
                demand=float(spacing[row]),
                capacity=limit.value,
                dim=Dim.SIZE,
                formula="s ≤ smax",
                values={"s": Quantity(float(spacing[row]), Dim.SIZE), "smax": limit},
                details={"direction": direction},
            )


def check_clear_spacing(detailed: BarsAtSections) -> Iterator[Check]:
    """The clear spacing of given bars, where they are most crowded. Designed bars lie on a grid
    that keeps it."""
    if detailed.bars.designed:
        return
    face = min(FACES, key=lambda face: detailed.columns[face].clear.min())
    row = int(np.argmin(detailed.columns[face].clear))
    steel = detailed.rows[face][row]
    if np.isfinite(steel.clear):
        least = Quantity(
            float(detailed.subject.code.members.clear_spacing(steel.diameter)), Dim.SIZE
        )
        yield detailed.compare(
            detailed.cuts[row],
            Text("Use fewer and larger bars, with {gap} clear between them.", gap=least),
            kind="detailing",
            key="clear_spacing",
            title=Text("Room between the slab's bars"),
            clause=detailed.rules.clauses["clear_spacing"],
            demand=least.value,
            capacity=max(steel.clear, 0.0),
            dim=Dim.SIZE,
            formula="smin ≤ s − db",
            values={"smin": least, "db": Quantity(steel.diameter, Dim.SIZE)},
            details={"face": face, "bars": steel.label},
        )


def check_cover(detailed: BarsAtSections) -> Iterator[Check]:
    """Modelled bars must have the code's least cover, whatever the floor's is taken to be."""
    if detailed.bars.source != "modelled":
        return
    if worst := modelled_cover(detailed.subject.code, detailed.bars):
        least = Quantity(worst.least, Dim.SIZE)
        yield detailed.compare(
            worst.cut,
            Text("Give the bars {cover} of cover.", cover=least),
            kind="detailing",
            key="modelled_cover",
            title=Text("Cover of the modelled bars"),
            clause=worst.clause,
            demand=worst.least - COVER_TOLERANCE,
            capacity=worst.cover,
            dim=Dim.SIZE,
            formula="cc,min − Δ ≤ c",
            values={"cc,min": least, "Δ": Quantity(COVER_TOLERANCE, Dim.SIZE)},
            details={"face": worst.face},
        )


def _worst_rows(detailed: BarsAtSections, ratio: Array) -> Iterator[tuple[str, int]]:
    sections = detailed.sections
    axes = largest(sections.cut, sections.axis, len(sections))
    for axis, direction in enumerate(DIRECTIONS):
        if (rows := np.flatnonzero(axes == axis)).size:
            yield direction, int(rows[np.argmax(ratio[rows])])
