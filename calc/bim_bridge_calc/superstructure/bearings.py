"""The keys of each bearing."""

from functools import reduce

from bim_bridge.model import overlay
from bim_bridge.model.superstructure import Bearing
from .framing import GirderLine


def bearings_of(line: GirderLine) -> list[Bearing]:
    """All that holds for each bearing of a girder, in the order of its reactions."""
    own = [entry for entry in line.bridge.bearings or () if entry.girders is None or line.name in entry.girders]
    return [
        reduce(overlay, (entry for entry in own if entry.supports is None or support + 1 in entry.supports), Bearing())
        for support in line.bearings.tolist()
    ]
