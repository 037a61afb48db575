"""What the last build into the same folder was told, so that an incremental build rewrites what would now differ."""

from __future__ import annotations

import hashlib
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING

from objinv._answers import DeadReference
from objinv._faults import Fault

if TYPE_CHECKING:
    from collections.abc import Callable

    from sphinx.application import Sphinx


class Memory:
    """Sphinx saves its environment before it resolves any reference, so this has a file of its own."""

    def __init__(self, app: Sphinx) -> None:
        # Builders share one doctree folder.
        output = hashlib.sha256(os.fsencode(app.outdir)).hexdigest()[:12]
        self._file = Path(app.doctreedir, f"objinv-{app.builder.name}-{output}.json")
        #: Where the child keeps what it has worked out from the source.
        self.cache_file = self._file.with_suffix(".cache")
        self._documents = app.env.found_docs
        #: Of the aliases in objects.inv. Empty when they were not written.
        self.digest = ""
        #: A digest of the baseline's dead references, and those of them that each document has.
        self.baseline = ""
        self.faults: dict[str, set[Fault]] = {}
        self._answers: dict[str, dict[DeadReference, str]] = {}
        self._is_blank = False
        try:
            self.digest, saved, *rest = json.loads(self._file.read_bytes())
            # A file from before objinv 1.0 says nothing of a baseline.
            more = rest[0] if rest else {}
            self.baseline = more.get("baseline", "")
            self.faults = {page: {Fault(*words) for words in rows} for page, rows in more.get("faults", {}).items()}
            self._answers = {
                page: {DeadReference(*asked): told for asked, told in rows} for page, rows in saved.items()
            }
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            self._is_blank = True
        # A build that is cut short leaves pages that the file does not describe.
        self._file.unlink(missing_ok=True)

    def references(self) -> list[DeadReference]:
        return list(dict.fromkeys(asked for answers in self._answers.values() for asked in answers))

    def take_outdated(self, answer: Callable[[DeadReference], str]) -> set[str]:
        """Forgets and returns the documents with a reference that has another answer now, or all if none is known."""

        def has_changed(answers: dict[DeadReference, str]) -> bool:
            return any(answer(asked) != told for asked, told in answers.items())

        outdated = {
            page for page, answers in self._answers.items() if page not in self._documents or has_changed(answers)
        }
        for page in outdated:
            del self._answers[page]
        return set(self._documents) if self._is_blank else outdated & self._documents

    def note(self, page: str, asked: DeadReference, told: str) -> None:
        self._answers.setdefault(page, {})[asked] = told

    def save(self) -> None:
        rows = {page: list(answers.items()) for page, answers in self._answers.items()}
        more = {"baseline": self.baseline, "faults": {page: sorted(faults) for page, faults in self.faults.items()}}
        self._file.parent.mkdir(parents=True, exist_ok=True)
        self._file.write_text(json.dumps([self.digest, rows, more]), encoding="utf-8")
