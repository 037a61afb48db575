"""Imports a project's modules and reports which names are which objects.

It decides nothing: objinv plans the aliases. It reads one request as JSON on
standard input, and answers with lines of JSON on standard output:

    {"busy": MODULE or null}              the module that is running, in case it crashes or hangs
    {"failed": MODULE, "error": TEXT, "exists": BOOL, "isOrigin": BOOL}
    {"modules": {...}, "objects": [...]}  the last line

Standard library only; Python 3.9 and later.
"""

from __future__ import annotations

import contextlib
import dis
import functools
import importlib
import importlib.machinery
import importlib.util
import inspect
import json
import os
import sys
import traceback
import types
import warnings
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence

MISSING = object()
CONSTANTS = (str, bytes, int, float, complex, tuple, frozenset, type(None), type(...))
FUNCTIONS = (types.FunctionType, types.BuiltinFunctionType, types.MethodType)
METHODS = (classmethod, staticmethod, property, types.MethodDescriptorType)
TYPE_MODULES = ("typing", "typing_extensions")


class Channel:
    """The way back to objinv. Whatever the project prints goes nowhere."""

    def __init__(self) -> None:
        self.file = os.fdopen(os.dup(1), "w", encoding="ascii")
        self.process = os.getpid()
        self.stack: list[str] = []
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in (0, 1, 2):
            os.dup2(nowhere, descriptor)

    def send(self, **message: object) -> None:
        if os.getpid() != self.process:  # A module forked, and the child ran on.
            os._exit(0)
        self.file.write("\n" + json.dumps(message) + "\n")
        self.file.flush()

    def report_progress(self) -> None:
        self.send(busy=self.stack[-1] if self.stack else None)

    @contextlib.contextmanager
    def busy(self, module: str) -> Iterator[None]:
        self.stack.append(module)
        self.report_progress()
        try:
            yield
        finally:
            self.stack.pop()
            self.report_progress()


class ImportHook:
    """Tells which of the project's modules is running, and refuses those that crashed or hung an earlier run."""

    def __init__(self, channel: Channel, packages: Sequence[str], refused: Sequence[str]) -> None:
        self.channel = channel
        self.packages = packages
        self.refused = set(refused)
        self.seen: set[str] = set()

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: types.ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if name in self.refused:
            raise ImportError(f"{name} crashed or hung", name=name)
        if name not in self.seen:  # A long import of other packages is progress, not a hang.
            self.seen.add(name)
            self.channel.report_progress()
        if not is_within(name, self.packages):
            return None
        finders = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in finders)), None)
        if spec and isinstance(
            spec.loader, (importlib.machinery.SourceFileLoader, importlib.machinery.ExtensionFileLoader)
        ):
            for step in ("create_module", "exec_module"):
                setattr(spec.loader, step, self.channel.busy(name)(getattr(spec.loader, step)))
        return spec


class RenamedPackages:
    """Finds the packages whose folder has another name, as with `package-dir = {"ns.kit" = "lib"}`."""

    def __init__(self, paths: dict[str, str]) -> None:
        self.paths = paths

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: types.ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        own = self.paths.get(name)
        if own is None and not any(is_within(other, [name]) for other in self.paths):
            return None
        for file in (os.path.join(own, "__init__.py"), f"{own}.py") if own else ():
            if os.path.isfile(file):
                return importlib.util.spec_from_file_location(name, file)
        # What is left is a folder with no `__init__.py`, or a package above a renamed one, which may have no folder.
        namespace = importlib.machinery.ModuleSpec(name, None)
        namespace.submodule_search_locations = [own] if own else []
        return namespace if own else importlib.machinery.PathFinder.find_spec(name, path) or namespace


