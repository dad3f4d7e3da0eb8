"""The refined analysis beside OpenSeesPy and an exhaustive search: agreement, CPU time, and growth with size.

Run it from the project's root, in an environment of its own. The five parts take a few minutes each:

    pip install -e ".[test]" openseespy
    python -m benchmarks.refined traffic surfaces growth commands whole

OpenSeesPy gets the same nodes, beams, bars and springs, and factorises once. It has no shell with both our membrane and
our plate, so for agreement it takes the first from ASDShellQ4 and the second from ShellDKGQ, one laid on the other. For
speed it has ShellDKGQ alone. The exhaustive search moves the vehicles in steps of 3 in, along the deck and across it,
and hands its worst placing to OpenSeesPy as nodal loads.
"""

import gc
import os
import resource
import sys
import tempfile
import time
from itertools import count
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np

from benchmarks.whole_runs import COMMAND, measure, report
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.aashto.refined_live_load import deck_traffic
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from tests.support.brute_force import Search, ours_and_row
from tests.support.project_folders import SAMPLES
from tests.support.refined_bridges import analysed, continuous
from tests.support.rolled_bridge import project
from tests.support.typed_bridges import brief, changed, typed

BRIDGE = continuous(skew="15 deg")
E, G, SURFACES = 200_000.0, 200_000.0 / 2.6, 1000
TOP, WEB, BOTTOM, AREA, DECK, E_DECK = (450, 35), (1200, 14), (550, 35), 2400, 220, 25_000


