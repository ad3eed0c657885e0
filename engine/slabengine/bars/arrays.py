"""Small tools for tables that are kept as columns of arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Table:
    """A dataclass whose fields are arrays of one length."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, rows: Array) -> Self:
        if rows.dtype == bool:  # which would be searched again for each column
            rows = np.flatnonzero(rows)
        return type(self)(*[column[rows] for column in vars(self).values()])

    @classmethod
    def of(cls, **columns: Any) -> Self:
        """A table from arrays, and single values that stand for a whole column."""
        arrays = {name: np.asarray(column) for name, column in columns.items()}
        size = next(len(column) for column in arrays.values() if column.ndim)
        return cls(**{name: c if c.ndim else c.repeat(size) for name, c in arrays.items()})

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[float]]) -> Self:
        return cls(*np.array(rows, dtype=float).reshape(-1, len(fields(cls))).T)

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        if not tables:
            return cls.from_rows([])
        return cls(*map(np.concatenate, zip(*(vars(t).values() for t in tables), strict=True)))

    def row_keys(self) -> list[bytes]:
        """Equal for equal rows."""
        rows = np.column_stack(list(vars(self).values())).astype(float, order="C")
        return list(rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist())


def ranges(first: Array, last: Array) -> tuple[Array, Array]:
    """Every (i, j) with ``first[i] <= j < last[i]``, in order."""
    counts = np.maximum(last - first, 0)
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(len(owner)) + (first - counts.cumsum() + counts)[owner]


def starts(keys: Array) -> Array:
    """True at the first of each run of equal keys."""
    first = np.ones(len(keys), dtype=bool)
    first[1:] = keys[1:] != keys[:-1]
    return first


def largest(index: Array, values: Array, size: int, empty: float = 0.0) -> Array:
    """The largest of the values at each index."""
    found = np.full(size, empty)
    np.maximum.at(found, index, np.asarray(values, float))  # far slower on mixed types
    return found


def total(index: Array, values: Array, size: int) -> Array:
    """The sum of the values at each index."""
    return np.bincount(index, values, size).astype(float, copy=False)
