"""Describes a Sphinx project to the child process: its entries, conf.py's settings, and what Python would import."""

from __future__ import annotations

import importlib.util
import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Iterable

    from sphinx.application import Sphinx
    from sphinx.config import Config

#: Each is `objinv_NAME` in conf.py.
SETTINGS = ("rules", "source", "previous", "removed", "aliases", "inherited", "imports")
FLAGS = ("inherited", "imports")


class Entry(NamedTuple):
    name: str
    type: str
    priority: int
    title: str
    docname: str
    anchor: str


def entries_of(app: Sphinx) -> list[Entry]:
    """What objects.inv would list, in its order, whether or not this builder writes one."""
    return [
        Entry(name, f"{domain.name}:{kind}", priority, str(title), docname, anchor)
        for domain in sorted(app.env.domains.values(), key=lambda domain: domain.name)
        for name, title, kind, docname, anchor, priority in sorted(domain.get_objects())
    ]


def describe(app: Sphinx, entries: list[Entry]) -> dict[str, object]:
    def uri(entry: Entry) -> str:
        is_html = app.builder.format == "html"
        page = app.builder.get_target_uri(entry.docname) if is_html else f"{entry.docname}.html"
        return f"{page}#{entry.anchor}" if entry.anchor else page

    roots = {entry.name.partition(".")[0] for entry in entries if entry.type.startswith("py:")}
    return {
        "folder": os.fspath(app.confdir),
        "overrides": overrides(app.config),
        "importable": importable(sorted(roots | {f"_{root}" for root in roots})),
        "inventory": {
            "project": str(app.config.project),
            "version": str(app.config.version),
            "entries": [
                {"name": e.name, "type": e.type, "priority": e.priority, "uri": uri(e), "title": e.title}
                for e in entries
            ],
        },
    }


def overrides(config: Config) -> dict[str, object]:
    given = {name: config[f"objinv_{name}"] for name in SETTINGS}
    return {name: plain(from_define(name, value)) for name, value in given.items() if value is not None}


def from_define(name: str, value: object) -> object:
    """`sphinx-build -D` gives every value as a string."""
    if not isinstance(value, str) or name == "rules":
        return value
    if name in FLAGS:
        return {"0": False, "1": True, "false": False, "true": True}.get(value.lower(), value)
    return [item for item in value.split(",") if item]


def plain(value: object) -> object:
    """The value as JSON can hold it. What it cannot hold becomes null, which the child refuses by name."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, set, frozenset)):
        return [plain(item) for item in value]
    return value if isinstance(value, (str, bool)) else None


def importable(names: Iterable[str]) -> list[dict[str, str]]:
    """Where each top-level package is: its folder, or a module's file less its suffix. Nothing is imported."""
    found = []
    for name in names:
        if not name.isidentifier() or name in getattr(sys, "stdlib_module_names", ()):
            continue
        try:
            spec = importlib.util.find_spec(name)
        except (ImportError, ValueError):  # A mock in sys.modules has no spec.
            continue
        if spec is None:
            continue
        module = [spec.origin.removesuffix(".py")] if spec.origin and spec.origin.endswith(".py") else []
        found += [{"name": name, "path": os.path.abspath(path)} for path in spec.submodule_search_locations or module]
    return found
