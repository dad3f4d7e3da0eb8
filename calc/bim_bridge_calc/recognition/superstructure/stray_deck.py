"""A deck that fits its girders but lies somewhere else, as when two files do not share an origin."""

import math
from typing import NamedTuple

import numpy as np

from bim_bridge_calc.recognition.bodies import Frame, Scene
from bim_bridge_calc.recognition.hints import label
from bim_bridge_calc.recognition.superstructure.cross_section import read_deck
from bim_bridge_calc.recognition.superstructure.deck import Cut, thickness_of
from bim_bridge_calc.recognition.superstructure.layout import GirderGroup
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres

_BOWED = 25.0  # A deck that bows more than this is curved.
_LIKE_LENGTH = 0.15  # A deck is as long as its girders to within this share,
_OVERHANGS = 6000  # and wider by less than this.


class StrayDeck(NamedTuple):
    thickness: float | None
    curved: bool


def stray_deck(group: GirderGroup, scene: Scene, notes: Notes) -> StrayDeck | None:
    """The one slab that is as long and as wide as girders with no deck. It is described, but is never an input."""
    offsets = group.across(0.5)[1][:, 0]
    slabs = [body for body in scene.bodies if body.element.ifc_class.startswith("IfcSlab")]
    fitting = [
        body
        for body in slabs
        if abs(body.form.size[0] / group.lead.length - 1) < _LIKE_LENGTH
        and 0 < body.form.size[1] - np.ptp(offsets) < _OVERHANGS
    ]
    if len(fitting) != 1 or group.covers(centre := fitting[0].centre, 0.0):
        return None
    frame = Frame(centre, fitting[0].form.heading)
    before, middle, after = (fitting[0].slice(frame, share * group.lead.length) for share in (-0.31, 0.0013, 0.31))
    if not all(len(each.edges) for each in (before, middle, after)):
        return None
    first, axis, last = (
        float(each.edges[:, :, 0].min() + each.edges[:, :, 0].max()) / 2 for each in (before, middle, after)
    )
    girders = [(axis + offset - offsets.mean(), float(middle.edges[:, :, 1].min())) for offset in offsets]
    section = read_deck([middle], girders)
    notes.warnings.append(
        f"{label(fitting[0].element)} has the size of the deck, but lies "
        f"{metres(math.dist(centre[:2], group.middle[:2]))} from the girders; check its placement."
    )
    return StrayDeck(thickness_of([Cut(section, girders)] if section else []), abs(axis - (first + last) / 2) > _BOWED)
