"""Stands between intersphinx and its requests, so that a site which fails in any way fails soon, and with a cause."""

from __future__ import annotations

import io
import queue
import threading
import zlib
from http.client import responses
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from requests import Response, Timeout
from sphinx.util import requests
from urllib3 import HTTPResponse

if TYPE_CHECKING:
    from collections.abc import Container

#: Seconds for a whole download, where the project sets no `intersphinx_timeout`. Sphinx's default is to wait for ever.
DEADLINE = 15


class NoInventoryError(OSError):
    """Its message is the cause, which names no URL and so no password."""


class GuardedRequests:
    """Replaces Sphinx's `requests.get` until it is closed. Online, it leaves alone every URL but the `guarded` ones."""

    def __init__(self, guarded: Container[str], *, is_offline: bool) -> None:
        #: The cause of each failed request, by URL.
        self.causes: dict[str, str] = {}
        self._guarded = guarded
        self._is_offline = is_offline
        self._hanging_hosts: set[str] = set()
        self._get = requests.get
        requests.get = self.get

    def close(self) -> None:
        requests.get = self._get

    def get(self, url: str, **options: Any) -> Response:  # noqa: ANN401
        try:
            if self._is_offline:
                raise NoInventoryError("objinv_offline is set")
            return self._get_inventory(url, options) if url in self._guarded else self._get(url, **options)
        except Exception as error:
            is_worded = isinstance(error, NoInventoryError)
            self.causes[url] = str(error) if is_worded else f"the request failed ({type(error).__name__})"
            raise

    def _get_inventory(self, url: str, options: dict[str, Any]) -> Response:
        host = urlsplit(url).netloc
        timeout = options.get("timeout")
        too_slow = NoInventoryError(f"its host did not answer within {timeout or DEADLINE} s")
        # Intersphinx loads only a few inventories at a time, so it would wait for a hanging host again and again.
        if host in self._hanging_hosts:
            raise too_slow
        try:
            response = self._download(url, {**options, "timeout": timeout or DEADLINE}, None if timeout else DEADLINE)
        except (Timeout, queue.Empty):
            self._hanging_hosts.add(host)
            raise too_slow from None
        check_reply(response)
        # Before Sphinx 8.2, intersphinx reads the stream, which has been used up.
        response.raw = HTTPResponse(io.BytesIO(response.content), preload_content=False)
        return response

    def _download(self, url: str, options: dict[str, Any], seconds: float | None) -> Response:
        """A timeout of requests is for each step alone, so it does not stop a host that sends a byte now and then."""
        outcomes: queue.SimpleQueue[Response | Exception] = queue.SimpleQueue()

        def download() -> None:
            try:
                outcomes.put(self._get(url, **{**options, "stream": False}))
            except Exception as error:
                outcomes.put(error)

        threading.Thread(target=download, daemon=True).start()
        outcome = outcomes.get(timeout=seconds)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


def check_reply(response: Response) -> None:
    """Sphinx 7 would take half an inventory. Sphinx 9 would keep a login page, and stop at it in the next build."""
    status, content = response.status_code, response.content
    if not response.ok:
        raise NoInventoryError(f"its host answered {status} {responses.get(status, '')}".strip())
    if content.startswith(b"# Sphinx inventory version 1"):
        return
    if not content.startswith(b"# Sphinx inventory version 2"):
        raise NoInventoryError("its host sent something other than an inventory, such as a login page")
    try:
        entries = zlib.decompress(content.split(b"\n", 4)[-1]).decode()
    except (zlib.error, UnicodeDecodeError):
        entries = ""
    if not entries:
        raise NoInventoryError("its host sent an inventory that is damaged or empty")
