"""An element as the reader sees it, with no tie to its file."""

from dataclasses import dataclass, field
from functools import cached_property

from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily, plain, unit_weight_of
from ifcslab.reading.entities.properties import MaterialLayer
from ifcslab.reading.geometry.prisms import Shaped, Solid
from ifcslab.settings.schema import ElementValues
from slabengine.model import Concrete, Material
from slabengine.text import Text

_ENGINE_MATERIALS = {
    MaterialFamily.CONCRETE: Material.CONCRETE,
    MaterialFamily.PRECAST: Material.CONCRETE,
    MaterialFamily.UNKNOWN: Material.CONCRETE,
    MaterialFamily.STEEL: Material.STEEL,
    MaterialFamily.MASONRY: Material.MASONRY,
}
_FINISHES = (
    MaterialFamily.SCREED,
    MaterialFamily.SOFT,
    MaterialFamily.TIMBER,
    MaterialFamily.BOARD,
    MaterialFamily.SHEET,
)
_NOTHING_GIVEN = ElementValues.model_construct()
_THICKEST_PLATE = 0.03  # a thicker slab or wall of steel or glass is a build-up drawn solid


@dataclass(eq=False)
class Element(Shaped):
    """``kind`` is what it is drawn as; ``role`` is what it turns out to do.

    Kinds: slab, column, beam, wall, finish, roof, stair, footing, opening and other.
    """

    id: str
    ifc_class: str
    name: str
    storey: str
    kind: str
    role: str = "ignore"
    file: int = 0  # the place of its file among those read
    reason: Text | None = None
    type_name: str = ""
    predefined: str = ""
    layers: tuple[MaterialLayer, ...] = ()
    family: MaterialFamily = MaterialFamily.UNKNOWN
    load_bearing: bool | None = None
    given: ElementValues = field(default_factory=lambda: _NOTHING_GIVEN)
    concrete: Concrete = Concrete()
    notes: tuple[Text, ...] = ()  # assumptions that go with its concrete
    doubts: tuple[Text, ...] = ()  # these leave its floor unchecked
    body: Solid | None = None  # net of openings
    openings: tuple["Element", ...] = ()
    rule: str = ""  # the name of the rule that gave its role
    doubted: frozenset[str] = frozenset()  # the kinds of doubtful reading that it is in

    @property
    def solid(self) -> Solid:  # type: ignore[override]
        assert self.body is not None
        return self.body

    @property
    def names(self) -> str:
        """All that it is called, for a search by words."""
        return plain(f"{self.name} {self.type_name} {self.material_name}")

    @property
    def core_names(self) -> str:
        """Like ``names``, but without thin finishes. A deep layer of tile or timber may
        be fillers."""
        layers = self.layers
        thin = [x for x in layers if x.family in _FINISHES and 0 < x.thickness < 0.1 and layers[1:]]
        cores = [layer.name for layer in layers if layer not in thin]
        return plain(" ".join((self.name, self.type_name, *cores)))

    @property
    def material_name(self) -> str:
        return ", ".join(dict.fromkeys(layer.name for layer in self.layers if layer.name))

    @property
    def material(self) -> Material:
        """What it counts as when it holds a floor up."""
        if self.given.made_of:
            return Material(self.given.made_of)
        if self.kind == "wall" and self.family == MaterialFamily.UNKNOWN:
            return Material.MASONRY
        return _ENGINE_MATERIALS.get(self.family, Material.OTHER)

    @property
    def evidence(self) -> tuple[bool, bool, bool]:
        """How surely it is structure: of two that overlap, the higher is kept."""
        strong = self.family in (*CONCRETES, MaterialFamily.STEEL)
        return self.given.role is not None, strong, bool(self.load_bearing)

    @cached_property
    def unit_weight(self) -> float:
        """The mean over its layers."""
        if self.given.unit_weight:
            return self.given.unit_weight
        thickness = sum(layer.thickness for layer in self.layers)
        if len(self.layers) > 1 and thickness and not self.given.made_of:
            return sum(map(self.layer_weight, self.layers)) / thickness
        if self.kind in ("slab", "roof", "wall") and self.family in (
            MaterialFamily.STEEL,
            MaterialFamily.GLASS,
        ):
            solid = self.solid
            face = (
                solid.area
                if self.kind != "wall"
                else solid.plan.length / 2 * (solid.high - solid.low)
            )
            if solid.volume > _THICKEST_PLATE * face:
                return unit_weight_of(MaterialFamily.SHEET)
        return self._unit_weight(self.family)

    @property
    def weight(self) -> float:
        return self.solid.volume * self.unit_weight

    def layer_weight(self, layer: MaterialLayer) -> float:
        """Per area."""
        framing = layer.family == MaterialFamily.STEEL and layer.thickness > _THICKEST_PLATE
        return layer.thickness * self._unit_weight(
            MaterialFamily.SHEET if framing else layer.family
        )

    def _unit_weight(self, family: MaterialFamily) -> float:
        structural = family == MaterialFamily.UNKNOWN and self.kind in (
            "slab",
            "column",
            "beam",
            "stair",
        )
        if family in CONCRETES or structural:
            return self.concrete.unit_weight
        return unit_weight_of(family)

    def judge(self, role: str, reason: Text | None = None, rule: str = "") -> None:
        self.role, self.reason, self.rule = role, reason, rule
