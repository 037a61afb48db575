"""Places to keep garments."""

from wardrobe.storage.Closet import Closet
from wardrobe.storage.errors import ClosetFull

__all__ = ["Closet", "ClosetFull"]
