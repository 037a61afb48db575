"""The last line of each measured project's conf.py calls `adjust`. It runs in that project's environment."""

from __future__ import annotations

import atexit
import json
import os
import resource
import socket
from pathlib import Path
from typing import NoReturn


def adjust(conf: dict[str, object]) -> None:
    """Shows every dead reference, and keeps the build off the network."""
    settings = json.loads(os.environ["OBJINV_MEASURE"])
    socket.getaddrinfo = refuse
    own, excluded = conf["extensions"], conf.get("exclude_patterns", [])
    assert isinstance(own, list) and isinstance(excluded, list)
    kept = [name for name in [*own, "sphinx.ext.intersphinx"] if name not in settings["without"]]
    conf.update(
        extensions=[*dict.fromkeys(kept), *settings["extensions"]],
        intersphinx_mapping={key: (f"https://{key}.example/", path) for key, path in settings["inventories"].items()},
        exclude_patterns=[*excluded, *settings["exclude"]],
        nitpick_ignore=[],
        nitpick_ignore_regex=[],
    )
    # Most themes are not installed, and none changes a reference. Some extensions need the theme that they come with.
    if conf.get("html_theme") not in {name.partition(".")[0] for name in kept}:
        conf.update(html_theme="basic", html_theme_options={}, html_sidebars={}, templates_path=[])
    atexit.register(save_child_time, Path(settings["childTime"]))


def refuse(*args: object, **kwargs: object) -> NoReturn:
    raise socket.gaierror("the measured builds are offline")


def save_child_time(file: Path) -> None:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    file.write_text(str(usage.ru_utime + usage.ru_stime))
