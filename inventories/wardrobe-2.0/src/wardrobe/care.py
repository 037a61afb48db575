"""Getting garments clean."""

import asyncio

from wardrobe.garments import Garment
from wardrobe.inspection import needs_wash

COLD = 1
GENTLE = 2

#: The programme for wool and silk.
DELICATE = COLD | GENTLE


class Washer:
    """A washing machine."""

    def __init__(self, programme: int = DELICATE) -> None:
        self.programme = programme

    async def run(self, load: list[Garment]) -> None:
        """Wash what needs it in a load."""
        for garment in filter(needs_wash, load):
            await asyncio.to_thread(wash, garment)


def wash(garment: Garment) -> None:
    """Wash one garment by hand."""
    garment.wears = 0


Machine = Washer
launder = wash
