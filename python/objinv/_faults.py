"""Names a dead reference as the baseline does: the same on any machine, with any builder, and on any line."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sphinx.addnodes import pending_xref

from objinv._nodes import object_holding

if TYPE_CHECKING:
    from logging import LogRecord

    from docutils import nodes
    from sphinx.application import Sphinx

#: On a reference with no `refdoc`, its document. A builder that joins the documents would fill in the root one.
DOCUMENT = "objinv:document"
#: The `repr` of a default value or of `Annotated[…]` metadata may hold one.
MEMORY_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]{6,}")
#: MyST checks `<project:page.md>` and `<inv:key#name>` while it reads. Its warning is all that is left of the link.
LINKS_CHECKED_WHEN_READ = {
    "myst:project": re.compile(r"Could not find document: (.+?)(?: \[myst\.\w+\])?"),
    "myst:inv": re.compile(r"No matches for ['\"](.+?)['\"](?: \[myst\.\w+\])?"),
}


class Fault(NamedTuple):
    """The words of a line of the baseline, as src/baseline/fault.ts has them."""

    kind: str
    holder: str
    holder_name: str
    role: str
    target: str


def mark_documents(app: Sphinx, doctree: nodes.document) -> None:
    for node in doctree.findall(pending_xref):
        if "refdoc" not in node:
            node[DOCUMENT] = app.env.docname


def document_of(node: pending_xref) -> str:
    return str(node.get(DOCUMENT) or node["refdoc"])


def fault_of(app: Sphinx, node: pending_xref, role: str, target: str) -> Fault:
    if "intersphinx" in node:
        role = f"external+{node['inventory']}:{role}" if node.get("inventory") else f"external:{role}"
    elif role == "myst" and node.get("refdomain") == "doc":
        target = "#".join(filter(None, [relative_path(app, target), node.get("reftargetid")]))
    holder = ("docstring", name) if (name := object_holding(node)) else ("document", document_of(node))
    return Fault("dead-reference", *holder, role, MEMORY_ADDRESS.sub("", target))


def fault_when_read(app: Sphinx, record: LogRecord) -> Fault | None:
    location = getattr(record, "location", None)
    if getattr(record, "type", None) != "myst" or not isinstance(location, tuple):
        return None
    for role, warning in LINKS_CHECKED_WHEN_READ.items():
        if match := warning.fullmatch(record.getMessage()):
            # MyST 4 gives the path of the document, and MyST 5 its name.
            path = relative_path(app, str(location[0]))
            document = path if path in app.env.found_docs else app.env.path2doc(str(location[0])) or path
            return Fault("dead-reference", "document", document, role, relative_path(app, match[1]))
    return None


def relative_path(app: Sphinx, path: str) -> str:
    return Path(os.path.relpath(path, app.srcdir)).as_posix() if os.path.isabs(path) else path
