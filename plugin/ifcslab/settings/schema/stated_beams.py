"""Settings for sections of beams that the model cannot hold."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable
from ifcslab.settings.schema.callouts import Callout, Counted, Spaced
from ifcslab.settings.schema.tendons import GroupForce, Loss, StrandArea, StrandStress
from ifcslab.settings.selectors import OnElements
from slabengine.text import Text
from slabengine.units import MM

Legs = Annotated[int, Field(strict=True, ge=1, le=12)]


class BeamTendonSettings(SettingsTable):
    area: StrandArea  # of them all
    force: GroupForce
    fsp: StrandStress
    depth: f.Size
    bonded: bool = True
    full: bool = False
    in_transfer: bool = False
    fcp: Loss | None = None


class ToppingSettings(SettingsTable):
    thickness: f.Size
    contact_width: f.Size | None = None
    fc: f.Strength | None = None
    rough: bool = False
    connectors: Spaced | None = None
    legs: Legs = 2


class BarEndSettings(SettingsTable):
    tension: f.Size | None = None
    hooked: bool = False
    compression: f.Size | None = None
    ties: Spaced | None = None


class BeamSectionSettings(OnElements):
    """An entry of ``[[beam_sections]]``. Forces are factored."""

    label: str = ""
    width: f.Size
    depth: f.Size
    wall: f.Size | None = None
    cover: f.Cover | None = None
    bars: Counted = ()  # at the face in tension
    opposite: Counted = ()
    side: Counted = ()
    stirrups: Spaced
    legs: Legs = 2
    stirrup_lap: f.Size | None = None
    mesh_wires: Annotated[tuple[f.Size, ...], MANY] = ()
    bent_bars: Callout | None = None
    bent_angle: f.Angle = 45.0
    tendons: BeamTendonSettings | None = None
    topping: ToppingSettings | None = None
    anchorage: BarEndSettings | None = None
    axial: f.SignedForce = 0.0
    moment: f.Moment = 0.0
    shear: f.SignedForce = 0.0
    torque: f.Moment = 0.0
    torque_before: f.Moment = 0.0
    equilibrium: bool = True

    @property
    def joint_width(self) -> float:
        """Of the concrete under its topping: only the walls, if that is a box's whole top."""
        on_walls = self.wall and self.topping and self.topping.thickness >= self.wall
        return 2 * self.wall if self.wall and on_walls else self.width

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for broken, cause in (*self._of_forces(), *self._of_sizes(), *self._of_bars()):
            if broken:
                raise ValueError(cause)
        return self

    def _of_forces(self) -> list[tuple[object, Text]]:
        twisted, tendons = self.torque or self.torque_before, self.tendons
        return [
            (
                not any((self.moment, self.shear, twisted)),
                Text("give a moment, a shear or a torque"),
            ),
            (
                tendons and (self.axial or self.bent_bars),
                Text("a beam with tendons can have no axial force and no bent_bars"),
            ),
            (
                tendons and self.topping and twisted and tendons.fcp is None,
                Text("the tendons of a composite beam in torsion need fcp"),
            ),
            (
                tendons and tendons.force > tendons.area * tendons.fsp,
                Text("the tendons' force is more than their area times fsp"),
            ),
        ]

    def _of_sizes(self) -> list[tuple[object, Text]]:
        tendons = self.tendons.depth if self.tendons else 0.0
        topping = self.topping.thickness if self.topping else 0.0
        contact = self.topping.contact_width if self.topping else None
        return [
            (
                2 * (self.wall or 0.0) >= min(self.width, self.depth),
                Text("the walls fill the section: leave wall out"),
            ),
            (
                max(tendons, topping, *self.mesh_wires) >= self.depth,
                Text("the tendons, the topping and the mesh must lie within the depth"),
            ),
            (
                contact and contact > self.joint_width + MM,
                Text("the topping's contact_width is more than the concrete under it"),
            ),
        ]

    def _of_bars(self) -> list[tuple[object, Text]]:
        ends = self.anchorage or BarEndSettings()
        return [
            (not (self.bars or self.tendons), Text("give bars or tendons")),
            (
                self.bent_bars and not self.bent_bars.number,
                Text('expected bent_bars such as "2 x 16 mm" or "2 x 16 mm @ 300 mm"'),
            ),
            (len(self.mesh_wires) == 1, Text("mesh_wires needs two wires at least")),
            (
                (ends.tension and not self.bars) or (ends.compression and not self.opposite),
                Text("an anchorage in tension needs bars, and one in compression needs opposite"),
            ),
        ]
