"""Marks: one for each kind of bar that has to be cut and bent, or for a run of varying length."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from slabengine.bars.bending import Bending
from slabengine.bars.groups import BarGroup
from slabengine.bars.rounding import length_label, spacing_label
from slabengine.layout.turning import turned_points
from slabengine.units import INCH, MM

WIDEST_SET_STEP = 1.25
SHORTEST_RUN = 3  # different lengths
STEEPEST_EDGE = 2.5  # the ends of neighbours in a run differ by at most this many spacings
SPACINGS = 4  # that are tried among single bars
SAME_LEG = 5 * MM
OFF_ROUND = 0.6 * MM  # by which a spacing may miss a round figure
_PREFIXES = {"bottom": "B", "top": "T", None: "V"}
_BEAM_PREFIXES = {"beam": "L", "side": "L", "beam_stirrup": "S"}


@dataclass(frozen=True)
class Item:
    """Groups of like bars, of one purpose and layer; or the bars of one run, in their order."""

    mark: str
    groups: tuple[BarGroup, ...]
    run_spacing: float = 0.0  # of a run of varying length; else zero

    @property
    def varies(self) -> bool:
        return self.run_spacing > 0

    @property
    def count(self) -> int:
        return sum(group.count for group in self.groups)

    @property
    def length(self) -> float:
        """Of all its bars together."""
        return sum(group.count * group.length for group in self.groups)

    @property
    def mass(self) -> float:
        return sum(group.mass for group in self.groups)

    @property
    def shortest(self) -> BarGroup:
        return min(self.groups, key=lambda group: group.length)

    @property
    def longest(self) -> BarGroup:
        return max(self.groups, key=lambda group: group.length)

    @property
    def bending(self) -> Bending:
        """Of its longest bar."""
        return self.longest.bending

    @property
    def spacings(self) -> list[float]:
        """Those at which its bars are laid, closest first."""
        own = {round(group.spacing, 4) for group in self.groups if group.count > 1}
        return [self.run_spacing] if self.varies else sorted(own)


def schedule(groups: Iterable[BarGroup]) -> list[Item]:
    """A floor's bars by mark: B for bottom bars, T for top bars, V for punching reinforcement,
    L for the longitudinal bars of beams and S for their stirrups."""
    kinds: dict[tuple[str, str, float, bool, str, float, str], list[BarGroup]] = defaultdict(list)
    for group in groups:
        prefix = _BEAM_PREFIXES.get(group.role) or _PREFIXES[group.face]
        layer = prefix, group.direction or "", group.angle
        kinds[*layer, group.role != "mat", group.role, group.size.diameter, group.shape].append(
            group
        )
    numbers, items = Counter[str](), []
    for key in sorted(kinds):
        for own, spacing in sorted(_marks(kinds[key]), key=lambda each: -each[0][0].length):
            numbers[key[0]] += 1
            items.append(Item(f"{key[0]}{numbers[key[0]]}", tuple(own), spacing))
    return items


def _marks(groups: Sequence[BarGroup]) -> Iterator[tuple[list[BarGroup], float]]:
    """Bars of one size and shape, as runs with their spacing and then as bars that are equal."""
    singles = [_Placed.of(g) for g in groups if g.count == 1 and g.direction]
    in_runs = set[int]()
    for chain in _chains(singles):
        own = [each.group for each in chain]
        if len(set(map(_dimensions, own))) >= SHORTEST_RUN:
            in_runs.update(map(id, own))
            yield own, round((chain[-1].first - chain[0].first) / (len(chain) - 1), 4)
    equal = defaultdict(list)
    for group in groups:
        if id(group) not in in_runs:
            equal[_dimensions(group)].append(group)
    yield from ((own, 0.0) for own in equal.values())


def _dimensions(group: BarGroup) -> tuple[int, ...]:
    legs = (round(leg / SAME_LEG + 0.123) for leg in group.bending.legs)  # no tie at a round length
    return round(group.length / MM), *legs


@dataclass(frozen=True)
class BarSet:
    """Bars that a plan shows as one: a group, or a run whose lengths follow a skew edge."""

    shown: BarGroup
    offsets: tuple[float, float]  # of the first bar and the last
    label: str
    mark: str = ""
    groups: tuple[BarGroup, ...] = ()  # all of it, from the first offset to the last
    spacing: float = 0.0

    @property
    def count(self) -> int:
        return sum(group.count for group in self.groups)


def bar_sets(marked: Iterable[tuple[str, BarGroup]]) -> Iterator[BarSet]:
    """From the groups of one layer, each with its mark. Those of a wing are in its own axes."""
    singles = defaultdict(list)
    for mark, group in marked:
        placed = _Placed.of(group, turn=False)
        if group.count == 1:
            singles[mark].append(placed)
        else:
            yield _bar_set(mark, [placed])
    for mark, own in singles.items():
        yield from (_bar_set(mark, chain) for chain in _chains(own))


class _Placed(NamedTuple):
    """A group, with the offsets of its first and last bars and the stations of their ends."""

    group: BarGroup
    first: float
    last: float
    start: float
    end: float

    @classmethod
    def of(cls, group: BarGroup, turn: bool = True) -> "_Placed":
        """With ``turn``, in the axes of its wing."""
        axis, path = int(group.direction == "y"), group.path
        if turn and group.angle:
            path = turned_points(path, group.angle).tolist()
        stations = [point[axis] for point in path]
        main = max(range(len(path) - 1), key=lambda i: abs(stations[i + 1] - stations[i]))
        offset = path[main][1 - axis]
        low, high = sorted((offset, offset + (group.count - 1) * group.step[1 - axis]))
        return cls(group, low, high, min(stations), max(stations))


def _chains(bars: Iterable[_Placed]) -> list[list[_Placed]]:
    """Single bars that lie side by side at a round spacing, the commonest spacing first."""
    left, chains = sorted(bars, key=lambda each: each.first), []
    for step in _round_spacings(left)[:SPACINGS]:
        found = _chains_at(left, step)
        chains += [chain for chain in found if len(chain) > 1]
        left = [chain[0] for chain in found if len(chain) == 1]
    return chains + [[each] for each in left]


def _round_spacings(bars: Sequence[_Placed]) -> list[float]:
    """The round distances from a bar to the next and to the next but one, commonest first."""
    if not bars:
        return []
    offsets = sorted({round(each.first, 4) for each in bars})
    steps = Counter(
        round(b - a, 3) for k in (1, 2) for a, b in zip(offsets, offsets[k:], strict=False)
    )
    unit = INCH if bars[0].group.inches else 5 * MM
    return [
        step
        for step, _ in steps.most_common()
        if unit < step <= WIDEST_SET_STEP and abs(step - round(step / unit) * unit) < OFF_ROUND
    ]


def _chains_at(bars: Sequence[_Placed], step: float) -> list[list[_Placed]]:
    chains: list[list[_Placed]] = []
    growing: list[list[_Placed]] = []
    for each in bars:
        growing = [chain for chain in growing if each.first - chain[-1].last < step + MM]
        chain = next((chain for chain in growing if _follows(chain[-1], each, step)), None)
        if chain is None:
            chains.append([each])
            growing.append(chains[-1])
        else:
            chain.append(each)
    return chains


def _follows(before: _Placed, each: _Placed, step: float) -> bool:
    least, most = sorted((abs(each.start - before.start), abs(each.end - before.end)))
    return (
        abs(each.first - before.last - step) < MM
        and (least < MM or most < STEEPEST_EDGE * step)
        and min(each.end, before.end) > max(each.start, before.start)
    )


def _bar_set(mark: str, chain: list[_Placed]) -> BarSet:
    groups, offsets = tuple(each.group for each in chain), (chain[0].first, chain[-1].last)
    shown, count = groups[len(groups) // 2], sum(group.count for group in groups)
    spacing = (offsets[1] - offsets[0]) / max(count - 1, 1) if len(chain) > 1 else shown.spacing
    bars = f"{count} {shown.size.name}"
    if count > 1:
        bars += f" @ {spacing_label(spacing, shown.inches)}"
    ends = (length_label(group.length, shown.inches) for group in (groups[0], groups[-1]))
    lengths = "…".join(dict.fromkeys(ends)).replace(" m…", "…")
    return BarSet(shown, offsets, f"{mark}: {bars}, {lengths}", mark, groups, spacing)
