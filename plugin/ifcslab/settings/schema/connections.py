"""Settings for earthquakes, punching reinforcement and joints."""

from pathlib import Path
from typing import Annotated, ClassVar, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable, one_of
from ifcslab.settings.selectors import OnFloors
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text


def _beside_settings(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    return (folder / str(path).replace("\\", "/")).absolute()


class SeismicForceSettings(OnFloors):
    """What the design earthquake adds at some columns or walls."""

    columns: f.Names = ()  # GlobalIds or names; none: every column
    moment_x: f.Moment = 0.0
    moment_y: f.Moment = 0.0
    shear: f.SignedForce = 0.0


class CouplingSlabSettings(OnFloors):
    walls: f.Names = ()
    joint: Annotated[str, one_of(("one_way", "straight"))] = "straight"
    clear_span: f.Length | None = None

    @model_validator(mode="after")
    def _has_span(self) -> Self:
        if len(self.walls) != 2 and self.clear_span is None:
            raise ValueError(Text("give two walls, or the clear_span"))
        return self


class SeismicSettings(SettingsTable):
    synonyms: ClassVar[dict[str, str]] = {
        "drift": "drift_ratio",
        "csv": "file",
        "q": "behaviour_factor",
        "xlsx": "file",
        "factor": "drift_factor",
        "cd": "drift_factor",
        "case": "cases",
        "stories": "storey_map",
    }

    drift_ratio: f.Drift | None = None
    drifts: dict[str, f.Drift] = Field(
        default_factory=dict
    )  # by the storey or floor at the top of each
    file: Annotated[Path, AfterValidator(_beside_settings)] | None = None
    system: Annotated[LateralSystem, one_of(tuple(LateralSystem))] | None = None
    category: Annotated[str, one_of("ABCDE")] | None = None
    height: f.Length | None = None
    storeys: Annotated[int, Field(ge=1, le=300)] | None = None
    wall_share: f.Share | None = None
    behaviour_factor: f.Behaviour | None = None
    ductility: Annotated[str, one_of(("ordinary", "intermediate", "special"))] | None = None
    moved_hinges: bool | None = None
    connections: Annotated[tuple[SeismicForceSettings, ...], MANY] = ()
    coupling_slabs: Annotated[tuple[CouplingSlabSettings, ...], MANY] = ()
    # How the file is read:
    sheet: str | None = None
    cases: f.Names = ()
    storey_map: dict[str, str] = Field(default_factory=dict)  # its names to the model's; "": none
    drift_factor: Annotated[float, Field(ge=1, le=20, strict=True)] | None = None

    @model_validator(mode="after")
    def _has_file(self) -> Self:
        keys = [k for k in ("sheet", "cases", "storey_map", "drift_factor") if getattr(self, k)]
        if keys and self.file is None:
            raise ValueError(
                Text("{key} applies to the table in file, and no file is given", key=keys[0])
            )
        return self


class ShearheadSettings(SettingsTable):
    depth: f.Size
    web: f.PlateThickness
    inertia: f.Inertia
    plastic_modulus: f.SectionModulus
    fy: f.Yield | None = None


class Punching(SettingsTable):
    shear_steel: (
        Annotated[str, one_of(("auto", "studs", "stirrups", "shearheads", "none"))] | None
    ) = None
    shear_steel_fy: f.Yield | None = None
    shearhead: ShearheadSettings | None = None
    adjust_gamma_f: bool | None = None


class PrestressSettings(SettingsTable):
    precompression: f.Precompression
    precompression_y: f.Precompression | None = None  # where it differs from that along x
    unbonded: bool = True


class JointSettings(OnFloors):
    """A construction joint, in world coordinates."""

    name: str = ""
    start: f.Point
    end: f.Point
    surface: Annotated[str, one_of(("monolithic", "rough", "smooth", "steel"))] | None = None
    steel: f.SteelPerWidth | None = None
    angle: f.Angle | None = None
    compression: f.SignedLineForce | None = None
    shear: f.LineForce | None = None
