"""Pier frames beside OpenSeesPy: agreement, CPU time, and growth with steps and elements.

Run it from the project's root, in an environment of its own. It takes about three minutes, nearly all the peer's:

    pip install ".[test]" openseespy    # which needs Debian's libblas3 and liblapack3
    python -m benchmarks.time_history [agreement] [speed] [growth]

The peer's frames are built here from the bridge's dimensions, in three dimensions across the bridge. They take from us
only the yield points, the members' rigidities and the two Rayleigh factors. ``agreement`` writes the peer's figures to
tests/verification/figures/pier_opensees.json, where the tests hold us to them.
"""

import itertools
import json
import os
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
import openseespy.opensees as ops

from bim_bridge.model.pier import Springs
from bim_bridge.model.units import GRAVITY
from bim_bridge_calc.systems.pier.analyse.plane import axial_rigidity, torsional_rigidity
from bim_bridge_calc.systems.pier.analyse.time_history import dynamics_of
from bim_bridge_calc.systems.pier.layout import Direction
from tests.support.pier_frames import ASSUMED, SPRING_RULES, frame, peer_bridges, peer_motion, plane_of, with_rule

FIGURES = Path("tests/verification/figures/pier_opensees.json")
STEP = 0.002
SYSTEMS = ("BandSPD", "ProfileSPD", "BandGeneral", "SparseSYM", "UmfPack")
ALGORITHMS = (("Newton",), ("ModifiedNewton",), ("KrylovNewton",), ("ModifiedNewton", "-FactorOnce"))


def moments_by_peer(section, axial, curvatures):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    curve, (depth, width, _) = section.confined, section.outer
    rising = np.linspace(curve.epsilon_cc, 0, 60)
    strains = [1, 1.02 * curve.epsilon_cu, curve.epsilon_cu, *rising, -1]
    stresses = [
        0,
        0,
        0.8 * curve.sigma_cc,
        *curve.E_c * rising * (1 - (rising / rising[0]) ** (curve.n - 1) / curve.n),
        0,
    ]
    ops.uniaxialMaterial("ElasticMultiLinear", 1, "-strain", *-np.array(strains), "-stress", *-np.array(stresses))
    ops.uniaxialMaterial("Steel01", 2, section.sigma_sy, 2e5, 0.0)
    ops.uniaxialMaterial("Steel01", 3, section.pipes.strength, 2e5, 0.0)
    ops.section("Fiber", 1, "-noCentroid")
    ops.patch("rect", 1, 500, 1, -depth / 2, -width / 2, depth / 2, width / 2)
    for y, area in section.layers:
        ops.fiber(y, 0.0, area, 2)
    radius = section.pipes.diameter / 2
    for y, count in section.pipes.rows:
        for _ in range(count):
            ops.patch("circ", 3, 72, 1, y, 0.0, radius - section.pipes.thickness, radius, 0.0, 360.0)
    ops.node(1, 0.0, 0.0), ops.node(2, 0.0, 0.0), ops.fix(1, 1, 1, 1), ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1), ops.pattern("Plain", 1, 1), ops.load(2, -axial, 0.0, 0.0)
    ops.system("FullGeneral"), ops.numberer("Plain"), ops.constraints("Plain"), ops.test("NormDispIncr", 1e-12, 500)
    ops.algorithm("KrylovNewton"), ops.integrator("LoadControl", 0.0), ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.timeSeries("Linear", 2), ops.pattern("Plain", 2, 2), ops.load(2, 0.0, 0.0, 1.0)
    moments = []
    for curvature in curvatures:
        ops.integrator("DisplacementControl", 2, 3, (curvature - ops.nodeDisp(2, 3)) / 10)
        assert ops.analyze(10) == 0
        moments.append(ops.getLoadFactor(2))
    return moments


