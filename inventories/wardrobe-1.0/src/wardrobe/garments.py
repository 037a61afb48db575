"""Things to wear."""

from wardrobe.utils import Size


class Garment:
    """Anything that can be worn."""

    def __init__(self, colour: str, size: Size) -> None:
        self.colour = colour
        #: The size on the label.
        self.size = size
        self.wears = 0

    def wear(self) -> None:
        """Wear it for a day."""
        self.wears += 1

    def is_clean(self) -> bool:
        """Whether it is unworn since its last wash."""
        return self.wears == 0


class Shirt(Garment):
    """A garment with a collar."""

    def iron(self) -> None:
        """Take the creases out."""
        self.creased = False


class Tee(Garment):
    """A garment with short sleeves and no collar."""

    def fold(self) -> None:
        """Make it fit a shelf."""
        self.folded = True
