"""Words, dimensions and scales as a drawing gives them, in the reader's language and units."""

import re
import textwrap
from fractions import Fraction

from ifcslab.writing.document.wording import PaperLanguage
from ifcslab.writing.drawings.paper import LETTER, LETTER_WIDTH
from slabengine.text import Text
from slabengine.units import CM, INCH, MM

UNIT_NOTES = {
    "si": Text("Dimensions are in millimetres. Do not scale from the drawing."),
    "kgf": Text("Dimensions are in centimetres. Do not scale from the drawing."),
    "us": Text("Dimensions are in feet and inches. Do not scale from the drawing."),
}
# The nearest of the architect's scales to each metric one.
INCH_SCALES = {10: 12, 20: 16, 25: 24, 50: 48, 75: 64, 100: 96, 200: 192, 500: 384}
LONGEST_IN_INCHES = 24
# The spaces within a figure, such as Ø10 @ 200 mm.
UNBROKEN = re.compile(r" (?=@)|(?<=@) |(?<=\d) (?=(?:mm|cm|m|in|ft|MPa|kPa)\b)")


class Lettering(PaperLanguage):
    """A ``Language`` for drawings, whose metric dimensions are bare numbers."""

    def size(self, metres: float) -> str:
        """Such as ``3250``, ``325`` or ``10'-8"``."""
        if self.units == "us":
            return _feet_and_inches(metres)
        return f"{round(metres / CM, 1):zg}" if self.units == "kgf" else f"{metres / MM:z.0f}"

    def spacing(self, metres: float, inches: bool) -> str:
        """Bars that are set out in round inches keep them, whatever the units."""
        return _feet_and_inches(metres) if inches else self.size(metres)

    def offset(self, metres: float) -> str:
        """With its sign, as closely as a bar is placed; nothing for zero."""
        step = INCH / 4 if self.units == "us" else 5 * MM
        size = self.size(round(abs(metres) / step + 1e-6) * step)
        return "" if size == self.size(0.0) else f"{'-' if metres < 0 else '+'}{size}"

    def scale(self, metric: int) -> int:
        return INCH_SCALES[metric] if self.units == "us" else metric

    def scale_name(self, scale: int) -> str:
        return f'{Fraction(12, scale)}" = 1\'-0"' if self.units == "us" else f"1:{scale}"

    def wrapped(self, text: str, width: float, height: float = LETTER, most: int = 99) -> list[str]:
        """At most so many lines, of a width on paper."""
        said, letters = self.say(text), int(width / (height * LETTER_WIDTH))
        if len(said) <= letters:
            return [said]
        lines = textwrap.wrap(UNBROKEN.sub("\0", said), letters, max_lines=most, placeholder="…")
        return [line.replace("\0", " ") for line in lines]


def _feet_and_inches(metres: float) -> str:
    """To an eighth of an inch."""
    inches, eighths = divmod(round(metres / INCH * 8), 8)
    part = f" {Fraction(eighths, 8)}" if eighths else ""
    if inches < LONGEST_IN_INCHES:
        return f'{inches}{part}"'.removeprefix("0 ")
    return f"{inches // 12}'-{inches % 12}{part}\""
