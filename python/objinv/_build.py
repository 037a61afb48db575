"""Follows one build: starts the child when all is read, asks it about dead references, and has it write the aliases."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from sphinx.util import logging

from objinv._child import Child, LinkTarget, ObjinvError, Reference, Report
from objinv._hints import Hints
from objinv._links import external_link, internal_link, mark_summaries, reference_of
from objinv._memory import Memory
from objinv._myst import NEEDS_ALIAS, MarkdownLinks, myst_resolves
from objinv._project import SETTINGS, describe, entries_of

if TYPE_CHECKING:
    from collections.abc import Callable

    from docutils import nodes
    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment

T = TypeVar("T")
logger = logging.getLogger("objinv")


def register(app: Sphinx) -> None:
    # The child checks the values, and `Memory` tells which pages a change of them touches.
    for name in SETTINGS:
        app.add_config_value(f"objinv_{name}", None, "", types=Any)
    app.add_event(NEEDS_ALIAS)
    app.add_post_transform(MarkdownLinks)
    app.connect("doctree-read", mark_summaries)
    app.connect("env-updated", start, priority=900)


def start(app: Sphinx, env: BuildEnvironment) -> set[str]:
    """Runs once in every build, after reading. Returns the documents to write although they have not changed."""
    return Build(app).open()


class Build:
    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._pid = os.getpid()
        self._child: Child | None = None
        self._has_failed = False
        self._entries = {(entry.type, entry.name): entry for entry in entries_of(app)}
        self._leads: dict[Reference, list[LinkTarget]] = {}
        self._memory = Memory(app)
        self._digest = ""
        self._hints = Hints(lambda reference: self._ask(lambda child: child.suggest(reference)) or [])
        self._inventory = Path(app.outdir, "objects.inv")
        self._earlier = self._inventory.read_bytes() if self._inventory.is_file() else None
        self._listeners = [
            # After intersphinx (500), and before the handler that only silences the names of builtins and typing (900).
            app.connect("missing-reference", self._resolve, priority=800),
            app.connect(NEEDS_ALIAS, self._needs_alias),
            # After any extension that edits the inventory.
            app.connect("build-finished", self._finish, priority=900),
        ]

    def open(self) -> set[str]:
        project = describe(self._app, list(self._entries.values()))
        try:
            self._child = Child()
        except ObjinvError as error:
            self._fail(error)
        if report := self._ask(lambda child: child.open(project)):
            self._digest = report["digest"]
            tell(report)
        outdated = self._memory.take_outdated(self._answer)
        # With no page to write, Sphinx 7 does not write the inventory either.
        if self._digest != self._memory.digest:
            outdated.add(self._app.config.root_doc)
        return outdated

    def _resolve(
        self, app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.TextElement
    ) -> nodes.Element | None:
        if "refdoc" not in node or not isinstance(node.get("reftarget"), str):
            return None
        reference = self._note(node)
        for lead in self._leads_of(reference):
            entry = self._entries.get((lead["type"], lead["name"]))
            link = internal_link(app, node, text, entry) if entry else external_link(app, node, text, lead["name"])
            if link is not None:
                return link
        if app.config.nitpicky:
            self._hints.expect(node, reference)
        return None

    def _needs_alias(self, app: Sphinx, node: pending_xref) -> bool:
        return any(lead["type"] for lead in self._leads_of(self._note(node))) and not myst_resolves(app, node)

    def _note(self, node: pending_xref) -> Reference:
        reference = reference_of(node)
        self._memory.note(node["refdoc"], reference, self._answer(reference))
        return reference

    def _answer(self, reference: Reference) -> str:
        """All that decides the reference's link, the place of its target included."""
        return repr([self._entries.get((lead["type"], lead["name"]), lead) for lead in self._leads_of(reference)])

    def _leads_of(self, reference: Reference) -> list[LinkTarget]:
        if reference not in self._leads:
            self._leads[reference] = self._ask(lambda child: child.resolve(reference)) or []
        return self._leads[reference]

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        for listener in self._listeners:
            app.disconnect(listener)
        self._hints.close()
        is_written = self._inventory.is_file() and app.builder.format == "html"
        report = None
        try:
            if is_written and exception is None:
                report = self._ask(lambda child: child.publish(self._inventory))
        finally:
            if self._child:
                self._child.close()
            if is_written and report is None:
                self._restore_inventory()
        if exception is not None:
            return
        self._memory.digest = "" if self._has_failed else self._digest
        self._memory.save()
        if report:
            tell(report)
        elif is_written:
            logger.error("objinv: objects.inv was not written, since it would lack its aliases; see the error above")

    def _restore_inventory(self) -> None:
        """Published without its aliases, an inventory would drop the old names for every later release too."""
        if self._earlier is None:
            self._inventory.unlink()
        else:
            self._inventory.write_bytes(self._earlier)

    def _ask(self, question: Callable[[Child], T]) -> T | None:
        # Sphinx resolves references before it forks for `-j`. A worker that shared the pipe would garble it.
        if self._child is None or self._has_failed or os.getpid() != self._pid:
            return None
        try:
            return question(self._child)
        except ObjinvError as error:
            self._fail(error)
            return None

    def _fail(self, error: ObjinvError) -> None:
        """An exception would make Sphinx print a crash report, for what is most often a slip in the settings."""
        self._has_failed = True
        self._app.statuscode = 1
        logger.error("objinv: %s", error)


def tell(report: Report) -> None:
    logger.info("objinv: %s", report["summary"])
    for warning in report["warnings"]:
        logger.warning("%s", warning["message"], location=warning["place"], type="objinv", subtype=warning["subtype"])
