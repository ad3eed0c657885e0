"""The tables of the earthquake's chapter."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcslab.results import Results
from ifcslab.results.schema.lateral import (
    ConnectionSwayRecord,
    DirectionRecord,
    LateralRecord,
    StoreyRecord,
)
from ifcslab.writing.document.blocks import Cell, DataTable, Symbol
from slabengine.earthquake.system_checks import SYSTEM_NAMES
from slabengine.lateral import GRAVITY
from slabengine.model import DIRECTIONS
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

Row = Sequence[Cell]
ENOUGH_MASS = 90.0  # per cent: modes are printed until they reach it each way
FEWEST_MODES, MOST_MODES = 6, 30


def _percent(share: float | None) -> Cell:
    return None if share is None else Quantity(100 * share)


def _force(kilonewtons: float | None) -> Cell:
    return None if kilonewtons is None else Quantity(kilonewtons, Dim.FORCE)


def base_shears(lateral: LateralRecord) -> DataTable:
    several = any(each.block > 1 for each in lateral.directions)

    def row(each: DirectionRecord) -> Row:
        return (
            f"{each.block}: {each.direction}" if several else each.direction,
            SYSTEM_NAMES[LateralSystem(each.system)],
            *map(Quantity, (each.period_s, each.static_period_s, each.reduction)),
            *map(_force, (each.static_shear_kN, each.modal_shear_kN, each.base_shear_kN)),
            _force(each.drift_shear_kN),
            Quantity(each.drift_factor),
        )

    heads = (
        Text("Block and axis") if several else Text("Axis"), Text("System"), "T (s)", "Te (s)",
        *map(Symbol, ("R", "Ve", "Vm", "V", "Vd", "k")),
    )  # fmt: skip
    note = Text(
        "T is the main mode's period, and Te that of the equivalent forces. Ve is their base "
        "shear, Vm the modal one and V the design one, all reduced by R. The design drifts are k "
        "times those under Vd."
    )
    return DataTable(Text("Base shear"), heads, list(map(row, lateral.directions)), note=note)


def _mode_shares(lateral: LateralRecord) -> tuple[np.ndarray, np.ndarray]:
    """In per cent, and their running sums."""
    shares = 100 * np.array([(mode.mass_x, mode.mass_y, mode.mass_rz) for mode in lateral.modes])
    return shares, shares.cumsum(axis=0)


def every_mode(lateral: LateralRecord) -> DataTable:
    rows: list[Row] = [
        (number, Quantity(mode.period_s), *map(Quantity, [*own, *sums]))
        for number, (mode, own, sums) in enumerate(
            zip(lateral.modes, *(each.tolist() for each in _mode_shares(lateral)), strict=True), 1
        )
    ]
    names = [f"{start}{way} (%)" for start in ("", "Σ ") for way in ("x", "y", "rz")]
    return DataTable(Text("Every mode"), (Text("Mode"), "T (s)", *names), rows, on_paper=False)


def modes(lateral: LateralRecord) -> DataTable:
    short = int((_mode_shares(lateral)[1][:, :2].min(axis=1) < ENOUGH_MASS).sum())
    table = every_mode(lateral)
    note = Text(
        "The shares of the mass that each mode moves. The model has {count} modes, and a modal "
        "analysis takes them all.",
        count=len(lateral.modes),
    )
    rows = table.rows[: min(max(short + 1, FEWEST_MODES), MOST_MODES)]
    return replace(table, title=Text("Modes"), rows=rows, note=note, on_paper=True)


def masses(lateral: LateralRecord) -> DataTable:
    def row(storey: StoreyRecord) -> Row:
        lengths = (storey.elevation_m, storey.height_m, *storey.centre_of_mass_m)
        weight = _force(GRAVITY * storey.mass_t)
        return storey.name, weight, *(Quantity(each, Dim.LENGTH) for each in lengths)

    heads = (
        Text("Floor"), Text("Seismic weight"), Text("Level"), Text("Height"),
        *map(Symbol, ("xcm", "ycm")),
    )  # fmt: skip
    return DataTable(Text("Mass of the floors"), heads, list(map(row, lateral.storeys[::-1])))


def storeys(lateral: LateralRecord) -> Iterator[DataTable]:
    """One for each axis, from the top down."""
    stated = any(storey.stated_drift is not None for storey in lateral.storeys)
    heads = (
        Text("Floor"), Symbol("V"), Text("In walls (%)"), Symbol("δ"), Text("Drift at centre (%)"),
        Text("Largest drift (%)"), *[Text("Stated drift (%)")] * stated, "Δmax/Δm", Symbol("Q"),
    )  # fmt: skip
    note = Text(
        "Each row is the storey under a floor. δ is the design displacement of the centre of mass, "
        "Δmax/Δm the larger drift of the two ends over their mean, and Q the stability index."
    )
    for way in DIRECTIONS:
        rows = [_storey(storey, way, stated) for storey in lateral.storeys[::-1]]
        title = Text("Storeys along {way}", way=way)
        yield DataTable(title, heads, rows, note=note if way == DIRECTIONS[-1] else "")


def _storey(storey: StoreyRecord, way: str, stated: bool) -> Row:
    def of(key: str) -> float:
        return float(getattr(storey, key.format(way)))

    return (
        storey.name,
        _force(of("shear_{}_kN")),
        round(100 * of("wall_share_{}")),
        Quantity(of("displacement_{}_mm") * MM, Dim.SIZE),
        _percent(of("centre_drift_{}")),
        _percent(of("drift_{}")),
        *[_percent(storey.stated_drift)] * stated,
        Quantity(of("torsion_{}")),
        Quantity(of("stability_{}")),
    )


def connections(results: Results, lateral: LateralRecord) -> Iterator[DataTable]:
    """All of them in the workbook, and on paper those that the settings state too."""

    def forces(x: float, y: float, shear: float) -> Row:
        return Quantity(x, Dim.MOMENT), Quantity(y, Dim.MOMENT), _force(shear)

    def row(each: ConnectionSwayRecord) -> Row:
        element = results.elements.get(each.global_id)
        ours = forces(each.moment_x_kNm, each.moment_y_kNm, each.shear_kN)
        return each.floor, element.name if element else "", each.global_id, *ours

    names = ("Mx", "My", "V")
    heads = (Text("Floor"), Text("Element"), Text("GlobalId"), *map(Symbol, names))
    rows = list(map(row, lateral.connections))
    yield DataTable(Text("Seismic forces at connections"), heads, rows, on_paper=False)
    yield DataTable(
        Text("Stated forces beside ours"),
        (*heads, *(Text("{symbol}, stated", symbol=name) for name in names)),
        [(*row(each), *forces(*each.stated)) for each in lateral.connections if each.stated],
        note=Text("The floors are checked for the stated ones."),
    )
