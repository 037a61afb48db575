"""Where in a description a reference stands, which decides what its words can mean."""

from __future__ import annotations

import re
from itertools import takewhile

from docutils import nodes
from sphinx import addnodes
from sphinx.locale import _

#: The fields whose whole body is a type. napoleon writes the last two.
TYPE_FIELDS = ("Return type", "Type", "type", "Yield type")
#: Between a parameter's name and type, and its description. Smart quotes turn the hyphens into a dash.
DASH = re.compile(r" (?:--|\u2013) ")
BRACKET_OR_COMMA = re.compile(r"""'[^']*'|"[^"]*"|(?:Annotated)?\[|[(){}\],]""")


def position_of(node: addnodes.pending_xref, around: list[nodes.Element]) -> str:
    """The values are described in src/references/reference.ts. `around` holds the ancestors, innermost first."""
    if any(isinstance(one, addnodes.desc_signature) for one in around):
        return "garbled" if is_cut_short(node["reftarget"]) else "metadata" if is_metadata(node) else "signature"
    if not any(isinstance(one, nodes.field_body) for one in around):
        return "prose"
    if not is_in_type_field(node, around):
        return "field"
    return "metadata" if is_metadata(node) else "type"


def is_cut_short(annotation: str) -> bool:
    """Sphinx 9 cuts a signature that is not valid Python at every comma, leaving `dict[str` of `dict[str, int]`."""
    return sum(map(annotation.count, "[({")) != sum(map(annotation.count, "])}"))


def is_in_type_field(node: addnodes.pending_xref, around: list[nodes.Element]) -> bool:
    # Sphinx's own references from `:type x:` and `:rtype:` are specific, and come from no role.
    if node.hasattr("refspecific") and "refwarn" not in node:
        return True
    in_field = list(takewhile(lambda one: not isinstance(one, nodes.field), around))
    # numpydoc writes `name : type`, or for a result the type alone, as the term of a definition list.
    if any(isinstance(one, nodes.classifier) for one in in_field):
        return True
    field_name = around[len(in_field)].children[0].astext() if len(in_field) < len(around) else ""
    if any(isinstance(one, nodes.term) for one in in_field):
        return field_name in ("Returns", "Yields", str(_("Returns")))
    if field_name in TYPE_FIELDS or field_name == str(_("Return type")):
        return True
    # Sphinx and napoleon write `name (type) -- description`.
    paragraph = next((one for one in in_field if isinstance(one, nodes.paragraph)), None)
    if paragraph is None or not isinstance(paragraph.children[0], nodes.strong):
        return False
    before = "".join(one.astext() for one in takewhile(lambda one: one is not node and one not in around, paragraph))
    return bool(re.match(r"[\w*, ]+ \(", before)) and not DASH.search(before)


def is_metadata(node: addnodes.pending_xref) -> bool:
    """Whether it comes after the type in `Annotated[type, …]`. The nodes of an annotation are all siblings."""
    if "Annotated[" in node["reftarget"]:  # What Python cannot parse, such as a `repr`, is one reference.
        return True
    siblings = node.parent.children if node.parent else []
    before = "".join(one.astext() for one in takewhile(lambda one: one is not node, siblings))
    brackets: list[str] = []
    for token in BRACKET_OR_COMMA.findall(before) if "Annotated[" in before else ():
        if token[-1] in "[({":
            brackets.append(token)
        elif token in "])}" and brackets:
            brackets.pop()
        elif token == "," and brackets[-1:] == ["Annotated["]:
            brackets[-1] = "metadata"
    return "metadata" in brackets
