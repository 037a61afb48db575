"""The lines at the end of a build: what became of the references that Sphinx alone leaves dead."""

from __future__ import annotations

import sys
from collections import Counter
from importlib import metadata
from typing import TYPE_CHECKING

from objinv._ignores import SETTINGS, Ignore, ignores_of

if TYPE_CHECKING:
    from collections.abc import Iterator

    from sphinx.application import Sphinx

    from objinv._child import Cause

#: How many packages are named.
MOST = 10
#: Its modules are counted as one package, since one entry of `intersphinx_mapping` covers them all.
#: As src/references/causes.ts names it.
STANDARD_LIBRARY = "the standard library"


class Summary:
    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._linked: Counter[str] = Counter()
        self._quieted: Counter[str] = Counter()
        self._left: Counter[str] = Counter()
        self._packages: Counter[str] = Counter()
        #: The role and target of each reference that `nitpick_ignore` is still needed for.
        self._dead: set[tuple[str, str]] = set()
        #: The documents that this build has resolved.
        self.pages: set[str] = set()

    def note_link(self, is_external: bool) -> None:
        self._linked["to other projects" if is_external else "within this project"] += 1

    def note_dead(self, role: str, target: str, cause: Cause | None) -> None:
        if cause and cause["isQuiet"]:
            self._quieted[cause["label"]] += 1
            return
        self._dead.add((role, target))
        self._left[cause["label"] if cause else "not a Python name"] += 1
        if cause and cause["kind"] == "unmapped":
            self._packages[cause["subject"]] += 1

    def lines(self) -> Iterator[str]:
        # An incremental build resolves only the pages that it writes.
        is_whole = self.pages >= self._app.env.found_docs
        scope = "" if is_whole else " in the pages written"
        for verb, counts in (("linked", self._linked), ("quieted", self._quieted), ("left dead", self._left)):
            if total := sum(counts.values()):
                parts = ", ".join(f"{label} ({amount})" for label, amount in counts.most_common())
                yield f"{verb} {total} reference{'s' * (total > 1)}{scope}: {parts}"
        for package, amount in self._packages.most_common(MOST):
            url = docs_url(package)
            yield f"intersphinx_mapping lacks {package} ({amount} reference{'s' * (amount > 1)}){url and f': {url}'}"
        unused = [ignore for ignore in ignores_of(self._app.config) if is_whole and not self._is_needed(ignore)]
        for setting in SETTINGS:
            if entries := sorted(repr((one.role, one.target)) for one in unused if one.setting == setting):
                yield f"these entries of {setting} match no dead reference: {', '.join(entries)}"

    def _is_needed(self, ignore: Ignore) -> bool:
        # MyST resolves its links apart from Sphinx, and reads the same lists.
        return ignore.role == "myst" or any(ignore.matches(role, target) for role, target in self._dead)


def docs_url(package: str) -> str:
    """Where an installed package says that its documentation is, or the empty string."""
    if package == STANDARD_LIBRARY:
        return "https://docs.python.org/3/"
    for entry in metadata_of(package, "Project-URL"):
        label, _, url = (part.strip() for part in entry.partition(","))
        if label.lower() in ("documentation", "docs") and url.isprintable():
            return url
    return ""


def metadata_of(package: str, field: str) -> list[str]:
    """A distribution most often has the name of its package. `bson` is in pymongo, and takes a slower search."""
    found = list(metadata.distributions(name=package))
    if not found and sys.version_info >= (3, 10):
        found = [metadata.distribution(name) for name in metadata.packages_distributions().get(package, ())]
    return (found[0].metadata.get_all(field) or []) if found else []
