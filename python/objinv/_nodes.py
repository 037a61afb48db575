"""Reads from a reference's node, and from the nodes around it, all that the child needs to know of it."""

from __future__ import annotations

import builtins
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx import addnodes
from sphinx.util import docname_join

from objinv._child import Reference

if TYPE_CHECKING:
    from collections.abc import Iterator

    from sphinx.application import Sphinx

SUMMARY_OF = "objinv:summary-of"
DOCSTRING_OF = "docstring of "
NO_SOURCE = (None, "", "<unknown>")


def reference_of(app: Sphinx, node: addnodes.pending_xref) -> Reference:
    domain, role, target = node.get("refdomain"), node["reftype"], node["reftarget"]
    if (domain, role) == ("std", "doc"):
        target = docname_join(node["refdoc"], target)
    elif (domain, role) == ("std", "option") and node.get("std:program"):
        target = f"{node['std:program']}.{target}"
    head = target.partition(".")[0]
    around = list(ancestors_of(node))
    descriptions = [one for one in around if isinstance(one, addnodes.desc) and one.get("domain") == "py"]
    signatures = [one.children[0] for one in descriptions if one.children]
    position = position_of(node, around)
    docstring = docstring_of(node)
    # autodoc's signatures come from no line of the page.
    is_generated = position == "signature" and bool(signatures) and not is_from_page(signatures[0])
    return Reference(
        role=f"{domain}:{role}" if domain else role,
        target=target,
        module=node.get("py:module") or "",
        cls=node.get("py:class") or "",
        docstring=docstring or (described_docstring(descriptions[0]) if is_generated else ""),
        isSpecific=node.hasattr("refspecific"),
        isBuiltin=hasattr(builtins, head),
        owner=name_of(signatures[0]) if signatures and SUMMARY_OF not in node else "",
        isFromSource=bool(docstring) or is_generated or is_autoapi_page(app, node["refdoc"]),
        position=position,
        declaredAs=declaration_of(head, signatures),
    )


def mark_summaries(app: Sphinx, doctree: nodes.document) -> None:
    """An autosummary row is a reference to an object, and then the first sentence of that object's docstring."""
    tables = [table for table in doctree.findall(nodes.table) if table.parent.tagname == "autosummary_table"]
    for row in (row for table in tables for row in table.findall(nodes.row)):
        if subject := row.children[0].next_node(addnodes.pending_xref):
            for node in row.children[-1].findall(addnodes.pending_xref):
                node[SUMMARY_OF] = subject["reftarget"]


def ancestors_of(node: nodes.Node) -> Iterator[nodes.Element]:
    while node.parent is not None:
        node = node.parent
        yield node


def docstring_of(node: nodes.Element) -> str:
    """autodoc gives each line of a docstring the source `FILE:docstring of NAME`."""
    if SUMMARY_OF in node:
        return str(node[SUMMARY_OF])
    # The nodes of a parsed annotation have no source of their own. What lies around their description is another's.
    for one in (node, *ancestors_of(node)):
        if one.source not in NO_SOURCE or isinstance(one, (addnodes.desc_signature, addnodes.desc_content)):
            _, marker, name = str(one.source).rpartition(DOCSTRING_OF)
            return name if marker else ""
    return ""


def described_docstring(description: addnodes.desc) -> str:
    """The docstring below a signature tells what is described: for `get = session.get`, the method `Session.get`."""
    paragraph = next((one for one in description.children[-1].children if isinstance(one, nodes.paragraph)), None)
    return "" if paragraph is None else docstring_of(paragraph)


def is_from_page(node: nodes.Node) -> bool:
    return node.source not in NO_SOURCE and DOCSTRING_OF not in str(node.source)


def is_autoapi_page(app: Sphinx, docname: str) -> bool:
    """sphinx-autoapi copies docstrings into pages that it writes, and leaves no mark on them."""
    return "autoapi_root" in app.config and docname.startswith(f"{app.config.autoapi_root}/")


def position_of(node: addnodes.pending_xref, around: list[nodes.Element]) -> str:
    if any(isinstance(one, addnodes.desc_signature) for one in around):
        return "signature"
    if any(isinstance(one, nodes.field_body) for one in around):
        # Sphinx makes the names in `:type x:` and `:rtype:` specific, as it does those in an annotation.
        return "signature" if node.hasattr("refspecific") else "field"
    return "prose"


def name_of(signature: nodes.Node) -> str:
    if not isinstance(signature, nodes.Element):
        return ""
    return ".".join(str(part) for part in (signature.get("module"), signature.get("fullname")) if part)


def declaration_of(name: str, signatures: list[nodes.Node]) -> str:
    """A method sees its class's type parameters, but not its constructor's parameters."""

    def declares(signature: nodes.Node, tag: str) -> bool:
        items = (item for item in signature.findall(nodes.Element) if item.tagname == tag)
        return any((word := item.next_node(addnodes.desc_sig_name)) and word.astext() == name for item in items)

    if any(declares(signature, "desc_type_parameter") for signature in signatures):
        return "type-parameter"
    return "parameter" if signatures and declares(signatures[0], "desc_parameter") else ""
