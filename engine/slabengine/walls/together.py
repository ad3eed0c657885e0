"""The bars of piers that are joined, each of which is the flange of another."""

from contextlib import suppress
from itertools import chain

from slabengine.errors import CannotAnalyse
from slabengine.walls.bars import GivenWallBars
from slabengine.walls.boundary import rule_of
from slabengine.walls.design import CrossWalls, DesignedPier, designed_alone
from slabengine.walls.flanged import (
    LARGEST_CORE,
    FlangedSection,
    WallFlanges,
    whole_core,
    with_bars,
)
from slabengine.walls.junctions import flanges_of, joined_piers, junctions_of
from slabengine.walls.modelled import bars_of_pier
from slabengine.walls.piers import LoadedPier
from slabengine.walls.planes import walls_of

SWEEPS = 3  # in which vertical bars may change
SETTLING = 2  # further sweeps, which bring the rest into line with the last of those
# The legs' forces are in equilibrium, so where each alone is used to less than this, the sections
# that they make pass too, and are not worked out.
WORTH_JOINING = 0.5
MARGIN = 0.97

Designs = dict[LoadedPier, DesignedPier]


def designed_pier(pier: LoadedPier, given: GivenWallBars) -> DesignedPier:
    """Under an earthquake, the piers that are joined in a storey are designed together."""
    kept = walls_of(pier.plane.loaded.structure).kept
    if (pier, given) not in kept:
        usual = _designs(pier).get(pier) if pier.sway else None
        if usual and usual.given == given:
            kept[pier, given] = usual
        else:
            kept[pier, given] = _designed(pier, given, usual.cross if usual else CrossWalls())
    found: DesignedPier = kept[pier, given]
    return found


def sections_of(designed: DesignedPier) -> list[FlangedSection]:
    """A pier with its flanges, and its whole core. Under gravity, only if it fails alone."""
    pier = designed.pier
    if not pier.sway and designed.ratio <= 1:
        return []
    return _sections(pier, _designs(pier) | {pier: designed})


def _given(pier: LoadedPier) -> GivenWallBars:
    return bars_of_pier(pier.plane.loaded, pier)


def _designed(pier: LoadedPier, given: GivenWallBars, cross: CrossWalls) -> DesignedPier:
    """The shear of an upper storey follows the strength of the lowest."""
    base = pier.base if pier.sway else pier
    lowest = designed_pier(base, _given(base)) if base is not pier and base.sway else None
    return designed_alone(pier, given, cross, lowest)


def _flanges(pier: LoadedPier, designs: Designs) -> WallFlanges:
    flanges = tuple(each for each in flanges_of(pier) if each.pier in designs)
    return WallFlanges(flanges, tuple(designs[each.pier].bars for each in flanges))


def _sections(pier: LoadedPier, designs: Designs) -> list[FlangedSection]:
    """Flanges alone never excuse a pier, since they may need their bars as webs at that moment."""
    flanged = _flanges(pier, designs).section(pier, designs[pier].bars)
    if flanged is None:
        return []
    core = _core(pier, designs)
    if core is None and designs[pier].ratio > 1:
        return []
    sections = filter(None, (flanged, core))
    return [each for each in sections if _worst_leg(each, designs) > WORTH_JOINING]


def _core(pier: LoadedPier, designs: Designs) -> FlangedSection | None:
    """Of too many piers, only the part round one that fails alone."""
    small = len(joined_piers(pier)) <= LARGEST_CORE
    if not small and designs[pier].ratio <= 1:
        return None
    core = whole_core(next(iter(designs)) if small else pier)
    if any(each.pier not in designs for each in core.parts):
        return None
    return with_bars(core, tuple(designs[each.pier].bars for each in core.parts))


def _worst_leg(section: FlangedSection, designs: Designs) -> float:
    return max(designs[each.pier].ratio for each in section.shape.parts)


def _designs(pier: LoadedPier) -> Designs:
    """Of all that are joined to it, the longest first."""
    kept = walls_of(pier.plane.loaded.structure).kept
    if (pier, "joined") not in kept:
        piers, designs = joined_piers(pier), Designs()
        for each in piers:
            with suppress(CannotAnalyse):  # which its own check reports
                designs[each] = _designed(each, _given(each), CrossWalls())
        ratios = {each: 1.0 for each in designs if rule_of(each)}
        _settle(designs, ratios)
        for _ in range(SWEEPS):
            if not (lower := _lower_ratios(designs)):
                break
            _settle(designs, ratios := ratios | lower)
        kept |= {(each, "joined"): designs for each in piers}
    found: Designs = kept[pier, "joined"]
    return found


def _lower_ratios(designs: Designs) -> dict[LoadedPier, float]:
    """For the legs of a section that fails though they pass: a web that crushes early keeps the
    bars of its flange from yielding."""
    lower: dict[LoadedPier, float] = {}
    free = [pier for pier, each in designs.items() if pier.sway and not each.given.vertical]
    for section in dict.fromkeys(chain.from_iterable(_sections(pier, designs) for pier in free)):
        if section.ratio > 1 >= (worst := _worst_leg(section, designs)):
            for pier in filter(free.__contains__, (each.pier for each in section.shape.parts)):
                lower[pier] = min(lower.get(pier, 1.0), MARGIN * worst / section.ratio)
    return lower


def _settle(designs: Designs, ratios: dict[LoadedPier, float]) -> None:
    """Design these piers again, each to its ratio in bending, as their cross walls change."""
    for sweep in range(SWEEPS + SETTLING):
        for pier, ratio in ratios.items():
            old = designs[pier]
            cross = CrossWalls(_flanges(pier, designs).as_drawn(), _as_flange(pier, designs), ratio)
            if cross != old.cross:
                fixed = old.given._replace(vertical=old.bars.web, ends=old.bars.ends)
                new = _designed(pier, old.given if sweep < SWEEPS else fixed, cross)
                designs[pier] = new._replace(given=old.given)


def _as_flange(pier: LoadedPier, designs: Designs) -> float:
    """The length at its ends that takes in what its webs need confined."""
    needs = (designs[other].need for other, _, _ in junctions_of(pier) if other in designs)
    own = (each for need in needs if need for each in need.flanges if each.pier is pier)
    return max((pier.length / 2 - max(each.first, -each.last, 0.0) for each in own), default=0.0)