class Peer:
    """The bridge in OpenSeesPy. Nodes are the deck's, then the top flanges' and the bottom flanges'."""

    def __init__(self, analysis, *, is_layered):
        import openseespy.opensees as ops

        self.ops, self.skeleton, self.tags = ops, analysis.structure.skeleton, count()
        slab, skeleton = analysis.structure.slab, self.skeleton
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.deck = self._nodes(slab.plan)
        self.top, self.bottom = (self._nodes(skeleton.plan + skeleton.levels[..., [n]] * (0, 0, 1)) for n in (0, 1))
        for pair in zip(self.deck[:, slab.girder_lines].ravel().tolist(), self.top.ravel().tolist(), strict=True):
            ops.rigidLink("beam", *pair)
        thinned = WEB[1] * (WEB[0] / (WEB[0] + TOP[1])) ** 3
        deck, top, bottom, self.is_layered = self.deck, self.top, self.bottom, is_layered
        self._shells((deck[:-1, :-1], deck[:-1, 1:], deck[1:, 1:], deck[1:, :-1]), E_DECK, 0.2, DECK, DECK)
        self.webs = self._shells((bottom[:-1], bottom[1:], top[1:], top[:-1]), E, 0.3, thinned, WEB[1])
        ops.geomTransf("Linear", 0, 0.0, 0.0, 1.0)
        self.flanges = [self._beams((x[:-1], x[1:]), *size, 0) for x, size in ((top, TOP), (bottom, BOTTOM))]
        for number, girder in enumerate(skeleton.girders):
            for row in np.flatnonzero(girder.stiffeners[:, 0]):
                ops.geomTransf("Linear", tag := next(self.tags), *skeleton.headings[row, number].tolist())
                self._beams((top[row, number], bottom[row, number]), *girder.stiffeners[row].tolist(), tag)
        ops.uniaxialMaterial("Elastic", 1, E)
        self.bars = []
        for frame in analysis.structure.frames:
            a, b = ((analysis.mesh.rows_at(n, at)[0], n) for n, at in enumerate(frame.stations, frame.bay))
            ends = np.array([(top[a], top[b]), (bottom[a], bottom[b]), (top[a], bottom[b]), (bottom[a], top[b])])
            self.bars += self._elements("Truss", ends.T, float(AREA), 1).tolist()
        self.bearings = [self._bearing(*place) for place in np.ndindex(skeleton.springs.shape[:2])]
        ops.timeSeries("Constant", 1)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("SparseSYM")
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def _nodes(self, points):
        tags = np.array([next(self.tags) for _ in range(points[..., 0].size)])
        for tag, point in zip(tags.tolist(), points.reshape(-1, 3).tolist(), strict=True):
            self.ops.node(tag, *point)
        return tags.reshape(points.shape[:-1])

    def _elements(self, kind, corners, *properties):
        nodes = np.stack(corners, axis=-1)
        tags = [next(self.tags) for _ in range(nodes[..., 0].size)]
        for tag, own in zip(tags, nodes.reshape(len(tags), -1).tolist(), strict=True):
            self.ops.element(kind, tag, *own, *properties)
        return np.reshape(tags, nodes.shape[:-1])

    def _shells(self, corners, modulus, poisson, t_membrane, t_plate):
        def layer(kind, membrane, plate, *options):
            bending = plate / membrane * (t_plate / t_membrane) ** 3
            self.ops.section(
                "ElasticMembranePlateSection",
                tag := next(self.tags),
                modulus * membrane,
                poisson,
                t_membrane,
                0.0,
                bending,
            )
            return self._elements(kind, corners, tag, *options)

        if self.is_layered:
            return [layer("ASDShellQ4", 1, 1e-6, "-drillingStab", 1e-6), layer("ShellDKGQ", 1e-6, 1)]
        return [layer("ShellDKGQ", 1, 1)]

    def _beams(self, ends, b, t, axes):
        sizes = float(b * t), E, G, b * t**3 / 3, b * t**3 / 12, t * b**3 / 12
        return self._elements("elasticBeamColumn", ends, *sizes, axes)

    def _bearing(self, bearing, girder):
        at, ops = (self.skeleton.bearing_rows[bearing], girder), self.ops
        (ground,) = self._nodes(np.array([ops.nodeCoord(int(self.bottom[at]))])).tolist()
        ops.fix(ground, 1, 1, 1, 1, 1, 1)
        springs, (x, y, _) = [next(self.tags) for _ in range(3)], self.skeleton.headings[at].tolist()
        for tag, stiffness in zip(springs, (*self.skeleton.springs[bearing, girder].tolist(), 1e10), strict=True):
            ops.uniaxialMaterial("Elastic", tag, stiffness + 1e-6)
        axes = "-orient", x, y, 0.0, -y, x, 0.0
        return int(self._elements("zeroLength", (ground, self.bottom[at]), "-mat", *springs, "-dir", 1, 2, 3, *axes))

    def solve(self, nodes, forces):
        self.ops.pattern("Plain", case := next(self.tags), 1)
        for node, force in zip(nodes.ravel().tolist(), forces.reshape(-1, 3).tolist(), strict=True):
            self.ops.load(node, *force, 0.0, 0.0, 0.0)
        self.ops.analyze(1)
        self.ops.remove("loadPattern", case)

    def response(self, analysis, kind, index):
        ops = self.ops
        if kind == "bars":
            return ops.basicForce(self.bars[index])[0]
        if kind in ("reaction", "force_across"):
            return -ops.basicForce(self.bearings[index])[2 if kind == "reaction" else 1]
        cut, girder = divmod(index, len(self.skeleton.girders))
        element, end = np.argwhere(analysis.mesh.live_cuts)[cut]
        at, sign = (element + end, girder), 2 * end - 1
        top, bottom = (np.reshape(ops.eleForce(int(x[element, girder])), (2, 6))[end] * sign for x in self.flanges)
        ahead = self.skeleton.headings[at]
        if kind == "lateral_bottom":
            length = analysis.mesh.lengths[element, girder]
            return bottom[5] + bottom[:3] @ ahead * self.skeleton.curvatures[element, girder] * length**2 / 12
        web = sum(np.reshape(ops.eleForce(int(x[element, girder])), (4, 6))[[3 - end, end]] * sign for x in self.webs)
        forces = np.array([top, bottom]) + web
        moment = (forces[:, 3:] + np.cross(self.skeleton.levels[at][:, None] * (0, 0, 1), forces[:, :3])).sum(axis=0)
        return moment @ np.cross(ahead, (0, 0, 1)) * analysis.structure.model("short_term").deck.gain[element, girder]


