"""Places boxes on a sheet, each as high and then as far left as it will go."""

from dataclasses import dataclass, field

from slabengine.model import XY


@dataclass
class SheetSpace:
    """Places are from its top left corner, rightwards and downwards."""

    width: float
    height: float
    gap: float
    _taken: list[tuple[float, float, float, float]] = field(default_factory=list)

    def place(self, width: float, height: float) -> XY | None:
        """None if there is no room; but an empty sheet takes anything."""
        lefts = sorted({0.0, *(right for _, _, right, _ in self._taken)})
        tops = sorted({0.0, *(bottom for _, _, _, bottom in self._taken)})
        corners = ((x, y) for y in tops for x in lefts)
        free = (at for at in corners if self._is_free(*at, width, height))
        if corner := next(free, None) if self._taken else (0.0, 0.0):
            x, y = corner
            self._taken.append((x, y, x + width + self.gap, y + height + self.gap))
        return corner

    def _is_free(self, x: float, y: float, width: float, height: float) -> bool:
        if x + width > self.width or y + height > self.height:
            return False
        right, bottom = x + width + self.gap, y + height + self.gap
        return not any(x < c and a < right and y < d and b < bottom for a, b, c, d in self._taken)
