"""A steel I-girder bridge, as a model shows it and as a project file states it."""

from .attachments import CoverPlate, FatigueDetail
from .bridge import GirderBridge, GirderKeys, Line, Segment
from .splices import Bolts, FlangeSplice, Splice, WebSplice
from .stiffeners import BearingStiffener, LongitudinalStiffener, Stiffener, Welds
from .studs import Studs, StudZone
