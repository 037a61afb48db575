"""Adds the nearest names to Sphinx's own warning for a dead reference."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphinx.util import logging

if TYPE_CHECKING:
    from collections.abc import Callable
    from logging import LogRecord

    from sphinx.addnodes import pending_xref

    from objinv._child import Reference

#: The modules of Sphinx that warn of dead references.
LOGGERS = [logging.getLogger(name).logger for name in ("sphinx.transforms.post_transforms", "sphinx.domains.std")]


class Hints:
    """A logging filter. A warning of our own would come twice, and escape whatever silences Sphinx's."""

    def __init__(self, suggest: Callable[[Reference], list[str]]) -> None:
        self._suggest = suggest
        self._dead: tuple[pending_xref, Reference] | None = None
        for logger in LOGGERS:
            logger.addFilter(self)

    def expect(self, node: pending_xref, reference: Reference) -> None:
        """Sphinx warns of a reference, if at all, before it turns to the next."""
        self._dead = node, reference

    def filter(self, record: LogRecord) -> bool:
        if self._dead and getattr(record, "location", None) is self._dead[0]:
            names = self._suggest(self._dead[1])
            if names:
                record.msg, record.args = f"{record.getMessage()} (nearest: {', '.join(names)})", ()
        return True

    def close(self) -> None:
        for logger in LOGGERS:
            logger.removeFilter(self)
