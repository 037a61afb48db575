"""`nitpick_ignore` and `nitpick_ignore_regex`, read as Sphinx reads them."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from sphinx.config import Config

SETTINGS = ("nitpick_ignore", "nitpick_ignore_regex")


class Ignore(NamedTuple):
    setting: str
    role: str
    target: str

    def matches(self, role: str, target: str) -> bool:
        """A role of the `std` domain may be given without it."""
        return self._fits(self.target, target) and any(
            self._fits(self.role, spelling) for spelling in (role, role.removeprefix("std:"))
        )

    def _fits(self, pattern: str, text: str) -> bool:
        return bool(re.fullmatch(pattern, text)) if self.setting == "nitpick_ignore_regex" else pattern == text


def ignores_of(config: Config) -> list[Ignore]:
    return [Ignore(setting, role, target) for setting in SETTINGS for role, target in config[setting] or ()]


def is_ignored(config: Config, role: str, target: str) -> bool:
    return any(ignore.matches(role, target) for ignore in ignores_of(config))
