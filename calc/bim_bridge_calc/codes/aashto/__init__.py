"""AASHTO LRFD Bridge Design Specifications, and the Manual for Bridge Evaluation."""

from .cautions import corroborated, recalled, unconfirmed
from .symbols import SYMBOLS
