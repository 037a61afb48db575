"""Measures how many of a real package's names `objinv alias` links, and whether each link is right."""
