"""Some tools export columns and walls as beams, or the reverse: the shape decides the kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import COLUMN, CONCRETES, MaterialFamily
from ifcslab.reading.geometry.runs import StraightRun, enclosing_run
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.frames import is_frame
from ifcslab.reading.structure.precast import named_kind
from ifcslab.reading.structure.rules import Rule, first_rule
from ifcslab.reading.structure.tolerances import mm
from slabengine.text import Text


@dataclass
class Proportions:
    """The shape of an element."""

    element: Element

    @cached_property
    def height(self) -> float:
        return mm(self.element.high - self.element.low)

    @cached_property
    def size(self) -> float:
        """The longer side of its box in plan."""
        x0, y0, x1, y1 = self.element.plan.bounds
        return mm(max(x1 - x0, y1 - y0))

    @cached_property
    def run(self) -> StraightRun:
        return enclosing_run(self.element.plan)

    @property
    def fill(self) -> float:
        """Its volume over that of its plan, raised through its height."""
        solid = self.element.solid
        return solid.volume / solid.area / (solid.high - solid.low)

    @property
    def is_tall(self) -> bool:
        return self.height > tol.LOWEST_UPRIGHT

    @property
    def is_wide_and_flat(self) -> bool:
        element = self.element
        wide = element.solid.area >= tol.NARROWEST_PAD / 2 * element.plan.length
        cast = element.family in (*CONCRETES, MaterialFamily.UNKNOWN)
        return wide and cast and self.height < mm(self.run.width / tol.BEAM_ASPECT)

    @property
    def is_hollow(self) -> bool:
        """Whether it has voids inside, with concrete over and under them."""
        prisms = self.element.solid.prisms
        covered = sum(prism.plan.area for prism in prisms) / self.element.solid.area
        return self.fill < tol.PLANK_FILL and covered > 1 + tol.SOME

    @property
    def is_plank(self) -> bool:
        """Whether a beam is a precast unit: by its name, or by its cores or stems."""
        flat = self.run.width > 2 * self.height and self.run.length > self.run.width
        named = self.element.family in CONCRETES and flat and named_kind(self.element)
        stemmed = self.fill < tol.HALF and self.run.width > tol.WIDEST_RIB_SPACING
        return bool(named) or (self.is_wide_and_flat and (self.is_hollow or stemmed))

    @property
    def has_wall_plan(self) -> bool:
        run = self.run
        bent = self.element.solid.area < tol.OVER_HALF * run.length * run.width
        return bent or mm(run.length) > mm(tol.WALL_ASPECT * run.width)


_BY_SHAPE = Text("Its shape decides what it is.")

# In these tables the role is the kind of element that it is read as.
_KIND_RULES: dict[str, tuple[Rule[Proportions], ...]] = {
    "beam": (
        Rule(
            "pad-drawn-as-beam",
            "other",
            _BY_SHAPE,
            lambda s: s.is_wide_and_flat and mm(s.run.length) < mm(tol.PAD_ASPECT * s.run.width),
        ),
        Rule("plank-drawn-as-beam", "slab", _BY_SHAPE, lambda s: s.is_plank),
        Rule(
            "column-drawn-as-beam",
            "column",
            _BY_SHAPE,
            lambda s: s.is_tall and s.fill > tol.ALL_BUT_EDGES and s.size < s.height / 2,
        ),
        Rule(
            "wall-drawn-as-beam",
            "wall",
            _BY_SHAPE,
            lambda s: s.is_tall and s.fill > tol.ALL_BUT_EDGES,
        ),
        Rule(
            "raking-strut",
            "column",
            _BY_SHAPE,
            lambda s: (
                s.is_tall
                and s.height > tol.STRUT_RISE * s.size
                and s.element.solid.volume < tol.LARGEST_STRUT * s.height
            ),
        ),
    ),
    "column": (
        Rule("compact-column", "column", _BY_SHAPE, lambda s: s.size <= tol.WIDEST_COLUMN),
        Rule(
            "beam-drawn-as-column",
            "beam",
            _BY_SHAPE,
            lambda s: (
                s.height < tol.LONGEST_STUB
                and mm(s.run.length) > mm(tol.BEAM_ASPECT * max(s.run.width, s.height))
            ),
        ),
        Rule(
            "wall-drawn-as-column",
            "wall",
            _BY_SHAPE,
            lambda s: s.is_tall and s.fill > tol.NEARLY_ALL and s.has_wall_plan,
        ),
    ),
}


def settle_kinds(elements: Sequence[Element]) -> None:
    """Change the kind of each element whose shape says that it is something else."""
    has_columns = any(element.kind == "column" for element in elements)
    for element in elements:
        if element.kind == "other" and not has_columns and _is_column(element):
            element.kind = "column"
        if _is_stated_frame(element):
            element.kind = "other"
        if element.kind == "column" and _is_steel_section(element):
            element.family = MaterialFamily.STEEL
        if element.given.precast and element.kind in ("beam", "other"):
            element.kind = "slab"
        if not element.given.role:
            _apply(first_rule(_KIND_RULES.get(element.kind, ()), Proportions(element)), element)


def _apply(rule: Rule[Proportions] | None, element: Element) -> None:
    if rule is None:
        return
    if (element.kind, rule.role) == ("column", "wall"):
        element.load_bearing = True
    if rule.role == "slab":
        element.family = MaterialFamily.PRECAST
    element.kind = rule.role


def _is_stated_frame(element: Element) -> bool:
    """Whether the settings call a portal or an arch a column. It stays a proxy, which props."""
    stated = element.given.role == "column" and not element.ifc_class.startswith("IfcColumn")
    return stated and is_frame(element)


def _is_column(proxy: Element) -> bool:
    """Whether a proxy has a column's shape, and its name or concrete."""
    shape = Proportions(proxy)
    said = proxy.family in CONCRETES or COLUMN.search(proxy.names)
    return bool(said) and not proxy.given.role and shape.is_tall and shape.height > 2 * shape.size


def _is_steel_section(column: Element) -> bool:
    """An open, hollow or very slender section of no known material cannot be concrete, and an H
    or a cross of thin plates cannot be masonry."""
    if (
        column.family not in (MaterialFamily.UNKNOWN, MaterialFamily.MASONRY)
        or column.given.made_of
    ):
        return False
    section = column.solid.section((column.low + column.high) / 2)
    hull = section.convex_hull.area
    if column.family == MaterialFamily.MASONRY:
        thin = 2 * section.area < tol.THICKEST_FLANGE * section.length
        has_web = section.intersects(section.centroid)  # a casing has none
        return bool(thin and has_web and section.area < tol.OPEN_SECTION * hull)
    slender = not tol.at_least(hull, tol.SMALLEST_CONCRETE_SECTION)
    return slender or section.area < tol.OPEN_SECTION * hull
