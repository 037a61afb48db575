"""The `objinv_` values of conf.py and of `sphinx-build -D`, as plain data. The child checks them."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable

    from sphinx.application import Sphinx
    from sphinx.config import Config


def as_flag(text: str) -> object:
    return {"0": False, "1": True, "false": False, "true": True}.get(text.lower(), text)


def as_list(text: str) -> object:
    return [item for item in text.split(",") if item]


def as_number(text: str) -> object:
    return float(text) if re.fullmatch(r"\d{1,9}(\.\d+)?", text) else text


#: Each value that a settings file can give too, with how to read it from `-D`, which gives only strings.
SETTINGS: dict[str, Callable[[str], object]] = {
    "rules": str,
    "source": as_list,
    "previous": as_list,
    "removed": as_list,
    "baseline": str,
    "aliases": str,
    "urls": str,
    "redirect": as_flag,
    "inherited": as_flag,
    "imports": as_flag,
    "inventories": str,
}
#: The values that only conf.py has.
OPTIONS: dict[str, Callable[[str], object]] = {
    "python": as_flag,
    "python_timeout": as_number,
    "guess": as_flag,
    "allow_stale": as_flag,
    "offline": as_flag,
    "timeout": as_number,
    "headers": lambda text: [text],
    "warn_all": as_flag,
    "quiet_types": str,
    "save_inventories": as_flag,
    "accept": as_flag,
}
NAMES = (*SETTINGS, *OPTIONS)


def settings_of(config: Config) -> dict[str, object]:
    return values_of(config, SETTINGS)


def options_of(config: Config) -> dict[str, object]:
    options = values_of(config, OPTIONS)
    if options.get("python") is True:
        options["python"] = sys.executable
    elif options.get("python") is False:
        del options["python"]
    if isinstance(headers := options.get("headers"), dict):
        options["headers"] = [line for key, value in headers.items() for line in header_lines(key, value)]
    return options


def ca_bundles(config: Config) -> object:
    """Sphinx's own `tls_cacerts`. A value that is no path is Sphinx's to refuse, so it is only left out here."""
    given = plain(config.tls_cacerts)
    if isinstance(given, dict):
        return {host.lower().removesuffix(":443"): path for host, path in given.items() if isinstance(path, str)}
    return given if isinstance(given, str) else {}


def child_environment(config: Config) -> dict[str, str]:
    """With `objinv_python = True`, the interpreter that the child starts finds all that conf.py put on `sys.path`."""
    if options_of(config).get("python") != sys.executable:
        return dict(os.environ)
    return {**os.environ, "PYTHONPATH": os.pathsep.join(search_path())}


def search_path() -> list[str]:
    return [os.path.abspath(folder) for folder in sys.path if isinstance(folder, str)]


def is_configured(app: Sphinx) -> bool:
    """Whether the project may have asked objinv for anything. This must be known even when the child cannot start."""
    return any(app.config[f"objinv_{name}"] is not None for name in NAMES) or settings_file_of(app) is not None


def may_have_copies(app: Sphinx) -> bool:
    """Whether to ask the child for the `inventories` setting. Starting it would slow down every other project."""
    if app.config.objinv_inventories is not None or app.config.objinv_save_inventories is not None:
        return True
    return b"inventories" in (settings_file_of(app) or b"")


def settings_file_of(app: Sphinx) -> bytes | None:
    """The content of the repository's nearest settings file. The child, in src/io/repository.ts, has the last word."""
    rules = plain(app.config.objinv_rules)
    folders = [Path(app.confdir), *Path(app.confdir).parents]
    root = next((at for at, folder in enumerate(folders) if os.path.exists(folder / ".git")), len(folders))
    nearest = [folder / name for folder in folders[: root + 1] for name in ("objinv.toml", "pyproject.toml")]
    for file in [Path(app.confdir, rules)] if isinstance(rules, str) else nearest:
        with suppress(OSError):
            # Without its zero bytes, UTF-16 reads as UTF-8 does.
            content = file.read_bytes().replace(b"\0", b"")
            if file.name != "pyproject.toml" or b"tool.objinv" in content:
                return content
    return None


def values_of(config: Config, readers: Mapping[str, Callable[[str], object]]) -> dict[str, object]:
    given = {name: value for name in readers if (value := config[f"objinv_{name}"]) is not None}
    return {name: plain(readers[name](value) if isinstance(value, str) else value) for name, value in given.items()}


def header_lines(key: str, value: object) -> list[str | None]:
    """`{"https://host": {"Name": "value"}}`, as in `linkcheck_request_headers`, or just `{"Name": "value"}`."""
    pairs = {f"{key} {name}": item for name, item in value.items()} if isinstance(value, dict) else {key: value}
    return [f"{name}: {item}" if isinstance(item, str) else None for name, item in pairs.items()]


def plain(value: object) -> object:
    """The value as JSON can hold it. What it cannot hold becomes null, which the child refuses by name."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, set, frozenset)):
        return [plain(item) for item in value]
    is_number = isinstance(value, (int, float)) and abs(value) < 1e9
    return value if is_number or isinstance(value, str) else None
