"""Reads an objects.inv, and looks names up in it as intersphinx does."""

from __future__ import annotations

import re
import zlib
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

LINE = re.compile(r"(.+?)\s+(\S+)\s+(-?\d+)\s+?(\S*)\s+(.*)")
CLASS_TYPES = ("py:class", "py:exception")

# The roles that find each type. A reference that was written for a type uses the first.
ROLES = {
    "py:function": ["func"],
    "py:data": ["data"],
    "py:class": ["class"],
    "py:exception": ["class"],
    "py:type": ["class"],
    "py:method": ["meth", "attr"],
    "py:classmethod": ["meth"],
    "py:staticmethod": ["meth"],
    "py:attribute": ["attr"],
    "py:property": ["attr"],
    "py:module": ["mod"],
}


class Entry(NamedTuple):
    name: str
    type: str
    priority: int
    uri: str

    @property
    def is_python(self) -> bool:
        return self.type.startswith("py:")


def read_inventory(path: str) -> list[Entry]:
    body = zlib.decompress(Path(path).read_bytes().split(b"\n", 4)[4]).decode()
    matches = (LINE.match(line.rstrip()) for line in body.splitlines())
    return [
        Entry(name, type_, int(priority), uri[:-1] + name if uri.endswith("$") else uri)
        for name, type_, priority, uri, _ in (match.groups() for match in matches if match)
    ]


class Lookup:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self.uris: dict[str, dict[str, str]] = defaultdict(dict)
        for entry in entries:
            self.uris[entry.name][entry.type] = entry.uri

    def uri(self, name: str, type_: str) -> str | None:
        """Where a reference lands that was written for this type."""
        found = self.uris.get(name, {})
        if type_ in found or type_ not in ROLES:
            return found.get(type_)
        return next((uri for other, uri in found.items() if ROLES[type_][0] in ROLES.get(other, [])), None)
