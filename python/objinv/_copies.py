"""Gives intersphinx each entry's saved copy as its last location, so that another site's outage fails no build.

`intersphinx_mapping` is changed only while intersphinx loads it. Sphinx would read every document again if the value
that it stores with the environment differed from that in conf.py.
"""

from __future__ import annotations

import hashlib
import os
import posixpath
import re
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import sphinx
from sphinx.ext.intersphinx import InventoryAdapter, load_mappings
from sphinx.util import logging

from objinv._child import Child, ObjinvError
from objinv._config import ca_bundles, options_of, settings_of
from objinv._requests import GuardedRequests

if TYPE_CHECKING:
    from collections.abc import Iterable

    from sphinx.application import Sphinx
    from sphinx.config import Config

logger = logging.getLogger("objinv")

#: The time of loading that a copy gets in intersphinx's cache. It has always expired, so the next build asks the site.
FROM_COPY = -1


class Entry(NamedTuple):
    key: str
    target: str
    locations: tuple[str | None, ...]

    @property
    def urls(self) -> list[str]:
        addresses = (location or posixpath.join(self.target, "objects.inv") for location in self.locations)
        return [address for address in addresses if "://" in address]

    @property
    def files(self) -> list[str]:
        return [location for location in self.locations if location and "://" not in location]


def add_saved_copies(app: Sphinx) -> None:
    """Wraps intersphinx's own listener, so that the entries which others add up to that moment are all seen."""
    listeners = app.events.listeners["builder-inited"]
    listeners[:] = [one._replace(handler=load) if one.handler is load_mappings else one for one in listeners]


def load(app: Sphinx) -> None:
    paths = find_copies(app)
    inventories = InventoryAdapter(app.env)
    if any(when == FROM_COPY and target not in (paths or ()) for target, (_, when, _) in inventories.cache.items()):
        # The last build used a copy that no entry has now. Its links are in the merged inventory too.
        inventories.cache.clear()
        inventories.clear()
    if paths is None:
        load_mappings(app)
    rewrite_pages_if_changed(app, [] if paths is None else load_with_copies(app, paths))


def entries_of(config: Config) -> dict[str, Entry]:
    """By now intersphinx has put each entry in the form `(key, (target, locations))`."""
    return {
        name: Entry(key or "", target, tuple(location or None for location in locations))
        for name, (key, (target, locations)) in config.intersphinx_mapping.items()
        if isinstance(target, str) and all(location is None or isinstance(location, str) for location in locations)
    }


def find_copies(app: Sphinx) -> dict[str, str] | None:
    """The path of each copy, by its entry's target. None if the project keeps no copies."""
    mapping = {
        "folder": os.fspath(app.confdir),
        "sourceDir": os.fspath(app.srcdir),
        "overrides": settings_of(app.config),
        "options": options_of(app.config),
        "caBundles": ca_bundles(app.config),
        "userAgent": app.config.user_agent or "",
        "entries": [entry._asdict() for entry in entries_of(app.config).values()],
    }
    try:
        with closing(Child(os.environ)) as child:
            report = child.copies(mapping)
    except ObjinvError as error:
        if options_of(app.config).get("save_inventories"):
            app.statuscode = 1
            logger.error("objinv: %s", error)
        else:
            logger.info("objinv: the saved copies are not used: %s", error)
        return None
    if report is None:
        return None
    for note in report["notes"]:
        logger.info("objinv: %s", note)
    for warning in report["warnings"]:
        logger.warning("%s", warning, type="objinv", subtype="inventories")
    return report["paths"]


def load_with_copies(app: Sphinx, paths: dict[str, str]) -> list[str]:
    """Returns the paths of the copies that intersphinx fell back on."""
    mapping = app.config.intersphinx_mapping
    is_offline = options_of(app.config).get("offline") is True
    # With a URL in its cache, intersphinx skips that location and reads the next, so the copy would replace the site.
    backed = {
        name: entry
        for name, entry in entries_of(app.config).items()
        if entry.target in paths and (is_offline or not is_cached(app, entry))
    }
    written = dict(mapping)
    for name, entry in backed.items():
        forget(app, entry)
        mapping[name] = (written[name][0], (entry.target, (*entry.locations, paths[entry.target])))
    guarded = {url for entry in backed.values() for url in entry.urls}
    try:
        with closing(GuardedRequests(guarded, is_offline=is_offline)) as requests:
            load_mappings(app)
    finally:
        mapping.update(written)

    used = []
    cache = InventoryAdapter(app.env).cache
    for entry in backed.values():
        has_own_file = any(os.path.isfile(os.path.join(app.srcdir, file)) for file in entry.files)
        if entry.target in cache and not has_own_file and all(url in requests.causes for url in entry.urls):
            key, _, inventory = cache[entry.target]
            cache[entry.target] = (key, FROM_COPY, inventory)
            used.append(paths[entry.target])
            cause = requests.causes[entry.urls[0]]
            logger.info('objinv: "%s" uses its saved copy of %s, since %s', entry.key, title_of(used[-1]), cause)
    return used


def is_cached(app: Sphinx, entry: Entry) -> bool:
    """Whether intersphinx holds the site's own inventory, and will not ask for it again."""
    _, when, _ = InventoryAdapter(app.env).cache.get(entry.target, (None, FROM_COPY, None))
    # What the cache holds for an entry that names a file may have come from that file.
    if when == FROM_COPY or entry.files:
        return False
    days = app.config.intersphinx_cache_limit
    if days < 0:
        return sphinx.version_info >= (8, 0)
    # One that is about to expire may have done so by the time that intersphinx looks.
    return bool(time.time() + 60 < when + days * 86400)


def forget(app: Sphinx, entry: Entry) -> None:
    """Makes intersphinx load the entry as a clean build would."""
    cache = InventoryAdapter(app.env).cache
    # Sphinx 7 still holds what an earlier URL of the same key gave.
    for target in [target for target, (key, _, _) in cache.items() if target == entry.target or key == entry.key]:
        del cache[target]
    # Sphinx 9 keeps each download under its key, and reads it in place of whatever URL the key has now.
    with suppress(OSError):
        Path(app.doctreedir, "__intersphinx_cache__", f"{entry.key}_objects.inv").unlink()


def rewrite_pages_if_changed(app: Sphinx, used: Iterable[str]) -> None:
    """Sphinx writes no page again for a change of inventory, so the links from a copy would outlast the outage."""
    digests = sorted(hashlib.sha256(Path(path).read_bytes()).hexdigest() for path in used)
    # By output folder, since builders share one environment.
    earlier = vars(app.env).setdefault("objinv_copies", {})
    if earlier.get(os.fspath(app.outdir), []) != digests:
        earlier[os.fspath(app.outdir)] = digests
        app.connect("env-updated", lambda _, env: set(env.found_docs))


def title_of(path: str) -> str:
    """The project and version in an inventory's header."""
    with open(path, "rb") as file:
        header = b"".join(file.readline() for _ in range(3)).decode(errors="replace")
    title = " ".join(re.findall(r"^# (?:Project|Version): (.+)", header, re.MULTILINE))
    return "".join(filter(str.isprintable, title)).strip() or "an unnamed project"
