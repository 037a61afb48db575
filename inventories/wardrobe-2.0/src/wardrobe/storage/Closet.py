"""The closet."""

import os

import wardrobe.storage
from wardrobe.garments import Garment


class Closet:
    """A rail with room for so many garments."""

    class Shelf:
        """The board above the rail."""

        def __init__(self) -> None:
            self.pile: list[Garment] = []

        def stack(self, garment: Garment) -> None:
            """Put a garment on top of the pile."""
            self.pile.append(garment)

    def __init__(self) -> None:
        #: How many garments the rail takes.
        self.capacity = int(os.environ.get("WARDROBE_CAPACITY", "40"))
        self.rail: list[Garment] = []

    @property
    def is_full(self) -> bool:
        """Whether the rail has no room left."""
        return len(self.rail) >= self.capacity

    def hang(self, garment: Garment) -> None:
        """Put a garment on the rail."""
        if self.is_full:
            raise wardrobe.storage.ClosetFull
        self.rail.append(garment)
