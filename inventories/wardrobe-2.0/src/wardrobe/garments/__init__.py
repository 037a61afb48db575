"""Things to wear."""

from . import tops
from ._base import Garment
from .tops import *

__all__ = ["Garment"]
__all__ += tops.__all__
