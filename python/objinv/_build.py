"""Follows one build: starts the child when all is read, asks it about dead references, and has it write the aliases."""

from __future__ import annotations

import functools
import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from sphinx.util import logging

from objinv._baseline import Baseline
from objinv._builder import is_html, needs_clean_site
from objinv._child import Child, Message, ObjinvError
from objinv._config import NAMES, child_environment, is_configured, may_have_copies
from objinv._memory import Memory
from objinv._nodes import mark_summaries
from objinv._project import describe, entries_of
from objinv._references import BEFORE_RESOLVING, BeforeResolving, References
from objinv._type_aliases import unwrap_forward_references
from objinv._warnings import watch_shown_warnings

if TYPE_CHECKING:
    from collections.abc import Callable

    from sphinx.application import Sphinx
    from sphinx.config import Config
    from sphinx.environment import BuildEnvironment

T = TypeVar("T")
logger = logging.getLogger("objinv")


def register(app: Sphinx) -> None:
    # The child checks the values, and `Memory` tells which pages a change of them touches.
    for name in NAMES:
        app.add_config_value(f"objinv_{name}", None, "", types=Any)
    app.add_event(BEFORE_RESOLVING)
    app.add_post_transform(BeforeResolving)
    app.connect("config-inited", use_saved_copies, priority=999)
    app.connect("builder-inited", watch_shown_warnings, priority=999)
    app.connect("doctree-read", mark_summaries)
    app.connect("doctree-read", unwrap_forward_references)
    app.connect("env-updated", functools.partial(start, Baseline(app)), priority=900)


def use_saved_copies(app: Sphinx, config: Config) -> None:
    if "sphinx.ext.intersphinx" in app.extensions and may_have_copies(app):
        # Imported here, since most projects keep no copies.
        from objinv._copies import add_saved_copies

        add_saved_copies(app)


def start(baseline: Baseline, app: Sphinx, env: BuildEnvironment) -> set[str]:
    """Runs once in every build, after reading. Returns the documents to write although they have not changed."""
    try:
        return Build(app, baseline).open()
    except Exception as error:  # Another extension's domain or builder may be unlike any that we know.
        if is_configured(app):
            raise
        logger.info("objinv: stopped, and the build goes on without it: %r", error)
        return set()


class Build:
    def __init__(self, app: Sphinx, baseline: Baseline) -> None:
        entries = entries_of(app)
        self._app = app
        self._baseline = baseline
        self._pid = os.getpid()
        self._child: Child | None = None
        self._has_failed = False
        self._memory = Memory(app)
        self._scratch = tempfile.TemporaryDirectory(prefix="objinv-")
        project = describe(app, entries, Path(self._scratch.name))
        self._project = {**project, "cacheFile": os.fspath(self._memory.cache_file)}
        self._digest = ""
        self._inventory = Path(app.outdir, "objects.inv")
        self._earlier = self._inventory.read_bytes() if self._inventory.is_file() else None
        self._references = References(
            app,
            entries,
            self._memory,
            baseline,
            resolve=lambda references: self._ask(lambda child: child.resolve(references)),
            suggest=lambda reference: self._ask(lambda child: child.suggest(reference)),
        )
        # After any extension that edits the inventory.
        self._listeners = [app.connect("build-finished", self._finish, priority=900)]
        if needs_clean_site(app):
            self._listeners.append(app.connect("build-finished", self._withdraw_redirects, priority=100))

    def open(self) -> set[str]:
        try:
            self._child = Child(child_environment(self._app.config))
        except ObjinvError as error:
            self._fail(error)
        if report := self._ask(lambda child: child.open(self._project)):
            self._digest = report["digest"]
            self._tell(report["messages"])
        self._references.ask_about(self._memory.references())
        outdated = self._memory.take_outdated(self._references.fingerprint)
        if accepted := self._ask(lambda child: child.accepted_references()):
            outdated |= self._baseline.open(accepted, self._memory)
        # With no page to write, Sphinx 7 does not write the inventory either.
        if self._digest != self._memory.digest:
            outdated.add(self._app.config.root_doc)
        return outdated

    def _withdraw_redirects(self, app: Sphinx, exception: Exception | None) -> None:
        if exception is None:
            self._ask(lambda child: child.withdraw_redirects(Path(app.outdir)))

    def _finish(self, app: Sphinx, exception: Exception | None) -> None:
        for listener in self._listeners:
            app.disconnect(listener)
        self._references.close()
        is_written = self._inventory.is_file() and is_html(app)
        report = verdict = None
        try:
            if is_written and exception is None:
                report = self._ask(lambda child: child.publish(self._inventory))
            findings = self._baseline.close(self._memory, is_cut_short=exception is not None)
            verdict = self._ask(lambda child: child.settle_baseline(findings))
        finally:
            if self._child:
                self._child.close()
            self._scratch.cleanup()
            lacks_aliases = is_written and report is None and is_configured(app)
            if lacks_aliases:
                self._restore_inventory()
        if exception is not None:
            self._tell(verdict or [])
            return
        self._memory.digest = "" if self._has_failed else self._digest
        self._memory.save()
        if lacks_aliases:
            logger.error("objinv: objects.inv was not written, since it would lack its aliases; see the error above")
        try:
            if report:
                self._tell(report["messages"])
            self._summarize()
        finally:  # With `-W` before Sphinx 8.1, the warning for a lost link is an exception.
            self._tell(verdict or [])

    def _summarize(self) -> None:
        try:
            for line in () if self._has_failed else self._references.summary.lines():
                logger.info("objinv: %s", line)
        except Exception as error:  # It reads other packages' metadata, and ignore lists that only `-n` would check.
            logger.info("objinv: the summary ends here: %r", error)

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
        if is_configured(self._app):
            self._app.statuscode = 1
            logger.error("objinv: %s", error)
        else:
            # With no rule and no earlier release there is nothing to lose, and the one line must not fail a build.
            logger.info("objinv: stopped, and the build goes on without it: %s", error)

    def _tell(self, messages: list[Message]) -> None:
        for message in messages:
            level, text = message["level"], message["text"]
            if level == "error":
                self._app.statuscode = 1
                logger.error("objinv: %s", text)
            elif level == "warning":
                logger.warning("%s", text, location=message["place"], type="objinv", subtype=message["subtype"])
            elif level == "advice" and self._app.quiet:
                self._baseline.print_beside_warnings(text)
            else:
                (logger.verbose if level == "verbose" else logger.info)("objinv: %s", text)
