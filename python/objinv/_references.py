"""Hears of each reference that Sphinx cannot resolve, and links it, quiets it or counts it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.errors import NoUri
from sphinx.util import logging

from objinv._handlers import EVENT, LAST, OtherHandlers
from objinv._hints import Hints
from objinv._ignores import is_ignored
from objinv._links import external_link, internal_link
from objinv._myst import NEEDS_ALIAS, resolves_as_any
from objinv._nodes import reference_of
from objinv._summary import Summary
from objinv._type_aliases import WRAPPER

if TYPE_CHECKING:
    from collections.abc import Callable

    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx
    from sphinx.domains import Domain
    from sphinx.environment import BuildEnvironment

    from objinv._child import Answer, LinkTarget, Reference
    from objinv._memory import Memory
    from objinv._project import Entry


class References:
    def __init__(
        self,
        app: Sphinx,
        entries: list[Entry],
        memory: Memory,
        resolve: Callable[[Reference], Answer | None],
        suggest: Callable[[Reference], list[str] | None],
    ) -> None:
        self.summary = Summary(app)
        self._app = app
        self._entries = {(entry.type, entry.name): entry for entry in entries}
        self._memory = memory
        self._ask = resolve
        self._answers: dict[Reference, Answer] = {}
        self._hints = Hints(suggest)
        self._others = OtherHandlers(app)
        self._listeners = [
            app.connect(EVENT, self._on_missing, priority=LAST),
            app.connect("warn-missing-reference", self._is_quiet),
            app.connect("doctree-resolved", lambda app, doctree, docname: self.summary.pages.add(docname)),
            app.connect(NEEDS_ALIAS, self._needs_alias),
        ]

    def close(self) -> None:
        self._hints.close()
        self._others.close()
        for listener in self._listeners:
            self._app.disconnect(listener)

    def fingerprint(self, reference: Reference) -> str:
        """All that decides the reference's link or warning, the place of its target included."""
        target, cause = self._answer(reference)["target"], self._answer(reference)["cause"]
        if cause and cause["isQuiet"]:
            return "quiet"
        return repr([self._entries.get((target["type"], target["name"]), target)] if target else [])

    def _on_missing(
        self, app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.TextElement
    ) -> nodes.Node | None:
        theirs = self._others.take_result(node)
        if theirs and not theirs.is_held_back:
            return None
        silenced = theirs.node if theirs else None
        if self._others.is_at_work or not is_ours(app, node):
            return silenced
        reference = self._remember(node)
        answer = self._answer(reference)
        if answer["target"] and (link := self._link(node, text, answer["target"])) is not None:
            self.summary.note_link(answer["target"]["isExternal"])
            return link
        if silenced is None:
            self.summary.note_dead(reference.role, node.get(WRAPPER, node["reftarget"]), answer["cause"])
            if app.config.nitpicky:
                self._hints.expect(node, reference, answer["cause"])
        return silenced

    def _link(self, node: pending_xref, text: nodes.TextElement, target: LinkTarget) -> nodes.Element | None:
        if target["isExternal"]:
            return external_link(self._app, node, text, target)
        return internal_link(self._app, node, text, self._entries[target["type"], target["name"]])

    def _is_quiet(self, app: Sphinx, domain: Domain | None, node: pending_xref) -> bool | None:
        cause = self._answer(reference_of(app, node))["cause"] if is_ours(app, node) else None
        was_ignored = WRAPPER in node and is_ignored(app.config, "py:class", node[WRAPPER])
        # Sphinx takes the first result that is not None, so False would overrule a later handler.
        return True if was_ignored or (cause and cause["isQuiet"]) else None

    def _needs_alias(self, app: Sphinx, node: pending_xref) -> bool:
        target = self._answer(self._remember(node))["target"]
        return target is not None and not target["isExternal"] and not resolves_as_any(app, node)

    def _remember(self, node: pending_xref) -> Reference:
        reference = reference_of(self._app, node)
        self._memory.note(node["refdoc"], reference, self.fingerprint(reference))
        return reference

    def _answer(self, reference: Reference) -> Answer:
        if reference not in self._answers:
            self._answers[reference] = self._ask(reference) or {"target": None, "cause": None}
        return self._answers[reference]


def is_ours(app: Sphinx, node: pending_xref) -> bool:
    """Other extensions emit the event for nodes of their own making, which may lack what a reference has."""
    is_whole = "refdoc" in node and "reftype" in node and isinstance(node.get("reftarget"), str)
    return is_whole and not resolves_as_self(app, node)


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