class Peer:
    """X is along the bridge. In a plane Y is up; across the bridge, Y is across and Z up."""

    def __init__(self, plane, rule):
        self.along, self.rule, self.tags = plane.way is Direction.ALONG, rule, itertools.count(1)
        self.masses, self.tops, self.hinges = {}, [], []
        ops.wipe()
        ops.model("basic", "-ndm", 2 if self.along else 3, "-ndf", 3 if self.along else 6)
        for tag, towards in ((1, (0, 0, 1)), (2, (1, 0, 0))):
            ops.geomTransf("Linear", tag, *(() if self.along else towards))
        seats = self.add_deck(plane.bridge, {pier.column.name for pier in plane.piers})
        for pier in plane.piers:
            self.add_pier(pier.column, *seats[pier.column.name])
        for node, mass in self.masses.items():
            ops.mass(node, *((mass, mass, 0.0) if self.along else (0.0, mass, 0.0, 0.0, 0.0, 0.0)))
        self.sway = 1 if self.along else 2

    def node(self, x, z):
        tag = next(self.tags)
        ops.node(tag, *((x, z) if self.along else (x, 0.0, z)))
        return tag

    def beam(self, a, b, weight, EA, EI, GJ, transformation):
        rigidities = (EA, 1.0, EI) if self.along else (EA, 1.0, 1.0, GJ, EI, EI)
        ops.element("elasticBeamColumn", next(self.tags), a, b, *rigidities, transformation)
        for node in (a, b):
            self.masses[node] = self.masses.get(node, 0.0) + weight / 2 / GRAVITY

    def add_deck(self, bridge, standing):
        deck, x, seats = bridge.deck, 0.0, {}
        E, nodes = deck.modulus, [self.node(0.0, 0.0)]
        EI, GJ = (E * deck.inertia, None) if self.along else (E * deck.lateral_inertia, E / 2.3 * deck.torsion_constant)
        for number, span in enumerate(bridge.spans, 1):
            for _ in range(4):
                x += span / 4
                nodes.append(self.node(x, 0.0))
                self.beam(*nodes[-2:], deck.weight * span / 4, E * deck.area, EI, GJ, 1)
            seats[f"P{number}"] = nodes[-1], x
        for node in (nodes[0], *(node for name, (node, _) in seats.items() if name not in standing)):
            ops.fix(node, *((0, 1, 0) if self.along else (0, 1, 1, 1, 0, 0)))
        return seats

    def hinge(self, node, x, z, hinge):
        other, tag, (_, _, theta_y, M_y) = self.node(x, z), next(self.tags), hinge.skeleton.positive
        if self.rule == "degrading":
            points = (M_y, theta_y, M_y * (1 + 1e-6), 100 * theta_y)
            ops.uniaxialMaterial("Hysteretic", tag, *points, *(-each for each in points), 1.0, 1.0, 0.0, 0.0, 0.4)
        else:
            ops.uniaxialMaterial("Steel01", tag, M_y * (100 if self.rule == "elastic" else 1), M_y / theta_y, 0.0)
        ops.element("zeroLength", tag, node, other, "-mat", tag, "-dir", 3 if self.along else 4)
        ops.equalDOF(node, other, *((1, 2) if self.along else (1, 2, 3, 5, 6)))
        self.hinges.append(tag)
        return other

    def footing(self, column, x):
        ground, base = self.node(x, -column.height), column.pier.base
        ops.fix(ground, *[1] * (3 if self.along else 6))
        if not isinstance(base, Springs):
            return ground
        node, springs = self.node(x, -column.height), {1: base.horizontal, 2: base.vertical, 3: base.rotation}
        if not self.along:
            springs = {2: base.horizontal_across, 4: base.rotation_across} | dict.fromkeys((1, 3, 5, 6), 1e20)
        tags = [next(self.tags) for _ in springs]
        for tag, stiffness in zip(tags, springs.values(), strict=True):
            ops.uniaxialMaterial("Elastic", tag, stiffness)
        ops.element("zeroLength", tags[0], ground, node, "-mat", *tags, "-dir", *springs, "-doRayleigh", 1)
        self.masses[node] = base.weight / GRAVITY
        return node

    def add_pier(self, column, seat, x):
        L_p, clear, H = float(column.hinge_length), column.clear_height, column.height
        shaft = np.linspace(L_p, clear - L_p * column.is_framed, 5).tolist()
        head = seat
        if column.pier.top == "pinned":
            head = self.node(x, 0.0)
            ops.equalDOF(seat, head, *((1, 2) if self.along else (1, 2, 3, 4)))
        below = self.hinge(self.footing(column, x), x, -H, column.hinges[0])
        for bottom, top in itertools.pairwise(sorted({0.0, *shaft, clear, H})):
            joint = head if top == H else self.node(x, top - H)
            above = self.hinge(joint, x, top - H, column.hinges[1]) if column.is_framed and top == clear else joint
            EI = column.yield_rigidity * (1 if bottom in shaft[:-1] else 1000)
            weight = column.weight * (top - bottom) * (bottom < clear)
            self.beam(below, above, weight, axial_rigidity(column), EI, torsional_rigidity(column), 2)
            below = joint
        self.tops.append(seat)

    def periods(self, count):
        ops.constraints("Transformation")
        return (2 * np.pi / np.sqrt(ops.eigen(count))).tolist()

    def shake(self, ground, rayleigh, system="ProfileSPD", algorithm=("Newton",)):
        """The peaks at the piers' tops and in the hinges, and the CPU time; None if it does not converge."""
        ops.wipeAnalysis()
        ops.timeSeries("Path", 1, "-dt", STEP, "-values", *ground.tolist())
        ops.pattern("UniformExcitation", 1, self.sway, "-accel", 1)
        ops.rayleigh(rayleigh.a_0, 0.0, rayleigh.a_1, 0.0)
        ops.constraints("Plain"), ops.numberer("RCM"), ops.system(system), ops.test("NormDispIncr", 1e-4, 200)
        ops.algorithm(*algorithm), ops.integrator("Newmark", 0.5, 0.25), ops.analysis("Transient")
        with tempfile.TemporaryDirectory() as folder:
            files = f"{folder}/tops", f"{folder}/hinges"
            ops.recorder("EnvelopeNode", "-file", files[0], "-node", *self.tops, "-dof", self.sway, "disp")
            ops.recorder("EnvelopeElement", "-file", files[1], "-ele", *self.hinges, "deformation")
            start = time.process_time()
            failed = ops.analyze(len(ground) - 1, STEP)
            seconds = time.process_time() - start
            ops.wipe()
            return None if failed else (*(np.loadtxt(file, ndmin=2)[2].tolist() for file in files), seconds)


