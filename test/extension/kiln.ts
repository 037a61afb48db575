// A project that tempts the extension into wrong links, with two dependencies: one in intersphinx_mapping, one not.
import { inv } from "../support/files.js";

/** Each function and class is one case, and a test names it by its anchor. */
const SOURCE = {
  "kiln/__init__.py": `
    import errno as _errno
    from contextvars import Context
    from kiln.shown import Tray, glaze
    globals().update({name: getattr(_errno, name) for name in dir(_errno) if name.isupper()})
  `,
  "kiln/base.py": `
    from __future__ import annotations
    from dataclasses import dataclass
    from typing import TYPE_CHECKING
    if TYPE_CHECKING:
        from decimal import Context
        from fractions import Fraction
    class Heater:
        def __init__(self, rounding: Context) -> None: ...
        def heat(self):
            """Rounds with a :class:\`Context\`."""
        def cool(self):
            """Cools.

            :param rounding: how
            :type rounding: Context
            """
    @dataclass
    class Plan:
        rounding: Context
        share: Fraction
    def template():
        """Uses a :class:\`Context\`."""
  `,
  "kiln/subclasses.py": `
    from __future__ import annotations
    from contextvars import Context
    from dataclasses import dataclass
    import dep
    from kiln import base
    class Oven(base.Heater):
        """An oven."""
        def heat(self):
            return Context()
        def cool(self, context: Context | Missing):
            pass
    @dataclass
    class Firing(base.Plan):
        """A firing."""
    class Store(dep.Cache):
        """Has :meth:\`keep\`."""
        def drop(self):
            pass
    class Runner:
        """Has a :class:\`Context\` of its own."""
        class Context: ...
        def run(self, context: Context | Missing):
            """Runs."""
    def copied(context: Context):
        pass
    copied.__doc__ = base.template.__doc__
  `,
  "kiln/booking.py": `
    from datetime import date
    from itertools import repeat
    from os import close
    def book(date, repeat=1):
        """On \`date\`, and \`repeat\` more times."""
    def dotted(os):
        """Calls :meth:\`os.close\`."""
    def words(start):
        """Not :class:\`open\`.

        :param repeat start: a word
        """
    def typed(date: "date | Missing"):
        """Takes a :class:\`date\`."""
    def free():
        """Uses \`repeat()\`."""
    class Booking:
        """On \`date\`."""
        def __init__(self, date): ...
        def cancel(self):
            """Calls :meth:\`close\`, and sets :attr:\`repeat\`."""
        def close(self): ...
  `,
  "kiln/shown.py": `
    from __future__ import annotations
    from typing import TYPE_CHECKING
    if TYPE_CHECKING:
        from decimal import Context
        from fractions import Fraction
    class Tray:
        """A tray."""
        def bare(self, share: Fraction): ...
    def glaze(share: Fraction):
        """With a :class:\`Context\`."""
  `,
  "kiln/uses.py": `
    import asyncio, io, threading
    import dep, stray
    class Mine(dep.Cache):
        """Derived."""
    def private(cache: dep.Cache, starred: dep.Queue):
        """Evaluated."""
    def standard(loop: asyncio.AbstractEventLoop, task: asyncio.Task, data: io.BytesIO, own: threading.local):
        """Evaluated."""
    def namesake(result: dep.Hidden, twice: dep.Twice):
        """Not the listed one, and listed twice."""
    def retyped(size: "dep.int64"):
        """See :class:\`dep.inf\`, :func:\`dep.Cache\`, :const:\`True\`; not :class:\`dep\` or :meth:\`open\`."""
    def ruled():
        """See :class:\`oldname.Cache\`, :meth:\`oldname.Cache.keep\` and :ref:\`old-guide\`."""
    def unmapped(sheep: stray.Sheep):
        """And :func:\`dep.Cach\`."""
  `,
  "kiln/generic.py": `
    from __future__ import annotations
    from typing import TYPE_CHECKING, Callable, Generic, ParamSpec, TypeVar, Union
    T = TypeVar("T")
    P = ParamSpec("P")
    _Size = Union[int, str]
    Shape = Union[int, str]
    if TYPE_CHECKING:
        from typing import TypeVarTuple
        Ts = TypeVarTuple("Ts")
    class _Secret: ...
    class Bag(Generic[T]):
        """A bag."""
        def swap(self, other: T) -> T:
            """Evaluated."""
    def quiet(call: Callable[P, T], rest: Ts, size: _Size, *args: P.args):
        """As written."""
    def loud(rest: Ts, shape: Shape, secret: _Secret):
        """See :class:\`_Size\` and :class:\`kiln.generic.Bagg\`."""
  `,
};

