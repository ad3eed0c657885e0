"""A member's section with its bars, and its interaction diagrams, as SVG."""

from collections.abc import Sequence

from ifcslab.language import Language
from ifcslab.viewer import palette
from ifcslab.writing.document.figures.charts import round_ticks
from ifcslab.writing.document.figures.svg import GREY, MEDIUM, TEXT_WIDTH, THICK, THIN, Sketch
from slabengine.checks.check import Status
from slabengine.model import XY
from slabengine.model.member_design import InteractionDiagram, MemberDesign
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Dim, Quantity

WIDTH, HEIGHT = 84.0, 66.0  # two to a row
CONCRETE, RULE, STEEL = "#eef0f3", "#dde2e8", "#1849a9"
SMALLEST_BAR = 0.35  # its radius on paper
TICKS = 5  # about so many on an axis
KEY = 2.3  # the height of small letters


def member_figures(design: MemberDesign, status: Status, language: Language) -> list[str]:
    colour = palette.STATUS[status]
    figures = [
        interaction_figure(each, colour, language) for each in design.diagrams if each.design
    ]
    if design.outline.is_empty:
        return figures
    return [section_figure(design, language, WIDTH if figures else TEXT_WIDTH), *figures]


def section_figure(design: MemberDesign, language: Language, width: float) -> str:
    """In the member's axes, with its overall sizes."""
    left, bottom, right, top = design.outline.bounds
    sketch = Sketch((left, bottom, right, top), width, HEIGHT, (12.0, 10.0, 8.0, 6.0))
    sketch.shape(design.outline, CONCRETE, weight=MEDIUM)
    for bars in design.bars:
        lines = [[sketch.point(*at) for at in path] for path in bars.paths]
        sketch.lines(lines, stroke=STEEL, weight=max(THIN, bars.size.diameter * sketch.scale))
    for bars in design.bars:
        for at in bars.points:
            sketch.disc(sketch.point(*at), max(SMALLEST_BAR, bars.size.diameter / 2 * sketch.scale))
    (x0, y0), (x1, y1) = sketch.point(left, top), sketch.point(right, bottom)
    wide, high = (language.say(Quantity(x, Dim.SIZE)) for x in (right - left, top - bottom))
    sketch.dimension((x0, y0 - 4), (x1, y0 - 4), wide)
    sketch.dimension((x0 - 4, y0), (x0 - 4, y1), high)
    return sketch.svg()


def interaction_figure(diagram: InteractionDiagram, colour: str, language: Language) -> str:
    """The design strength, the nominal one dashed, and the demands with the governing one large."""
    units = UNIT_SYSTEMS[language.units]
    moment, force = units[Dim.MOMENT], units[Dim.FORCE]
    points = [(0.0, 0.0), *diagram.design, *diagram.nominal, *diagram.demands]
    across = round_ticks([m / moment.size for m, _ in points], TICKS)
    up = round_ticks([p / force.size for _, p in points], TICKS)
    sketch = Sketch((0.0, 0.0, 1.45, 1.0), WIDTH, HEIGHT, (14.0, 7.0, 4.0, 14.0))

    def place(m: float, p: float) -> XY:
        x = (m - across[0]) / (across[-1] - across[0])
        return sketch.point(1.45 * x, (p - up[0]) / (up[-1] - up[0]))

    def placed(pairs: Sequence[XY]) -> list[XY]:
        return [place(m / moment.size, p / force.size) for m, p in pairs]

    (left, bottom), (right, top) = place(across[0], up[0]), place(across[-1], up[-1])
    for value in across:
        x, _ = place(value, 0.0)
        sketch.lines([[(x, bottom), (x, top)]], stroke=RULE if value else GREY)
        sketch.text(_figure(value), (x, bottom + 2.2), KEY, GREY)
    for value in up:
        _, y = place(0.0, value)
        sketch.lines([[(left, y), (right, y)]], stroke=RULE if value else GREY)
        sketch.text(_figure(value), (left - 4.5, y), KEY, GREY)
    sketch.lines([placed(diagram.nominal)], stroke=GREY, weight=MEDIUM, dashes="1.2 0.8")
    sketch.lines([placed(diagram.design)], stroke=STEEL, weight=THICK)
    for at in placed(diagram.demands[1:]):
        sketch.disc(at, 0.5)
    for at in placed(diagram.demands[:1]):
        sketch.disc(at, 1.0, colour, palette.INK)
    middle = (left + right) / 2
    sketch.text(language.say(diagram.title), (middle, top - 3.5))
    sketch.text(f"M ({moment.symbol})", (middle, bottom + 5.6), KEY)
    sketch.text(f"P ({force.symbol})", (left - 11.5, (top + bottom) / 2), KEY, turned=True)
    key = Text("Solid: design strength. Dashed: nominal. Dots: factored forces.")
    sketch.text(language.say(key), (WIDTH / 2, bottom + 10), KEY, GREY)
    return sketch.svg()


def _figure(value: float) -> str:
    return f"{value:z.8g}".replace("-", "−")
