"""Adds the cause, or the nearest names, to Sphinx's own warning for a dead reference."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphinx.util import logging

if TYPE_CHECKING:
    from collections.abc import Callable
    from logging import LogRecord

    from sphinx.addnodes import pending_xref

    from objinv._child import Cause, Reference

#: The modules of Sphinx that warn of dead references.
LOGGERS = [logging.getLogger(name).logger for name in ("sphinx.transforms.post_transforms", "sphinx.domains.std")]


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
            record.msg, record.args = f"{record.getMessage()} ({hint})", ()
        return True

    def _hint(self, reference: Reference, cause: Cause | None) -> str:
        # A name that exists is no slip for another.
        may_be_slip = cause is None or cause["kind"] in ("missing", "unknown")
        names = self._suggest(reference) if may_be_slip else None
        parts = (cause and cause["text"], names and f"nearest: {', '.join(names)}")
        return "; ".join(part for part in parts if isinstance(part, str) and part)

    def close(self) -> None:
        for logger in LOGGERS:
            logger.removeFilter(self)
