"""MyST resolves `[text](#name)` by itself, and emits no `missing-reference` when it fails."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.errors import NoUri
from sphinx.util import docname_join, logging

from objinv._links import copy_of

if TYPE_CHECKING:
    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx

#: An attribute of the `:any:` reference that `as_any_reference` makes of such a link.
WAS_MARKDOWN_LINK = "objinv:markdown-link"


def links_by_name(app: Sphinx, document: nodes.Node, references: list[pending_xref]) -> list[pending_xref]:
    """The links that MyST will look up in every domain, as `:any:` does."""
    if "myst_ref_domains" not in app.config or app.config.myst_ref_domains is not None:
        return []
    links = [node for node in references if node.get("reftype") == "myst" and node.get("refdomain") != "doc"]
    ids = {one for element in document.findall(nodes.Element) for one in element["ids"]} if links else set()
    # `[text](#install)` goes to the heading of that id on its own page.
    return [node for node in links if "refdoc" in node and not node.get("reflocalid") and node["reftarget"] not in ids]


def as_any_reference(link: pending_xref) -> pending_xref:
    reference = copy_of(link, reftype="any", refdomain="", **{WAS_MARKDOWN_LINK: True})
    if not reference.astext():
        reference.clear()
        reference += nodes.literal("", link["reftarget"], classes=["xref", "any"])
    return reference


def resolves_as_any(app: Sphinx, node: pending_xref) -> bool:
    """Whether any domain, page or inventory has the target, as `:any:` and MyST would find."""
    page, target = node["refdoc"], node["reftarget"]
    with logging.suppress_logging():
        for domain in app.env.domains.values():
            try:
                if domain.resolve_any_xref(app.env, page, app.builder, target, node, nodes.inline()):
                    return True
            except NotImplementedError:
                continue
            except NoUri:
                return True
    listed = getattr(app.env, "intersphinx_inventory", {}).values()
    is_external = any(target in names or target.lower() in names for names in listed)
    return is_external or docname_join(page, target) in app.env.all_docs
