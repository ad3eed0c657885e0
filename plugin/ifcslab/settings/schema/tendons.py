"""Settings for post-tensioning."""

from typing import Annotated, ClassVar

from pydantic import Field

from ifcslab.settings import fields as f
from ifcslab.settings.fields import _Measured, one_of
from ifcslab.settings.selectors import OnFloors
from slabengine.text import Text

StrandStress = Annotated[
    float, _Measured(Text("a tendon's stress"), "MPa", 400, 2400, '"1860 MPa"')
]
StrandArea = Annotated[float, _Measured(Text("a strand's area"), "mm2", 10, 3000, '"98.7 mm2"')]
StrandSize = Annotated[float, _Measured(Text("a diameter"), "mm", 4, 200, '"12.7 mm"')]
StrandModulus = Annotated[
    float, _Measured(Text("a strand's modulus"), "GPa", 150, 220, '"195 GPa"')
]
Loss = Annotated[float, _Measured(Text("a loss of stress"), "MPa", 0, 600, '"100 MPa"')]
Friction = Annotated[float, _Measured(Text("a coefficient of friction"), "", 0, 0.6, "0.07")]
Wobble = Annotated[float, _Measured(Text("a wobble per metre"), "", 0, 0.02, "0.003")]
Seating = Annotated[float, _Measured(Text("a seating"), "mm", 0, 25, '"6 mm"')]
Inflection = Annotated[float, _Measured(Text("a share of the span"), "", 0, 0.25, "0.1")]
Balance = Annotated[float, _Measured(Text("a share of the slab's weight"), "", 0, 1.25, "0.75")]
Distance = Annotated[float, _Measured(Text("a distance"), "m", 0, 1000, '"4.5 m"')]
Height = Annotated[float, _Measured(Text("a height over the soffit"), "mm", -1000, 5000, '"40 mm"')]
GroupForce = Annotated[float, _Measured(Text("a force"), "kN", 1, 100_000, '"1500 kN"')]


class StressingSettings(OnFloors):
    """The strand, and how it is stressed."""

    bonded: bool | None = None
    strand_area: StrandArea | None = None
    strand_diameter: StrandSize | None = None
    strand_modulus: StrandModulus | None = None
    fpu: StrandStress | None = None
    fpy: StrandStress | None = None
    jacking: StrandStress | None = None
    stressed_from: Annotated[str, one_of(("start", "end", "both"))] | None = None
    friction: Friction | None = None
    wobble: Wobble | None = None
    seating: Seating | None = None
    long_term_loss: Loss | None = None
    fci: f.Strength | None = None
    duct: StrandSize | None = None


class PostTensioning(StressingSettings):
    """An entry of ``[[post_tensioning]]``: the system of some floors, and what to design."""

    design: bool | None = None
    banded: Annotated[str, one_of("xy")] | None = None
    balance: Balance | None = None
    beams: bool | None = None


class ModelledStressing(StressingSettings):
    """The property set of an IfcTendon, which says what its attributes cannot."""

    width: Distance | None = None
    force: GroupForce | None = None
    inflection: Inflection | None = None
    stations: tuple[Distance, ...] = ()  # of the heights that its profile was made from


class TendonSettings(StressingSettings):
    """An entry of ``[[tendons]]``: a group, in world coordinates."""

    synonyms: ClassVar[dict[str, str]] = {"profile": "heights", "count": "strands"}

    name: str = ""
    start: f.Point
    end: f.Point
    strands: Annotated[int, Field(ge=1, le=2000, strict=True)]
    heights: tuple[tuple[Distance, Height], ...]
    width: Distance | None = None
    force: GroupForce | None = None
    inflection: Inflection | None = None
