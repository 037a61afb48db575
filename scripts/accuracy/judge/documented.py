"""The built inventory's Python entries, indexed by the object that each one documents."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable

from accuracy.judge.inventory import Entry
from accuracy.judge.runtime import (
    classes,
    identities,
    leaf_of,
    member_of,
    module_identities,
    parent_of,
    root_of,
    values,
)

# sphinx-paramlinks lists a parameter as `DDL.params.bind`, even where the class has a method `params`.
# And reading a class's `__annotations__` creates it, so whether a class has its own depends on who looked first.
GOES_BY_PARENT = ("params", "__annotations__")


class Documented:
    def __init__(self, built: Iterable[Entry], packages: Collection[str]) -> None:
        self.packages = packages
        self.entries = [entry for entry in built if entry.is_python and self.owns(entry.name)]
        self.uris_by_name: dict[str, set[str]] = defaultdict(set)
        self.names_by_identity: dict[Hashable, set[str]] = defaultdict(set)
        self.members: dict[str, list[str]] = defaultdict(list)
        for name, _, _, uri in self.entries:
            self.uris_by_name[name].add(uri)
            self.members[parent_of(name)].append(leaf_of(name))
            for identity in documented_identities(name):
                self.names_by_identity[identity].add(name)

    def owns(self, name: str) -> bool:
        return root_of(name) in self.packages

    def uris(self, name: str) -> set[str]:
        """Every URL that documents what the name means."""
        return {uri for other in self.spellings(name) for uri in self.uris_by_name.get(other, ())}

    def spellings(self, name: str) -> set[str]:
        """The same thing under other names. One that has no value, such as a parameter, goes by its parent."""
        found = {name}.union(*(self.names_by_identity.get(identity, ()) for identity in identities(name)))
        parent, leaf = parent_of(name), leaf_of(name)
        if parent and (leaf in GOES_BY_PARENT or not values(name)):
            found |= {f"{other}.{leaf}" for other in self.spellings(parent)}
        return found


def documented_identities(name: str) -> Collection[Hashable]:
    """An instance attribute is documented for its own class, and never for that class's bases."""
    owners, leaf = classes(parent_of(name)), leaf_of(name)
    if owners and not any(leaf in vars(base) for cls in owners for base in cls.__mro__):
        return module_identities(name).union(member_of(cls, leaf) for cls in owners)
    return identities(name)
