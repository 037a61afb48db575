"""Handles each reference that Sphinx cannot resolve: links it, quiets it, or counts it as dead."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast
from weakref import WeakKeyDictionary

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.errors import NoUri
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging

from objinv._faults import fault_of
from objinv._handlers import EVENT, FIRST, LAST, OtherHandlers
from objinv._ignores import IgnoreUsage, is_ignored, role_of
from objinv._links import external_link, internal_link, resolves_externally
from objinv._myst import WAS_MARKDOWN_LINK, as_any_reference, links_by_name, resolves_as_any
from objinv._nodes import reference_of
from objinv._summary import Summary
from objinv._type_aliases import WRAPPER
from objinv._warnings import SILENT, DeadWarnings, Visibility, visibility_of

if TYPE_CHECKING:
    from collections.abc import Callable

    from sphinx.application import Sphinx
    from sphinx.domains import Domain
    from sphinx.environment import BuildEnvironment

    from objinv._answers import Answer, Cause, DeadReference
    from objinv._baseline import Baseline
    from objinv._memory import Memory
    from objinv._project import Entry

BEFORE_RESOLVING = "objinv-before-resolving"


class BeforeResolving(SphinxPostTransform):
    """MyST's links and intersphinx's `:external:` roles are resolved at priority 9, with no `missing-reference`."""

    default_priority = 8

    def run(self, **kwargs: object) -> None:
        self.env.events.emit(BEFORE_RESOLVING, self.document)


class References:
    def __init__(
        self,
        app: Sphinx,
        entries: list[Entry],
        memory: Memory,
        baseline: Baseline,
        resolve: Callable[[list[DeadReference]], list[Answer] | None],
        suggest: Callable[[DeadReference], list[str] | None],
    ) -> None:
        self._app = app
        self._entries = {(entry.type, entry.name): entry for entry in entries}
        self._memory = memory
        self._baseline = baseline
        self._ask = resolve
        self._suggest = suggest
        self._answers: dict[DeadReference, Answer] = {}
        self._others = OtherHandlers(app)
        self._ignores = IgnoreUsage(app, has_other_handlers=self._others.has_third_party)
        self.summary = Summary(app, self._ignores)
        self._warnings = DeadWarnings(self._on_warning)
        #: The role and target under which Sphinx alone would warn, before any handler changes them.
        self._as_written: WeakKeyDictionary[pending_xref, tuple[str, str]] = WeakKeyDictionary()
        self._dead: WeakKeyDictionary[pending_xref, tuple[DeadReference, Cause | None]] = WeakKeyDictionary()
        #: This document's mended `TypeAliasForwardRef`s. Those still here at its end are links that Sphinx made.
        self._unwrapped: set[pending_xref] = set()
        self._listeners = [
            app.connect(BEFORE_RESOLVING, self._before_resolving),
            app.connect(EVENT, self._before_handlers, priority=FIRST),
            app.connect(EVENT, self._on_missing, priority=LAST),
            app.connect("warn-missing-reference", self._silences_warning),
            app.connect("doctree-resolved", self._after_resolving),
        ]

    def close(self) -> None:
        self._warnings.close()
        self._others.close()
        for listener in self._listeners:
            self._app.disconnect(listener)

    def ask_about(self, references: list[DeadReference]) -> None:
        """One question about many references is much faster than a question about each."""
        self._answers.update(zip(references, self._ask(references) or ()))

    def fingerprint(self, reference: DeadReference) -> str:
        """Text that changes whenever the reference's page must be rewritten, as when its entry moves."""
        answer = self._answer(reference)
        entry, cause = answer["entry"], answer["cause"]
        if cause and cause["isQuiet"]:
            return "quiet"
        return repr([self._entries.get((entry["type"], entry["name"]), entry)] if entry else [])

    def _before_resolving(self, app: Sphinx, document: nodes.Node) -> None:
        self._baseline.start_document(document)
        references = list(document.findall(pending_xref))
        self._unwrapped = {node for node in references if WRAPPER in node}
        for link in links_by_name(app, document, references):
            reference = as_any_reference(link)
            entry = self._answer(self._remember(reference))["entry"]
            if entry and not entry["isExternal"] and not resolves_as_any(app, reference):
                link.replace_self(reference)
        for node in references:
            if node.get("reftype") != "any" and node.get("refdomain") not in app.env.domains:
                # Another resolver takes it, and may read the ignore lists, as MyST does even for a link that resolves.
                self._ignores.note_unresolved(node, node.get("reftargetid"))
            elif "intersphinx" in node and is_complete(node) and not resolves_externally(app, node):
                text = cast("nodes.TextElement", node[0].deepcopy())
                if (made := self._link_or_note_dead(node, text, self._visibility(node))) is not None:
                    node.replace_self(made)

    def _after_resolving(self, app: Sphinx, document: nodes.Node, docname: str) -> None:
        for node in self._unwrapped:
            self.summary.note_link(self._visibility(node), is_external=False)
        self._unwrapped = set()
        self._ignores.end_document()
        self.summary.pages.add(docname)

    def _before_handlers(self, app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.TextElement) -> None:
        if isinstance(node, pending_xref):
            self._as_written.setdefault(node, role_and_target(node))
            self._ignores.note_unresolved(node, node.get(WRAPPER))

    def _on_missing(
        self, app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.TextElement
    ) -> nodes.Node | None:
        theirs = self._others.take_result(node)
        if theirs and theirs.is_certain:
            self._ignores.note_settled(node)
        elif isinstance(node, pending_xref):
            self._ignores.note_unresolved(node)
        if theirs and not theirs.is_held_back:
            return None
        silenced = theirs.node if theirs else None
        if self._others.is_at_work or not needs_answer(app, node):
            return silenced
        self._unwrapped.discard(node)
        link = self._link_or_note_dead(node, text, self._visibility(node) if silenced is None else None)
        return silenced if link is None else link

    def _link_or_note_dead(
        self, node: pending_xref, text: nodes.TextElement, visibility: Visibility | None
    ) -> nodes.Element | None:
        """`visibility` is None if another handler has made plain text of the reference, so that no warning is due."""
        reference = self._remember(node)
        answer = self._answer(reference)
        entry, cause = answer["entry"], answer["cause"]
        if entry and entry["isExternal"]:
            link = external_link(self._app, node, text, reference, answer)
            cause = cannot_link(entry["type"], entry["name"])
        elif entry and "intersphinx" not in node:
            link = internal_link(self._app, node, text, self._entries[entry["type"], entry["name"]])
        else:
            link = None
        if entry and link is not None:
            self._ignores.note_settled(node)
            self.summary.note_link(visibility or SILENT, entry["isExternal"])
        elif visibility and cause and cause["isQuiet"] and "intersphinx" not in node:
            self._ignores.note_settled(node)
            self.summary.note_quiet(visibility, cause)
        elif visibility:
            self._dead[node] = reference, cause
            self._note_dead(node, visibility, cause)
        return link

    def _note_dead(self, node: pending_xref, visibility: Visibility, cause: Cause | None) -> None:
        role, target = self._as_written.get(node) or role_and_target(node)
        fault = fault_of(self._app, node, role, node["reftarget"] if WRAPPER in node else target)
        is_accepted = self._baseline.note_dead(node, fault, visibility)
        self.summary.note_dead(visibility, cause, is_accepted)

    def _visibility(self, node: pending_xref) -> Visibility:
        return visibility_of(self._app.config, node, *(self._as_written.get(node) or role_and_target(node)))

    def _silences_warning(self, app: Sphinx, domain: Domain | None, node: pending_xref) -> bool | None:
        cause = self._answer(reference_of(app, node))["cause"] if needs_answer(app, node) else None
        was_ignored = WRAPPER in node and is_ignored(app.config, "py:class", node[WRAPPER])
        # Sphinx takes the first result that is not None, so False would overrule a later handler.
        return True if was_ignored or (cause and cause["isQuiet"]) else None

    def _on_warning(self, node: pending_xref) -> Callable[[], str] | None:
        if node.get("reftype") == "myst" and is_complete(node):
            is_page = node.get("refdomain") == "doc"
            reference = None if is_page else reference_of(self._app, as_any_reference(node))
            cause = reference and self._answer(reference)["cause"]
            self._note_dead(node, self._visibility(node), cause or None)
        elif node in self._dead:
            reference, cause = self._dead[node]
        else:
            return None

        def on_shown() -> str:
            self.summary.note_warning(cause or None)
            return self._hint(reference, cause or None) if reference and self._app.config.nitpicky else ""

        return on_shown

    def _hint(self, reference: DeadReference, cause: Cause | None) -> str:
        names = self._suggest(reference) if cause is None or cause["wantsNearest"] else None
        parts = (cause and cause["text"], names and f"nearest: {', '.join(names)}")
        return "; ".join(part for part in parts if isinstance(part, str) and part)

    def _remember(self, node: pending_xref) -> DeadReference:
        reference = reference_of(self._app, node)
        self._memory.note(node["refdoc"], reference, self.fingerprint(reference))
        return reference

    def _answer(self, reference: DeadReference) -> Answer:
        if reference not in self._answers:
            self.ask_about([reference])
        return self._answers.get(reference, {"entry": None, "isByRule": False, "cause": None})


