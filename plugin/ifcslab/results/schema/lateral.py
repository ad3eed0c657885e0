"""The record of the lateral analysis. Its x and y are the building's axes."""

from typing import Literal

from ifcslab.results.schema.base import XY, Record
from ifcslab.results.schema.checks import CheckRecord
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status


class ModeRecord(Record):
    """Its masses are shares of the whole building's."""

    period_s: float
    mass_x: float
    mass_y: float
    mass_rz: float
    block: int = 1


class StoreyRecord(Record):
    """The storey under a diaphragm. Drifts and displacements are the design ones."""

    name: str
    floors: list[str]
    block: int = 1
    elevation_m: float
    height_m: float
    mass_t: float
    centre_of_mass_m: XY  # in the world
    drift_x: float  # at its worst column line or end of a wall
    drift_y: float
    centre_drift_x: float
    centre_drift_y: float
    displacement_x_mm: float
    displacement_y_mm: float
    shear_x_kN: float
    shear_y_kN: float
    wall_share_x: float
    wall_share_y: float
    stiffness_x_kN_per_m: float
    stiffness_y_kN_per_m: float
    stability_x: float
    stability_y: float
    torsion_x: float  # the larger drift of its two ends over their mean
    torsion_y: float
    stated_drift: float | None = None  # which its floor is checked for


class DirectionRecord(Record):
    """The earthquake along one axis of one block. Its shears are reduced."""

    block: int = 1
    direction: Literal["x", "y"]
    system: str
    wall_share: float
    period_s: float
    static_period_s: float
    reduction: float
    static_shear_kN: float
    modal_shear_kN: float | None  # before it is scaled
    scale: float
    base_shear_kN: float
    drift_shear_kN: float
    drift_factor: float  # on the drifts under that shear
    force_factor: float  # on the members' forces
    irregular: bool
    p_delta: bool
    spectrum: list[XY]  # periods, with the reduced accelerations in g


class ConnectionSwayRecord(Record):
    """The earthquake's moments in x and y, and its shear, at a support of a floor."""

    global_id: str
    floor: str
    moment_x_kNm: float
    moment_y_kNm: float
    shear_kN: float
    stated: tuple[float, float, float] | None = None  # the same three, which are used instead


class LateralRecord(Record):
    """A building that could not be analysed has a check that says why, and no figures."""

    code: str
    code_title: Sentence = ""
    method: Literal["modal", "static"] = "modal"
    status: Status
    site: dict[str, float | str] = {}
    angle_deg: float = 0.0  # of x, from the world's
    stiffness: Literal["gross", "cracked"] | None = None
    slab_bending: bool | None = None
    eccentricity: float | None = None
    mass_t: float | None = None
    base_shear_x_kN: float | None = None
    base_shear_y_kN: float | None = None
    directions: list[DirectionRecord] = []
    modes: list[ModeRecord] = []
    storeys: list[StoreyRecord] = []
    connections: list[ConnectionSwayRecord] = []
    assumptions: list[Sentence] = []
    checks: list[CheckRecord]  # the details of each name its floor
