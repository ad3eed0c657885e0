"""Every setting. Values are in engine units; ``None`` leaves a value to the model or a default."""

from collections.abc import Iterable
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from ifcslab.errors import cause_of
from ifcslab.language import LANGUAGES, UNITS, Language
from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable, one_of
from ifcslab.settings.schema.bars import Detailing, ReinforcementSettings
from ifcslab.settings.schema.connections import (
    JointSettings,
    PrestressSettings,
    Punching,
    SeismicSettings,
)
from ifcslab.settings.schema.construction import ConcreteTestSettings, PipeSettings, SectionSettings
from ifcslab.settings.schema.corbels import CorbelSettings
from ifcslab.settings.schema.eurocode import EurocodeSettings
from ifcslab.settings.schema.foundations import FoundationSettings
from ifcslab.settings.schema.lateral import LateralSettings
from ifcslab.settings.schema.loads import LoadSettings, SpaceOverride, SurfaceLoadSettings
from ifcslab.settings.schema.materials import ElementOverride, ElementValues, Materials
from ifcslab.settings.schema.precast_connections import PrecastConnectionSettings
from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.settings.schema.stated_beams import BeamSectionSettings
from ifcslab.settings.schema.supports import StatedSupport
from ifcslab.settings.schema.tendons import PostTensioning, TendonSettings
from ifcslab.settings.selectors import OnFloors
from slabengine.analysis.choice import DEFAULT_METHOD, METHOD_IDS
from slabengine.codes import CODE_IDS, DEFAULT_CODE, get_code
from slabengine.codes.rules.practice import PracticeProvisions
from slabengine.text import Text

# What people try, to suggest the right value.
LANGUAGE_NAMES = {
    "english": "en", "ingles": "en", "spanish": "es", "espanol": "es", "castellano": "es",
}  # fmt: skip
UNIT_NAMES = {
    "metric": "si", "kn": "si", "mpa": "si", "mks": "kgf", "kg": "kgf", "tf": "kgf", "ton": "kgf",
    "imperial": "us", "english": "us", "psi": "us", "kip": "us",
}  # fmt: skip


class FloorOverride(SurfaceLoadSettings, Detailing, Punching, OnFloors):
    """An entry of ``[[floors]]``."""

    roof: bool | None = None
    sustained_live_share: f.Share | None = None
    fragile_partitions: bool | None = None
    loading_age: f.Age | None = None
    partition_age: f.Age | None = None
    fy: f.Yield | None = None
    prestress: PrestressSettings | None = None
    supports_complete: bool | None = None  # no support is missing from the model
    exposure: f.Exposure | None = None
    live_reduction: bool | None = None


class AnalysisSettings(SettingsTable):
    mesh_size: f.MeshSize | None = None
    soft_joints: bool = False


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError(Text("it must not be empty"))
    return text.strip()


class Accepted(SettingsTable):
    """An entry of ``[[accepted]]``: a finding that someone has closed."""

    synonyms: ClassVar[dict[str, str]] = {"id": "finding", "why": "reason", "name": "by"}

    finding: Annotated[str, AfterValidator(_not_blank)]
    reason: Annotated[str, AfterValidator(_not_blank)]
    by: Annotated[str, AfterValidator(_not_blank)]


