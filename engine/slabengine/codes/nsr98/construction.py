"""NSR-98's rules for work on site. Pipes and tests are borrowed from NSR-10."""

from collections.abc import Iterator

from slabengine.codes.nsr10.construction import COUPLERS, BorrowedConstruction
from slabengine.codes.rules.construction import noted
from slabengine.model import Floor
from slabengine.text import Text


class Nsr98Construction(BorrowedConstruction):
    def site_notes(self, floor: Floor) -> Iterator[Text]:
        """NSR-98 C.11.7.9, C.11.7.10, C.12.6.2, C.12.13 and C.12.14.3."""
        yield noted(
            "NSR-98 C.11.7.9, C.11.7.10",
            Text(
                "Before casting against hardened concrete, clean off its laitance; a joint called "
                "rough needs ridges of about 5 mm. Steel that passes shear to concrete must be "
                "clean and unpainted."
            ),
        )
        yield noted("NSR-98 C.12.14.3", COUPLERS)
        yield noted(
            "NSR-98 C.12.6.2",
            Text("Use a mechanical anchor only once the engineer has seen its test results."),
        )
        if floor.beams:
            yield noted(
                "NSR-98 C.12.13",
                Text("Hook stirrups round a longitudinal bar, and put such a bar in every bend."),
            )
