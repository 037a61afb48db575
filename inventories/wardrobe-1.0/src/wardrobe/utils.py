"""Odds and ends."""

CHART = {"S": 46, "M": 50, "L": 54}


class Size(str):
    """A size as a label gives it, such as ``M``."""


def to_eu(size: Size) -> int:
    """The European number for a size."""
    return CHART[size]


def fits(size: Size, chest: int) -> bool:
    """Whether a size suits a chest of so many centimetres."""
    return abs(2 * to_eu(size) - chest) <= 4
