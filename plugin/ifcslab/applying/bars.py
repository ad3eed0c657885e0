"""Bars stated in the settings."""

from collections import defaultdict
from itertools import product

from ifcslab.applying.scope import Scope, no_match
from ifcslab.settings.schema.bars import StatedBars
from slabengine.model import DIRECTIONS, FACES, Direction, Face
from slabengine.model.bars import GivenBars, StatedExtra, StatedMat
from slabengine.text import Text


def stated_bars(scope: Scope) -> dict[str, GivenBars]:
    """By floor name, for the floors that have any."""
    mats: dict[str, list[StatedMat]] = defaultdict(list)
    for mat, _, floors in scope.each(scope.settings.reinforcement.mats, "reinforcement.mats"):
        assert mat.bars.spacing is not None
        for floor, layer in product(floors, _layers(mat)):
            mats[floor.name].append(
                StatedMat(*layer, mat.bars.diameter, mat.bars.spacing, mat.welded)
            )
    extras = _extras(scope)
    return {
        floor.name: GivenBars(
            tuple(mats[floor.name]),
            tuple(extras[floor.name]),
            outer=scope.stated(floor).get("outer"),
        )
        for floor in scope.floors
        if mats[floor.name] or extras[floor.name]
    }


def _extras(scope: Scope) -> dict[str, list[StatedExtra]]:
    extras = defaultdict(list)
    for extra, label, floors in scope.each(
        scope.settings.reinforcement.extras, "reinforcement.extras"
    ):
        every_column = [column.id for floor in floors for column in floor.columns]
        if not every_column:
            raise no_match(label, Text("extra bars go over columns, and its floors have none."))
        scope.require_named(label, Text("column"), extra.columns, every_column)
        diameter, spacing, count = extra.bars
        for floor, (face, direction) in product(floors, _layers(extra)):
            if columns := scope.named(extra.columns, (column.id for column in floor.columns)):
                extras[floor.name].append(
                    StatedExtra(
                        face,
                        direction,
                        diameter,
                        spacing,
                        count,
                        extra.width,
                        extra.length,
                        columns,
                    )
                )
    return extras


def _layers(entry: StatedBars) -> list[tuple[Face, Direction]]:
    return [
        (face, direction)
        for face, direction in product(FACES, DIRECTIONS)
        if entry.face in (face, "both") and entry.direction in (direction, "both")
    ]
