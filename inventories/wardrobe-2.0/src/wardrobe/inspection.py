"""Judging the state of a garment."""

from wardrobe.garments import Garment


def needs_wash(garment: Garment) -> bool:
    """Whether a garment has been worn too often."""
    return garment.wears >= 3
