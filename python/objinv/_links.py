"""Makes the link to a target that the child has named."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.errors import NoUri
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

if TYPE_CHECKING:
    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx

    from objinv._answers import Answer, Reference
    from objinv._project import Entry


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


def external_link(
    app: Sphinx, node: pending_xref, text: nodes.TextElement, reference: Reference, answer: Answer
) -> nodes.Element | None:
    """Asks intersphinx for the entry by its own name and type."""
    from sphinx.ext.intersphinx import inventory_exists, resolve_reference_any_inventory, resolve_reference_in_inventory

    target = answer["target"]
    assert target
    domain, _, kind = target["type"].partition(":")
    role = app.env.get_domain(domain).role_for_objtype(kind) if domain in app.env.domains else None
    if role is None:
        return None
    exact = copy_of(
        node, refdomain=domain, reftype=role, reftarget=target["name"], **{"py:module": None, "py:class": None}
    )
    # An entry's title would replace the text that the author wrote. Only a label or a page has no text of its own.
    exact["refexplicit"] = node.get("refexplicit") or domain != "std" or node.get("refdomain") == "py"
    if reference.project:
        prefix = f"{reference.project}:"
        if not node.get("refexplicit") and text.astext().startswith(prefix):
            text = without_prefix(text, prefix)
        is_loaded = inventory_exists(app.env, reference.project)
        if is_loaded and (link := resolve_reference_in_inventory(app.env, reference.project, exact, text)):
            return link
    # As in Sphinx, `intersphinx_disabled_reftypes` does not hold where the author has asked for another project.
    honors_disabled = not (answer["isByRule"] or reference.isExternal)
    return resolve_reference_any_inventory(app.env, honors_disabled, exact, text)


def without_prefix(text: nodes.TextElement, prefix: str) -> nodes.TextElement:
    """In an annotation, the text is a bare `Text` node."""
    shortened = text.astext().removeprefix(prefix)
    if not isinstance(text, nodes.Element):
        return nodes.inline(shortened, shortened)
    return type(text)(shortened, shortened, **text.attributes)


def resolves_externally(app: Sphinx, node: pending_xref) -> bool:
    """Whether intersphinx will link an `:external:` role."""
    from sphinx.ext.intersphinx import inventory_exists, resolve_reference_any_inventory, resolve_reference_in_inventory

    key = node.get("inventory")
    with logging.suppress_logging():
        if key is None:
            return resolve_reference_any_inventory(app.env, False, node, nodes.inline()) is not None
        is_loaded = inventory_exists(app.env, key)
        return is_loaded and resolve_reference_in_inventory(app.env, key, node, nodes.inline()) is not None


def copy_of(node: pending_xref, **attributes: object) -> pending_xref:
    copy = node.deepcopy()
    copy.attributes.update(attributes)
    return copy
