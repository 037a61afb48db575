"""The one child process of a build, `objinv sphinx`: a line of JSON in, a line of JSON out."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from contextlib import suppress
from typing import TYPE_CHECKING, TypedDict, cast

from objinv._node import command, describe_failure

if TYPE_CHECKING:
    from collections.abc import Mapping

    from objinv._answers import Answer, DeadReference


class ObjinvError(Exception):
    """Its message names the cause, and is fit to show as it is."""


class Message(TypedDict):
    level: str
    subtype: str
    place: str | None
    text: str


class Report(TypedDict):
    messages: list[Message]
    digest: str


class AcceptedReferences(TypedDict):
    """The baseline's dead references, and whether this build is to accept all others too."""

    listed: list[list[str]]
    acceptsAll: bool


class Copies(TypedDict):
    """The saved copies of other sites' inventories, as src/cli/render/sphinx-copies.ts describes them."""

    paths: dict[str, str]
    notes: list[str]
    warnings: list[str]


class Child:
    def __init__(self, environment: Mapping[str, str]) -> None:
        # A file, since a pipe that nobody reads would fill up and stall the child.
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                command("sphinx"), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._stderr, env=environment
            )
        except OSError as error:
            self._stderr.close()
            raise ObjinvError(describe_failure(error)) from error

    def copies(self, mapping: Mapping[str, object]) -> Copies | None:
        return cast("Copies | None", self._ask("copies", mapping))

    def open(self, project: Mapping[str, object]) -> Report:
        return cast("Report", self._ask("open", project))

    def resolve(self, references: list[DeadReference]) -> list[Answer]:
        return cast("list[Answer]", self._ask("resolve", [reference._asdict() for reference in references]))

    def suggest(self, reference: DeadReference) -> list[str]:
        return cast("list[str]", self._ask("suggest", reference._asdict()))

    def publish(self, inventory: os.PathLike[str]) -> Report:
        return cast("Report", self._ask("publish", os.fspath(inventory)))

    def accepted_references(self) -> AcceptedReferences:
        return cast("AcceptedReferences", self._ask("accepted", []))

    def settle_baseline(self, findings: Mapping[str, object]) -> list[Message]:
        return cast("list[Message]", self._ask("settle", findings))

    def withdraw_redirects(self, folder: os.PathLike[str]) -> None:
        self._ask("withdraw", os.fspath(folder))

    def close(self) -> None:
        """Ends the child's input, at which it leaves."""
        try:
            self._process.communicate(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()
        self._stderr.close()

    def _ask(self, verb: str, subject: object) -> object:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        with suppress(OSError):  # A child that has left says why below.
            requests.write(json.dumps({"verb": verb, "subject": subject}).encode() + b"\n")
            requests.flush()
        for line in replies:
            # A module that NODE_OPTIONS preloads may print lines of its own.
            if line.startswith(b'{"reply":'):
                return json.loads(line)["reply"]
        status = self._process.wait()
        self._stderr.seek(0)
        said = self._stderr.read().decode(errors="replace").strip().removeprefix("error: ")
        raise ObjinvError(said or f"Node stopped with status {status}, and gave no reason")