class Settings(SettingsTable):
    """All that the engineer says about a model."""

    synonyms: ClassVar[dict[str, str]] = {
        "override": "elements", "overrides": "elements", "storey": "floors", "storeys": "floors",
        "concrete": "materials", "rebar": "reinforcement", "bars": "reinforcement",
        "language": "lang", "idioma": "lang", "unidades": "units",
    }  # fmt: skip

    code: Annotated[str, one_of(CODE_IDS)] = DEFAULT_CODE
    method: Annotated[str, one_of(METHOD_IDS)] = DEFAULT_METHOD
    materials: Materials = Field(default_factory=Materials.model_construct)
    loads: LoadSettings = Field(default_factory=LoadSettings.model_construct)
    reinforcement: ReinforcementSettings = Field(
        default_factory=ReinforcementSettings.model_construct
    )
    punching: Punching = Field(default_factory=Punching.model_construct)
    seismic: SeismicSettings = Field(default_factory=SeismicSettings.model_construct)
    analysis: AnalysisSettings = Field(default_factory=AnalysisSettings.model_construct)
    floors: Annotated[tuple[FloorOverride, ...], MANY] = ()
    spaces: Annotated[tuple[SpaceOverride, ...], MANY] = ()
    elements: Annotated[tuple[ElementOverride, ...], MANY] = ()
    joints: Annotated[tuple[JointSettings, ...], MANY] = ()
    accepted: Annotated[tuple[Accepted, ...], MANY] = ()
    supports: Annotated[tuple[StatedSupport, ...], MANY] = ()
    project: ProjectSettings = Field(default_factory=ProjectSettings.model_construct)
    lang: Annotated[str, one_of(LANGUAGES, LANGUAGE_NAMES)] | None = None
    units: Annotated[str, one_of(UNITS, UNIT_NAMES)] | None = None
    ec2: EurocodeSettings = Field(default_factory=EurocodeSettings.model_construct)
    tendons: Annotated[tuple[TendonSettings, ...], MANY] = ()
    post_tensioning: Annotated[tuple[PostTensioning, ...], MANY] = ()
    lateral: LateralSettings | None = None
    foundations: FoundationSettings = Field(default_factory=FoundationSettings.model_construct)
    corbels: Annotated[tuple[CorbelSettings, ...], MANY] = ()
    pipes: Annotated[tuple[PipeSettings, ...], MANY] = ()
    sections: Annotated[tuple[SectionSettings, ...], MANY] = ()
    beam_sections: Annotated[tuple[BeamSectionSettings, ...], MANY] = ()
    concrete_tests: Annotated[tuple[ConcreteTestSettings, ...], MANY] = ()
    precast_connections: Annotated[tuple[PrecastConnectionSettings, ...], MANY] = ()

    @model_validator(mode="after")
    def _names_are_known(self, info: ValidationInfo) -> Self:
        code = (info.context or {}).get("code")  # that which will replace the stated one
        (self.model_copy(update={"code": code}) if code else self).require_known_names()
        return self

    def require_known_names(self) -> None:
        """Raises ``ValueError`` for an occupancy, exposure or kind of bar that the code lacks."""
        if self.materials.bar_surface:
            get_code(self.code).bars.with_surface(self.materials.bar_surface)
        for surface in (self.loads, *self.floors, *self.spaces, *self.elements):
            if surface.occupancy is not None:
                try:
                    self.loads.occupancy_of(surface.occupancy, self.practice)
                except ValueError as error:
                    raise ValueError(
                        Text(
                            'unknown occupancy "{occupancy}"; {cause}',
                            occupancy=surface.occupancy,
                            cause=cause_of(error),
                        )
                    ) from None
        stated = [self.materials.exposure, *(floor.exposure for floor in self.floors)]
        for names in (*stated, *(element.exposure for element in self.elements)):
            self.exposure_classes(names or ())

    @property
    def code_parameters(self) -> dict[str, Any]:
        """What is stated in the table that has the code's id. Other codes' tables are not used."""
        table = getattr(self, self.code, None)
        return table.given() if isinstance(table, SettingsTable) else {}

    @property
    def practice(self) -> PracticeProvisions:
        """What is usual under the code."""
        return get_code(self.code).practice

    @property
    def language(self) -> Language:
        """What people read the results in: by default English, and the code's own units."""
        return self.language_under(self.code)

    def language_under(self, code: str) -> Language:
        """The same for stored results, whose code may be one that is not registered."""
        usual = get_code(code).practice.units if code in CODE_IDS else "si"
        return Language(self.lang or "en", self.units or usual)

    def exposure_classes(self, names: Iterable[str]) -> tuple[str, ...]:
        """These classes of exposure, as the code spells them."""
        return tuple(dict.fromkeys(map(self._exposure_class, names)))

    def _exposure_class(self, name: str) -> str:
        try:
            return f.choose(name, self.practice.exposures)
        except ValueError as error:
            raise ValueError(
                Text(
                    'the code {code} has no exposure "{name}"; {hint}',
                    code=self.code,
                    name=name,
                    hint=error.args[0] if self.practice.exposures else Text("it has no classes"),
                )
            ) from None

    def for_element(
        self,
        global_id: str,
        name: str = "",
        storey: str = "",
        material: str = "",
        ifc_class: str = "",
    ) -> ElementValues:
        """The ``[[elements]]`` entries that fit, merged; a later one wins.

        A value that is ``None`` here falls to ``materials``, then to the model.
        """
        values: dict[str, Any] = {}
        for entry in self.elements:
            if entry.fits(global_id, name, storey, material, ifc_class):
                values |= entry.values()
        return ElementValues.model_construct(**values) if values else _NOTHING


_NOTHING = ElementValues.model_construct()