def ours(plane, ground):
    response = dynamics_of(plane).respond(ground, STEP, stride=10)
    turns = [response.peak(spring.deformation) for pier in plane.piers for spring in pier.springs.values()]
    return [response.peak(pier.top) for pier in plane.piers], turns, response.energy.error


def worst(mine, theirs):
    return f"{np.abs(np.array(mine) / theirs - 1).max():.3%}"


def agreement():
    figures, ground = {}, peer_motion()
    for name, (bridge, way) in peer_bridges().items():
        column = plane_of(bridge, way).piers[0].column
        hinge = column.hinges[0]
        curvatures, moments = (each[4::3] for each in hinge.weaker.curve.fibres)
        theirs = moments_by_peer(column.section, hinge.axial, curvatures)
        figures[name] = {"curvatures": curvatures.tolist(), "moments": theirs}
        print(f"{name}: moment against curvature {worst(moments, theirs)}")
        for rule in SPRING_RULES:
            plane = with_rule(plane_of(bridge, way), rule)
            peer = Peer(plane, rule)
            if rule == "elastic":
                figures[name]["periods"] = peer.periods(5)
                print(f"  five periods {worst(plane.modes.periods[:5], figures[name]['periods'])}")
                peer = Peer(plane, rule)
            tops, turns, _ = peer.shake(ground, plane.rayleigh)
            figures[name][rule] = {"displacements": tops, "rotations": turns}
            mine = ours(plane, ground)
            yields = [hinge.skeleton.positive.x_y for pier in plane.piers for hinge in pier.springs]
            print(f"  {rule}: displacement {worst(mine[0], tops)}, rotation {worst(mine[1], turns)}", end="")
            print(f" at ductilities up to {max(np.divide(turns, yields)):.1f}; energy error {mine[2]:.0e}")
    rounded = json.loads(json.dumps(figures), parse_float=lambda text: float(f"{float(text):.6g}"))
    FIGURES.write_text("{\n" + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in rounded.items()) + "\n}\n")


def seconds(function, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times)


def speed():
    """The peer's settings are screened on six strong seconds, and its best three then run the whole motion."""
    plane, ground = with_rule(plane_of(frame(ASSUMED)), "bilinear"), peer_motion()
    screened = {}
    for settings in itertools.product(SYSTEMS, ALGORITHMS):
        if result := Peer(plane, "bilinear").shake(ground[:3000], plane.rayleigh, *settings):
            screened[settings] = result[2]
    best = {}
    for settings in sorted(screened, key=screened.get)[:3]:
        if result := Peer(plane, "bilinear").shake(ground, plane.rayleigh, *settings):
            best[settings] = result[2]
            print(f"OpenSeesPy {settings}: {result[2]:.2f} s")
    mine = seconds(lambda: ours(plane, ground), 5)
    print(f"{len(ground) - 1} steps, {len(plane.frame.masses)} freedoms: ours {mine:.3f} s with its assembly, ", end="")
    print(f"{min(best.values()) / mine:.0f} times as fast")


def growth():
    """With Takeda's hinges and members, as the product runs. Memory is the peak of assembly, modes and response."""
    motion = peer_motion()
    for spans, steps in ((1, 1), (1, 10), (10, 1)):
        piers = [{"height": f"{height} m"} for height in (30, 50, 75, 85, 75, 55, 60) * spans][:-1]
        bridge = frame(ASSUMED, spans=["102 m"] * 7 * spans, piers=piers, analysis={"members": "takeda"})
        ground = np.tile(motion, steps)
        taken = seconds(lambda: ours(plane_of(bridge), ground))  # noqa: B023
        tracemalloc.start()
        ours(plane := plane_of(bridge), ground)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"{len(plane.frame.masses)} freedoms, {len(ground)} steps: {taken:.2f} s, {peak / 1e6:.1f} MB")


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")
    for part in sys.argv[1:] or ("agreement", "speed", "growth"):
        {"agreement": agreement, "speed": speed, "growth": growth}[part]()