class Report:
    """Numbers each object once, so that names with one number are one object."""

    def __init__(self) -> None:
        self.objects: list[dict[str, object]] = []
        self.numbers: dict[object, int] = {}
        self.alive: list[object] = []  # An id is only unique while its object lives.
        self.classes: list[tuple[type, dict[str, object]]] = []

    def number(self, value: object, is_type_alias: bool = False) -> int:
        kind = kind_of(value)
        if is_type_alias and kind in ("unknown", "instance"):  # `Id: TypeAlias = "int | str"` holds a str.
            kind = "type"
        key: object = id(value)
        if kind in ("unknown", "type"):  # Equal constants, and cached unions, are one object by accident.
            key = object()
        elif type(value) is types.MethodType:  # Made anew at each look-up.
            key = (id(value.__self__), id(value.__func__))
        if key not in self.numbers:
            self.numbers[key] = len(self.objects)
            self.alive.append(value)
            facts: dict[str, object] = {"kind": kind, "name": name_of(value, kind)}
            self.objects.append(facts)
            if kind == "class" and isinstance(value, type):
                self.classes.append((value, facts))
        return self.numbers[key]

    def describe_module(self, module: object, asked: Sequence[str]) -> None:
        held = [name for name in list(vars(module)) if type(name) is str]
        listed = strings(lambda: getattr(module, "__all__"))  # noqa: B009
        offered = {*(listed or ()), *(strings(lambda: dir(module)) or ()), *asked}.difference(held)
        type_aliases = strings(lambda: declared_type_aliases(module)) or []
        members, unreadable = {}, []
        # Not the values in `vars`: after `lazy from .core import Box`, it holds a placeholder until the first use.
        for name in [*sorted(offered), *held]:
            try:
                members[name] = self.number(getattr(module, name), name in type_aliases)
            except AttributeError:
                pass
            except BaseException:  # Most often a lazy import of something that is not installed.
                unreadable.append(name)
        self.objects[self.number(module)].update(
            members=members, unreadable=unreadable, all=listed, isPackage="__path__" in held
        )

    def describe_classes(self) -> None:
        while self.classes:
            cls, facts = self.classes.pop()
            members = {**namespace_of(cls), **dict.fromkeys(attributes_hiding_methods(cls))}
            facts["members"] = {name: self.number(value) for name, value in members.items() if type(name) is str}
            facts["mro"] = [self.number(ancestor) for ancestor in mro_of(cls)]
            facts["fields"] = [*annotated_names(cls), *attributes_set_in_init(cls)]


def namespace_of(cls: type) -> Mapping[str, object]:
    """Straight from `type`, since a metaclass can say anything."""
    namespace: Mapping[str, object] = vars(type)["__dict__"].__get__(cls)
    return namespace


def mro_of(cls: type) -> tuple[type, ...]:
    mro: tuple[type, ...] = vars(type)["__mro__"].__get__(cls)
    return mro


def annotated_names(cls: type) -> list[str]:
    """`Options: TypeAlias = Meta` declares no attribute. From Python 3.14, annotations are evaluated on demand."""

    def names() -> list[str]:
        annotations = namespace_of(cls).get("__annotations__", {})
        if sys.version_info >= (3, 14):
            import annotationlib

            annotations = annotationlib.get_annotations(cls, format=annotationlib.Format.STRING)
        pairs = annotations.items() if isinstance(annotations, dict) else ()
        return [name for name, annotation in pairs if not is_type_alias_annotation(annotation)]

    return strings(names) or []


def attributes_set_in_init(cls: type) -> frozenset[str]:
    init = namespace_of(cls).get("__init__")
    if type(init) is not types.FunctionType:
        return frozenset()
    return frozenset(strings(lambda: attributes_replaced_by(inspect.unwrap(init).__code__)) or ())


@functools.cache
def attributes_replaced_by(code: types.CodeType) -> set[str]:
    """`self.get = cache(self.get)` replaces nothing, since it only wraps what was there."""
    replaced, used = set(), set()
    instructions = [one for one in dis.get_instructions(code) if one.opname != "EXTENDED_ARG"]
    for load, access in zip(instructions, instructions[1:]):
        # From Python 3.13, one instruction may load two variables.
        variable = load.argval[-1] if "LOAD_FAST" in load.opname and type(load.argval) is tuple else load.argval
        if not ("LOAD_FAST" in load.opname or load.opname == "LOAD_DEREF") or variable not in code.co_varnames[:1]:
            continue
        if access.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            used.add(access.argval)
        elif access.opname == "STORE_ATTR" and access.argval not in used:
            replaced.add(access.argval)
    return replaced


def attributes_hiding_methods(cls: type) -> Iterator[str]:
    """After `self.close = closer` in a subclass or a mixin, `close` is that attribute, and not the base's method."""
    for setter in mro_of(cls):
        for name in attributes_set_in_init(setter):
            definer = next((ancestor for ancestor in mro_of(cls) if name in namespace_of(ancestor)), None)
            if definer is None or any(ancestor is setter for ancestor in mro_of(definer)):
                continue
            is_settled_by_setter = setter is not cls and any(ancestor is definer for ancestor in mro_of(setter))
            is_method = type(namespace_of(definer)[name]) in (types.FunctionType, classmethod, staticmethod)
            if is_method and not is_settled_by_setter:
                yield name


def strings(work: Callable[[], Iterable[object]]) -> list[str] | None:
    """The strings that `work` gives, or None if the project's code raises on the way."""
    try:
        return [item for item in work() if type(item) is str]
    except BaseException:
        return None


