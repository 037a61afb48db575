"""MyST resolves `[text](#name)` by itself, and emits no `missing-reference` when it fails."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.errors import NoUri
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import docname_join, logging

from objinv._links import copy_of

if TYPE_CHECKING:
    from sphinx.application import Sphinx

#: Asks whether an alias, and nothing else in the project, resolves a reference.
NEEDS_ALIAS = "objinv-needs-alias"


class MarkdownLinks(SphinxPostTransform):
    """Turns such a link into an `any` reference, when only an alias can resolve it."""

    default_priority = 8  # MyST's resolver has 9.

    def run(self, **kwargs: object) -> None:
        if "myst_ref_domains" not in self.config or self.config.myst_ref_domains is not None:
            return
        links = [node for node in self.document.findall(pending_xref) if node["reftype"] == "myst"]
        ids = {one for element in self.document.findall(nodes.Element) for one in element["ids"]} if links else set()
        for node in links:
            if node.get("refdomain") == "doc" or "refdoc" not in node:
                continue
            # `[text](#install)` goes to the heading of that id on its own page.
            if node.get("reflocalid") or node["reftarget"] in ids:
                continue
            reference = copy_of(node, reftype="any", refdomain="")
            if self.env.events.emit_firstresult(NEEDS_ALIAS, reference):
                if not reference.astext():
                    reference.clear()
                    reference += nodes.literal("", node["reftarget"], classes=["xref", "any"])
                node.replace_self(reference)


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
