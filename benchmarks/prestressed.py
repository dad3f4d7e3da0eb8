"""Every check of a three-span, five-girder prestressed bridge, beside one truck crossing of the same spans in pycba.

    pip install . pycba
    python benchmarks/prestressed.py

Ours is the sample's girder on spans of 80, 90 and 80 ft, made continuous, from its keys to all its rows, diagrams and
sheets, in memory. The peer moves the design truck one way at one axle spacing, with results at its default points.
Each time is the least of five, in CPU seconds.
"""

import os
import time
import tomllib
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
import pycba

from bim_bridge.model import FOOT, TYPED
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.prestressed import PRESTRESSED_BRIDGE

SPANS = (80, 90, 80)
STEPS = (0.1, 0.3)
"""How far the peer's truck moves each time, in metres."""


def bridge():
    brief = (Path(__file__).parents[1] / "samples/briefs/prestressed.toml").read_text(encoding="utf-8")
    above, below = map(tomllib.loads, brief.split("# The model shows the rest."))
    (keys,) = above["prestressed_bridges"]
    deck = keys["deck"] | below["deck"] | {"bars": [{"area": "1.8 in2/ft", "depth": "3 in"}]}
    own = {"spans": [f"{span} ft" for span in SPANS], "girders": 5, "harp_point": "32 ft", "deck": deck}
    return PrestressedBridge.model_validate(keys | below | own, context=TYPED)


def crossing(step):
    beam = pycba.BeamAnalysis([span * FOOT / 1000 for span in SPANS], 1e7, [-1, 0] * (len(SPANS) + 1))
    pycba.BridgeAnalysis(beam, pycba.Vehicle(np.array([4.3, 4.3]), np.array([35, 145, 145]))).run_vehicle(step)


def least(work, *arguments):
    times = []
    for _ in range(5):
        start = time.process_time()
        work(*arguments)
        times.append(time.process_time() - start)
    return min(times)


if __name__ == "__main__":
    typed = bridge()
    rows = len(PRESTRESSED_BRIDGE.check.run(typed, Context()).checks)
    print(f"bim-bridge, {rows} checks: {least(PRESTRESSED_BRIDGE.check.run, typed, Context()):.3f} s")
    for step in STEPS:
        print(f"pycba, steps of {step} m: {least(crossing, step):.3f} s")