def declared_type_aliases(module: object) -> list[str]:
    annotations = getattr(module, "__annotations__", {})
    return [name for name, annotation in annotations.items() if is_type_alias_annotation(annotation)]


def is_type_alias_annotation(annotation: object) -> bool:
    """The annotation is an object, or text under `from __future__ import annotations`."""
    return str(annotation).rpartition(".")[2] == "TypeAlias"


def is_within(name: str, packages: Sequence[str]) -> bool:
    return any(name == package or name.startswith(package + ".") for package in packages)


def kind_of(value: object) -> str:
    """Judged by the real type: `isinstance` would wake a lazy proxy."""
    cls = type(value)
    if issubclass(cls, types.ModuleType):
        return "module"
    if issubclass(cls, type):
        return "class"
    if issubclass(cls, types.GenericAlias) or cls.__name__ == "UnionType":
        return "type"
    if cls is types.WrapperDescriptorType:  # Unrelated classes share it, after `__str__ = object.__str__`.
        return "instance"
    if cls.__module__ in TYPE_MODULES or (cls is types.FunctionType and hasattr(value, "__supertype__")):
        return "type"
    if issubclass(cls, FUNCTIONS + METHODS) or cls.__name__ in ("cython_function_or_method", "_lru_cache_wrapper"):
        return "function"
    if callable(value) and "__name__" in vars(cls):  # Compiled, like NumPy's ufuncs.
        return "function"
    return "unknown" if issubclass(cls, CONSTANTS) else "instance"


def name_of(value: object, kind: str) -> str | None:
    fields = {
        "module": ["__name__"],
        "class": ["__module__", "__qualname__"],
        "function": ["__module__", "__qualname__"],
    }
    parts = strings(lambda: [getattr(value, field) for field in fields.get(kind, [])])
    return ".".join(parts) if parts and len(parts) == len(fields[kind]) else None


def import_all(modules: Sequence[str], channel: Channel) -> None:
    errors = {name: error for name in modules if (error := import_one(name, channel)) is not None}
    for name, first in errors.items():
        # A module in a circle of imports may work once the others are in.
        error = import_one(name, channel) if "circular import" in describe_error(first) else first
        if error is not None:
            is_missing = isinstance(error, ModuleNotFoundError) and is_within(name, [error.name or ""])
            is_origin = raising_module(error, errors) in (name, None)
            channel.send(failed=name, error=describe_error(error), exists=not is_missing, isOrigin=is_origin)


def import_one(name: str, channel: Channel) -> BaseException | None:
    parent, _, leaf = name.rpartition(".")
    package = getattr(sys.modules.get(parent), "__dict__", {})
    hidden = package.get(leaf, MISSING)
    try:
        with channel.busy(name):
            importlib.import_module(name)
    except BaseException as error:
        return error
    if hidden is not MISSING:  # Importing a submodule must not cost its package a function of the same name.
        package[leaf] = hidden
    return None


def raising_module(error: BaseException, modules: Container[str]) -> str | None:
    """The last of these modules that the error's traceback passes through."""
    passed = [frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__)]
    return next((name for name in reversed(passed) if name in modules), None)


def describe_error(error: BaseException) -> str:
    """Its type, and the first line of its message if it has one."""
    lines = strings(lambda: str(error).strip().splitlines()) or []
    return ": ".join([type(error).__name__, *lines[:1]])


def main() -> None:
    request = json.loads(sys.stdin.buffer.read())
    channel = Channel()
    warnings.simplefilter("ignore")
    sys.argv = ["objinv"]
    # The source that was named comes first; but in front of the standard library, site-packages could hide it.
    usual = [path for path in sys.path if path != os.path.dirname(os.path.realpath(__file__))]
    installed = [path for path in request["paths"] if path in usual and path.endswith("-packages")]
    sys.path[:] = [path for path in request["paths"] if path not in installed] + usual
    for name in [name for name in sys.modules if is_within(name, request["packages"])]:
        del sys.modules[name]
    sys.meta_path.insert(0, RenamedPackages(request["renamed"]))
    sys.meta_path.insert(0, ImportHook(channel, request["packages"], request["refused"]))

    import_all([name for name in request["modules"] if name not in request["refused"]], channel)
    report = Report()
    modules = {}
    for name, module in sorted(sys.modules.copy().items()):
        if is_within(name, request["packages"]) and kind_of(module) == "module":
            with channel.busy(name):
                report.describe_module(module, request["asked"].get(name, []))
                report.describe_classes()
            modules[name] = report.number(module)
    channel.send(modules=modules, objects=report.objects)
    os._exit(0)  # The project may have left threads and exit hooks behind.


if __name__ == "__main__":
    main()
