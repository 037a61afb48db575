"""Run a conf.py as Sphinx does, and write some of its settings as JSON, in the form of setting.ts.

Usage: run_conf.py CONF REPORT NAME...
"""

from __future__ import annotations

import json
import os
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path

# No setting that is read nests deeper, and a list may hold itself.
DEEPEST = 4


class Tags(set[str]):
    """Stands in for Sphinx's `tags`, so that the interpreter need not have Sphinx."""

    def has(self, tag: str) -> bool:
        return tag in self

    def remove(self, tag: str) -> None:
        self.discard(tag)


def to_setting(value: object, depth: int = 0) -> object:
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, Mapping) and depth <= DEEPEST:
        pairs = [[to_setting(part, depth + 1) for part in pair] for pair in value.items()]
        return {"kind": "dict", "pairs": pairs}
    if isinstance(value, (set, frozenset)) and depth == 0:
        value = list(value)
    if isinstance(value, (list, tuple)) and depth <= DEEPEST:
        return {"kind": "sequence", "items": [to_setting(item, depth + 1) for item in value]}
    if isinstance(value, os.PathLike):
        return {"kind": "other", "type": type(value).__name__, "path": os.fspath(value)}
    return {"kind": "other", "type": type(value).__name__}


def make_tags() -> object:
    try:
        from sphinx.util.tags import Tags as SphinxTags
    except ImportError:
        return Tags()
    return SphinxTags()


def run(conf: Path, names: list[str]) -> dict[str, object]:
    namespace: dict[str, object] = {"__file__": str(conf), "tags": make_tags()}
    os.chdir(conf.parent)
    try:
        exec(compile(conf.read_bytes(), conf, "exec", dont_inherit=True), namespace)
    except BaseException as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(conf)]
        return {"error": f"{type(error).__name__}: {error}", "line": lines[-1] if lines else None}
    return {"settings": {name: to_setting(namespace[name]) for name in names if name in namespace}}


def main() -> None:
    conf, report, *names = sys.argv[1:]
    # Python put this script's folder first on the path, where Sphinx would have its own.
    if sys.path and Path(sys.path[0]) == Path(__file__).resolve().parent:
        del sys.path[0]
    # A conf.py may look at the command line, and expects that of Sphinx.
    sys.argv = ["sphinx-build", str(Path(conf).parent), str(Path(report).parent)]
    Path(report).write_text(json.dumps(run(Path(conf), names)), encoding="utf-8")


if __name__ == "__main__":
    main()
