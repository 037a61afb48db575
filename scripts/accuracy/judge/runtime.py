"""What a dotted name is, in this interpreter."""

from __future__ import annotations

import enum
import functools
import importlib
import importlib.machinery
import inspect
import pkgutil
import re
import sys
import types
from collections.abc import Hashable, Iterable, Iterator

NEVER_IMPORTED = re.compile(r"(^|\.)(__main__|tests?|test_\w+|conftest|setup|benchmarks?|bench_\w+)(\.|$)")
CONSTANTS = (str, bytes, int, float, bool, tuple, frozenset, type(None))
MISSING = object()

# An id is only unique while its object lives.
_alive: list[object] = []


def root_of(name: str) -> str:
    return name.partition(".")[0]


def parent_of(name: str) -> str:
    return name.rpartition(".")[0]


def leaf_of(name: str) -> str:
    return name.rpartition(".")[2]


@functools.cache
def load(module: str) -> types.ModuleType | None:
    if NEVER_IMPORTED.search(module):
        return sys.modules.get(module)
    try:
        return importlib.import_module(module)
    except BaseException:
        return None


def attribute(owner: object, name: str) -> object:
    try:
        return getattr(owner, name)
    except BaseException:
        return MISSING


@functools.cache
def values(name: str) -> list[object]:
    """Every object that a name can mean: `pack.x` may be a submodule and an attribute at once."""
    if not name.replace(".", "_").isidentifier():
        return []
    parent = parent_of(name)
    found = [attribute(owner, leaf_of(name)) for owner in values(parent)]
    if not parent or modules(parent):
        found.append(load(name) or MISSING)
    return [value for value in found if value is not MISSING]


def modules(name: str) -> list[types.ModuleType]:
    return [value for value in values(name) if inspect.ismodule(value)]


def classes(name: str) -> list[type]:
    return [value for value in values(name) if inspect.isclass(value)]


def is_in_module(name: str) -> bool:
    return bool(modules(parent_of(name)))


@functools.cache
def identities(name: str) -> frozenset[Hashable]:
    """Two names mean one thing when they share an identity."""
    parent, leaf = parent_of(name), leaf_of(name)
    if not classes(parent):
        return frozenset(identity(value, leaf) for value in values(name))
    return module_identities(name).union(*(member_identities(cls, leaf) for cls in classes(parent)))


def module_identities(name: str) -> frozenset[Hashable]:
    """After `from .array import array`, the class hides its submodule, but `from pack.array import All` still works."""
    held = [attribute(module, leaf_of(name)) for module in modules(parent_of(name))]
    return frozenset(identity(value, leaf_of(name)) for value in held if value is not MISSING)


def identity(value: object, leaf: str) -> Hashable:
    _alive.append(value)
    if inspect.ismodule(value):
        return ("module", value.__name__)
    if isinstance(value, CONSTANTS):  # `RED = 1` and `SMALL = 1` are one object by accident.
        return ("constant", id(value), leaf)
    if inspect.ismethod(value):  # Made anew at each look-up.
        return ("method", id(value.__self__), id(value.__func__))
    return ("object", id(value))


def member_identities(cls: type, leaf: str) -> set[Hashable]:
    """A member is known by the class that defines it. An instance attribute could be any ancestor's."""
    if isinstance(cls, enum.EnumMeta) and leaf in cls.__members__:  # `binary = BINARY` is a second name for one member.
        return {member_of(cls, leaf), ("object", id(cls.__members__[leaf]))}
    for base in cls.__mro__:
        if leaf in vars(base):
            held = vars(base)[leaf]
            has_identity = is_own_class(held, base) or inspect.isfunction(held) or isinstance(held, property)
            return {member_of(base, leaf), *([identity(held, leaf)] if has_identity else [])}
    return {member_of(base, leaf) for base in cls.__mro__ if base is not object}


def is_own_class(held: object, owner: type) -> bool:
    """False for `error_class = ValueError`. One that only sets `__module__ = "builtins"` is still its own."""
    if not inspect.isclass(held):
        return False
    is_elsewhere = attribute(sys.modules.get(held.__module__), held.__name__) is held
    return root_of(held.__module__) == root_of(owner.__module__) or not is_elsewhere


def member_of(cls: type, leaf: str) -> Hashable:
    return ("member", id(cls), leaf)


def names_a_type(name: str) -> bool:
    """Whether an annotation may name it. A quoted `X: TypeAlias = "int | str"` counts, though it is a str."""
    annotations = [vars(module).get("__annotations__", {}).get(leaf_of(name)) for module in modules(parent_of(name))]
    return any(map(is_type, values(name))) or any("TypeAlias" in str(annotation) for annotation in annotations)


def is_type(value: object) -> bool:
    is_from_typing = type(value).__module__ in ("typing", "typing_extensions")
    return inspect.isclass(value) or is_from_typing or isinstance(value, (types.UnionType, types.GenericAlias))


def is_importable_here(name: str) -> bool:
    """False when a module on the way to the name exists, but cannot be imported on this machine."""
    parts = name.split(".")
    for end in range(1, len(parts)):
        parent, child = load(".".join(parts[:end])), ".".join(parts[: end + 1])
        folders = vars(parent).get("__path__", []) if parent else []
        if load(child) is None:
            return not (folders and importlib.machinery.PathFinder.find_spec(child, list(folders)))
    return True


def exists_here(name: str) -> bool:
    """False when the class or function that holds the name is missing, as one for another platform is."""
    parts = name.split(".")
    for end in range(1, len(parts) + 1):
        found = values(".".join(parts[:end]))
        if not found or not all(map(inspect.ismodule, found)):
            return bool(found)
    return True


def all_modules(packages: Iterable[str]) -> Iterator[types.ModuleType]:
    pending = list(packages)
    while pending:
        name = pending.pop()
        module = load(name)
        if module is not None and module.__name__ == name:
            yield module
            pending += [f"{name}.{found.name}" for found in pkgutil.iter_modules(vars(module).get("__path__", []))]
