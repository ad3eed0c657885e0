"""Names whose modules are not imported until they are used."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from pkgutil import resolve_name
from typing import Any


def on_demand(path: str) -> Callable[..., Any]:
    """The function at "module:name", which is imported when it is first called."""
    return lambda *arguments: resolve_name(path)(*arguments)


def lazy_exports(
    package: dict[str, Any], exports: Mapping[str, Sequence[str]]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The ``__getattr__`` and ``__dir__`` for a package's globals, from the names by module."""
    homes = {name: module for module, names in exports.items() for name in names}

    def get(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")
        return getattr(import_module(homes[name]), name)

    return get, lambda: sorted({*package, *homes})
