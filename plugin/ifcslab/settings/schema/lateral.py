"""The table ``[lateral]``: the site, and the choices of the seismic analysis."""

import math
from dataclasses import MISSING, fields, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import SettingsTable, bare, choose, one_of
from ifcslab.settings.fields import _Measured as Measured
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text

if TYPE_CHECKING:
    from slabengine.earthquake import EarthquakeOptions
    from slabengine.earthquake.rules import SeismicCode

SOILS = {  # by the id of each seismic code
    "table": (),
    "nsr10": ("A", "B", "C", "D", "E", "F"),
    "e030-2018": ("S0", "S1", "S2", "S3"),
    "e030-2026": ("S0", "S1", "S2", "S3", "S4"),
    "asce7-16": (),
    "cscr": (),
}
CODE_NAMES = {"e030": "e030-2026", "asce7": "asce7-16", "asce": "asce7-16", "tabla": "table"}
TELLING_KEYS = {
    "mu": "cscr",
    "spectrum": "table",
    "aa": "nsr10",
    "zone": "e030-2026",
    "sds": "asce7-16",
}
CLASSES = ("I", "II", "III", "IV")
DETAILINGS = {
    "dmi": "ordinary",
    "dmo": "intermediate",
    "des": "special",
    "moderate": "intermediate",
    "optimal": "special",
}
MOST_ACCELERATION = 5.0  # g
# The keys that every code takes. The others are the fields of a code's dataclass.
OPTIONS = (
    "method", "stiffness", "slab_bending", "live_share", "eccentricity", "p_delta", "system",
    "plan_factor", "height_factor", "base", "joint_rigidity", "mesh_size",
)  # fmt: skip


def _is_point(row: Any) -> bool:
    """Two finite numbers, neither negative."""
    pair = isinstance(row, list | tuple) and len(row) == 2
    return pair and all(type(x) in (int, float) and 0 <= x < math.inf for x in row)


def _spectrum(given: Any) -> tuple[tuple[float, float], ...]:
    if not (isinstance(given, list | tuple) and given and all(map(_is_point, given))):
        raise ValueError(
            Text("expected periods in s with accelerations in g, such as [[0, 0.2], [2, 0.05]]")
        )
    if any(second[0] <= first[0] for first, second in pairwise(given)):
        raise ValueError(Text("the periods must rise from each point to the next"))
    if not 0 < max(row[1] for row in given) <= MOST_ACCELERATION:
        raise ValueError(Text("the accelerations are in g: the largest is over 0, and at most 5"))
    return tuple((float(period), float(acceleration)) for period, acceleration in given)


def _class(given: object) -> str:
    is_number = type(given) is int and 1 <= given <= len(CLASSES)
    return CLASSES[int(str(given)) - 1] if is_number else choose(given, CLASSES)


def _zone(given: object) -> int:
    return int(choose(bare(str(given)).removeprefix("z"), "1234"))


def _detailing(given: object) -> str:
    return DETAILINGS.get(bare(str(given))) or choose(given, DETAILINGS.values())


Peak = Annotated[float, Measured("an acceleration in g", "", 0.01, 0.6, "0.25")]
Spectral = Annotated[float, Measured("an acceleration in g", "", 0.01, 4, "0.8")]
SiteFactor = Annotated[float, Measured("a factor", "", 0.5, 5, "1.2")]
Amplifier = Annotated[float, Measured("a factor", "", 1, 20, "5")]
Reducer = Annotated[float, Measured("a factor", "", 0.4, 1, "0.9")]
StiffnessShare = Annotated[float, Measured("a share", "", 0.05, 1, "0.35")]
UseClass = Annotated[str, BeforeValidator(_class)]


class StiffnessSettings(SettingsTable):
    """Shares of the gross stiffness in bending."""

    beam: StiffnessShare | None = None
    column: StiffnessShare | None = None
    wall: StiffnessShare | None = None
    slab: StiffnessShare | None = None


