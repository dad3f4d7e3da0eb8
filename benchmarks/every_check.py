"""Every check of the girder sample, in memory, beside one crossing of its spans by one truck in pycba. CPU time.

pip install . pycba
python -m benchmarks.every_check
"""

import math

import numpy as np

from benchmarks.envelopes import TRUCK, crossing, timed
from bim_bridge.model.project import Project
from bim_bridge_adapters.project.read import read_project
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from bim_bridge_calc.systems.system import Context
from samples.make import HERE


def main():
    (bridge,) = read_project(HERE / "briefs" / "girder.toml", Project).content.girder_bridges
    spans = np.array(bridge.spans)
    ours = theirs = math.inf
    for _ in range(15):  # by turns, so that a slow spell of the machine falls on both
        outcome, seconds = timed(GIRDER_BRIDGE.check.run, bridge.model_copy(deep=True), Context())
        ours = min(ours, seconds)
        theirs = min(theirs, timed(lambda: crossing(spans, 4e15, TRUCK.spacings[1], backward=False))[1])
    print(f"{len(outcome.checks)} checks in {ours:.3f} s; one crossing in {theirs:.3f} s: {ours / theirs:.2f}×")


if __name__ == "__main__":
    main()
