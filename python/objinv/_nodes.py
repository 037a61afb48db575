"""Reads from a reference's node, and from the nodes around it, all that the Node process needs to know of it."""

from __future__ import annotations

import builtins
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx import addnodes
from sphinx.util import docname_join

from objinv._answers import DeadReference
from objinv._positions import position_of

if TYPE_CHECKING:
    from collections.abc import Iterator

    from sphinx.application import Sphinx

#: An attribute of a reference in a summary table. It names the object that the row describes.
SUMMARY_OF = "objinv:summary-of"
#: The same for numpydoc's list of a class's attributes, whose text is from the attribute's docstring or the class's.
MAY_BE_FROM = "objinv:may-be-from"
DOCSTRING_OF = "docstring of "
NO_SOURCE = (None, "", "<unknown>")


def reference_of(app: Sphinx, node: addnodes.pending_xref) -> DeadReference:
    domain, role = node.get("refdomain"), node["reftype"]
    if (domain, role) == ("std", "numref"):  # It finds the same labels as `:ref:`.
        role = "ref"
    project, target = project_and_target(app, node)
    is_external = bool(project) or "intersphinx" in node
    if (domain, role) == ("std", "doc") and not is_external:
        target = docname_join(node["refdoc"], target)
    elif (domain, role) == ("std", "option") and node.get("std:program"):
        target = f"{node['std:program']}.{target}"
    head = target.partition(".")[0]
    around = list(ancestors_of(node))
    descriptions = descriptions_among(around)
    signatures = [one.children[0] for one in descriptions]
    position = position_of(node, around)
    docstring = docstring_of(node)
    is_generated = is_generated_type(position, descriptions)
    return DeadReference(
        role=f"{domain}:{role}" if domain else role,
        target=target,
        module=node.get("py:module") or "",
        cls=node.get("py:class") or "",
        docstring=docstring or (described_docstring(descriptions[0]) if is_generated else ""),
        isSpecific=node.hasattr("refspecific"),
        isBuiltin=hasattr(builtins, head),
        owner=name_of(signatures[0]) if signatures and SUMMARY_OF not in node else "",
        isFromSource=bool(docstring)
        or is_generated
        or is_generated_page(app, node["refdoc"])
        or is_from_python_file(node, around),
        position=position,
        declaredAs="" if SUMMARY_OF in node else declaration_of(head, signatures),
        isSummary=SUMMARY_OF in node,
        isExternal=is_external,
        project=project,
        isDefaultRole=node.rawsource.startswith("`") and node.rawsource.endswith("`"),
    )


def object_holding(node: addnodes.pending_xref) -> str:
    """The object whose docstring or generated signature holds the reference, or the empty string.

    A type goes by the name in the signature, since Sphinx 9 gives it a source only if the object has a docstring.
    """
    around = list(ancestors_of(node))
    descriptions = descriptions_among(around)
    is_generated = is_generated_type(position_of(node, around), descriptions)
    return name_of(descriptions[0].children[0]) if is_generated else docstring_of(node)


def descriptions_among(around: list[nodes.Element]) -> list[addnodes.desc]:
    return [one for one in around if isinstance(one, addnodes.desc) and one.get("domain") == "py" and one.children]


def is_generated_type(position: str, descriptions: list[addnodes.desc]) -> bool:
    """autodoc's signatures, and the types that it moves into fields, come from no line of the page."""
    return position not in ("prose", "field") and bool(descriptions) and not is_from_page(descriptions[0].children[0])


def project_and_target(app: Sphinx, node: addnodes.pending_xref) -> tuple[str, str]:
    """The key of `intersphinx_mapping` in `key:name` or `:external+key:`, or the empty string, and the name."""
    if "intersphinx" in node:
        return node.get("inventory") or "", node["reftarget"]
    key, has_prefix, name = node["reftarget"].partition(":")
    is_project = has_prefix and key in getattr(app.config, "intersphinx_mapping", ())
    return (key, name) if is_project else ("", node["reftarget"])


