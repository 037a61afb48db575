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

    from objinv._child import Inputs

NO_INPUTS: Inputs = {"modules": [], "digest": ""}


class Memory:
    """Sphinx saves its environment before it resolves any reference, so this has a file of its own."""

    def __init__(self, app: Sphinx) -> None:
        # Builders share one doctree folder.
        output = hashlib.sha256(os.fsencode(app.outdir)).hexdigest()[:12]
        self._file = Path(app.doctreedir, f"objinv-{app.builder.name}-{output}.json")
        self._documents = app.env.found_docs
        #: Of the aliases in objects.inv. Empty when they were not written.
        self.digest = ""
        #: What the answers depended on. A file from an earlier objinv has none.
        self.inputs: Inputs = NO_INPUTS
        #: A digest of the baseline's dead references, and those of them that each document has.
        self.baseline = ""
        self.faults: dict[str, set[Fault]] = {}
        self._answers: dict[str, dict[DeadReference, str]] = {}
        self._is_blank = False
        try:
            self.digest, saved, *rest = json.loads(self._file.read_bytes())
            if rest:
                self.inputs = {"modules": list(map(str, rest[0]["modules"])), "digest": rest[0]["digest"]}
            if rest[1:]:
                self.faults = {page: {Fault(*words) for words in rows} for page, rows in rest[1]["faults"].items()}
                self.baseline = rest[1]["digest"]
            self._answers = {
                page: {DeadReference(*asked): told for asked, told in rows} for page, rows in saved.items()
            }
        except (OSError, ValueError, TypeError, KeyError):
            self._is_blank = True
        # A build that is cut short leaves pages that the file does not describe.
        self._file.unlink(missing_ok=True)

    def take_outdated(self, answer: Callable[[DeadReference], str], has_same_inputs: bool) -> set[str]:
        """Forgets and returns the documents with a reference that has another answer now, or all if none is known."""

        def has_changed(answers: dict[DeadReference, str]) -> bool:
            return not has_same_inputs and any(answer(asked) != told for asked, told in answers.items())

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
        baseline = {"digest": self.baseline, "faults": {page: sorted(faults) for page, faults in self.faults.items()}}
        self._file.parent.mkdir(parents=True, exist_ok=True)
        self._file.write_text(json.dumps([self.digest, rows, self.inputs, baseline]), encoding="utf-8")
