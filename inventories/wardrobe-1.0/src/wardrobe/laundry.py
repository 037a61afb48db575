"""Getting garments clean."""

import asyncio

from wardrobe.garments import Garment


class Machine:
    """A washing machine."""

    async def run(self, load: list[Garment]) -> None:
        """Wash a whole load."""
        for garment in load:
            await asyncio.to_thread(launder, garment)


def launder(garment: Garment) -> None:
    """Wash one garment by hand."""
    garment.wears = 0


def needs_wash(garment: Garment) -> bool:
    """Whether a garment has been worn too often."""
    return garment.wears >= 3
