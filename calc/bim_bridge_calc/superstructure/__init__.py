"""Girders under a deck, whatever they are made of and whichever design code checks them."""

from .abutments import bridge_of
from .deck_placement import Stage
from .deck_section import SIDES, DeckCrossSection, girder_names, on_side, supports_of
from .design_code import Editions
from .effects import (
    PERMANENT,
    SENSES,
    WORST,
    Combination,
    Component,
    ComponentEffects,
    LoadCase,
    LoadFactor,
    MovingLoad,
    PermanentCase,
    Sense,
)
from .framing import Framing, GirderLine, Labels
from .girder import Girder, representatives, sort_by_girder
from .line_beam import LineBeam
from .section import DeckShare, GirderSection
from .station_map import SAME_STATION, girder_input, girder_spans, map_stations
from .stations import Stations
