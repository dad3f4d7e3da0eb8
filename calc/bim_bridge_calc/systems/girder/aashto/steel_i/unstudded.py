"""Where a composite girder has no studs, and so acts alone."""

import numpy as np

from bim_bridge_calc.core.cache import cached_method
from bim_bridge_calc.mechanics.beam import Flags
from bim_bridge_calc.systems.girder.steel_i.girder import Girder
from bim_bridge_calc.systems.girder.steel_i.patterns import Run, flange_bolts, stud_runs

LONGEST_GAP = 2500.0
"""Only a splice plate that is known to be about as long explains a longer space between two rows."""
BESIDE_PLATE = 600.0
"""A gap may be this much longer than the splice plate."""


def is_left_for_a_splice(girder: Girder, run: Run) -> bool:
    """Whether it is one space, over a splice whose top plate explains its length."""
    plates = [flange_bolts(each.top_flange) for each in girder.line.splices or () if run.start <= each.at <= run.end]
    return run.spaces == 1 and any(
        run.pitch <= max(LONGEST_GAP, plate.length + BESIDE_PLATE if plate else 0.0) for plate in plates
    )


@cached_method
def unstudded(girder: Girder) -> Flags:
    """At each station: in a zone without studs, in one long space, or beyond the zones that are given."""
    studs, found = girder.line.studs, np.zeros(len(girder.stations), dtype=bool)
    if studs is None or studs.zones is None:
        return found
    runs = stud_runs(studs)
    ends = [(0.0, runs[0].start), (runs[-1].end, girder.length)] if runs else [(0.0, girder.length)]
    bare = [(start, end) for start, end in ends if end - start > LONGEST_GAP]
    bare += [(run.start, run.end) for run in runs if run.pitch > LONGEST_GAP and not is_left_for_a_splice(girder, run)]
    for start, end in bare:
        found |= girder.within(start, end)
    return found
