"""Flexure by the first edition (1994)."""
