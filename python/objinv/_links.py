"""Between docutils nodes and plain data: a reference as a question, and a lead as a link."""

from __future__ import annotations

import builtins
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.errors import NoUri
from sphinx.util import docname_join
from sphinx.util.nodes import make_refnode

from objinv._child import Reference

if TYPE_CHECKING:
    from sphinx.application import Sphinx

    from objinv._project import Entry

SUMMARY_OF = "objinv:summary-of"


def reference_of(node: pending_xref) -> Reference:
    domain, role, target = node.get("refdomain"), node["reftype"], node["reftarget"]
    if (domain, role) == ("std", "doc"):
        target = docname_join(node["refdoc"], target)
    elif (domain, role) == ("std", "option") and node.get("std:program"):
        target = f"{node['std:program']}.{target}"
    return Reference(
        role=f"{domain}:{role}" if domain else role,
        target=target,
        module=node.get("py:module") or "",
        cls=node.get("py:class") or "",
        docstring=docstring_of(node),
        isSpecific=node.hasattr("refspecific"),
        isBuiltin=hasattr(builtins, target.partition(".")[0]),
    )


def mark_summaries(app: Sphinx, doctree: nodes.document) -> None:
    """An autosummary row is a reference to an object, and then the first sentence of that object's docstring."""
    tables = [table for table in doctree.findall(nodes.table) if table.parent.tagname == "autosummary_table"]
    for row in (row for table in tables for row in table.findall(nodes.row)):
        if subject := row.children[0].next_node(pending_xref):
            for node in row.children[-1].findall(pending_xref):
                node[SUMMARY_OF] = subject["reftarget"]


def docstring_of(node: nodes.Element) -> str:
    """autodoc gives each line that it makes, a signature too, the source `FILE:docstring of NAME`."""
    if SUMMARY_OF in node:
        return str(node[SUMMARY_OF])
    # The nodes of a parsed annotation have no source of their own.
    while node.source in (None, "", "<unknown>") and node.parent is not None:
        node = node.parent
    _, marker, name = str(node.source or "").rpartition("docstring of ")
    return name if marker else ""


def internal_link(app: Sphinx, node: pending_xref, text: nodes.TextElement, entry: Entry) -> nodes.Element | None:
    domain_name, _, kind = entry.type.partition(":")
    domain = app.env.get_domain(domain_name)
    role = domain.role_for_objtype(kind) or kind
    try:
        if entry.type in ("std:label", "std:doc"):
            # The domain words these links, from the title of the section or the page.
            target = f"/{entry.name}" if kind == "doc" else entry.name
            role = "numref" if node["reftype"] == "numref" else role
            retargeted = copy_of(node, reftarget=target)
            return domain.resolve_xref(app.env, node["refdoc"], app.builder, role, target, retargeted, text)
        # An inheritance diagram finds each box's link by its title, which must be the name that it asked for.
        title = node["reftarget"] if node.parent and node.parent.tagname == "inheritance_diagram" else entry.name
        if node["reftype"] == "any" and isinstance(text, nodes.Element) and text["classes"]:
            # Handlers share the text, and another's link may yet be the one that is used.
            text = text.deepcopy()
            text["classes"] += [domain_name, f"{domain_name}-{role}"]
        return make_refnode(app.builder, node["refdoc"], entry.docname, entry.anchor, text, title)
    except NoUri:  # The target's page is no part of this output, as with a LaTeX document of a few pages.
        return text


def external_link(app: Sphinx, node: pending_xref, text: nodes.TextElement, name: str) -> nodes.Element | None:
    if "sphinx.ext.intersphinx" not in app.extensions:
        return None
    from sphinx.ext.intersphinx import missing_reference

    # An annotation is looked up as a class, while an inventory lists a type alias as data.
    for role in {"any": ["obj"], "class": ["class", "data"]}.get(node["reftype"], [node["reftype"]]):
        absolute = copy_of(node, refdomain="py", reftype=role, reftarget=name, **{"py:module": None, "py:class": None})
        if link := missing_reference(app, app.env, absolute, text):
            return link
    return None


def copy_of(node: pending_xref, **attributes: object) -> pending_xref:
    copy = node.deepcopy()
    copy.attributes.update(attributes)
    return copy
