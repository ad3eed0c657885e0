"""How the stated or modelled bars of a beam are detailed. Their strength is the floor's check."""

from collections.abc import Iterator

from slabengine.construction.beam_bars import anchorage, deep, layout, stirrups
from slabengine.construction.beam_bars.view import Case, GivenDetail

_OF_MODELLED = (
    anchorage.shifted,
    anchorage.into_supports,
    anchorage.past_inflections,
    anchorage.at_simple_supports,
    anchorage.plain_ends,
    anchorage.laps,
    layout.clear_spacing,
    layout.cover,
    layout.bends,
    stirrups.at_stops,
    stirrups.lapped,
)
_OF_ANY = (
    anchorage.at_inflections,
    layout.side_bars,
    stirrups.sizes,
    deep.tie,
    deep.top_steel,
    deep.bands,
    stirrups.at_deep_supports,
)


def detailing_cases(detail: GivenDetail) -> Iterator[Case]:
    """Stated bars run the whole span, so they have no ends to check."""
    for family in _OF_ANY if detail.given.stated else (*_OF_MODELLED, *_OF_ANY):
        yield from family(detail)
