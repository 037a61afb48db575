import os

project = "outfitter"
extensions = ["sphinx.ext.intersphinx"]
intersphinx_mapping = {
    "wardrobe": ("https://wardrobe.example/", os.environ["WARDROBE_INVENTORY"]),
}
# By default, :doc: does not look in other projects.
intersphinx_disabled_reftypes: list[str] = []
