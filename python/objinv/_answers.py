"""What the Node process is asked about one dead reference, and what it answers."""

from __future__ import annotations

from typing import NamedTuple, TypedDict


class DeadReference(NamedTuple):
    """What Sphinx knows of a reference. Each field is described in src/references/reference.ts.

    `Memory` saves these as lists, so a new field goes last and has a default.
    """

    role: str
    target: str
    module: str
    cls: str
    docstring: str
    isSpecific: bool
    isBuiltin: bool
    owner: str = ""
    isFromSource: bool = False
    position: str = "prose"
    declaredAs: str = ""
    isSummary: bool = False
    isExternal: bool = False
    project: str = ""
    isDefaultRole: bool = False


class LinkedEntry(TypedDict):
    """An entry of this project, or of one in `intersphinx_mapping`."""

    type: str
    name: str
    isExternal: bool


class Cause(TypedDict):
    """Why a reference has no link. The kinds are in src/references/causes.ts."""

    kind: str
    label: str
    subject: str
    text: str
    isQuiet: bool
    canBeQuiet: bool
    wantsNearest: bool


class Answer(TypedDict):
    entry: LinkedEntry | None
    isByRule: bool
    cause: Cause | None
