"""Live-load patterns by panel, and the envelopes of factored effects that they give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import Mesh
from slabengine.codes.rules.loading import Combination, LoadingProvisions
from slabengine.layout.parts import Panel
from slabengine.model.loads import DEAD, LIVE, LoadCase, NamedValues

MAX_GROUPS = 16  # of each kind of panel; panels far apart share a load case


@dataclass(frozen=True, eq=False)
class Patterns:
    """Reads the effects that the plate gives, whose last axis has a column for each permanent load
    case, then for each variable case a column for each group of panels."""

    combinations: tuple[Combination, ...]
    loaded: Floats  # by group, the share of its variable load where a pattern loads it
    relieved: Floats  # and where it does not
    cases: tuple[LoadCase, ...] = (DEAD, LIVE)  # the permanent ones first

    @cached_property
    def permanent(self) -> int:
        """How many of the cases, and so of the columns, are permanent."""
        return sum(case.permanent for case in self.cases)

    @property
    def variable(self) -> int:
        """How many of the cases are variable."""
        return len(self.cases) - self.permanent

    @property
    def varied(self) -> bool:
        """Whether anything but the full load is tried."""
        return self.variable > 1 or bool((self.loaded != self.relieved).any())

    @cached_property
    def patterned(self) -> Ints:
        """The columns that are not always loaded in full."""
        changed = (self.loaded != 1) | (self.relieved != 1) | (self.variable > 1)
        return self.permanent + np.flatnonzero(np.tile(changed, self.variable))

    @property
    def names(self) -> list[str]:
        """Each combination with every panel loaded, then each with a pattern."""
        names = [combination.name for combination in self.combinations]
        return names + [f"{name} (pattern)" for name in names]

    def dead(self, effects: Floats) -> Floats:
        """The unfactored effects of all the permanent cases but prestress."""
        return _weighted(effects, self._columns([case.is_dead for case in self.cases]))

    def live(self, effects: Floats) -> Floats:
        """The unfactored effects of all the variable cases, with every panel loaded."""
        return _weighted(effects, self._columns([not case.permanent for case in self.cases]))

    def service(self, effects: Floats, live_share: float) -> Floats:
        """The unfactored effects of the permanent cases with a share of the variable ones."""
        return self.dead(effects) + live_share * self.live(effects)

    def by_case(self, effects: Floats, shares: Floats | float = 1.0) -> dict[LoadCase, Floats]:
        """The unfactored effects of each case, with these shares of the variable columns."""
        variable = self._by_group(effects[..., self.permanent :] * shares).sum(axis=-1)
        values = np.concatenate([effects[..., : self.permanent], variable], axis=-1)
        return {case: values[..., index] for index, case in enumerate(self.cases)}

    def named(self, effects: Floats) -> tuple[tuple[LoadCase, Any], ...]:
        """The same of the cases other than D and L, as numbers or lists of them."""
        cases = self.by_case(effects).items() if self.cases != (DEAD, LIVE) else ()
        return tuple((case, values.tolist()) for case, values in cases if case not in (DEAD, LIVE))

    def named_rows(self, effects: Floats) -> list[NamedValues]:
        """The same for each row of a table of effects."""
        named = self.named(effects)
        if not named:
            return [()] * len(effects)
        return [tuple((case, rows[row]) for case, rows in named) for row in range(len(effects))]

    def factors(self, combination: Combination, shares: Floats | float = 1.0) -> Floats:
        """The factor on each column, with these shares of the variable ones."""
        factors = self._columns([combination.factor(case) for case in self.cases])
        factors[self.permanent :] *= shares
        return factors

    def shares(self, effects: Floats) -> Floats:
        """The pattern that makes the most of each effect, as the share of each variable column.

        Of several variable cases, each is in a pattern, on every panel or absent, as is worst.
        """
        live = self._by_group(effects[..., self.permanent :])
        shares = np.where(live > 0, self.loaded, self.relieved)
        if self.variable > 1:
            patterned = (live * shares).sum(axis=-1, keepdims=True)
            full = live.sum(axis=-1, keepdims=True)
            shares = np.where(full > patterned, 1.0, shares) * (np.maximum(full, patterned) >= 0)
        return shares.reshape(*live.shape[:-2], self.variable * len(self.loaded))

    def worst_live(self, effects: Floats) -> Floats:
        """The largest unfactored effect of the variable cases."""
        patterned = effects[..., self.permanent :] * self.shares(effects)
        return np.maximum(self.live(effects), patterned.sum(axis=-1))

    def added_by_pattern(self, effects: Floats) -> Floats:
        """What that has over the full load. Only the ``patterned`` columns count."""
        return self.worst_live(effects) - self.live(effects)

    def full(self, effects: Floats) -> Floats:
        """Effects with every panel loaded, by combination."""
        return (effects.reshape(-1, effects.shape[-1]) @ self._factors.T).reshape(
            *effects.shape[:-1], len(self._factors)
        )

    def envelope(self, effects: Floats) -> tuple[Floats, Ints]:
        """The largest factored effects, not below zero, and their cases as indices of ``names``."""
        cases = self._tried(effects)
        return cases.max(axis=0).clip(0), cases.argmax(axis=0)

    def largest(self, *effects: Floats) -> Floats:
        """The envelope of several effects together."""
        return np.asarray(self._tried(np.stack(effects)).max(axis=(0, 1)).clip(0))

    def _tried(self, effects: Floats) -> Floats:
        """The factored effects, with a first axis that runs over ``names``."""
        full = np.ascontiguousarray(effects).reshape(-1, effects.shape[-1])
        patterned = full.copy()
        if len(self.patterned):
            patterned[:, self.permanent :] *= self.shares(full)
        # The factor keeps round-off from naming a pattern that is the full load.
        tried = [self._factors @ full.T, self._factors @ patterned.T * (1 - 1e-12)]
        return np.concatenate(tried).reshape(2 * len(self._factors), *effects.shape[:-1])

    @cached_property
    def _factors(self) -> Floats:
        """As (combination, column)."""
        return np.array([self.factors(combination) for combination in self.combinations])

    def _columns(self, by_case: Sequence[float]) -> Floats:
        """A value of each case, for each of its columns."""
        return np.array(by_case, dtype=float).take(self._case_of_column)

    @cached_property
    def _case_of_column(self) -> Ints:
        counts = [1 if case.permanent else len(self.loaded) for case in self.cases]
        return np.repeat(np.arange(len(self.cases)), counts)

    def _by_group(self, variable: Floats) -> Floats:
        """The variable columns as (..., case, group)."""
        return variable.reshape(*variable.shape[:-1], self.variable, len(self.loaded))


def _weighted(effects: Floats, weights: Floats) -> Floats:
    """Sums over the last axis."""
    return (effects.reshape(-1, len(weights)) @ weights).reshape(effects.shape[:-1])


def find_patterns(
    panels: tuple[Panel, ...],
    mesh: Mesh,
    loads: Floats,
    loading: LoadingProvisions,
    cases: tuple[LoadCase, ...] = (DEAD, LIVE),
) -> tuple[Patterns, Ints]:
    """The patterns, and each triangle's group. ``loads`` are by triangle and case."""
    plain = Patterns(loading.gravity, np.ones(1), np.ones(1), cases)
    if len(panels) < 2 or not loads[:, plain.permanent :].any():
        return plain, np.zeros(len(loads), int)
    panel = _panel_of(panels, mesh)
    sums = plain.dead(loads), plain.live(loads)
    totals = np.column_stack([np.bincount(panel, each, len(panels)) for each in sums]).astype(float)
    group, shares = _groups(panels, totals, loading)
    used, group = np.unique(group[panel], return_inverse=True)
    loaded, relieved = np.array(shares)[used].T
    return Patterns(loading.gravity, loaded, relieved, cases), group


