"""The keys that a girder bridge has whatever its girders are made of."""

from .bridge import MOST_GIRDERS, Superstructure, SuperstructureLine
from .construction import Construction, Wind
from .deck import BarLayer, Barrier, BarrierDesign, Bars, Deck
from .forces import Forces
from .loads import DistributionFactors, Loads, Pour, Sidewalk
from .owner import Owner, Truck
from .rating import LoadRating, SectionLoss