const DEPENDENCIES = {
  "dep/__init__.py": `
    from ._lru import Cache
    from ._lru import Result as Hidden
    from ._queues import *
    from .one import Twice
    from .results import Result
    int64 = int
  `,
  "dep/_lru.py": `
    class Cache:
        def drop(self):
            """See :meth:\`Cache.keep\`, and no :class:\`Context\`."""
        def keep(self): ...
    class Result: ...
  `,
  "dep/_queues.py": '__all__ = ["Queue"]\nclass Queue: ...\n',
  "dep/results.py": "class Result: ...\n",
  "dep/one.py": "from ._twice import Twice\n",
  "dep/_twice.py": "class Twice: ...\n",
  "stray/__init__.py": "class Sheep: ...\n",
  "stray-1.0.dist-info/METADATA": "Name: stray\nVersion: 1.0\nProject-URL: Documentation, https://stray.example/\n",
};

const listing = (items: string) =>
  items.split(/,\s*/).map((item) => {
    const [type, name] = item.trim().split(" ");
    return `${name} py:${type} 1 #$ -`;
  });

const INVENTORIES = {
  "docs/dep.inv": inv([
    ...listing(`module dep, method dep.Cache.keep, class dep.Queue, class dep.Result, class dep.Twice,
      class dep.one.Twice, attribute dep.int64, data dep.inf`),
    "dep.Cache py:class 1 #$ A title of its own",
    "guide std:label -1 #guide The guide",
  ]),
  "docs/python.inv": inv(
    listing(`class decimal.Context, class contextvars.Context, class fractions.Fraction, class datetime.date,
      function itertools.repeat, function os.close, class asyncio.AbstractEventLoop, class asyncio.Task,
      class io.BytesIO, class threading.local, function open, data True`),
  ),
};

const conf = (more: string) => `
import os, sys
sys.path[:0] = [os.path.abspath("../src"), os.path.abspath("../site-packages")]
project = "kiln"
html_theme = "basic"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.intersphinx", "objinv"]
default_role = "py:obj"
intersphinx_mapping = {name: (f"https://{name}.example/", f"{name}.inv") for name in ("dep", "python")}
${more}
`;

const below = (folder: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

const CODE = { ...below("src", SOURCE), ...below("site-packages", DEPENDENCIES), ...INVENTORIES };

const automodule = (name: string) => `.. automodule:: kiln.${name}\n   :members:\n`;

export const kiln = (more = "") => ({
  ...CODE,
  "docs/conf.py": conf(`
from docutils import nodes
if __import__("sphinx").version_info >= (8, 2):
    intersphinx_resolve_self = "kiln"
objinv_aliases = {"oldname": "dep", "std:label old-guide": "std:label guide"}
nitpick_ignore = [("py:class", "Missing"), ("py:class", "dep._lru.Cache"), ("py:class", "kiln.generic.T")]
def late(app, env, node, text):
    if node["reftarget"] == "kiln.shown.glaze":
        return nodes.reference("", "", text, internal=False, refuri="https://late.example/")
def retry(app, env, node, text):
    if node["reftarget"] == "Retried":
        other = node.deepcopy()
        other["reftarget"] = "kiln._old.install"
        found = app.emit_firstresult("missing-reference", env, other, text)
        return found or nodes.reference("", "", text, internal=False, refuri="https://fallback.example/")
def setup(app):
    app.connect("missing-reference", retry)
    app.connect("missing-reference", late, priority=950)
${more}`),
  "docs/index.rst": `
    Kiln
    ====

    .. toctree::

       api
       notes

    .. _resolved:

    Resolved
    --------

    :mod:\`kiln:kiln\` :func:\`kiln.shown.glaze\` :func:\`Retried\`

    .. _rows:

    Rows
    ----

    .. autosummary::

       kiln.booking.book
       kiln.subclasses.Oven.heat
  `,
  "docs/notes.md": "# Notes\n\nSee [how](#install) and [what](#kiln._old.install).\n\n## Install\n",
  "docs/api.rst": [
    "API\n===\n",
    ...["subclasses", "booking", "uses", "generic"].map(automodule),
    ".. autoclass:: kiln.uses.Mine\n   :show-inheritance:\n   :no-index:\n",
    ".. module:: kiln\n   :synopsis: Ovens.\n",
    ".. autoclass:: Tray\n   :members:\n   :undoc-members:\n",
    ".. autofunction:: glaze\n",
    ".. function:: by_hand[Q](item: Q, context: Context)\n",
  ].join("\n"),
  "src/kiln/_old.py": "from kiln.shown import glaze as install\n__all__ = ['install']\n",
});

/** The same code, documented by sphinx-autoapi, which shows `kiln.shown.glaze` a second time as `kiln.glaze`. */
export const kilnByAutoapi = () => ({
  ...CODE,
  "src/kiln/__init__.py": 'from contextvars import Context\nfrom kiln.shown import glaze\n__all__ = ["glaze"]\n',
  "docs/conf.py": conf('extensions.append("autoapi.extension")\nautoapi_dirs = ["../src/kiln"]'),
  "docs/index.rst": "Kiln\n====\n\n.. toctree::\n",
});
