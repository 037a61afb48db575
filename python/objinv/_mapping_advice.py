"""How to find the entry of `intersphinx_mapping` for a package that has none."""

from __future__ import annotations

import functools
import re
import shlex
import sys
from importlib import metadata

#: What src/references/causes.ts gives as the package of every standard module.
STANDARD_LIBRARY = "the standard library"
#: Many packages give their README as their documentation. Neither it nor the repository around it has an inventory.
NOT_A_DOCS_SITE = re.compile(
    r"^https?://(?:www\.|raw\.)?(?:github(?:usercontent)?\.com|gitlab\.com|bitbucket\.org|codeberg\.org|pypi\.org)/"
    r"|/(?:blob|tree)/|\.(?:md|rst|txt|pdf)(?:[?#]|$)|#readme$",
    re.IGNORECASE,
)


def mapping_advice(package: str) -> str:
    """A package's metadata may name any page of its docs, or none that Sphinx built. `objinv fetch` finds out."""
    if package == STANDARD_LIBRARY:
        return ": https://docs.python.org/3/"
    for entry in project_urls(package):
        label, _, url = (part.strip() for part in entry.partition(","))
        is_url = re.fullmatch(r"https?://\S+", url) and url.isprintable()
        if label.lower() in ("documentation", "docs") and is_url and not NOT_A_DOCS_SITE.search(url):
            return f"; to look for its entry, run: objinv fetch {shlex.quote(url)} -o {package}.inv"
    return ""


def project_urls(package: str) -> list[str]:
    """A distribution most often has the name of its package. `bson` is in pymongo, and takes a slower search."""
    found = list(metadata.distributions(name=package))
    found = found or [metadata.distribution(name) for name in distributions_by_package().get(package, ())]
    return (found[0].metadata.get_all("Project-URL") or []) if found else []


@functools.cache
def distributions_by_package() -> dict[str, list[str]]:
    """It reads the file list of every installed distribution, which can take most of a second."""
    return dict(metadata.packages_distributions()) if sys.version_info >= (3, 10) else {}
