"""The links that another project may well write, and that the built inventory lacks.

defined-class, defined-function   the path where a documented class or function is defined
exported      a public name that a package's `__init__`, or any `__all__`, gives one
member        a documented member, under each of those names and under each documented alias of its class
inherited     a public member that a documented class inherits from a documented base
type-alias    `:class:` for a type that is documented as data or as an attribute
method-type   `:meth:` for a method that is listed as a function
old-live      a link of the older release that broke, though the name still reaches a documented object
old-gone      one that no longer reaches any; only a guess or a rule can restore it
"""

from __future__ import annotations

import inspect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from accuracy.judge import runtime
from accuracy.judge.documented import Documented
from accuracy.judge.inventory import CLASS_TYPES, Entry, Lookup

# Each is a kind, and a name.
Names = Iterator[tuple[str, str]]

# mkdocstrings writes these, and no role ever found them.
UNREACHABLE_TYPES = ("py:attr", "py:typealias")


class WantedLink(NamedTuple):
    kind: str
    name: str
    is_found: bool


def wanted_links(
    documented: Documented, built: Sequence[Entry], aliased: Sequence[Entry], previous: Sequence[Entry]
) -> Iterator[WantedLink]:
    before, after = Lookup(built), Lookup(aliased)
    for name, kind in missing_names(documented).items():
        yield WantedLink(kind, name, not documented.uris(name).isdisjoint(after.uris[name].values()))
    yield from missing_types(documented, before, after)
    yield from broken_links(documented, previous, before, after)


def missing_names(documented: Documented) -> dict[str, str]:
    kinds: dict[str, str] = {}

    def want(names: Names) -> None:
        for kind, name in names:
            if documented.owns(name) and name not in documented.uris_by_name and documented.uris(name):
                kinds.setdefault(name, kind)

    want(defining_paths(documented))
    want(exports(documented))
    # `Short = Long` in a module is often documented as data.
    listed = [e.name for e in documented.entries if e.type in CLASS_TYPES or runtime.is_in_module(e.name)]
    want(members(documented, [*listed, *kinds]))
    return kinds


def defining_paths(documented: Documented) -> Names:
    for entry in documented.entries:
        for value in runtime.values(entry.name) if entry.type in (*CLASS_TYPES, "py:function") else ():
            if inspect.isclass(value) or inspect.isfunction(value):
                kind = "defined-class" if entry.type in CLASS_TYPES else "defined-function"
                yield kind, f"{value.__module__}.{value.__qualname__}"


def exports(documented: Documented) -> Names:
    for module in runtime.all_modules(documented.packages):
        namespace = vars(module)
        for leaf in namespace.get("__all__", list(namespace) if "__path__" in namespace else []):
            value = runtime.attribute(module, leaf) if isinstance(leaf, str) and not leaf.startswith("_") else None
            if inspect.isclass(value) or inspect.isfunction(value):
                yield "exported", f"{module.__name__}.{leaf}"


def members(documented: Documented, class_names: Iterable[str]) -> Names:
    names_of: dict[type, set[str]] = defaultdict(set)
    for name in class_names:
        for cls in runtime.classes(name):
            names_of[cls].add(name)
    leaves = {
        cls: {leaf for name in names for leaf in documented_members(documented, cls, name)}
        for cls, names in names_of.items()
    }
    for cls, names in names_of.items():
        yield from (("member", f"{name}.{leaf}") for name in names for leaf in leaves[cls])
    for cls, names in names_of.items():
        public = {leaf for base in cls.__mro__[1:] for leaf in leaves.get(base, ()) if not leaf.startswith("_")}
        yield from (
            ("inherited", f"{name}.{leaf}") for name in names & documented.uris_by_name.keys() for leaf in public
        )


def documented_members(documented: Documented, cls: type, name: str) -> list[str]:
    """Where the class hides a submodule of its own name, that module's names are no members."""
    hidden = {leaf for module in runtime.modules(name) for leaf in vars(module)}
    return [leaf for leaf in documented.members.get(name, ()) if hasattr(cls, leaf) or leaf not in hidden]


def missing_types(documented: Documented, before: Lookup, after: Lookup) -> Iterator[WantedLink]:
    for name, type_, _, uri in documented.entries:
        if type_ in ("py:data", "py:attribute") and runtime.is_in_module(name):
            if before.uri(name, "py:class") is None and runtime.names_a_type(name):
                yield WantedLink("type-alias", name, after.uri(name, "py:class") == uri)
        elif type_ == "py:function" and before.uri(name, "py:method") is None:
            is_in_class = before.uri(runtime.parent_of(name), "py:class") and not runtime.is_in_module(name)
            if is_in_class:
                yield WantedLink("method-type", name, after.uri(name, "py:method") == uri)


def broken_links(
    documented: Documented, previous: Iterable[Entry], before: Lookup, after: Lookup
) -> Iterator[WantedLink]:
    module_uris = {entry.uri for entry in documented.entries if entry.type == "py:module"}
    for entry in previous:
        did_resolve = entry.is_python and entry.type not in UNREACHABLE_TYPES and documented.owns(entry.name)
        if not did_resolve or before.uri(entry.name, entry.type) is not None:
            continue
        uris = {uri for uri in documented.uris(entry.name) if (uri in module_uris) == (entry.type == "py:module")}
        found = after.uri(entry.name, entry.type)
        yield WantedLink("old-live" if uris else "old-gone", entry.name, found in uris if uris else found is not None)
