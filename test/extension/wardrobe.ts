// One project with every kind of reference that Sphinx alone leaves dead.
import { join } from "node:path";
import { ROOT } from "../support/cli.js";
import { inv } from "../support/files.js";

const SOURCE = {
  "wardrobe/__init__.py": `
    from wardrobe._base import Garment, Hanger
    from wardrobe.Closet import Closet
    from wardrobe.care import mend
    __all__ = ["Closet", "Garment", "Hanger", "mend"]
  `,
  "wardrobe/_base.py": `
    class Garment:
        """Something to wear."""
        def fold(self):
            """Fold it."""
    class Hanger:
        """Documented by hand, so Sphinx never learns its defining path."""
  `,
  "wardrobe/Closet.py": `
    class Closet:
        """Named like its module."""
  `,
  "wardrobe/clothes/__init__.py": "from .pants import Jeans\n",
  "wardrobe/clothes/pants.py": `
    from wardrobe._base import Garment, Hanger
    class Jeans(Garment):
        """Blue. You can :meth:\`fold\` them."""
        def wash(self):
            """Wash them."""
    class Clip(Hanger):
        """Holds jeans."""
    Denims = Jeans
  `,
  "wardrobe/shoes/__init__.py": "from .boots import Boot\n",
  "wardrobe/shoes/boots.py": `
    class Boot:
        """Once in wardrobe.shoes."""
    class TimeoutError(Exception):
        """Named like a builtin."""
  `,
  "wardrobe/types.py": `
    from typing import TypeVar, Union
    #: A size.
    Size = Union[int, str]
    #: Any item.
    Item = TypeVar("Item")
  `,
  "wardrobe/fit.py": `
    from __future__ import annotations
    from typing import TYPE_CHECKING
    from wardrobe.types import Item
    if TYPE_CHECKING:
        import wardrobe.types
        from wardrobe.types import Size
    def resize(item: Item, size: Size):
        """Unqualified."""
    def measure(item: wardrobe.types.Item, size: wardrobe.types.Size):
        """Qualified."""
  `,
  "wardrobe/care.py": `
    """Care for a :class:\`Boot\`."""
    from typing import TYPE_CHECKING
    import loom as lm
    from loom import Thread
    from wardrobe._base import Hanger
    from wardrobe.shoes.boots import Boot, TimeoutError
    from wardrobe.clothes.pants import Jeans as Trousers
    if TYPE_CHECKING:
        from wardrobe.shoes import Boot as Shoe
    def hang(hanger: Hanger):
        """See :class:\`wardrobe.shoes.Boot\`."""
    def mend(item: "Shoe"):
        """Shown under wardrobe, which has no :class:\`Trousers\` and no :class:\`Thread\`."""
    def polish(boot):
        """Polish.

        :param Trousers boot: what to polish
        :raises TimeoutError: when late
        """
    class Tailor(Thread):
        """Sews :class:\`Trousers\` with :class:\`Thread\`, by :func:\`lm.weave\`, and can :meth:\`snap\`."""
        def sew(self):
            """Calls :meth:\`Trousers.wash\`."""
  `,
  "wardrobe/plain.py": `
    def wait() -> TimeoutError:
        """The builtin, :exc:\`TimeoutError\`."""
  `,
  "loom.py": "class Thread: ...\n",
};

