"""Old module paths and names of bars, layout, members and openings. See `names` for the form."""

MODULES = {
    f"slabengine.detailing.{old}": f"slabengine.{new}"
    for old, new in {
        "arrays": "bars.arrays",
        "groups": "bars.groups",
        "reinforcement": "bars.reinforcement",
        "assembly": "bars.assembly",
        "schedule": "bars.schedule",
        "lengths": "bars.lengths",
        "sections": "bars.concrete.sections",
        "layers": "bars.concrete.layers",
        "site": "bars.concrete.host",
        "laying": "bars.placing.laying",
        "shapes": "bars.placing.shapes",
        "modelled": "bars.placing.modelled",
        "crossing": "bars.provided.at_sections",
        "development": "bars.provided.development",
        "at_points": "bars.provided.at_points",
        "needs": "detailing.required.floor",
        "specials": "detailing.required.local",
        "continuity": "detailing.required.continuity",
        "span_ends": "detailing.required.span_ends",
        "corners": "detailing.required.corners",
        "shrinkage": "detailing.required.shrinkage",
        "cut_offs": "detailing.required.cut_offs",
        "for_shear": "detailing.required.for_shear",
        "design": "detailing.designed.rounds",
        "choosing": "detailing.designed.choosing",
        "mats": "detailing.designed.mats",
        "shear": "detailing.designed.punching_steel",
        "given": "detailing.supplied.counting",
        "stated": "detailing.supplied.stated",
    }.items()
} | {
    "slabengine.checks.subject": "slabengine.checks.analysed_floor",
    "slabengine.twins": "slabengine.identical_floors",
}

NAMES: dict[str, dict[str, str]] = {
    "slabengine.checks.subject": {"Subject": "slabengine.checks.analysed_floor:AnalysedFloor"},
    "slabengine.layout.parts": {"Cut": "slabengine.layout.parts:DesignSection"},
    "slabengine.twins": {
        "group_twins": "slabengine.identical_floors:group_identical",
        "twin_results": "slabengine.identical_floors:copied_results",
    },
    "slabengine.cutting.harm": {"Harm": "slabengine.cutting.harm:WorsenedCheck"},
    "slabengine.detailing.crossing": {
        "Crossings": "slabengine.bars.provided.at_sections:BarIndex",
        "Stops": "slabengine.bars.provided.stops:CutOffPoints",
    },
}
