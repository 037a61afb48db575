"""Sphinx's own warnings of dead references: counts those that the user sees, and adds the cause to each."""

from __future__ import annotations

import os
import re
from logging import getLogger
from typing import TYPE_CHECKING, NamedTuple

from sphinx.addnodes import pending_xref
from sphinx.util import logging

from objinv._ignores import is_ignored

if TYPE_CHECKING:
    from collections.abc import Callable
    from logging import LogRecord

    from sphinx.application import Sphinx
    from sphinx.config import Config

#: The modules that warn of dead references.
LOGGERS = [
    logging.getLogger(name).logger
    for name in (
        "sphinx.transforms.post_transforms",
        "sphinx.domains.std",
        "sphinx.ext.intersphinx",
        "myst_parser.sphinx_ext.myst_refs",
    )
]
#: The attribute of a log record that holds a callback for when it is shown.
ON_SHOWN = "objinv_on_shown"


class Visibility(NamedTuple):
    """Whether Sphinx warns of a reference that stays dead: in this build, and in one with `-n`."""

    now: bool
    when_nitpicky: bool


SILENT = Visibility(now=False, when_nitpicky=False)


def visibility_of(config: Config, node: pending_xref, role: str, target: str) -> Visibility:
    """Works out whether Sphinx would warn. It cannot take a project's own log filters into account."""
    kind = ("myst", "xref_missing") if role == "myst" else ("ref", role.rpartition(":")[2])
    if logging.is_suppressed_warning(*kind, config.suppress_warnings):
        return SILENT
    if "intersphinx" in node:  # An `:external:` role warns whatever the ignore lists say.
        return Visibility(now=True, when_nitpicky=True)
    warns = not is_ignored(config, role, target)
    # Sphinx reads the ignore lists only with `-n`, and MyST always.
    return Visibility(warns if config.nitpicky or role == "myst" else bool(node.get("refwarn")), warns)


def watch_shown_warnings(app: Sphinx) -> None:
    """The cause is added after every other filter has run, since a project may silence a warning by its exact words."""
    for handler in getLogger("sphinx").handlers:
        handler.addFilter(append_hint)


def append_hint(record: LogRecord) -> bool:
    on_shown = vars(record).pop(ON_SHOWN, None)
    if hint := on_shown and on_shown():
        message = str(record.msg)
        # Sphinx may have put the warning's type at the end: `[ref.class]`.
        kind = re.search(r" \[(?:ref|myst)\.[^ ]+\]$", message)
        end = kind.start() if kind else len(message)
        words = f" ({hint})".replace("%", "%%") if record.args else f" ({hint})"
        record.msg = message[:end] + words + message[end:]
    return True


class DeadWarnings:
    """A logging filter on Sphinx's warnings. One of our own would repeat Sphinx's, and escape what silences that."""

    def __init__(self, on_warning: Callable[[pending_xref], Callable[[], str] | None]) -> None:
        """`on_warning` gives what to call if the warning is shown, which in turn gives the words to add to it."""
        self._on_warning = on_warning
        self._pid = os.getpid()
        for logger in LOGGERS:
            logger.addFilter(self)

    def filter(self, record: LogRecord) -> bool:
        node, kind = getattr(record, "location", None), getattr(record, "type", None)
        is_dead = kind == "ref" or (kind, getattr(record, "subtype", None)) == ("myst", "xref_missing")
        # A worker of `-j` pickles its records, which a callback would break.
        if is_dead and isinstance(node, pending_xref) and os.getpid() == self._pid:
            setattr(record, ON_SHOWN, self._on_warning(node))
        return True

    def close(self) -> None:
        for logger in LOGGERS:
            logger.removeFilter(self)
