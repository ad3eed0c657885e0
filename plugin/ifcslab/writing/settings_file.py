"""A settings file filled from a model. What was found is in comments, so it changes no result."""

import json
import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from ifcslab.language import LANGUAGES, UNITS, Language
from ifcslab.printing import printable
from ifcslab.reading.files import ModelFile
from ifcslab.reading.reading import ElementInfo, Reading
from ifcslab.reading.spaces import spaces_on
from ifcslab.settings.quantities import readings
from ifcslab.settings.schema import Settings
from ifcslab.settings.schema.materials import ROLES
from slabengine.analysis.choice import METHOD_IDS
from slabengine.codes import CODE_IDS
from slabengine.codes.ec2.parameters import RECOMMENDED
from slabengine.codes.rules.practice import ASCE_OCCUPANCIES
from slabengine.model import Concrete, Floor
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, UNIT_SYSTEMS, Dim, Quantity

MOST_GROUPS = 150
Lines = Iterator[str]
# Examples of [lateral], by design code.
ANY_SITE = ('code = "table"', "spectrum = [[0, 0.2], [0.5, 0.2], [2, 0.05]]", "drift_factor = 6")
SITES = {
    "nsr10": ('code = "nsr10"', "aa = 0.15", "av = 0.2", 'soil = "D"'),
    "e060": ('code = "e030-2026"', "zone = 4", 'soil = "S1"'),
    "aci318-19": ('code = "asce7-16"', "sds = 1.0", "sd1 = 0.6"),
}


def settings_template(
    reading: Reading, files: Sequence[ModelFile], settings: Settings, language: Language
) -> str:
    """The text of the file. Prose starts with ``##``, and a setting with ``#``."""
    writer = _TemplateWriter(reading, files, settings, language)
    parts = (writer.head(), writer.building(), writer.floors(), writer.elements())
    return "\n".join(printable(line) for part in parts for line in part) + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=printable(text) != text)


def _is_round(number: float) -> bool:
    return math.isclose(number, float(f"{number:.3g}"))


def _eurocode_keys() -> Lines:
    """Every key of ``[ec2]``, with its default, or an example where it has none."""
    written = {
        "cover_deviation": f"{RECOMMENDED.cover_deviation / MM:g} mm",
        "crack_width": "0.3 mm",
        "fire_resistance": "REI 60",
    }
    for key, value in (asdict(RECOMMENDED) | written).items():
        yield f"# {key} = {json.dumps(value)}"


