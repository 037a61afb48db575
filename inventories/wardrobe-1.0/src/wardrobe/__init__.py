"""Keep track of clothes."""
