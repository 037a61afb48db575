"""Runs `objinv alias --inherited` on real packages, and has the judge score each result. Exits 1 on any fault."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from accuracy.corpus import SETS, Package, packages_of
from accuracy.debian import output_of
from accuracy.report import Report, describe, examples, total

SCRIPTS = Path(__file__).resolve().parents[1]
OBJINV = ["node", str(SCRIPTS.parent / "dist/cli.js")]


def score(package: Package, with_python: bool, with_previous: bool, scratch: Path) -> Report:
    aliased = scratch / "aliased.inv"
    previous = [f"--previous={package.previous}"] if with_previous and package.previous else []
    flags = ["--inherited", *(f"--source={path}" for path in package.sources), *previous]
    if with_python:
        flags.append(f"--python={package.python}")
    output_of([*OBJINV, "alias", str(package.inventory), *flags, f"--output={aliased}"], cwd=str(scratch))

    judge = ["-B", "-m", "accuracy.judge", ",".join(package.names), str(package.inventory), str(aliased), *previous]
    # Some packages leave files in the working folder when they are imported.
    env = {**os.environ, "PYTHONPATH": str(SCRIPTS)}
    verdict = subprocess.check_output([package.python, *judge], cwd=scratch, env=env, stdin=subprocess.DEVNULL)
    report: Report = json.loads(verdict.splitlines()[-1])
    return report


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="npm run accuracy --", description=__doc__)
    parser.add_argument("set", nargs="?", default="main", choices=SETS, help="a set of packages.toml (default: main)")
    parser.add_argument("--only", type=lambda text: text.split(","), default=[], metavar="NAME,NAME")
    parser.add_argument("--python", action="store_true", help="let objinv import the packages")
    parser.add_argument("--previous", action="store_true", help="give objinv an older release's inventory too")
    parser.add_argument("--show", type=int, default=0, metavar="N", help="list N names of each kind of miss or fault")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.only if name not in SETS[options.set]]:
        parser.error(f"{options.set} has no {', '.join(unknown)}; it has {', '.join(SETS[options.set])}")
    return options


def main() -> None:
    options = parse_arguments(sys.argv[1:])
    reports = []
    with tempfile.TemporaryDirectory(prefix="objinv-") as scratch:
        for package in packages_of(options.set, options.only):
            report = score(package, options.python, options.previous, Path(scratch))
            print(describe(package.names[0], report), *examples(report, options.show), sep="\n", flush=True)
            reports.append(report)
    print(describe("TOTAL", total(reports)))
    sys.exit(any(report["faults"] for report in reports))


if __name__ == "__main__":
    main()
