"""With `autodoc_type_aliases`, Sphinx 9 prints `list[Size]` as `list[TypeAliasForwardRef('kit.Size')]`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.addnodes import pending_xref

if TYPE_CHECKING:
    from sphinx.application import Sphinx

#: An attribute of a mended reference. It holds the target that Sphinx gave it, which `nitpick_ignore` may list.
WRAPPER = "objinv:wrapper"


def unwrap_forward_references(app: Sphinx, doctree: nodes.document) -> None:
    """Makes one reference to `kit.Size` of the four nodes that Sphinx made: the name, `(`, the string and `)`."""
    for node in list(doctree.findall(pending_xref)):
        if str(node.get("reftarget")).rpartition(".")[2] != "TypeAliasForwardRef":
            continue
        after = node.parent.index(node) + 1
        call = "".join(one.astext() for one in node.parent.children[after : after + 3])
        # In a field, Sphinx has already turned the straight quotes into curly ones.
        if match := re.fullmatch(r"\(['\u2018](~?)([\w.]+)['\u2019]\)", call):
            is_short, name = match.groups()
            del node.parent.children[after : after + 3]
            node[WRAPPER], node["reftarget"] = node["reftarget"], name
            for text in list(node.findall(nodes.Text)):
                text.parent.replace(text, nodes.Text(name.rpartition(".")[2] if is_short else name))