def mark_summaries(app: Sphinx, doctree: nodes.document) -> None:
    """Marks the references in each summary: a link to an object, and then the first sentence of its docstring."""
    for item in doctree.findall(lambda node: isinstance(node, (nodes.row, nodes.definition_list_item))):
        if not isinstance(item, nodes.Element) or len(item.children) < 2 or not is_summary(item):
            continue
        subject = item.children[0].next_node(addnodes.pending_xref)
        if subject is None:
            continue
        is_row, name = isinstance(item, nodes.row), subject["reftarget"]
        if not is_row and "." not in name:
            name = ".".join(filter(None, [subject.get("py:module"), subject.get("py:class"), name]))
        for node in item.children[-1].findall(addnodes.pending_xref):
            node[SUMMARY_OF if is_row else MAY_BE_FROM] = name


def is_summary(item: nodes.Element) -> bool:
    if isinstance(item, nodes.row):
        # autosummary, and autoapi and automodapi with it, wrap the table. autodoc2 only gives it their class.
        table = next((one for one in ancestors_of(item) if isinstance(one, nodes.table)), None)
        return table is not None and (table.parent.tagname == "autosummary_table" or "autosummary" in table["classes"])
    # Under "Attributes", numpydoc links each name, and shows the attribute's own docstring where it has one.
    field = next((one for one in ancestors_of(item) if isinstance(one, nodes.field)), None)
    is_linked = isinstance(next(iter(item.children[0].children), None), addnodes.pending_xref)
    return is_linked and field is not None and field.children[0].astext() == "Attributes"


def ancestors_of(node: nodes.Node) -> Iterator[nodes.Element]:
    while node.parent is not None:
        node = node.parent
        yield node


def docstring_of(node: nodes.Element) -> str:
    """The object whose docstring holds the node. autodoc gives such lines the source `FILE:docstring of NAME`."""
    if subject := node.get(SUMMARY_OF) or node.get(MAY_BE_FROM):
        return str(subject)
    # The nodes of an annotation have no source. Stop at their description: the text around it is another object's.
    for one in (node, *ancestors_of(node)):
        if one.source not in NO_SOURCE or isinstance(one, (addnodes.desc_signature, addnodes.desc_content)):
            _, marker, name = str(one.source).rpartition(DOCSTRING_OF)
            return name if marker else ""
    return ""


def described_docstring(description: addnodes.desc) -> str:
    """The object whose docstring stands below the signature. For `get = session.get`, that is `Session.get`."""
    paragraph = next((one for one in description.children[-1].children if isinstance(one, nodes.paragraph)), None)
    return "" if paragraph is None else docstring_of(paragraph)


def is_from_page(node: nodes.Node) -> bool:
    return node.source not in NO_SOURCE and DOCSTRING_OF not in str(node.source)


def is_generated_page(app: Sphinx, docname: str) -> bool:
    """sphinx-autoapi and sphinx-autodoc2 write pages from the source, and leave no mark on their text."""
    folders = [app.config[name] for name in ("autoapi_root", "autodoc2_output_dir") if name in app.config]
    return any(docname.startswith(f"{folder}/") for folder in folders)


def is_from_python_file(node: nodes.Element, around: list[nodes.Element]) -> bool:
    """sphinx-autodoc2 gives a docstring's lines the source of their file, on whichever page it shows them."""
    source = next((one.source for one in (node, *around) if one.source not in NO_SOURCE), "")
    return str(source).endswith((".py", ".pyi"))


def name_of(signature: nodes.Node) -> str:
    if not isinstance(signature, nodes.Element):
        return ""
    return ".".join(str(part) for part in (signature.get("module"), signature.get("fullname")) if part)


def declaration_of(name: str, signatures: list[nodes.Node]) -> str:
    """What the signatures declare the name as. A method sees its class's type parameters, but not its parameters."""

    def declares(signature: nodes.Node, tag: str) -> bool:
        items = (item for item in signature.findall(nodes.Element) if item.tagname == tag)
        return any((word := item.next_node(addnodes.desc_sig_name)) and word.astext() == name for item in items)

    if any(declares(signature, "desc_type_parameter") for signature in signatures):
        return "type-parameter"
    return "parameter" if signatures and declares(signatures[0], "desc_parameter") else ""
