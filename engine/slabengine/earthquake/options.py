"""The engineer's choices for a seismic analysis, and the model that they lead to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from slabengine.codes.code import Code
from slabengine.earthquake.rules import SeismicCode
from slabengine.lateral import LateralOptions, StiffnessFactors
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text


class CrackedSections(NamedTuple):
    factors: StiffnessFactors
    clause: str
    compulsory: bool = False
    light_column: float | None = None  # the share of one under less than 0.1·f'c·Ag


ACI_CRACKED = CrackedSections(StiffnessFactors(0.35, 0.70, 0.35, 0.25), "ACI 318-19 6.6.3.1.1")
# By design code. The others take ACI's, and so does the slab under ntc-bc.
CRACKED = {
    "cscr-mlp": CrackedSections(
        StiffnessFactors(0.35, 0.70, 0.35, 0.33),
        "CSCR-2010 8.11.3.2, 8.11.3.3",
        compulsory=True,
        light_column=0.35,
    ),
    "ntc-bc": CrackedSections(StiffnessFactors(0.5, 1.0, 0.5, 0.25), "NTC-BC 1.4.1"),
}


@dataclass(frozen=True)
class EarthquakeOptions:
    """``None`` leaves a choice to the codes, or to the model."""

    code: SeismicCode
    method: Literal["modal", "static"] = "modal"
    stiffness: Literal["gross", "cracked"] | None = None
    factors: Mapping[str, float] = field(default_factory=dict)  # in place of those on stiffness
    slab_bending: bool | None = None
    live_share: float | None = None
    eccentricity: float = 0.05  # of the floor's width
    p_delta: bool | None = None  # None: where a storey's stability index is over 0.10
    system: LateralSystem | None = None
    plan_factor: float = 1.0  # on R, for irregularities that are not looked for
    height_factor: float = 1.0
    base: float | None = None  # the ground holds the floors up to this elevation
    angle: float | None = None  # of the axis x, from the world's
    joint_rigidity: float = 0.5  # joints deform in shear: wholly rigid ones give too little drift
    mesh_size: float = LateralOptions.mesh_size

    @property
    def modal(self) -> bool:
        return self.method == "modal"

    def is_cracked(self, design: Code) -> bool:
        if self.stiffness:
            return self.stiffness == "cracked"
        if self.code.cracked is None:
            return CRACKED.get(design.id, ACI_CRACKED).compulsory
        return self.code.cracked

    def light_column(self, design: Code) -> float | None:
        """The share of a lightly loaded column's stiffness, where it has one of its own."""
        applies = self.is_cracked(design) and "column" not in self.factors
        return CRACKED.get(design.id, ACI_CRACKED).light_column if applies else None

    def for_model(self, design: Code) -> LateralOptions:
        """With the slabs' bending."""
        cracked = CRACKED.get(design.id, ACI_CRACKED).factors
        factors = cracked if self.is_cracked(design) else StiffnessFactors()
        floors, roofs = self.code.live_shares()
        return LateralOptions(
            factors=replace(factors, **self.factors),
            live_share=floors if self.live_share is None else self.live_share,
            roof_live_share=roofs if self.live_share is None else None,
            base=self.base,
            joint_rigidity=self.joint_rigidity,
            mesh_size=self.mesh_size,
        )

    def assumptions(self, design: Code) -> Iterator[Text]:
        model = self.for_model(design)
        if model.factors == StiffnessFactors():
            yield Text("The lateral model has gross sections.")
        else:
            cracked = CRACKED.get(design.id, ACI_CRACKED)
            yield Text(
                "The lateral model takes these shares of the gross stiffness ({source}): beams "
                "{beam:g}, all columns {column:g}, walls {wall:g}, slabs {slab:g}.",
                source=Text("settings") if self.factors else cracked.clause,
                **vars(model.factors),
            )
        if share := self.light_column(design):
            yield Text(
                "But a column whose factored load of gravity, by tributary areas, is under "
                "0.1·f'c·Ag takes {share:g}.",
                share=share,
            )
        usual = replace(self, stiffness=None).is_cracked(design)
        if usual != self.is_cracked(design) and (usual or self.code.cracked is False):
            yield Text("The stiffness that the settings state is not that which the code asks for.")
        if self.live_share is None:
            yield Text(
                "The mass is the dead load and {share:.0f} % of the live load. The lateral "
                "model does not know occupancies, and stores need more (25 % by NSR-10 and ASCE 7, "
                "80 % by E.030): state live_share under [lateral].",
                share=100 * model.live_share,
            )
        yield from self.code.assumptions()
