"""The Japan Road Association's Specifications for Highway Bridges."""

from .symbols import SYMBOLS