def role_and_target(node: pending_xref) -> tuple[str, str]:
    return "myst" if WAS_MARKDOWN_LINK in node else role_of(node), str(node.get(WRAPPER, node.get("reftarget")))


def cannot_link(kind: str, name: str) -> Cause:
    """The cause for an entry that was found, though `intersphinx_disabled_reftypes` forbids a link to it."""
    return {
        "kind": "refused",
        "label": "refused by intersphinx",
        "subject": name,
        "text": f"it leads to {kind} {name!r}, but intersphinx_disabled_reftypes has that type",
        "isQuiet": False,
        "canBeQuiet": False,
        "wantsNearest": False,
    }


def is_complete(node: pending_xref) -> bool:
    """Other extensions emit `missing-reference` for nodes that they made, which may lack these attributes."""
    return "refdoc" in node and "reftype" in node and isinstance(node.get("reftarget"), str)


def needs_answer(app: Sphinx, node: pending_xref) -> bool:
    return is_complete(node) and not resolves_as_self(app, node)


def resolves_as_self(app: Sphinx, node: pending_xref) -> bool:
    """With `intersphinx_resolve_self = "kit"`, Sphinx tries `kit:name` as `name` after all handlers."""
    if "intersphinx_self_referential" not in node:
        return False
    if not node.get("refdomain"):
        return resolves_as_any(app, node)
    domain = app.env.get_domain(node["refdomain"])
    with logging.suppress_logging():
        try:
            arguments = node["refdoc"], app.builder, node["reftype"], node["reftarget"], node, nodes.inline()
            return domain.resolve_xref(app.env, *arguments) is not None
        except NoUri:
            return True