/** Each case is a section, whose id a test can name. */
const CASES = {
  "re-export":
    ":class:`wardrobe.clothes.Jeans` :class:`~wardrobe.clothes.Jeans` :class:`blue <wardrobe.clothes.Jeans>`",
  relative: ".. currentmodule:: wardrobe\n\n:class:`clothes.Jeans`\n\n.. currentmodule:: None",
  "default-obj":
    "`wardrobe.clothes.Jeans`\n\n.. currentmodule:: wardrobe\n\n`clothes.Jeans`\n\n.. currentmodule:: None",
  suffix: ":class:`.Denims`",
  "class-alias": ":meth:`wardrobe.clothes.pants.Denims.wash`",
  "short-alias": ".. currentmodule:: wardrobe.clothes.pants\n\n:meth:`Denims.wash`\n\n.. currentmodule:: None",
  inherited: ":meth:`wardrobe.clothes.pants.Jeans.fold` :meth:`wardrobe.clothes.Jeans.fold`",
  rules: ":class:`wardrobe.Slacks` :meth:`wardrobe.Slacks.fold` :ref:`setup` :doc:`reference` :ref:`here <setup>`",
  untouched: ":class:`wardrobe.shoes.boots.Boot` :class:`loom.Thread`",
  summary: ".. autosummary::\n\n   wardrobe.clothes.Jeans\n   wardrobe.Closet\n   wardrobe.Closet.Closet",
  "summary-text": ".. autosummary::\n\n   wardrobe.mend",
  diagram: ".. inheritance-diagram:: wardrobe.clothes.pants.Clip wardrobe.clothes.pants.Jeans",
};

const section = ([title, body]: string[]) => `${title}\n${"-".repeat(title.length)}\n\n${body}\n\n`;

export const wardrobe = () => ({
  ...Object.fromEntries(Object.entries(SOURCE).map(([path, text]) => [`src/${path}`, text])),
  "pyproject.toml": `
    [tool.objinv.aliases]
    "wardrobe.Slacks" = "wardrobe.clothes.pants.Jeans"
    "std:label setup" = "std:label install"
    "std:doc reference" = "std:doc api"
  `,
  "docs/loom.inv": inv(
    [
      "loom.Thread py:class 1 l.html#$ -",
      "loom.Thread.snap py:method 1 l.html#$ -",
      "loom.weave py:function 1 l.html#$ -",
    ],
    "loom",
  ),
  "docs/conf.py": `
    import os, sys
    sys.path.insert(0, os.path.abspath("../src"))
    project = "wardrobe"
    version = "2.0"
    extensions = ["myst_parser"]
    extensions += ["sphinx.ext." + name for name in ("autodoc", "autosummary", "inheritance_diagram", "intersphinx")]
    extensions += [] if os.environ.get("WITHOUT_OBJINV") else ["objinv"]
    default_role = "obj"
    graphviz_dot = ${JSON.stringify(process.execPath)}
    graphviz_dot_args = [${JSON.stringify(join(ROOT, "test/support/dot.mjs"))}]
    intersphinx_mapping = {"loom": ("https://loom.example/", "loom.inv")}
  `,
  "docs/index.rst": `Wardrobe\n========\n\n.. toctree::\n   :glob:\n\n   *\n\n.. _install:\n\nInstalling\n----------\n`,
  "docs/cases.rst": `Cases\n=====\n\n${Object.entries(CASES).map(section).join("")}`,
  "docs/any.rst": `
    Any
    ===

    .. default-role:: any

    \`wardrobe.clothes.Jeans\` \`setup\`

    .. currentmodule:: wardrobe

    \`clothes.Jeans\`
  `,
  "docs/markdown.md": `
    # Markdown

    {class}\`wardrobe.clothes.Jeans\` [](#wardrobe.shoes.Boot) [a boot](#wardrobe.shoes.Boot) [](#wardrobe.Garment)
  `,
  "docs/care.rst": `
    Care
    ====

    .. automodule:: wardrobe.care
       :members:
       :exclude-members: mend

    .. automodule:: wardrobe.fit
       :members:

    .. automodule:: wardrobe.plain
       :members:
  `,
  "docs/api.rst": `
    API
    ===

    .. automodule:: wardrobe
       :members:
       :exclude-members: Closet, Hanger

    .. autoclass:: wardrobe.Closet::Closet

    .. automodule:: wardrobe.clothes.pants
       :members:
       :exclude-members: Denims
       :show-inheritance:

    .. automodule:: wardrobe.shoes.boots
       :members:

    .. automodule:: wardrobe.types
       :members:

    .. currentmodule:: wardrobe

    .. class:: Hanger
  `,
});