def traffic():
    analysis = analysed(BRIDGE)
    search, peer, random = Search(analysis), Peer(analysis, is_layered=True), np.random.default_rng(17)
    responses = deck_traffic(analysis).roadway.influence.wanted
    print(
        "| Response | Ours | Exhaustive search | OpenSeesPy | 10 others, ours over the search |\n|---|--:|--:|--:|--:|"
    )
    for kind in ("moment", "reaction", "lateral_bottom", "bars", "force_across"):
        for sense, sign in (("max", 1), ("min", -1)):
            ours, row, index = ours_and_row(analysis, kind, None, sense)
            worst = search.worst(row, sign)
            peer.solve(peer.deck, worst.forces)
            theirs, others = peer.response(analysis, kind, index), []
            for other in random.permutation(responses[kind].rows.shape[0]):
                value, row, _ = ours_and_row(analysis, kind, int(other), sense)
                if abs(value) > 0.1 * abs(ours) and len(others) < 10:
                    others.append(value / search.worst(row, sign).effect)
            spread = f"{min(others):.3f} to {max(others):.3f}"
            print(f"| {kind}, {sense} | {ours:.4g} | {worst.effect / ours:.4f} | {theirs / ours:.4f} | {spread} |")


def surfaces():
    """Those of the deflection at nodes of the bottom flanges, which by reciprocity are deflected shapes of the deck."""
    start, analysis = time.process_time(), analysed(BRIDGE)
    model, deck = analysis.structure.model("short_term"), 6 * analysis.structure.slab.nodes.ravel() + 2
    picked = np.sort(np.random.default_rng(17).choice(model.rows["deflection"].shape[0], SURFACES))
    ours = np.hstack([model.solver.local(model.rows["deflection"][some], deck) for some in np.array_split(picked, 8)])
    our_time, start = time.process_time() - start, time.process_time()
    peer, theirs = Peer(analysis, is_layered=False), []
    for node in peer.bottom[model.skeleton.cut_rows].ravel()[picked]:
        peer.solve(np.array(node), np.array([0.0, 0.0, -1.0]))
        theirs.append([peer.ops.nodeDisp(each, 3) for each in peer.deck.ravel().tolist()])
    their_time, error = time.process_time() - start, np.abs(ours.T - theirs).max() / np.abs(ours).max()
    print(
        f"{SURFACES} surfaces, {len(model.solver.dofs)} unknowns: {our_time:.2f} s against {their_time:.0f} s, ", end=""
    )
    print(f"{their_time / our_time:.0f} times faster; they differ by {error:.2%} of the greatest ordinate")


def curved_spans(spans):
    details = {key: brief("girder")[key] for key in ("construction", "wind", "welds", "bolts")}
    studs = {"diameter": "22 mm", "height": "150 mm", "per_row": 3, "tensile_strength": "415 MPa"}
    table = changed(
        continuous((30,) * spans, radius="450 m"), details | {"studs": studs, "pours": [], "stiffeners": []}
    )
    return table | {"deck": brief("girder")["deck"] | {"bars": brief("girder")["deck"]["bars"][:2]}}


def growth():
    times = []
    gc.set_threshold(50_000)  # as the command line does
    for spans in (3, 3, 30):
        table = curved_spans(spans)
        start = time.process_time()
        rows = len(GIRDER_BRIDGE.check.run(typed(table), Context()).checks)
        times.append(time.process_time() - start)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
        print(f"{spans} spans: {rows} checks in {times[-1]:.1f} s, {memory:.0f} MB")
    print(f"Ten times the spans take {times[2] / times[1]:.1f} times as long")


def commands():
    with tempfile.TemporaryDirectory() as scratch:
        folder, runs = Path(scratch), []
        for spans in (30, 3):
            (own := folder / str(spans)).mkdir()
            path = project(own, curved_spans(spans))
            runs.append([*COMMAND, "check", path, "--write", "json", "--no-remedies", "--out", folder / "out"])
        report("check of 30 spans, beside 3", *measure(folder, *runs, repeats=2))


def whole():
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        runs = ([*COMMAND, "check", SAMPLES / name / "project.toml", "--out", out] for name in ("curved", "girder"))
        report("The curved sample, beside the straight one", *measure(Path(scratch), *runs, repeats=3))


if __name__ == "__main__":
    for part in sys.argv[1:]:
        {"traffic": traffic, "surfaces": surfaces, "growth": growth, "commands": commands, "whole": whole}[part]()
