"""`python -m accuracy.sites SUITE PACKAGE` unpacks a Debian docs package into .corpus/, and prints its HTML folder."""

from __future__ import annotations

import sys
from pathlib import Path

from accuracy.corpus import CORPUS
from accuracy.debian import Archive, output_of


def site_of(suite: str, package: str) -> Path:
    folder = CORPUS / "sites" / suite / package
    if not folder.exists():
        print("Downloading", package, "of", suite, file=sys.stderr)
        partial = folder.with_name(f"{package}.partial")
        partial.mkdir(parents=True, exist_ok=True)
        with Archive(CORPUS, suite).downloaded([package]) as (deb,):
            output_of(["dpkg-deb", "--extract", str(deb), str(partial)])
        partial.rename(folder)
    inventories = (path for path in folder.rglob("objects.inv") if not path.is_symlink())
    return max(inventories, key=lambda path: path.stat().st_size).parent


if __name__ == "__main__":
    print(site_of(*sys.argv[1:]))
