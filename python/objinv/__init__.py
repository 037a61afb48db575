"""The `objinv` command and the Sphinx extension. Both run the JavaScript in js/, which makes every decision."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata


def setup(app: Sphinx) -> ExtensionMetadata:
    # Imported here, since the command runs where there is no Sphinx.
    from importlib.metadata import version

    from objinv._build import register

    app.require_sphinx("7.0")
    register(app)
    return {"version": version("objinv"), "env_version": 2, "parallel_read_safe": True, "parallel_write_safe": True}
