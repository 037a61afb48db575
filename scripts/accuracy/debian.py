"""Takes files from Debian's archive, through the machine's own mirror. It needs no root, and installs nothing."""

from __future__ import annotations

import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


class Archive:
    """One suite, with package lists of its own under `folder`."""

    def __init__(self, folder: Path, suite: str) -> None:
        state = folder / "apt" / suite
        settings = {
            "Dir::Etc::SourceList": state / "sources.list",
            "Dir::Etc::SourceParts": "-",
            "Dir::State": state,
            "Dir::State::status": "/dev/null",  # As if nothing were installed, so that every dependency is listed.
            "Dir::Cache": state,
            "Acquire::Languages": "none",
        }
        self.apt = ["apt-get", "-qq", *(f"-o={key}={value}" for key, value in settings.items())]
        if not (state / "updated").exists():
            (state / "lists/partial").mkdir(parents=True, exist_ok=True)
            (state / "sources.list").write_text(f"deb [signed-by={KEYRING}] {mirror()} {suite} main\n")
            output_of([*self.apt, "update", "--error-on=any"])
            (state / "updated").touch()

    def inventory(self, package: str) -> bytes:
        """The largest objects.inv in a docs package. The others are copies of other projects'."""
        with self.downloaded([package]) as (deb,):
            unpack = subprocess.Popen(["dpkg-deb", "--fsys-tarfile", deb], stdout=subprocess.PIPE)
            with unpack, tarfile.open(fileobj=unpack.stdout, mode="r|") as files:
                members = (member for member in files if member.isfile() and member.name.endswith("/objects.inv"))
                return max((file.read() for file in map(files.extractfile, members) if file), key=len)

    def unpack_python(self, packages: Sequence[str], root: Path) -> None:
        """Unpacks the packages with all that they depend on, and writes `root`/python, which runs their Python."""
        plan = output_of([*self.apt, "install", "--simulate", "--no-install-recommends", *packages])
        needed = {line.split()[1] for line in plan.splitlines() if line.startswith("Inst ")}
        root.mkdir(parents=True)
        # The C library must match the machine's own dynamic loader.
        with self.downloaded(sorted(needed - {"libc6"})) as debs:
            for deb in debs:
                output_of(["dpkg-deb", "--extract", str(deb), str(root)])
        # Installing would have linked BLAS and LAPACK from their subfolders.
        patterns = ["lib/*-linux-*", "usr/lib/*-linux-*", "usr/lib/*/blas", "usr/lib/*/lapack"]
        libraries = shlex.quote(":".join(str(folder) for pattern in patterns for folder in root.glob(pattern)))
        python = shlex.quote(str(root / "usr/bin/python3"))
        (root / "python").write_text(f'#!/bin/sh\nLD_LIBRARY_PATH={libraries} exec {python} -s "$@"\n')
        (root / "python").chmod(0o755)

    @contextmanager
    def downloaded(self, packages: Sequence[str]) -> Iterator[list[Path]]:
        with tempfile.TemporaryDirectory(prefix="objinv-") as folder:
            output_of([*self.apt, "download", *packages], cwd=folder)
            yield sorted(Path(folder).iterdir())


def mirror() -> str:
    listing = ["apt-get", "indextargets", "--format=$(REPO_URI)", "Label: Debian"]
    found = output_of(listing).split() if shutil.which("apt-get") else []
    return found[0] if found else sys.exit("error: this needs Debian 12, after `apt-get update`")


def output_of(command: Sequence[str], cwd: str | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    return done.stdout if done.returncode == 0 else sys.exit(f"error: {shlex.join(command)}\n{done.stderr}")
