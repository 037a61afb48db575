"""Holds back the warning for each dead reference that the baseline lists, and gathers the others."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shlex
from logging import WARNING, StreamHandler, getLogger
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from sphinx.addnodes import pending_xref, start_of_file
from sphinx.util import logging

from objinv._config import NAMES, options_of
from objinv._faults import LINKS_CHECKED_WHEN_READ, Fault, document_of, fault_when_read, mark_documents

if TYPE_CHECKING:
    from logging import LogRecord

    from docutils import nodes
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment

    from objinv._child import AcceptedReferences
    from objinv._memory import Memory
    from objinv._warnings import Visibility

#: A URL's login, and its query.
SECRET_IN_URL = re.compile(r"(?<=://)[^/]*@|\?[^,]*")


class Baseline:
    """A logging filter, so it sees just the warnings that are left when the project has hidden some in its own way."""

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        # Sphinx takes this handler off its logger while it reads, and passes the warnings on afterwards.
        self._handlers = [one for one in getLogger("sphinx").handlers if one.level >= WARNING]
        for handler in self._handlers:
            # Sphinx's `WarningSuppressor` counts each warning for `-W`, so this filter must come before it.
            counters = [at for at, one in enumerate(handler.filters) if isinstance(one, logging.WarningSuppressor)]
            handler.filters.insert(min(counters, default=0), self)
        self._reads_all = False
        self._reset()
        app.connect("env-before-read-docs", self._before_reading)
        app.connect("doctree-read", mark_documents)

    def _reset(self) -> None:
        self._listed: frozenset[Fault] = frozenset()
        self._accepts_all = False
        self._faults: WeakKeyDictionary[pending_xref, Fault] = WeakKeyDictionary()
        #: For each document that this build has resolved, the faults that `-n` warns of without a baseline.
        self._found: dict[str, set[Fault]] = {}
        self._warned: set[Fault] = set()

    def _before_reading(self, app: Sphinx, env: BuildEnvironment, documents: list[str]) -> None:
        self._reset()
        # So an incremental build finds the faults that a clean one does.
        if options_of(app.config).get("accept"):
            documents[:] = sorted(env.found_docs)
        self._reads_all = env.found_docs.issubset(documents)

    def open(self, accepted: AcceptedReferences, memory: Memory) -> set[str]:
        """Returns the documents to write again: all of them when the lines have changed, since any may now warn."""
        self._listed = frozenset(Fault(*words) for words in accepted["listed"])
        self._accepts_all = accepted["acceptsAll"]
        # A build that accepts holds back every warning, and may yet fail to write the lines.
        held_back = "all" if self._accepts_all else sorted(self._listed)
        digest = hashlib.sha256(json.dumps(held_back).encode()).hexdigest() if held_back else ""
        if digest == memory.baseline:
            return set()
        memory.baseline, memory.faults = digest, {}
        return set(self._app.env.found_docs)

    def start_document(self, document: nodes.Node) -> None:
        """For a builder such as LaTeX, one tree holds many documents."""
        for name in (self._app.env.docname, *(part["docname"] for part in document.findall(start_of_file))):
            self._found.setdefault(name, set())

    def note_dead(self, node: pending_xref, fault: Fault, visibility: Visibility) -> bool:
        """Returns whether the reference is accepted."""
        self._faults[node] = fault
        if any(visibility):
            self._found.setdefault(document_of(node), set()).add(fault)
        return fault in self._listed or (self._accepts_all and visibility.now)

    def filter(self, record: LogRecord) -> bool:
        location = getattr(record, "location", None)
        fault = self._faults.get(location) if isinstance(location, pending_xref) else fault_when_read(self._app, record)
        kind = getattr(record, "type", ""), getattr(record, "subtype", "")
        if fault is None or logging.is_suppressed_warning(*kind, self._app.config.suppress_warnings):
            return True
        self._warned.add(fault)
        return not (self._accepts_all or fault in self._listed)

    def close(self, memory: Memory, is_cut_short: bool) -> dict[str, object]:
        """What the build found, as src/tasks/sphinx-baseline.ts describes it."""
        documents = self._app.env.found_docs
        known = {name: faults for name, faults in {**memory.faults, **self._found}.items() if name in documents}
        memory.faults = {name: faults & self._listed for name, faults in known.items()} if self._listed else {}
        unchecked = [one for one in self._listed if one.role in LINKS_CHECKED_WHEN_READ and not self._reads_all]
        return {
            "warned": list(self._warned),
            "needed": list(self._listed & self._warned.union(unchecked, *known.values())),
            "sawAllDocuments": known.keys() >= documents,
            "isCutShort": is_cut_short,
            "failsOnWarnings": fails_on_warnings(self._app),
            "command": accepting_command(self._app),
        }

    def print_beside_warnings(self, text: str) -> None:
        """With `-q` Sphinx shows only warnings, and a contributor whose build fails still needs the lines."""
        for handler in self._handlers:
            if isinstance(handler, StreamHandler):
                handler.stream.write(f"objinv: {text}\n")


def fails_on_warnings(app: Sphinx) -> bool:
    """Whether the build has `-W`. Before Sphinx 8.1 that sets one of the last two."""
    return any(getattr(app, name, False) for name in ("_fail_on_warnings", "warningiserror", "keep_going"))


def accepting_command(app: Sphinx) -> str:
    """The build's own command line may hold a secret, so this repeats only the tags and objinv's own values."""

    def shortened(path: os.PathLike[str]) -> str:
        try:
            return os.path.relpath(path)
        except ValueError:  # It is on another drive.
            return os.fspath(path)

    words = ["sphinx-build", *(["-n"] if app.config.nitpicky else []), "-D", "objinv_accept=1"]
    for name in NAMES:
        value = app.config.overrides.get(f"objinv_{name}")
        if isinstance(value, str) and name not in ("accept", "headers"):
            shown = SECRET_IN_URL.sub("", value) if name == "previous" else value
            words += ["-D", f"objinv_{name}={shown}"]
    builder, kind = app.builder.name, app.builder.format
    for tag in sorted(set(app.tags) - {builder, kind, f"builder_{builder}", f"format_{kind}"}):
        words += ["-t", tag]
    if app.confdir != app.srcdir:
        words += ["-c", shortened(app.confdir)]
    # `make html` keeps the doctrees out of the folder that is published.
    if shortened(app.doctreedir) != shortened(Path(app.outdir, ".doctrees")):
        words += ["-d", shortened(app.doctreedir)]
    return shlex.join([*words, "-b", builder, shortened(app.srcdir), shortened(app.outdir)])
