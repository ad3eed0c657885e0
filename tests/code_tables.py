"""Write the tables of clause, check and function on each page of docs/codes, from the source.

    python -m tests.code_tables

A function's clause opens its docstring, and a constant's opens the comment on its line. Its checks
are those of the abstract rules from which it is reached.
"""

import ast
import inspect
import re
import textwrap
from collections import defaultdict
from dataclasses import fields
from functools import cache

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.provisions import Provisions
from tests.shared import ROOT

CODES = "slabengine.codes."
START = "<!-- Written by `python -m tests.code_tables`. Change the source, not these tables. -->"
END = "<!-- End of the written tables. -->"
# Each registered code's name, as it cites itself, and the standards that codes borrow from.
NAMES = {get_code(each).connections.cite("punching").split()[0] for each in CODE_IDS} - {
    "ACI",
    "EN",
}
SOURCE = rf"(?:(?:ACI|EN) \d[\w.-]*|{'|'.join(map(re.escape, sorted(NAMES)))})"
NUMBER = r"(?:Tables? |Fig\. )?[(\[]?(?:[ABC]\.|R)?\d+(?:[.-]\d+)*[)\]]?(?: ?\([a-z]\))?"
NUMBERS = rf"{NUMBER}(?:(?:, | and | to ){NUMBER})*"
CITATION = re.compile(rf"({SOURCE})(?: ({NUMBERS}))?")
COMMENTED = re.compile(rf"^    (\w+)(?::.*)? = .*  # ({NUMBERS})", re.M)


def package_of(thing):
    """The code's package that defines a class or function; None for anything else."""
    module = getattr(thing, "__module__", None) or ""
    name = module.removeprefix(CODES).split(".")[0]
    return name if module.startswith(CODES) and name != "rules" else None


def place_of(thing):
    return ".".join([*thing.__module__.removeprefix(CODES).split(".")[1:], thing.__qualname__])


def owner_of(classes, name):
    return next((cls for cls in classes if name in vars(cls)), None)


@cache
def nodes_of(function):
    return list(ast.walk(ast.parse(textwrap.dedent(inspect.getsource(function)))))


def uses(mro, owner, function):
    """What a function refers to: (class, name) of an attribute, or (None, function)."""
    for node in nodes_of(function):
        if isinstance(node, ast.Name):
            found = function.__globals__.get(node.id)
            if inspect.isfunction(found) and package_of(found):
                yield None, found
        elif owner and isinstance(node, ast.Attribute):
            classes = {"self": mro, "super()": mro[mro.index(owner) + 1 :]}
            if holder := owner_of(classes.get(ast.unparse(node.value), ()), node.attr):
                yield holder, node.attr


def reached(mro, name):
    """Everything that answering one rule goes through."""
    seen, waiting = set(), [(owner_of(mro, name), name)]
    while waiting:
        owner, item = step = waiting.pop()
        if step not in seen:
            seen.add(step)
            function = vars(owner)[item] if owner else item
            if inspect.isfunction(function):
                waiting += uses(mro, owner, function)
    return seen


def kinds_named_in(steps):
    """The kinds of check that a code's own clauses make."""
    return {
        node.value.value
        for owner, function in steps
        if owner is None
        for node in nodes_of(function)
        if isinstance(node, ast.keyword) and node.arg == "kind"
        if isinstance(node.value, ast.Constant)
    }


def checks_by_step(mro):
    checks = defaultdict(set)
    for abstract in (cls for cls in mro if cls.__module__.startswith(f"{CODES}rules")):
        for name, rule in vars(abstract).items():
            if hasattr(rule, "checks"):
                steps = reached(mro, name)
                for step in steps:
                    checks[step] |= set(rule.checks) or kinds_named_in(steps)
    return checks


def cited(thing, title):
    """The clause that opens a docstring, behind its source unless that is the code itself."""
    found = CITATION.match(thing.__doc__ or "")
    if found and found[1].startswith("EN "):  # its parts differ only in their last figures
        return found[2] if found[2] and found[1] in title else found[0]
    if found and found[2] and found[1].split("-")[0] in title and found[1][-2:] in title + "BC":
        return found[2]
    return found and found[0]


def subject_rows(provisions, title):
    """Rows of clause, checks and place: the code's own, and those that it borrows."""
    mro, own = type(provisions).__mro__, package_of(type(provisions))
    checks = checks_by_step(mro)
    for (owner, item), kinds in checks.items():
        function = vars(owner)[item] if owner else item
        if inspect.isfunction(function) and package_of(function) == own:
            yield "own", cited(function, title), kinds, place_of(function)
            for _, other in uses(mro, None, function):
                if package_of(other) != own:
                    yield "borrowed", cited(other, title), kinds, full_name(other)
    for cls in (cls for cls in mro if package_of(cls) == own):
        yield "own", cited(cls, title), checks_of(cls, checks), place_of(cls)
        for name, clause in COMMENTED.findall(inspect.getsource(cls)):
            yield "own", clause, checks.get((cls, name), ()), f"{place_of(cls)}.{name}"
        for base in (base for base in cls.__bases__ if package_of(base) not in (own, None)):
            yield "borrowed", cited(base, title), checks_of(base, checks), full_name(base)


def checks_of(group, checks):
    return {
        kind
        for (owner, _), kinds in checks.items()
        if owner in group.__mro__[:-1]
        if package_of(owner)
        for kind in kinds
    }


def full_name(thing):
    return f"{package_of(thing)}.{place_of(thing)}"


def in_order(row):
    clause, place = row
    return (
        bool(re.match(SOURCE, clause)),
        [int(n) for n in re.findall(r"\d+", clause)],
        clause,
        place,
    )


def table(rows, last):
    lines = [f"| clause | check | {last} |", "|---|---|---|"]
    for clause, place in sorted(rows, key=in_order):
        kinds = ", ".join(f"`{kind}`" for kind in sorted(rows[clause, place]))
        lines.append(f"| {clause} | {kinds} | `{place}` |")
    return "\n".join(lines)


def tables(code):
    rows = {"own": defaultdict(set), "borrowed": defaultdict(set)}
    for provisions in (getattr(code, field.name) for field in fields(code)):
        if isinstance(provisions, Provisions) and package_of(type(provisions)):
            for part, clause, kinds, place in subject_rows(provisions, code.title):
                if clause:
                    rows[part][clause, place] |= set(kinds)
    folder = f"engine/slabengine/codes/{package_of(type(code.members))}"
    parts = [
        START,
        "## Where each clause is",
        f"In [{folder}](../../{folder}).",
        table(rows["own"], "function"),
    ]
    if rows["borrowed"]:
        lead = "Taken from another code's folder, except for what the table above replaces."
        parts += ["## Borrowed", lead, table(rows["borrowed"], "group of rules, or function")]
    return "\n\n".join([*parts, END])


def page_of(code_id):
    return ROOT / "docs" / "codes" / f"{code_id}.md"


def rewritten(code_id):
    """A code's page with its tables brought up to date. They go last on a page that has none."""
    before, _, rest = page_of(code_id).read_text("utf-8").partition(START)
    after = rest.partition(END)[2] or "\n"
    return f"{before.rstrip()}\n\n{tables(get_code(code_id))}{after}"


if __name__ == "__main__":
    for each in CODE_IDS:
        page_of(each).write_text(rewritten(each), "utf-8")
