"""The lines at the end of a build: what became of the references that Sphinx would warn of without objinv."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from objinv._ignores import SETTINGS
from objinv._mapping_advice import mapping_advice

if TYPE_CHECKING:
    from collections.abc import Iterator

    from sphinx.application import Sphinx

    from objinv._answers import Cause
    from objinv._ignores import IgnoreUsage
    from objinv._warnings import Visibility

MOST_PACKAGES = 10
#: The summary suggests `objinv_quiet_types` if that would quiet at least this many references.
FEWEST_TO_QUIET = 3


class Summary:
    """Linked, quieted and left dead add up to the warnings that `-n` gives without objinv."""

    def __init__(self, app: Sphinx, ignores: IgnoreUsage) -> None:
        self._app = app
        self._ignores = ignores
        self._linked: Counter[str] = Counter()
        self._quieted: Counter[str] = Counter()
        self._left: Counter[str] = Counter()
        self._packages: Counter[str] = Counter()
        self._warnings_shown = 0
        self._warnings_saved = 0
        self._uncounted_links = 0
        self._ignored = 0
        self._accepted = 0
        self._can_be_quiet = 0
        #: The documents that this build has resolved.
        self.pages: set[str] = set()

    def note_link(self, visibility: Visibility, is_external: bool) -> None:
        self._warnings_saved += visibility.now
        if any(visibility):
            self._linked["to other projects" if is_external else "within this project"] += 1
        else:
            self._uncounted_links += 1

    def note_quiet(self, visibility: Visibility, cause: Cause) -> None:
        self._warnings_saved += visibility.now
        if any(visibility):
            self._quieted[cause["label"]] += 1

    def note_dead(self, visibility: Visibility, cause: Cause | None, is_accepted: bool) -> None:
        """If Sphinx is about to warn of it, `note_warning` counts it instead, since a filter may yet drop that."""
        if not any(visibility):
            self._ignored += 1
        elif is_accepted:
            self._accepted += 1
            self._warnings_saved += visibility.now
            self._count_dead(cause)
        elif not visibility.now:
            self._count_dead(cause)

    def note_warning(self, cause: Cause | None) -> None:
        self._warnings_shown += 1
        self._count_dead(cause)

    def _count_dead(self, cause: Cause | None) -> None:
        self._left[cause["label"] if cause else "label, page or other target"] += 1
        self._can_be_quiet += bool(cause and cause["canBeQuiet"] and not cause["isQuiet"])
        if cause and cause["kind"] == "unmapped":
            self._packages[cause["subject"]] += 1

    def lines(self) -> Iterator[str]:
        # An incremental build resolves only the pages that it writes.
        is_whole = self.pages >= self._app.env.found_docs
        scope = "" if is_whole else " in the pages written"
        if self._linked or self._quieted or self._left or self._uncounted_links:
            yield "; ".join(self._headline(scope))
        for verb, counts in (("linked", self._linked), ("quieted", self._quieted), ("left dead", self._left)):
            if total := sum(counts.values()):
                parts = ", ".join(f"{label} ({amount})" for label, amount in counts.most_common())
                yield f"{verb} {count(total, 'reference')}{scope}: {parts}"
        if self._can_be_quiet >= FEWEST_TO_QUIET and self._app.config.objinv_quiet_types != "none":
            yield f'objinv_quiet_types = "all" would quiet {self._can_be_quiet} references to undocumented type aliases'
        for package, amount in self._packages.most_common(MOST_PACKAGES):
            yield f"intersphinx_mapping lacks {package} ({count(amount, 'reference')}){mapping_advice(package)}"
        unused = list(self._ignores.unused()) if is_whole else []
        for setting in SETTINGS:
            if entries := sorted(repr((one.role, one.target)) for one in unused if one.setting == setting):
                yield f"these entries of {setting} match no dead reference: {', '.join(entries)}"

    def _headline(self, scope: str) -> Iterator[str]:
        shown, saved = self._warnings_shown, self._warnings_saved
        change = f", down from {shown + saved}" if saved else ""
        yield f"dead references{scope} give {count(shown, 'warning')}{change}"
        if not self._app.config.nitpicky and (self._linked or self._quieted or self._left):
            hidden = sum(self._left.values()) - shown - self._accepted
            yield f"run with -n to see {hidden} more, and their causes" if hidden else "-n would show no more"
            yield "the counts below are for -n"
        uncounted = []
        if self._uncounted_links:
            uncounted.append(f"{count(self._uncounted_links, 'new link')} where Sphinx gives no warning")
        if self._ignored:
            uncounted.append(f"{count(self._ignored, 'dead reference')} that you ignore")
        if uncounted:
            yield f"not counted: {', and '.join(uncounted)}"


def count(amount: int, noun: str) -> str:
    return f"{amount} {noun}{'' if amount == 1 else 's'}"
