"""Types for annotating code that uses wardrobe."""

from collections.abc import Callable
from typing import NewType, ParamSpec, TypeAlias, TypeVar

from wardrobe.garments import Garment

#: Garments that are worn together.
Outfit = list[Garment]

#: A test that picks garments out.
Picker: TypeAlias = Callable[[Garment], bool]

#: The number on a dry cleaner's ticket.
Ticket = NewType("Ticket", int)

#: Some one kind of garment.
G = TypeVar("G", bound=Garment)

#: The parameters of a function that makes a garment.
P = ParamSpec("P")
