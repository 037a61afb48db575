from wardrobe.sizing import Size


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

    @property
    def is_clean(self) -> bool:
        """Whether it is unworn since its last wash."""
        return self.wears == 0
