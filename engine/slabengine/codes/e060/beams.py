"""The ends of a beam's bars under E.060."""

from slabengine.codes.nsr98.beams import BorrowedBeams
from slabengine.codes.rules.provisions import numbered


class E060Beams(BorrowedBeams):
    """But for the share that enters a support, its own clauses are not implemented."""

    clauses = dict(BorrowedBeams.clauses) | numbered("E.060", into_support="12.11.1, 12.11.2")
    support_shares = (1 / 3, 1 / 3)  # 12.11.1
