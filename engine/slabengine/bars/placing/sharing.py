"""Longer laps, by which the pieces of a layer come to share marks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from slabengine.bars.groups import Role
from slabengine.model.bars import BarSize

SPARE = 20.0  # of bar, that is spent to save a mark
LONGEST_SPARE = 3.0  # in any one lap
SHORT_OF_END = 0.3  # a piece stops at least this far from the far end of its neighbour
STEEPEST = 6  # spacings, by which the lengths of neighbours in a run may differ
FEW = 4  # so many bars between two edges are made from pieces that have marks already
End = tuple[float, ...]  # a row of `Ends`, and whether it is at an edge
PLAIN: End = (0.0,) * 8
_Marks = dict[tuple[object, ...], list[float]]  # the lengths that have a mark, by kind of piece


class BarPiece(NamedTuple):
    """Bars from one end or lap to the next."""

    role: Role
    size: BarSize
    start: float
    end: float
    first: End
    last: End
    offsets: tuple[float, ...]
    whole: tuple[float, float]  # the stations between which its line has bars
    lap: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def kind(self) -> tuple[object, ...]:
        """Pieces of one kind and length have one mark."""
        ends = self.first, self.last
        bends = ((hook, tail, down, back) for hook, _, tail, _, _, down, back, _ in ends)
        return self.role, self.size, *sorted(bends)

    @property
    def room(self) -> tuple[float, float]:
        """By which each end can run further into a lap."""
        before, after = self.start - self.whole[0], self.whole[1] - self.end
        return max(before - SHORT_OF_END, 0.0), max(after - SHORT_OF_END, 0.0)

    def lengthened(self, length: float) -> "BarPiece":
        after = min(length - self.length, self.room[1])
        return self._replace(start=self.end + after - length, end=self.end + after)


def sharing_marks(pieces: Sequence[BarPiece], spacing: float) -> list[BarPiece]:
    """The pieces, of which some are longer and some are split in two."""
    marks: _Marks = defaultdict(list)
    found, unlapped = [], []
    for row in sorted(_rows(pieces, spacing), key=lambda row: -max(p.length for p in row)):
        if not any(row[0].room):
            unlapped.append(row)
            continue
        found += _to_one_length(row, marks[row[0].kind])
    for row in unlapped:
        found += _from_known_pieces(row, marks)
    return found


def _to_one_length(row: list[BarPiece], known: list[float]) -> list[BarPiece]:
    """If it is cheap: to the last ``known`` length, or to the row's longest, which joins those."""
    longest = max(piece.length for piece in row)
    length = next((n for n in (*known[-1:], longest) if _is_cheap(row, n)), None)
    if length is None:
        return row
    if length not in known:
        known.append(length)
    return [piece.lengthened(length) for piece in row]


def _from_known_pieces(row: list[BarPiece], marks: _Marks) -> list[BarPiece]:
    """A few bars without laps, each as two pieces that have marks, if that is cheap."""
    pairs = [_in_two(piece, marks) for piece in row]
    halves = [half for pair in pairs for half in pair]
    few = sum(len(piece.offsets) for piece in row) <= FEW
    spare = _total_length(halves) - _total_length(row)
    return halves if few and all(pairs) and spare <= SPARE else row


def _total_length(pieces: Sequence[BarPiece]) -> float:
    return sum(piece.length * len(piece.offsets) for piece in pieces)


def _rows(pieces: Sequence[BarPiece], spacing: float) -> Iterator[list[BarPiece]]:
    """Equal pieces; or single ones that lie side by side, with one end in line."""
    equal, runs = defaultdict(list), list[list[BarPiece]]()
    for piece in sorted(pieces, key=lambda piece: piece.offsets[0]):
        if len(piece.offsets) > 1:
            equal[piece.kind, round(piece.length, 4), any(piece.room)].append(piece)
        elif run := next(
            (run for run in reversed(runs) if _follows(run[-1], piece, spacing)), None
        ):
            run.append(piece)
        else:
            runs.append([piece])
    yield from (*equal.values(), *runs)


def _follows(before: BarPiece, piece: BarPiece, spacing: float) -> bool:
    in_line = before.start == piece.start or before.end == piece.end
    beside = piece.offsets[0] - before.offsets[0] < 2.5 * spacing
    near = abs(before.length - piece.length) < STEEPEST * spacing
    return in_line and beside and near and before.kind == piece.kind


def _is_cheap(row: Sequence[BarPiece], length: float) -> bool:
    more = [length - piece.length for piece in row]
    fits = all(m <= min(sum(p.room), LONGEST_SPARE) for m, p in zip(more, row, strict=True))
    return fits and sum(m * len(p.offsets) for m, p in zip(more, row, strict=True)) <= SPARE


def _in_two(piece: BarPiece, marks: _Marks) -> list[BarPiece]:
    """A bar with two hooks as the two of known lengths that overlap least, by a lap or more."""
    if not (piece.first[0] and piece.last[0]):
        return []
    one, other = piece._replace(last=PLAIN), piece._replace(first=PLAIN)
    fitting = [
        (a + b, a, b)
        for a, b in product(marks[one.kind], marks[other.kind])
        if max(a, b) <= piece.length - SHORT_OF_END
        and 0 <= a + b - piece.length - piece.lap <= LONGEST_SPARE
    ]
    if not fitting:
        return []
    _, a, b = min(fitting)
    return [one._replace(end=piece.start + a), other._replace(start=piece.end - b)]
