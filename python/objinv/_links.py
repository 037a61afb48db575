"""Makes the link to the entry that the Node process has chosen."""

from __future__ import annotations

import posixpath
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.errors import NoUri
from sphinx.locale import _
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from objinv._project import fields_of

if TYPE_CHECKING:
    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx

    from objinv._answers import Answer, DeadReference
    from objinv._project import Entry


def internal_link(app: Sphinx, node: pending_xref, text: nodes.TextElement, entry: Entry) -> nodes.Element | None:
    domain_name, _, kind = entry.type.partition(":")
    domain = app.env.get_domain(domain_name)
    role = domain.role_for_objtype(kind) or kind
    try:
        if entry.type in ("std:label", "std:doc"):
            # Sphinx's own code makes these links, since their text is the title of the section or the page.
            target = f"/{entry.name}" if kind == "doc" else entry.name
            role = "numref" if node["reftype"] == "numref" else role
            retargeted = copy_of(node, reftarget=target)
            return domain.resolve_xref(app.env, node["refdoc"], app.builder, role, target, retargeted, text)
        # An inheritance diagram finds each box's link by its title, which must be the name that it asked for.
        title = node["reftarget"] if node.parent and node.parent.tagname == "inheritance_diagram" else entry.name
        if node["reftype"] == "any" and isinstance(text, nodes.Element) and text["classes"]:
            # All handlers get the same text node, and Sphinx may yet use another handler's link. So change a copy.
            text = text.deepcopy()
            text["classes"] += [domain_name, f"{domain_name}-{role}"]
        return make_refnode(app.builder, node["refdoc"], entry.docname, entry.anchor, text, title)
    except NoUri:  # The target's page is no part of this output, as with a LaTeX document of a few pages.
        return text


def external_link(
    app: Sphinx, node: pending_xref, text: nodes.TextElement, reference: DeadReference, answer: Answer
) -> nodes.Element | None:
    """Makes the link as intersphinx would. It cannot be asked to, as no role finds a type like `py:pydantic_model`."""
    from sphinx.ext.intersphinx import InventoryAdapter

    entry = answer["entry"]
    assert entry
    kind, name = entry["type"], entry["name"]
    domain = kind.partition(":")[0]
    # As in Sphinx, `intersphinx_disabled_reftypes` does not hold where the author has asked for another project.
    honors_disabled = not (answer["isByRule"] or reference.isExternal)
    if honors_disabled and {"*", f"{domain}:*", kind} & set(app.config.intersphinx_disabled_reftypes):
        return None
    loaded = InventoryAdapter(app.env)
    in_named_project = loaded.named_inventory.get(reference.project, {}).get(kind, {}).get(name)
    project, version, uri, title = fields_of(in_named_project or loaded.main_inventory[kind][name])
    if "://" not in uri:  # A relative URL in `intersphinx_mapping` starts from the root of the site.
        uri = posixpath.join("../" * node["refdoc"].count("/"), uri)
    if not node.get("refexplicit"):
        # A label or a page shows its title, unless it stands in for a Python name.
        shows_title = domain == "std" and node.get("refdomain") != "py" and title != "-"
        text = with_words(text, title if shows_title else text.astext().removeprefix(f"{reference.project}:"))
    release = f"v{version}" if version[:1].isdigit() else version
    tooltip = _("(in %s %s)") % (project, release) if release else _("(in %s)") % project
    return nodes.reference("", "", text, internal=False, refuri=uri, reftitle=tooltip)


def with_words(text: nodes.TextElement, words: str) -> nodes.TextElement:
    if words == text.astext():
        return text
    if not isinstance(text, nodes.Element):  # In an annotation, the text is a bare `Text` node.
        return nodes.inline(words, words)
    return type(text)(words, words, **text.attributes)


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
