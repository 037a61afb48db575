"""Adds the cause, or the nearest names, to Sphinx's own warning for a dead reference."""

from __future__ import annotations

from logging import getLogger
from typing import TYPE_CHECKING

from sphinx.util import logging

if TYPE_CHECKING:
    from collections.abc import Callable
    from logging import LogRecord

    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx

    from objinv._child import Cause, Reference

#: The modules of Sphinx that warn of dead references.
LOGGERS = [logging.getLogger(name).logger for name in ("sphinx.transforms.post_transforms", "sphinx.domains.std")]
HINT = "objinv_hint"


def show_hints(app: Sphinx) -> None:
    """Hints go in after every other filter, since a project may silence a warning by its exact words."""
    for handler in getLogger("sphinx").handlers:
        handler.addFilter(append_hint)


def append_hint(record: LogRecord) -> bool:
    if hint := vars(record).pop(HINT, None):
        # Sphinx may have put the warning's type at the end: `[ref.class]`.
        text, bracket, kind = str(record.msg).rpartition(" [ref.")
        words = f" ({hint})".replace("%", "%%") if record.args else f" ({hint})"
        record.msg = f"{text}{words}{bracket}{kind}" if bracket else f"{kind}{words}"
    return True


class Hints:
    """A logging filter. A warning of our own would come twice, and escape whatever silences Sphinx's."""

    def __init__(self, suggest: Callable[[Reference], list[str] | None]) -> None:
        self._suggest = suggest
        self._dead: tuple[pending_xref, Reference, Cause | None] | None = None
        for logger in LOGGERS:
            logger.addFilter(self)

    def expect(self, node: pending_xref, reference: Reference, cause: Cause | None) -> None:
        """Sphinx warns of a reference, if at all, before it turns to the next."""
        self._dead = node, reference, cause

    def filter(self, record: LogRecord) -> bool:
        is_expected = self._dead is not None and getattr(record, "location", None) is self._dead[0]
        if self._dead and is_expected and (hint := self._hint(*self._dead[1:])):
            setattr(record, HINT, hint)
        return True

    def _hint(self, reference: Reference, cause: Cause | None) -> str:
        names = self._suggest(reference) if cause is None or cause["wantsNearest"] else None
        parts = (cause and cause["text"], names and f"nearest: {', '.join(names)}")
        return "; ".join(part for part in parts if isinstance(part, str) and part)

    def close(self) -> None:
        for logger in LOGGERS:
            logger.removeFilter(self)
