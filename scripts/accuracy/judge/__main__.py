"""Prints a report as JSON. Run it in an interpreter that can import the packages."""

from __future__ import annotations

import argparse
import contextlib
import importlib
import io
import json
import os
import sys
import warnings
from collections import Counter
from collections.abc import Collection, Sequence

from accuracy.judge.documented import Documented
from accuracy.judge.faults import UNPROVEN, Verdicts
from accuracy.judge.inventory import Entry, read_inventory
from accuracy.judge.runtime import load
from accuracy.judge.wanted import wanted_links
from accuracy.report import Report, by_kind

# Importing these needs a display or opens one, or they are no library. Python lists `builtins.int` as `int`.
LEFT_OUT_OF_STDLIB = {"antigravity", "builtins", "idlelib", "test", "this", "tkinter", "turtle", "turtledemo"}


def judge(
    packages: Collection[str], built: Sequence[Entry], aliased: Sequence[Entry], previous: Sequence[Entry]
) -> Report:
    documented = Documented(built, packages)
    added = sorted(set(aliased) - set(built))
    wanted = list(wanted_links(documented, built, aliased, previous))
    verdicts = Verdicts(documented, built, previous)
    doubted = [(kind, entry.name) for entry in added if (kind := verdicts.of(entry))]
    doubted += [("lost", entry.name) for entry in set(built) - set(aliased)]
    return {
        "added": len(added),
        "wanted": Counter(link.kind for link in wanted),
        "misses": by_kind((link.kind, link.name) for link in wanted if not link.is_found),
        "faults": by_kind((kind, name) for kind, name in doubted if kind not in UNPROVEN),
        "unproven": by_kind((kind, name) for kind, name in doubted if kind in UNPROVEN),
    }


def configure_django() -> None:
    """Django's models cannot be imported before this."""
    apps = ["admin", "auth", "contenttypes", "sessions", "sites", "messages", "flatpages", "redirects"]
    settings = importlib.import_module("django.conf").settings
    settings.configure(INSTALLED_APPS=[f"django.contrib.{app}" for app in apps], SECRET_KEY="x")
    importlib.import_module("django").setup()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=lambda text: text.split(","), help="NAME,NAME or stdlib")
    parser.add_argument("built", type=read_inventory)
    parser.add_argument("aliased", type=read_inventory)
    parser.add_argument("--previous", type=read_inventory, default=[])
    options = parser.parse_args()
    sys.argv = ["judge"]
    warnings.simplefilter("ignore")

    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        packages = options.packages
        if packages == ["stdlib"]:
            packages = sorted(sys.stdlib_module_names - LEFT_OUT_OF_STDLIB)
        elif packages == ["django"]:
            configure_django()
        elif not all(map(load, packages)):
            sys.exit(f"error: {sys.executable} cannot import {', '.join(packages)}")
        report = judge(packages, options.built, options.aliased, options.previous)
    print("\n" + json.dumps(report), flush=True)
    os._exit(0)  # The packages may have left threads and exit hooks behind.


if __name__ == "__main__":
    main()
