"""Sizes, and who they suit."""

CHART = {"S": 46, "M": 50, "L": 54}

#: A letter such as ``M``, or a European number.
Size = str | int


def to_european(size: Size) -> int:
    """The European number for a size."""
    return CHART[size] if isinstance(size, str) else size


def fits(size: Size, chest: int) -> bool:
    """Whether a size suits a chest of so many centimetres."""
    return abs(2 * to_european(size) - chest) <= 4
