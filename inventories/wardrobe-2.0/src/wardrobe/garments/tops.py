"""Garments for the upper body."""

from ._base import Garment

__all__ = ["Shirt", "TShirt", "Tee"]


class Shirt(Garment):
    """A garment with a collar."""

    def iron(self) -> None:
        """Take the creases out."""
        self.creased = False


class TShirt(Garment):
    """A garment with short sleeves and no collar."""

    def fold(self) -> None:
        """Make it fit a shelf."""
        self.folded = True


Tee = TShirt
