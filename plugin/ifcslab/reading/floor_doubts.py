"""The doubts of a floor that an answer to a question can settle.

A doubt reaches the questions only as its sentence, so each is written here alone.
"""

from slabengine.text import Text

THIN_BEARING_WALLS = Text(
    "Part of the floor has only thin partitions to stand on. Add the "
    'missing columns, or give the role "wall" to the walls that bear.'
)
DRAWN_SOLID = Text(
    "A slab's name or layers say that it is ribbed, but it is drawn solid and is checked "
    'as solid. State its ribs in the settings, or give it the role "slab" if it is solid.'
)


def column_in_air(name: str = "") -> Text:
    return Text(
        "A column ({name}) ends in the air under this floor, and is taken to hold it. "
        'Give it the role "column" if it does, or else "partition".',
        name=name,
    )


def unread(names: tuple[str, ...] = ()) -> Text:
    return Text(
        "Elements that may hold or load this floor cannot be read: {names}. Export "
        'them again, or give them the role "ignore".',
        names=names,
    )


def hanging_slab(name: str = "") -> Text:
    return Text(
        "A slab that lacks supports ({name}) may hang from this floor, and is not carried.",
        name=name,
    )


def unmeasured_layers(name: str = "") -> Text:
    return Text(
        "A slab ({name}) has other materials besides concrete, but no depths for them, and is "
        'checked as all concrete. Export its layers, or give it the role "slab" if it is.',
        name=name,
    )
