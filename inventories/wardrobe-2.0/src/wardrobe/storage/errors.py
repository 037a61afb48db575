"""What can go wrong in putting garments away."""


class ClosetFull(Exception):
    """There is no room for another garment."""
