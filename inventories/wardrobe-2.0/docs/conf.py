import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "src"))

project = "wardrobe"
version = "2.0"
extensions = ["sphinx.ext.autodoc"]
autodoc_member_order = "bysource"
