"""Builds real projects' docs with -n, without and with the extension. Exits 1 if it adds a warning to any."""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import NotRequired, TypedDict

from accuracy.corpus import CORPUS, inventory_in
from accuracy.debian import output_of

SCRIPTS = Path(__file__).resolve().parents[1]
TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())
LAST_LINE = '\n__import__("accuracy.builds_conf").builds_conf.adjust(globals())\n'
#: Sphinx 8 ends each warning with its type. These are the types of dead references, less those of ambiguous ones.
DEAD = re.compile(r"WARNING: (?!more than one).* \[(?:ref\.\w+|myst\.xref_missing)\]$")


class Listing(TypedDict):
    install: str
    docs: NotRequired[str]
    inventories: NotRequired[list[str]]
    exclude: NotRequired[list[str]]
    without: NotRequired[list[str]]


@dataclass(frozen=True)
class Build:
    dead: int
    #: The other warnings, less their places, which hold the output folder.
    others: Counter[str]
    child_seconds: float


def prepare(name: str, listing: Listing, wheel: Path) -> Path:
    """A folder with the project's environment and its sdist. It is made anew when the listing changes."""
    folder = CORPUS / "builds" / name
    requirements = [*listing["install"].split(), TABLE["sphinx"]]
    pip = [str(folder / "venv/bin/python"), "-m", "pip"]
    stamp = folder / "listing.json"
    if not stamp.exists() or stamp.read_text() != json.dumps([requirements, listing.get("docs")]):
        print("Downloading", name, file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        output_of([sys.executable, "-m", "venv", str(folder / "venv")])
        output_of([*pip, "install", *requirements, str(wheel)])
        output_of([*pip, "download", "--no-deps", f"--no-binary={name}", f"--dest={folder}", requirements[0]])
        with tarfile.open(next(folder.glob("*.tar.gz"))) as sdist:
            sdist.extractall(folder / "sdist", filter="data")
        with (docs_of(folder, listing) / "conf.py").open("a") as conf:
            conf.write(LAST_LINE)
        stamp.write_text(json.dumps([requirements, listing.get("docs")]))
    output_of([*pip, "install", "--force-reinstall", "--no-deps", str(wheel)])
    return folder


def docs_of(folder: Path, listing: Listing) -> Path:
    return next((folder / "sdist").iterdir()) / listing.get("docs", "docs")


def build(folder: Path, listing: Listing, extensions: list[str]) -> Build:
    output = folder / ("with" if extensions else "without")
    warnings, child_time = output.with_suffix(".warnings"), output.with_suffix(".seconds")
    keys = listing.get("inventories", ["python"])
    settings = {
        "extensions": extensions,
        "without": listing.get("without", []),
        "exclude": listing.get("exclude", []),
        "inventories": {key: str(inventory_in(TABLE["inventories"][key])) for key in keys},
        "childTime": str(child_time),
    }
    env = {
        **os.environ,
        "OBJINV_MEASURE": json.dumps(settings),
        "PATH": os.pathsep.join([str(folder / "venv/bin"), os.environ["PATH"]]),
        "PYTHONPATH": str(SCRIPTS),
    }
    shutil.rmtree(output, ignore_errors=True)
    command = [str(folder / "venv/bin/sphinx-build"), "-n", "--no-color", "-w", str(warnings), ".", str(output)]
    with output.with_suffix(".log").open("w") as log:
        if subprocess.run(command, cwd=docs_of(folder, listing), env=env, stdout=log, stderr=log).returncode:
            sys.exit(f"error: the build failed; see {log.name}")
    lines = warnings.read_text().splitlines()
    others = Counter(line.partition("WARNING: ")[2] for line in lines if "WARNING: " in line and not DEAD.search(line))
    return Build(sum(bool(DEAD.search(line)) for line in lines), others, float(child_time.read_text()))


def main() -> None:
    projects: dict[str, Listing] = TABLE["projects"]
    parser = argparse.ArgumentParser(prog="npm run accuracy:builds --", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="projects of builds.toml (default: all)")
    names = parser.parse_args().names or list(projects)
    if unknown := [name for name in names if name not in projects]:
        parser.error(f"builds.toml has no {', '.join(unknown)}; it has {', '.join(projects)}")

    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory(prefix="objinv-") as scratch:
        output_of(["node", str(SCRIPTS / "wheel.mjs"), scratch])
        for name in names:
            folder = prepare(name, projects[name], next(Path(scratch).glob("*.whl")))
            before, after = (build(folder, projects[name], extensions) for extensions in ([], ["objinv"]))
            added = after.others - before.others
            seconds = after.child_seconds - before.child_seconds
            print(f"{name}: {before.dead} dead references, then {after.dead}; {seconds:.1f} s of CPU in Node")
            for warning in added:
                print(f"    new warning: {warning}")
            sys.stdout.flush()
            total.update(before=before.dead, after=after.dead, added=added.total() + max(0, after.dead - before.dead))
    print(f"TOTAL: {total['before']} dead references, then {total['after']}; {total['added']} new warnings")
    sys.exit(total["added"] > 0)


if __name__ == "__main__":
    main()
