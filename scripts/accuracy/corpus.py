"""The packages of packages.toml, downloaded into .corpus/ on first use.

`python -m accuracy.corpus SET` prints where they are as JSON, for the benchmark.
"""

from __future__ import annotations

import json
import shutil
import sys
import tomllib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import NotRequired, TypedDict

from accuracy.debian import Archive, output_of

CORPUS = Path(__file__).resolve().parents[2] / ".corpus"
SUITE = "bookworm"


class Listing(TypedDict):
    code: list[str]
    docs: str
    previous: NotRequired[str]
    also: NotRequired[list[str]]
    pypi: NotRequired[bool]


SETS: dict[str, dict[str, Listing]] = tomllib.loads(Path(__file__).with_name("packages.toml").read_text())


@dataclass(frozen=True)
class Package:
    names: list[str]
    python: Path
    sources: list[Path]
    inventory: Path
    previous: Path | None


def packages_of(set_name: str, only: Sequence[str] = ()) -> list[Package]:
    listings = SETS[set_name]
    python = environment(CORPUS / set_name, list(listings.values()))
    return [
        Package(
            names := [name, *listing.get("also", [])],
            python,
            [source_of(python, one) for one in names],
            inventory_in(listing["docs"]),
            inventory_in(listing["previous"]) if "previous" in listing else None,
        )
        for name, listing in listings.items()
        if name in only or not only
    ]


def environment(folder: Path, listings: Sequence[Listing]) -> Path:
    """An interpreter that can import a set's packages. It is made anew when their list changes."""
    code = sorted({requirement for listing in listings for requirement in listing["code"]})
    is_from_pypi = any(listing.get("pypi") for listing in listings)
    python = folder / ("bin/python" if is_from_pypi else "python")
    stamp = folder / "contents.txt"
    contents = "\n".join([str(folder), *code])
    if not stamp.exists() or stamp.read_text() != contents:
        print("Downloading", *code, file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        if is_from_pypi:
            output_of([sys.executable, "-m", "venv", str(folder)])
            output_of([str(python), "-m", "pip", "install", *code])
        else:
            Archive(CORPUS, SUITE).unpack_python(code, folder)
        stamp.write_text(contents)
    return python


def source_of(python: Path, name: str) -> Path:
    """The folder of a package. That of the standard library is the one that holds `os.py`."""
    script = "import importlib.util, sys; print(importlib.util.find_spec(sys.argv[1]).origin)"
    origin = output_of([str(python), "-X", "frozen_modules=off", "-c", script, "os" if name == "stdlib" else name])
    return Path(origin.strip()).parent


def inventory_in(docs: str) -> Path:
    package, _, suite = docs.partition("/")
    path = CORPUS / "inventories" / (suite or SUITE) / f"{package}.inv"
    if not path.exists():
        print("Downloading", docs, file=sys.stderr)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(Archive(CORPUS, suite or SUITE).inventory(package))
    return path


if __name__ == "__main__":
    print(json.dumps([asdict(package) for package in packages_of(sys.argv[1])], default=str))
