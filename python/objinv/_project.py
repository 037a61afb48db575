"""Describes a Sphinx project to the Node process: its entries, conf.py's settings, and what Python would import."""

from __future__ import annotations

import builtins
import hashlib
import importlib.util
import os
import sys
from itertools import repeat
from typing import TYPE_CHECKING, NamedTuple

from objinv._builder import is_html, writes_inventory, writes_site
from objinv._config import ca_bundles, options_of, search_path, settings_of
from objinv._node import script_path

if TYPE_CHECKING:
    from collections.abc import Container, Iterable
    from pathlib import Path

    from sphinx.application import Sphinx
    from sphinx.util.inventory import _InventoryItem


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


def describe(app: Sphinx, entries: list[Entry], scratch: Path) -> dict[str, object]:
    """`scratch` is a folder for files that the Node process may read during the build."""

    def uri(entry: Entry) -> str:
        page = app.builder.get_target_uri(entry.docname) if is_html(app) else f"{entry.docname}.html"
        return f"{page}#{entry.anchor}" if entry.anchor else page

    roots = {entry.name.partition(".")[0] for entry in entries if entry.type.startswith("py:")}
    own = sorted(roots | {f"_{root}" for root in roots})
    return {
        # The answers of an earlier build hold only for the objinv that gave them.
        "installedAt": os.path.getmtime(script) if os.path.exists(script := script_path()) else 0,
        "folder": os.fspath(app.confdir),
        "overrides": settings_of(app.config),
        "options": options_of(app.config),
        "environment": {
            "path": search_path(),
            "builtinModules": sys.builtin_module_names,
            "standardModules": sorted(getattr(sys, "stdlib_module_names", ())),
            "builtinMembers": builtin_members(),
            "version": sys.version_info[:3],
        },
        "writesInventory": writes_inventory(app),
        "writesSite": writes_site(app),
        "extraPaths": [os.path.join(app.confdir, path) for path in app.config.html_extra_path],
        "intersphinx": describe_intersphinx(app, scratch / "intersphinx.tsv"),
        "importable": importable(own) + editable_subpackages(own),
        "caBundles": ca_bundles(app.config),
        "inventory": {
            "project": str(app.config.project),
            "version": str(app.config.version),
            "entries": [
                {"name": e.name, "type": e.type, "priority": e.priority, "uri": uri(e), "title": e.title}
                for e in entries
            ],
        },
    }


def builtin_members() -> dict[str, list[str]]:
    classes = {name: value for name, value in vars(builtins).items() if isinstance(value, type)}
    return {name: [member for member in dir(cls) if not member.startswith("_")] for name, cls in classes.items()}


def describe_intersphinx(app: Sphinx, file: Path) -> dict[str, object]:
    """Writes what intersphinx has loaded to `file`, as src/io/intersphinx-entries.ts describes it."""
    loaded = {}
    if "sphinx.ext.intersphinx" in app.extensions:
        from sphinx.ext.intersphinx import InventoryAdapter

        inventories = InventoryAdapter(app.env).named_inventory
        loaded = {str(key): inventories.get(key, {}) for key in app.config.intersphinx_mapping}
    lines: list[str] = []
    for key, inventory in loaded.items():
        for kind, items in inventory.items():
            # `fields_of` would read all four fields of every entry, in every build.
            urls = [item[2] if isinstance(item, tuple) else item.uri for item in items.values()]
            lines += map("\t".join, zip(repeat(key), repeat(kind), urls, items))
    content = "\n".join(lines).encode(errors="replace")
    file.write_bytes(content)
    unloaded = [key for key, inventory in loaded.items() if not any(inventory.values())]
    return {"file": os.fspath(file), "digest": hashlib.sha256(content).hexdigest(), "unloaded": unloaded}


def fields_of(item: _InventoryItem | tuple[str, str, str, str]) -> tuple[str, str, str, str]:
    """The project, version, URL and title of an entry that intersphinx has loaded. Before Sphinx 8.2, it is a tuple."""
    return item if isinstance(item, tuple) else (item.project_name, item.project_version, item.uri, item.display_name)


def importable(names: Iterable[str]) -> list[dict[str, str]]:
    """Where each top-level package is: its folder, or a module's file without `.py`. Nothing is imported."""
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


def editable_subpackages(roots: Container[str]) -> list[dict[str, str]]:
    """The subpackages that a setuptools editable install maps to folders of their own, as for `{"ns.kit": "lib"}`.

    `find_spec` would import their parents, so this reads the table in the import hook that setuptools installs.
    """
    hooks = [module for name, module in sys.modules.copy().items() if name.startswith("__editable__")]
    return [
        {"name": name, "path": path}
        for hook in hooks
        for name, path in getattr(hook, "MAPPING", {}).items()
        if "." in name and name.partition(".")[0] in roots
    ]
