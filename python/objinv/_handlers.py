"""Lets our `missing-reference` handler come last, and know what the others made of a reference.

Sphinx calls every handler, and then takes the first result. No handler can see another's. Ours must leave alone what
any other links, yet replace the plain text with which Sphinx's own handler, at priority 900, silences a name such as
`Callable`.
"""

from __future__ import annotations

import functools
import sys
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from docutils import nodes

if TYPE_CHECKING:
    from collections.abc import Callable

    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment

    Handler = Callable[[Sphinx, BuildEnvironment, pending_xref, nodes.TextElement], "nodes.Node | None"]

EVENT = "missing-reference"
FIRST, LAST = -sys.maxsize, sys.maxsize
#: Plain text from a handler of this priority or a later one only silences a warning, so a link may replace it.
SILENCING = 900


class Result(NamedTuple):
    node: nodes.Node
    #: It is plain text that we kept from Sphinx, so that a link of ours can take its place.
    is_held_back: bool
    #: It is a link or Sphinx's own plain text, and so does not depend on `nitpick_ignore` as another's text may.
    is_certain: bool


class OtherHandlers:
    def __init__(self, app: Sphinx) -> None:
        self._listeners = app.events.listeners[EVENT]
        self._handlers = {listener.id: listener.handler for listener in self._listeners}
        self._results: WeakKeyDictionary[pending_xref, Result] = WeakKeyDictionary()
        self._depth = 0
        listeners = [*self._listeners, *app.events.listeners["warn-missing-reference"]]
        #: Whether conf.py, or an extension that does not come with Sphinx, hears of dead references.
        self.has_third_party = not all(is_from_sphinx(listener.handler) for listener in listeners)
        self._listeners[:] = [one._replace(handler=self._watch(one.handler, one.priority)) for one in self._listeners]

    @property
    def is_at_work(self) -> bool:
        """Whether another handler is running. It may emit the event to try a second target, which we leave alone."""
        return self._depth > 0

    def take_result(self, node: pending_xref) -> Result | None:
        """The result that Sphinx would take without us."""
        return self._results.pop(node, None)

    def close(self) -> None:
        self._listeners[:] = [one._replace(handler=self._handlers.get(one.id, one.handler)) for one in self._listeners]

    def _watch(self, handler: Handler, priority: int) -> Handler:
        @functools.wraps(handler)
        def watched(
            app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.TextElement
        ) -> nodes.Node | None:
            self._depth += 1
            try:
                result = handler(app, env, node, text)
            finally:
                self._depth -= 1
            if result is None or node in self._results:
                return None
            is_link = isinstance(result, nodes.Node) and any(True for _ in result.findall(nodes.reference))
            self._results[node] = Result(
                result,
                is_held_back=priority >= SILENCING and not is_link,
                is_certain=is_link or is_from_sphinx(handler),
            )
            return None if self._results[node].is_held_back else result

        return watched


def is_from_sphinx(handler: object) -> bool:
    return str(getattr(handler, "__module__", "")).startswith("sphinx.")
