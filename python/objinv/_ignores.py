"""`nitpick_ignore` and `nitpick_ignore_regex`: what they hide, and which of their entries nothing uses."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Iterable

    from sphinx.addnodes import pending_xref
    from sphinx.application import Sphinx
    from sphinx.config import Config

SETTINGS = ("nitpick_ignore", "nitpick_ignore_regex")


class Ignore(NamedTuple):
    setting: str
    role: str
    target: str

    def matches(self, role: str, target: str) -> bool:
        """A role of the `std` domain may be given without it."""
        return self.matches_target(target) and any(
            self._fits(self.role, spelling) for spelling in (role, role.removeprefix("std:"))
        )

    def matches_target(self, target: str) -> bool:
        return self._fits(self.target, target)

    def _fits(self, pattern: str, text: str) -> bool:
        return bool(re.fullmatch(pattern, text)) if self.setting == "nitpick_ignore_regex" else pattern == text


def ignores_of(config: Config) -> list[Ignore]:
    return [Ignore(setting, role, target) for setting in SETTINGS for role, target in config[setting] or ()]


def is_ignored(config: Config, role: str, target: str) -> bool:
    """Without `-n` Sphinx never reads the lists, so a malformed entry must not fail the build here."""
    try:
        spellings = (role, role.removeprefix("std:"))
        return any((spelling, target) in (config.nitpick_ignore or ()) for spelling in spellings) or any(
            Ignore("nitpick_ignore_regex", *entry).matches(role, target) for entry in config.nitpick_ignore_regex or ()
        )
    except (TypeError, ValueError, re.error):
        return False


def role_of(node: pending_xref) -> str:
    """The node's role as the ignore lists spell it, such as `py:class`."""
    domain, role = node.get("refdomain"), node.get("reftype")
    return f"{domain}:{role}" if domain and role != "myst" else str(role)


class IgnoreUsage:
    """Every role and target that Sphinx, MyST or a handler may have looked up in the ignore lists."""

    def __init__(self, app: Sphinx, has_other_handlers: bool) -> None:
        self._app = app
        self._has_other_handlers = has_other_handlers
        self._used: set[tuple[str, str]] = set()
        #: A handler may change a reference's role or target, or end its lookup with `NoUri`. So each reference is
        #: noted as it comes, and counts as dead until it is known to need no entry.
        self._open: dict[pending_xref, set[tuple[str, str]]] = {}

    def note_unresolved(self, node: pending_xref, *other_targets: object) -> None:
        targets = [target for target in (node.get("reftarget"), *other_targets) if isinstance(target, str)]
        self._open.setdefault(node, set()).update((role_of(node), target) for target in targets)

    def note_settled(self, node: pending_xref) -> None:
        """The reference gives no warning, whatever the lists hold."""
        self._open.pop(node, None)

    def end_document(self) -> None:
        self._used.update(*self._open.values())
        self._open.clear()

    def unused(self) -> Iterable[Ignore]:
        self.end_document()
        return [ignore for ignore in ignores_of(self._app.config) if not self._may_be_used(ignore)]

    def _may_be_used(self, ignore: Ignore) -> bool:
        if ignore.setting == "nitpick_ignore" and not self._is_known_role(ignore.role):
            return True
        # Another extension's handler may read the lists too, and under a role of its choosing.
        if self._has_other_handlers:
            return any(ignore.matches_target(target) for _, target in self._used)
        return any(ignore.matches(role, target) for role, target in self._used)

    def _is_known_role(self, role: str) -> bool:
        """An extension that resolves references of its own may keep its own entries in the list."""
        domain, has_domain, _ = role.partition(":")
        if has_domain:
            return domain in self._app.env.domains
        return role in ("any", "myst") or role in self._app.env.get_domain("std").roles
