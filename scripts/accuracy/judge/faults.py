"""What is wrong with an alias, if anything.

wrong        the name exists, but is another object than the one documented at that URL
phantom      the name does not exist at run time, like an import under `TYPE_CHECKING`
foreign      the name belongs to another project
not-a-type   a `py:class` entry for an ordinary value
shadowing    a reference that resolved before could now land elsewhere
dangling     the URL is not in the built inventory

Two verdicts are no fault, since this interpreter cannot tell:

moved        a name of the older release that no longer exists
unavailable  the name, or its target, cannot be imported here
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from accuracy.judge import runtime
from accuracy.judge.documented import Documented
from accuracy.judge.inventory import CLASS_TYPES, Entry, Lookup

UNPROVEN = ("moved", "unavailable")


class Verdicts:
    def __init__(self, documented: Documented, built: Sequence[Entry], previous: Sequence[Entry]) -> None:
        self.documented = documented
        self.before = Lookup(built)
        self.uris = {entry.uri for entry in built}
        self.names_by_uri: dict[str, list[str]] = defaultdict(list)
        for entry in built:
            if entry.is_python:
                self.names_by_uri[entry.uri].append(entry.name)
        self.class_uris = {entry.uri for entry in built if entry.type in CLASS_TYPES}
        self.old_names = {entry.name for entry in previous}
        self.listed_roots = {runtime.root_of(entry.name) for entry in [*built, *previous] if entry.is_python}

    def of(self, alias: Entry) -> str | None:
        """None for an alias that is right."""
        name = alias.name
        if alias.uri not in self.uris:
            return "dangling"
        if self.before.uri(name, alias.type) not in (None, alias.uri):
            return "shadowing"
        if self.is_value_listed_as_class(alias):
            return "not-a-type"
        if not alias.is_python or alias.uri in self.documented.uris(name):
            return None
        if not self.documented.owns(name):
            return "unavailable" if runtime.root_of(name) in self.listed_roots else "foreign"
        if self.is_for_another_platform(alias):
            return "unavailable"
        if runtime.values(name):
            return None if self.is_same_constant(alias) else "wrong"
        if not runtime.is_importable_here(name):
            return "unavailable"
        return "moved" if name in self.old_names else "phantom"

    def is_for_another_platform(self, alias: Entry) -> bool:
        """Whether the docs list the alias's target, or its class, and this interpreter has no such thing."""
        targets, parent = self.names_by_uri[alias.uri], runtime.parent_of(alias.name)
        lacks_class = self.before.uri(parent, "py:class") is not None and not runtime.exists_here(parent)
        return lacks_class or (bool(targets) and not any(map(runtime.exists_here, targets)))

    def is_value_listed_as_class(self, alias: Entry) -> bool:
        is_new_class = (
            alias.type == "py:class" and alias.uri not in self.class_uris and alias.name not in self.old_names
        )
        return is_new_class and bool(runtime.values(alias.name)) and not runtime.names_a_type(alias.name)

    def is_same_constant(self, alias: Entry) -> bool:
        """`NEW = OLD = "text"`. That is enough to clear an alias, and too weak to demand one."""
        targets = [value for name in self.names_by_uri[alias.uri] for value in runtime.values(name)]
        constants = [value for value in runtime.values(alias.name) if isinstance(value, (str, bytes, tuple, frozenset))]
        return any(value is target for value in constants for target in targets)