class _TemplateWriter:
    def __init__(
        self, reading: Reading, files: Sequence[ModelFile], settings: Settings, language: Language
    ) -> None:
        self.reading, self.files, self.settings, self.language = reading, files, settings, language
        self.practice, self.defaults = settings.practice, settings.practice.defaults

    def prose(self, text: Text) -> Lines:
        yield from (f"## {line}" for line in textwrap.wrap(self.language.say(text), 96))

    def setting(self, key: str, value: float, dim: Dim) -> str:
        """In the reader's units, unless it is a round number only in others."""
        systems = self.language.units, self.practice.units, "si", "kgf"
        units = [UNIT_SYSTEMS[name][dim] for name in systems]
        unit = next((each for each in units if _is_round(value / each.size)), units[0])
        digits = f"{float(f'{value / unit.size:.4g}'):g}"
        return f'# {key} = "{digits}{"0" * (len(readings(digits)) - 1)} {unit.symbol}"'

    def head(self) -> Lines:
        settings, language = self.settings, self.language
        yield from self.prose(
            Text(
                "Settings for {models}. Every key is optional, and a quantity carries its unit. "
                "To state a value, remove the # before it, and before the [[table]] above it.",
                models=tuple(file.name for file in self.files),
            )
        )
        yield ""
        yield f'code = "{settings.code}"  # {", ".join(CODE_IDS)}'
        yield f'method = "{settings.method}"  # {", ".join(METHOD_IDS)}'
        for key, value, options in (
            ("lang", language.code, LANGUAGES),
            ("units", language.units, UNITS),
        ):
            mark = "" if getattr(settings, key) else "# "
            yield f'{mark}{key} = "{value}"  # {", ".join(options)}'
        yield ""
        yield from self.prose(Text("Assumed for now:"))
        of_floors = (text for floor in self.reading.building.floors for text in floor.assumptions)
        for text in dict.fromkeys((*self.reading.assumptions, *of_floors)):
            yield from textwrap.wrap(
                self.language.say(text), 99, initial_indent="## - ", subsequent_indent="##   "
            )

    def building(self) -> Lines:
        floors = self.reading.building.floors
        concretes = Counter(region.concrete for floor in floors for region in floor.regions)
        defaults = self.defaults
        usual = Concrete(defaults.fc, defaults.unit_weight)
        concrete = max(concretes, key=concretes.__getitem__, default=usual)
        yield from ("", "[materials]")
        yield self.setting("fc", concrete.fc, Dim.STRESS)
        yield self.setting("fy", defaults.fy, Dim.STRESS)
        yield self.setting("unit_weight", concrete.unit_weight, Dim.UNIT_WEIGHT)
        if classes := tuple(self.practice.exposures):
            yield from self.prose(
                Text(
                    "Without exposure, the floors are indoors and dry. The classes: {classes}.",
                    classes=classes,
                )
            )
            yield f'# exposure = "{classes[0]}"'
        yield from ("", "[loads]")
        yield self.setting("superimposed_dead", defaults.superimposed_dead, Dim.PRESSURE)
        yield from self.prose(
            Text(
                "Or, in place of live, an occupancy: {occupancies}.",
                occupancies=self._occupancies(),
            )
        )
        yield self.setting("live", defaults.live, Dim.PRESSURE)
        yield self.setting("roof_live", defaults.live, Dim.PRESSURE)
        yield "# live_reduction = false"
        yield from ("", "[reinforcement]")
        yield self.setting("cover", defaults.cover, Dim.SIZE)
        size = bar_size(defaults.bar).name
        yield f'# bar = "{size}"' if "#" in size else self.setting("bar", defaults.bar, Dim.SIZE)
        yield from ("", "[seismic]")
        yield from self.prose(Text("The inelastic design drift, from your lateral analysis."))
        yield from ("# drift_ratio = 0.01", "")
        yield from self.prose(
            Text("Or have the earthquake analysed: state the site. See docs/seismic.md.")
        )
        yield from (
            "# [lateral]",
            *(f"# {line}" for line in SITES.get(self.settings.code, ANY_SITE)),
        )
        yield from ("", "[analysis]", "# soft_joints = false")
        if self.settings.code == "ec2":
            yield from ("", "[ec2]")
            yield from self.prose(
                Text("Nationally determined values, at the recommended ones; climate; fire.")
            )
            yield from _eurocode_keys()

    def _occupancies(self) -> tuple[Text, ...]:
        return tuple(
            Text("{name} ({load})", name=name, load=Quantity(each.load, Dim.PRESSURE))
            for name, each in (self.practice.occupancies or ASCE_OCCUPANCIES).items()
        )

    def floors(self) -> Lines:
        rooms: dict[str, None] = {}
        for floor in self.reading.building.floors:
            yield ""
            yield from self.prose(self._found(floor))
            for doubt in floor.doubts:
                yield from self.prose(doubt)
            yield from ("# [[floors]]", f"# floor = {_quoted(floor.name)}")
            yield self.setting("live", self.defaults.live, Dim.PRESSURE)
            spaces = spaces_on(floor, [file.ifc for file in self.files])
            rooms |= {name: None for space in spaces if (name := space.long_name or space.name)}
        if rooms:
            yield ""
            yield from self.prose(
                Text(
                    "Spaces on these floors: {spaces}. Occupancies: {occupancies}.",
                    spaces=tuple(rooms)[:MOST_GROUPS],
                    occupancies=tuple({**ASCE_OCCUPANCIES, **self.practice.occupancies}),
                )
            )
            yield from ("# [[spaces]]", f"# name = {_quoted(next(iter(rooms)))}")
            yield '# occupancy = "office"'

    def _found(self, floor: Floor) -> Text:
        def each(values: set[float], dim: Dim) -> tuple[Quantity, ...]:
            return tuple(Quantity(value, dim) for value in sorted(values))

        return Text(
            "{floor}, at {level}: {area}, {thickness} thick, f'c {fc}; columns: {columns}, "
            "walls: {walls}, beams: {beams}, openings: {openings}.",
            floor=floor.name,
            level=self.language.level(floor.elevation),
            area=Quantity(floor.outline.area, Dim.AREA),
            thickness=each({round(region.thickness, 3) for region in floor.regions}, Dim.SIZE),
            fc=each({region.concrete.fc for region in floor.regions}, Dim.STRESS),
            **{
                kind: len({part.id for part in getattr(floor, kind)})
                for kind in ("columns", "walls", "beams", "openings")
            },
        )

    def elements(self) -> Lines:
        """Elements that were taken alike, as one entry each; slabs first."""
        skipped = {slab.global_id: slab.reason for slab in self.reading.skipped}
        groups: dict[tuple[str, str, str, Text | None], list[ElementInfo]] = defaultdict(list)
        for info in self.reading.elements.values():
            reason = skipped.get(info.global_id, info.reason)
            if info.role in ROLES and (info.role != "ignore" or reason):
                groups[info.ifc_class, info.material, info.role, reason].append(info)
        yield ""
        yield from self.prose(
            Text("How the elements were taken. The roles are: {roles}.", roles=ROLES)
        )
        ordered = sorted(groups.items(), key=lambda group: not group[0][0].startswith("IfcSlab"))
        for (ifc_class, material, role, reason), infos in ordered[:MOST_GROUPS]:
            yield ""
            yield from self.prose(
                Text(
                    "{count} × {ifc_class}, such as {name}; material: {material}. {reason}",
                    count=len(infos),
                    ifc_class=ifc_class,
                    name=infos[0].name or infos[0].global_id,
                    material=material or "-",
                    reason=reason or "",
                )
            )
            yield from ("# [[elements]]", *self._selector(infos), f'# role = "{role}"')

    def _selector(self, infos: list[ElementInfo]) -> Lines:
        """By class and material where that selects just these; else by GlobalId."""
        kind = infos[0].ifc_class, infos[0].material
        alike = sum(
            other.ifc_class.startswith(kind[0]) and other.material == kind[1]
            for other in self.reading.elements.values()
        )
        if kind[1] and alike == len(infos):
            yield from (f'# ifc_class = "{kind[0]}"', f"# material = {_quoted(kind[1])}")
            return
        listed = ", ".join(_quoted(info.global_id) for info in infos)
        lines = textwrap.wrap(
            f"global_id = [{listed}]", 96, subsequent_indent="  ", break_on_hyphens=False
        )
        yield from (f"# {line}" for line in lines)
