"""Flexure by the 9th and 10th editions."""
