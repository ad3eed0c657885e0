"""Which entity refers to which, read from a file's text with no entity built."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]

_STRING = re.compile(rb"'[^']*+'")
_STRING_OR_COMMENT = re.compile(rb"'[^']*+'|/\*.*?(?:\*/|\Z)", re.S)
_MOST_DIGITS = 12  # of a number that is read; a longer one is past every limit anyway


class References(NamedTuple):
    """Entities by their place in ``numbers``, and one link for each reference."""

    numbers: Numbers  # sorted
    lists: Numbers  # how many lists each entity holds: a list of points has one for each
    users: Numbers
    used: Numbers
    brackets: int  # the deepest nesting of lists

    def places(self, numbers: list[int]) -> Numbers:
        """Raises ``KeyError`` with the first number that the text does not define."""
        places, known = _look_up(np.array(numbers, dtype=np.int64), self.numbers)
        if not known.all():
            raise KeyError(numbers[known.argmin()])
        return places


class Unfolded(NamedTuple):
    """Weights summed along every chain of links, and an entity where that had to stop."""

    totals: NDArray[np.float64]
    in_cycle: int | None = None
    too_deep: int | None = None


def references_in(text: str) -> References:
    bare = _without_words(text.encode("ascii", "replace")).translate(None, b" \t\r\n")
    chars = np.frombuffer(bare + bytes(_MOST_DIGITS + 2), dtype=np.uint8)
    marks = np.flatnonzero(chars == ord("#"))
    values, ends = _integers(chars, marks + 1)
    defines = chars[ends] == ord("=")
    numbers, defined = np.unique(values[defines], return_inverse=True)
    opens, closes = np.flatnonzero(chars == ord("(")), np.flatnonzero(chars == ord(")"))
    brackets = int((np.arange(1, len(opens) + 1) - np.searchsorted(closes, opens)).max(initial=0))
    lists = np.zeros(len(numbers), dtype=np.int64)
    lists[defined] = np.diff(np.searchsorted(opens, marks[defines]), append=len(opens))
    owners = np.cumsum(defines) - 1
    used, known = _look_up(values, numbers)
    links = ~defines & (owners >= 0) & known
    return References(numbers, lists, defined[owners[links]], used[links], brackets)


def _without_words(data: bytes) -> bytes:
    """Less its strings and comments. After the last comment, a quicker search is enough."""
    last = data.rfind(b"/*")
    ends = (found.end() for found in _STRING_OR_COMMENT.finditer(data))
    cut = next((end for end in ends if end > last), 0)
    return _STRING_OR_COMMENT.sub(b"", data[:cut]) + _STRING.sub(b"", data[cut:])


def _look_up(values: Numbers, numbers: Numbers) -> tuple[Numbers, NDArray[np.bool_]]:
    """The place of each value among sorted numbers, and whether it is there at all."""
    places = np.searchsorted(numbers, values).astype(np.int64, copy=False)
    return places, np.append(numbers, -1)[places] == values


def _integers(chars: NDArray[np.uint8], starts: Numbers) -> tuple[Numbers, Numbers]:
    """The whole numbers that begin at these places, and where they end."""
    values, ends = np.zeros(len(starts), dtype=np.int64), starts.copy()
    for _ in range(_MOST_DIGITS):
        digits = chars[ends] - np.uint8(ord("0"))
        if not (more := digits < 10).any():
            break
        values = np.where(more, values * 10 + digits, values)
        ends += more
    return values, ends


def unfold(users: Numbers, used: Numbers, weights: NDArray[np.float64], deepest: int) -> Unfolded:
    """Add to each entity's row of weights those of all that it uses, as often as it uses them."""
    totals = weights.copy()
    waiting = np.bincount(users, minlength=len(weights))
    for _ in range(deepest):
        ready = waiting[used] == 0
        if not ready.any():
            break
        sources, targets = used[ready], users[ready]
        with np.errstate(over="ignore"):
            for column in totals.T:
                np.add.at(column, targets, column[sources])
        np.subtract.at(waiting, targets, 1)
        users, used = users[~ready], used[~ready]
    if not len(users):
        return Unfolded(totals)
    if (ready := waiting[used] == 0).any():
        return Unfolded(totals, too_deep=int(users[ready][0]))
    return Unfolded(totals, in_cycle=_on_cycle(users, used))


def _on_cycle(users: Numbers, used: Numbers) -> int:
    """An entity that is on a cycle, found by following links until one repeats."""
    following = dict(zip(users.tolist(), used.tolist(), strict=True))
    place, seen = int(users[0]), set()
    while place not in seen:
        seen.add(place)
        place = following[place]
    return place
