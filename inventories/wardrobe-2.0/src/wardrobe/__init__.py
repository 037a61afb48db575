"""Keep track of clothes."""

from wardrobe import care
from wardrobe.garments import Garment
from wardrobe.storage import Closet

from .care import Washer as WashingMachine

__all__ = ["Closet", "Garment", "WashingMachine", "care", "laundry"]

laundry = care
