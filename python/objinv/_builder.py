"""What a build's builder writes, which decides whether it gets aliases and redirects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphinx.builders.singlehtml import SingleFileHTMLBuilder

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def is_html(app: Sphinx) -> bool:
    return app.builder.format == "html"


def writes_inventory(app: Sphinx) -> bool:
    """EPUB and the help formats are HTML too, but are never published with an inventory."""
    return is_html(app) and not getattr(app.builder, "embedded", False)


def writes_site(app: Sphinx) -> bool:
    """Whether each document becomes an HTML page with a URL of its own, as with the html and dirhtml builders."""
    has_pages = getattr(app.builder, "out_suffix", "") in (".html", ".htm", ".xhtml")
    return writes_inventory(app) and has_pages and not isinstance(app.builder, SingleFileHTMLBuilder)


def needs_clean_site(app: Sphinx) -> bool:
    """rediraffe fails a build when a stub's path is taken, as it may be by objinv's stub from the build before."""
    return "sphinxext.rediraffe" in app.extensions and writes_site(app)
