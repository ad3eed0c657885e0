"""The notes and the key of a floor's sheets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.lettering import UNIT_NOTES, Lettering
from ifcslab.writing.drawings.paper import SUPPORTS, Pen
from ifcslab.writing.drawings.views import bar_plans, base_plan, beams, layout_plan
from slabengine.bars.schedule import BarSet
from slabengine.checks.check import Check, Status
from slabengine.checks.connections import punching_reinforcement
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import FOOT, Dim, Quantity

MOST_CONDITIONS = 6
LAPS = Text(
    "One bar of each set is drawn, with its hooks folded into the plan and a tick at a straight "
    "end. The thin line that rings it runs from the first bar to the last. Cut lengths include "
    "hooks and laps."
)
MADE_GRID = Text(
    "Grid lines that the model lacks pass through the centres of this floor's columns and walls, "
    "or else along its edges. They may differ from floor to floor."
)
LAYOUT = Text(
    "On the layout, h is the thickness, with any step from the top of slab in brackets. An "
    "opening has the places of its sides, and a column that of its centre."
)
PARTS = Text(
    "A set of bars that crosses a match line is labelled whole on both parts: lay it once."
)


def materials(drawn: DrawnFloor) -> Iterator[str]:
    floor, words = drawn.floor, drawn.words
    yield UNIT_NOTES[words.units]
    if drawn.code:
        yield Text("Code: {code}.", code=drawn.code)
    levels = drawn.levels or [(floor.name, floor.elevation)]
    yield Text("Top of slab: {levels}.", levels=tuple(f"{n} ({words.level(z)})" for n, z in levels))
    yield Text(
        "Concrete: f'c = {fc}. Bars: fy = {fy}, deformed.",
        fc=tuple(Quantity(each, Dim.STRESS) for each in _strengths(floor)),
        fy=Quantity(floor.steel.fy, Dim.STRESS),
    )
    thicknesses = sorted({round(region.thickness, 3) for region in floor.regions})
    yield Text(
        "Thickness: {thickness}. Cover: {cover}.",
        thickness=tuple(Quantity(each, Dim.SIZE) for each in thicknesses),
        cover=Quantity(floor.cover, Dim.SIZE),
    )
    if drawn.bars.cages:
        yield Text(
            "Cover to the stirrups of beams: {cover}.", cover=Quantity(floor.beam_cover, Dim.SIZE)
        )


def _strengths(floor: Floor) -> list[float]:
    beams = {beam.concrete.fc for beam in floor.beams if beam.material == "concrete"}
    return sorted(beams | {region.concrete.fc for region in floor.regions})


def reinforcement(drawn: DrawnFloor) -> Iterator[str]:
    bars, words = drawn.bars, drawn.words
    totals = {"mass": words.mass(bars.mass), "rate": words.mass_per_area(bars.mass_per_area)}
    if bars.designed:
        yield Text("Designed bars in the slab: {mass}, {rate}.", **totals)
    else:
        yield Text("Verified bars in the slab: {mass}, {rate}.", **totals)
    if unbarred := _beams_without_bars(drawn):
        yield Text("The bars of these beams are not shown: {names}.", names=unbarred)
    for layer, sets in drawn.sets.items():
        if names := _mats(sets, words):
            yield Text(
                "{layer}: mat of {bars}, where drawn.", layer=bar_plans.TITLES[layer], bars=names
            )
    yield Text(
        "Over a bar: mark, number, size, spacing and cut length L. Under it: where its left or "
        "lower end lies | where the first and the last bar lie. (B)+{distance} is that far to the "
        "right of grid line B, or above it. Values joined by … are of the first bar and the last.",
        distance=words.size(FOOT if words.units == "us" else 0.5),
    )
    yield LAPS


def _mats(sets: Iterable[BarSet], words: Lettering) -> tuple[str, ...]:
    """Their sizes and spacings, the commonest first."""
    mats: Counter[str] = Counter()
    for each in sets:
        if each.shown.role == "mat" and each.count > 1:
            spacing = words.spacing(each.spacing, each.shown.inches)
            mats[f"{each.shown.size.name} @ {spacing}"] += each.count
    return tuple(name for name, _ in mats.most_common())


def _is_noted(check: Check) -> bool:
    detailed = any(each.diameter for each in punching_reinforcement([check]))
    return check.status == Status.CONDITIONAL and bool(check.remedy) and not detailed


def conditions(drawn: DrawnFloor) -> Iterator[str]:
    """What conditional checks ask for, beyond the punching reinforcement that is detailed."""
    if drawn.result.tendons or drawn.floor.prestress:
        yield Text("The floor is post-tensioned: these bars hold only together with its tendons.")
    grid, places = drawn.setting_out[0.0], defaultdict(list)
    for check in filter(_is_noted, drawn.result.checks):
        places[check.title, check.remedy].append(check.at)
    for (title, remedy), points in list(places.items())[:MOST_CONDITIONS]:
        named = dict.fromkeys(grid.point(at, drawn.words) for at in points if at)
        where = "; ".join(named) if len(named) <= MOST_CONDITIONS else ""
        yield f"{drawn.words.say(title)}{where and f' [{where}]'}: {drawn.words.say(remedy)}"
    if len(places) > MOST_CONDITIONS:
        yield Text("The report gives further conditions.")


def on_site(drawn: DrawnFloor) -> Iterator[str]:
    yield from drawn.site_notes


def _beams_without_bars(drawn: DrawnFloor) -> tuple[str, ...]:
    caged = {beam for cage in drawn.bars.cages for beam in cage.beams}
    bare = (b.id for b in drawn.floor.beams if b.material == "concrete" and b.id not in caged)
    return tuple(drawn.member_marks[each] for each in dict.fromkeys(bare))


def setting_out(drawn: DrawnFloor) -> Iterator[str]:
    yield LAYOUT
    if any(grid.made for grid in drawn.setting_out.values()):
        yield MADE_GRID
    if drawn.bars.wings:
        yield Text("The bars of a wing run along its own grid, and are set out from it.")
    if len(base_plan.plan_parts(drawn)) > 1:
        yield PARTS


def key(drawn: DrawnFloor) -> list[tuple[Pen, str]]:
    pens: list[tuple[Pen, str]] = []
    for layer in drawn.sets:
        title, mat = bar_plans.TITLES[layer], bar_plans.bar_pen(layer, mat=True)
        pens.append((mat, Text("{layer}: mat", layer=title)))
        pens.append((bar_plans.bar_pen(layer, mat=False), Text("{layer}: extra", layer=title)))
    return [
        *pens,
        (base_plan.GRID, Text("Grid line")),
        (SUPPORTS, Text("Column or wall below")),
        (base_plan.BEAMS, Text("Beam or capital")),
        (layout_plan.RIBS, Text("Centre of a rib")),
        (base_plan.MATCH_LINE, Text("Match line")),
        (beams.STIRRUPS, Text("First and last stirrup of a zone")),
    ]
