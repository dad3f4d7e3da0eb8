"""Where to splice a girder that is too long to ship whole."""

from itertools import pairwise

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import GirderLine
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from .joint import AT_THE_JOINT, PLATE_CHANGE, obstacles, plate_changes

SHIPPING_LENGTH = 40_000.0
_ROOM = 1000.0  # For the plates, on each side of the joint.
_SHORTEST_PIECE = 6000.0


def ships_whole(line: GirderLine) -> bool:
    """Whether some length of a girder, between its ends, joints and hinges, is short enough to need no splice."""
    return bool(np.diff(line.piece_ends).min() <= SHIPPING_LENGTH + 1)


def _costs(girder: SteelGirder) -> Floats:
    """A joint's cost at each node: one, more for dead load moment or too little room, less at a plate change."""
    x = girder.line.nodes
    moment = np.abs(girder.beam.solve(1.0, girder.section.inertia("bare")).moment[np.searchsorted(girder.stations, x)])
    room = np.full(len(x), np.inf)
    for name, at, half in obstacles(girder):
        distance = np.abs(x - at) - half
        room = np.minimum(room, np.where((name == PLATE_CHANGE) & (distance <= AT_THE_JOINT), np.inf, distance))
    crowding = np.where(room < _ROOM, 2 + 10 * (1 - room / _ROOM), 0.0)
    return np.asarray(1 + 3 * moment / moment.max() + crowding - 0.4 * np.isin(x, plate_changes(girder)))


def _cheapest(x: Floats, costs: Floats) -> list[float]:
    """The joints between the first and last of ``x`` that leave no piece too long."""
    total, previous = np.zeros(len(x)), np.zeros(len(x), dtype=int)
    for node in range(1, len(x)):
        pieces = x[node] - x[:node]
        options = np.where((pieces <= SHIPPING_LENGTH) & (pieces >= _SHORTEST_PIECE), total[:node], np.inf)
        previous[node] = np.argmin(np.round(options, 9))
        total[node] = options[previous[node]] + costs[node]
    if not np.isfinite(total[-1]):
        raise CannotCheckError("no places were found for the field splices; give splices")
    joints, node = [], previous[-1]
    while node:
        joints.append(float(x[node]))
        node = previous[node]
    return joints[::-1]


def propose_joints(girder: SteelGirder) -> list[float]:
    """Stations of the girder. Each length between its ends, deck joints and hinges is shipped by itself."""
    joints = []
    for start, end in pairwise(girder.piece_ends):
        if end - start > SHIPPING_LENGTH + 1:
            within = (girder.line.nodes >= start) & (girder.line.nodes <= end)
            joints += _cheapest(girder.line.nodes[within], _costs(girder)[within])
    return joints