class LateralSettings(SettingsTable):
    """Only the site need be given. Without ``code``, its keys tell which code it is."""

    synonyms: ClassVar[dict[str, str]] = {
        "r": "r0", "q": "r0", "z": "zone", "zona": "zone", "suelo": "soil", "site_class": "soil",
        "use_group": "group", "risk": "risk_category", "rho": "redundancy", "ia": "height_factor",
        "ip": "plan_factor", "cracked": "stiffness", "espectro": "spectrum",
    }  # fmt: skip

    code: Annotated[str, one_of(SOILS, CODE_NAMES)] | None = None
    method: Annotated[str, one_of(("modal", "static"))] | None = None
    stiffness: Annotated[str, one_of(("gross", "cracked"))] | None = None
    factors: StiffnessSettings | None = None
    slab_bending: bool | None = None
    live_share: f.Share | None = None
    eccentricity: Annotated[float, Measured("a share", "", 0, 0.25, "0.05")] | None = None
    p_delta: bool | None = None
    system: Annotated[LateralSystem, one_of(tuple(LateralSystem))] | None = None
    plan_factor: Reducer | None = None
    height_factor: Reducer | None = None
    base: f.Coordinate | None = None
    angle: Annotated[float, Measured("an angle in degrees", "", -180, 180, "30")] | None = None
    joint_rigidity: f.Share | None = None
    mesh_size: Annotated[float, Measured("a mesh size", "m", 0.25, 4, '"1 m"')] | None = None
    # Of one code or several:
    drift_limit: Annotated[float, Measured("a drift ratio", "", 1e-4, 0.1, "0.01")] | None = None
    r0: Annotated[float, Measured("a factor", "", 1, 10, "7")] | None = None
    detailing: Annotated[str, BeforeValidator(_detailing)] | None = None
    redundancy: Annotated[float, Measured("a factor", "", 0.75, 1.3, "1")] | None = None
    soil: str | None = None
    spectrum: Annotated[tuple[tuple[float, float], ...], BeforeValidator(_spectrum)] | None = None
    drift_factor: Amplifier | None = None
    least_shear: f.Share | None = None
    aa: Peak | None = None
    av: Peak | None = None
    fa: SiteFactor | None = None
    fv: SiteFactor | None = None
    group: UseClass | None = None
    zone: Annotated[int, BeforeValidator(_zone)] | None = None
    category: Annotated[str, one_of("ABC")] | None = None
    limited_ductility: bool | None = None
    vs30: Annotated[float, Measured("a velocity in m/s", "", 50, 3000, "400")] | None = None
    sds: Spectral | None = None
    sd1: Spectral | None = None
    s1: Spectral | None = None
    tl: Annotated[float, Measured("a period in s", "", 2, 16, "8")] | None = None
    risk_category: UseClass | None = None
    cd: Amplifier | None = None
    mu: Annotated[float, Measured("a factor", "", 1, 6, "3")] | None = None
    sr: Annotated[float, Measured("a factor", "", 1, 3, "2")] | None = None
    elastic_ratio: Annotated[float, Measured("a factor", "", 1, 6, "2.2")] | None = None
    rigid_diaphragms: bool | None = None

    @property
    def code_id(self) -> str:
        told = (code for key, code in TELLING_KEYS.items() if getattr(self, key) is not None)
        if code := self.code or next(told, None):
            return code
        raise ValueError(Text("state code, one of {codes}, and the site", codes=", ".join(SOILS)))

    @property
    def site(self) -> dict[str, Any]:
        """What is stated for the code's own dataclass."""
        general = (*OPTIONS, "code", "factors", "angle")
        site = {key: value for key, value in self.given().items() if key not in general}
        if self.soil is not None and SOILS[self.code_id]:
            try:
                site["soil"] = choose(self.soil, SOILS[self.code_id])
            except ValueError as error:
                cause = Text('unknown soil "{soil}"; {hint}', soil=self.soil, hint=error.args[0])
                raise ValueError(cause) from None
        return site

    @model_validator(mode="after")
    def _fits_its_code(self) -> Self:
        from slabengine.earthquake import SEISMIC_CODES

        code, site = self.code_id, self.site
        known = {each.name: each.default is MISSING for each in fields(SEISMIC_CODES[code])}
        if "spectrum" in known:
            del known["r0"]
        if foreign := [key for key in site if key not in known]:
            names = {"key": foreign[0], "code": code, "keys": ", ".join(known)}
            raise ValueError(Text("{key} is no key of {code}, whose own are {keys}", **names))
        if missing := ", ".join(key for key, needed in known.items() if needed and key not in site):
            raise ValueError(Text("the code {code} needs {keys}", code=code, keys=missing))
        if fault := self._fault_of_site(code, site):
            raise ValueError(fault)
        return self

    def _fault_of_site(self, code: str, site: dict[str, Any]) -> Text | None:
        if site.get("soil") == "F" and not (self.fa and self.fv):
            return Text("soil F needs a study of the site: state fa and fv")
        if site.get("soil") == "S4" and self.zone == 4:
            return Text("soil S4 in zone 4 needs a study of the site: give its spectrum as a table")
        least, most = (0.75, 1.0) if code == "nsr10" else (1.0, 1.3)
        if self.redundancy and not least <= self.redundancy <= most:
            limits = {"code": code, "least": least, "most": most}
            return Text("under {code}, redundancy lies between {least:g} and {most:g}", **limits)
        return None

    def seismic_code(self) -> "SeismicCode":
        from slabengine.earthquake import SEISMIC_CODES

        return SEISMIC_CODES[self.code_id](**self.site)

    def options(
        self, system: LateralSystem | None = None, ductility: str | None = None
    ) -> "EarthquakeOptions":
        """What ``[seismic]`` states of the system and its ductility holds unless it is here too."""
        from slabengine.earthquake import EarthquakeOptions

        code: Any = self.seismic_code()
        if ductility and hasattr(code, "detailing") and not self.detailing:
            code = replace(code, detailing=ductility)
        options = EarthquakeOptions(
            code,
            factors=self.factors.given() if self.factors else {},
            angle=None if self.angle is None else math.radians(self.angle),
            **self.given(*OPTIONS),
        )
        return replace(options, system=self.system or system)
