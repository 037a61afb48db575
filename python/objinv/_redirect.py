"""What Sphinx must tell the child about redirects, which the child writes once it has published the inventory."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphinx.builders.singlehtml import SingleFileHTMLBuilder

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def writes_site(app: Sphinx) -> bool:
    """Whether each document becomes an HTML page with a URL of its own, as with the html and dirhtml builders."""
    builder = app.builder
    is_html = builder.format == "html" and getattr(builder, "out_suffix", "") in (".html", ".htm", ".xhtml")
    return is_html and not getattr(builder, "embedded", False) and not isinstance(builder, SingleFileHTMLBuilder)


def needs_clean_site(app: Sphinx) -> bool:
    """rediraffe fails a build when a stub's path is taken, as it may be by objinv's stub from the build before."""
    return "sphinxext.rediraffe" in app.extensions and writes_site(app)