def _groups(
    panels: tuple[Panel, ...], totals: Floats, loading: LoadingProvisions
) -> tuple[Ints, list[tuple[float, float]]]:
    """Each panel's group, and each group's share of live load when loaded and when relieved."""
    two_way = np.array([each.action == "two_way" for each in panels])
    centres = shapely.get_coordinates(shapely.centroid([each.outline for each in panels]))
    group = np.zeros(len(panels), int)
    shares: list[tuple[float, float]] = []
    for kind in np.unique(two_way):
        own = two_way == kind
        share = max(loading.pattern_share(dead, live, kind) or 0.0 for dead, live in totals[own])
        colours = _colours(centres[own]) if share else np.zeros(own.sum(), int)
        group[own] = len(shares) + colours
        shares += [(share, 0.0) if share else (1.0, 1.0)] * (colours.max() + 1)
    return group, shares


def _panel_of(panels: tuple[Panel, ...], mesh: Mesh) -> Ints:
    outlines = [each.outline for each in panels]
    panel = np.full(len(mesh.triangles), -1)
    which, inside = mesh.within(outlines)
    panel[inside] = which
    panel[panel < 0] = shapely.STRtree(outlines).nearest(shapely.points(mesh.centres[panel < 0]))
    return panel


def _colours(centres: Floats) -> Ints:
    """A group for each panel: the one whose nearest member so far is the farthest."""
    nearest = np.full((len(centres), MAX_GROUPS), np.inf)
    colours = np.zeros(len(centres), int)
    for index, centre in enumerate(centres):
        colours[index] = colour = nearest[index].round(2).argmax()
        nearest[:, colour] = np.minimum(nearest[:, colour], np.hypot(*(centres - centre).T))
    return colours
