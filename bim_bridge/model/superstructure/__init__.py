"""The keys that a girder bridge has whatever its girders are made of."""

from .bearings import Bearing
from .bracing import Brace, BraceConnection, BraceSection, Bracing, Frame, FrameKeys, MeasuredBracing, SteelAngle
from .bridge import MOST_GIRDERS, Superstructure, SuperstructureLine
from .construction import Construction, Wind
from .deck import BarLayer, Barrier, BarrierDesign, Bars, Deck, Median
from .forces import Forces
from .loads import DistributionFactors, Loads, Pour, Sidewalk, Traffic
from .owner import Owner, Truck
from .plan import Curve, Flare
from .rating import LoadRating, SectionLoss
