"""A suspended span and a cover-plated stringer against closed forms, each typed and then read back from IFC."""

import functools
import tempfile
from pathlib import Path

import numpy as np

import bim_bridge
from bim_bridge.model import FOOT, INCH, KIP, KSI
from bim_bridge_adapters.ifc.author import author
from tests.support.hinged_bridges import gerber
from tests.support.memory_models import parts
from tests.support.rolled_bridge import project, stringers
from tests.verification.read_back import comparison

TOLERANCE = 1e-3
_SHOWN = ("spans", "segments", "hinges", "cover_plates", "girders", "spacing", "cross_frames")
_UNITS = {"": 1.0, "mm": 1.0, "kN": 1e3, "kN·m": 1e6, "in⁴": INCH**4, "kip·ft": KIP * FOOT, "ksi": KSI}
_INTRODUCTION = """\
## Hinges and cover plates

{within} of {total} figures are within 0.1 % of their closed form, both as typed and as read from IFC. The program
writes each model itself, and then reads the spans, plates and hinges from it. All figures are for girder G2.
"""


def _results(table, *commands):
    """Of each command: for the typed bridge, and for its model."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        typed = [command(project(folder, table)) for command in commands]
        (folder / "model.ifc").write_bytes(author([x for x in parts(table) if x.kind not in ("bar", "stud")]))
        rest = project(folder, {key: value for key, value in table.items() if key not in _SHOWN})
        return typed, [command(folder / "model.ifc", rest) for command in commands]


def _check(*files):
    return bim_bridge.check(*files, remedies=False)


def _of(rows, id):
    return next(row for row in rows if (row.id, row.element) == (id, "G2"))


def _at(results, id, station):
    diagram = _of(results.diagrams, f"girder.{id}")
    return float(np.interp(station, diagram.stations, diagram.values))


def _together(*areas):
    """The height of the axis and the inertia, from the area, height and own inertia of each part."""
    axis = sum(A * y for A, y, _ in areas) / sum(A for A, _, _ in areas)
    return axis, sum(own + A * (y - axis) ** 2 for A, y, own in areas)


def _suspended_span():
    """Anchor spans of 24 m, arms of 5 m and a suspended span of 20 m. The girder is prismatic and carries 30 kN/m."""
    w, L, a, c, gap = 30.0, 24e3, 5e3, 20e3, 14 * FOOT
    plates = ((500, 40, 20), (14, 1200, 640), (450, 32, 1256))
    EI = 29000 * KSI * _together(*((b * h, y, b * h**3 / 12) for b, h, y in plates))[1]
    P, M = w * c / 2, w * a * (c + a) / 2
    drop = (P * a**3 / 3 + w * a**4 / 8 + a * (M * L / 3 - w * L**3 / 24)) / EI
    truck, lane = 1.33 * KIP * (32 + 32 * (1 - gap / c) + 8 * (1 - 2 * gap / c)), 0.64 * KIP / FOOT
    g = 0.2 + 2900 / (12 * FOOT) - (2900 / (35 * FOOT)) ** 2
    closed = {
        "Dead load on the hinge": ("kN", P),
        "Dead load moment over the pier": ("kN·m", -M),
        "Dead load moment in the middle": ("kN·m", w * c**2 / 8),
        "Dead load on the end bearing": ("kN", w * L / 2 - M / L),
        "Deflection of the hinge": ("mm", drop),
        "HL-93 moment over the pier, one lane": ("kN·m", -a * (truck + lane * (a + c) / 2)),
        "HL-93 on the hinge": ("kN", g * (truck + lane * c / 2)),
        "HL-93 that lifts the end bearing": ("kN", -g * a / L * (truck + lane * (a + c) / 2)),
    }

    def ours(results):
        return [
            _of(results.values, "girder.hinge.force.dc1").value,
            *(_at(results, "moment.dc1", x) for x in (L, L + a + c / 2)),
            _of(results.values, "bearing.reaction.dc1").value,
            _at(results, "camber", L + a),
            _at(results, "moment.hl93_min", L),
            *(_of(results.values, id).value for id in ("girder.hinge.force.live_max", "bearing.reaction.live_min")),
        ]

    loads = {"dc1": "30 kN/m", "dc2": "0 kN/m", "dw": "0 kN/m", "includes_steel": True}
    table = gerber(loads=loads, barriers=[], roadway="9.8 m", studs=None, composite=True)
    return closed, *(ours(*each) for each in _results(table, _check))


def _plated_stringer():
    """A W33x130 of A36 steel spans 65 ft, with a plate of 10.5 x 5/8 in under the middle 38 ft. Its flange is 0.855 in
    thick, so the plate's end is of category E′. Legal loads take a dynamic allowance of 20 %.
    """
    L, S, t_s, d, cut_off = 65, 88 / 12, 7.25, 33.1, 13.5 + 2 * 10.5 / 12
    beam, plate = (38.3, 0, 6710), (10.5 * 0.625, -(d + 0.625) / 2, 0)  # The beam is as AISC tabulates it.
    short, long = ((88 * t_s / n, (d + t_s) / 2, 88 * t_s**3 / 12 / n) for n in (9, 27))

    def modulus(*areas):
        axis, inertia = _together(*areas)
        return inertia / (axis + d / 2) / 12

    def moments(x):
        """Of DC1 and DC2."""
        w_plate, uniform = 0.49 * plate[0] / 144, x * (L - x) / 2
        return (0.7 + 0.49 * beam[0] / 144) * uniform + w_plate * (19 * x - (x - 13.5) ** 2 / 2), 0.245 * uniform

    def axles(x, *loads):
        return sum(P * x * (L - x - behind) / L for P, behind in loads)

    axis, inertia = _together(beam, plate)
    K = (9 * (inertia + (beam[0] + plate[0]) * (short[1] - axis) ** 2) / (12 * L * t_s**3)) ** 0.1
    g, g_1 = 0.075 + (S / 9.5) ** 0.6 * (S / L) ** 0.2 * K, 0.06 + (S / 14) ** 0.4 * (S / L) ** 0.3 * K
    forces = ((36 * (2 * 11.5 * 0.855 + 31.39 * 0.58), d / 2 + t_s), (36 * plate[0], d + 0.3125 + t_s))
    D_p = sum(force for force, _ in forces) / (0.85 * 3 * 88)
    M_p = sum(force * (depth - D_p / 2) for force, depth in forces) / 12
    M_n = M_p * (1.07 - 0.7 * D_p / (d + 0.625 + t_s))
    V_DC = (0.945 + 0.49 * beam[0] / 144) * L / 2 + 0.49 * plate[0] / 144 * 19
    V_LL = (0.2 + S / 12 - (S / 35) ** 2) * (1.33 * (72 - (32 * 14 + 8 * 28) / L) + 0.32 * L)
    spare = 0.95 * 36 - moments(cut_off)[0] / modulus(beam) - moments(cut_off)[1] / modulus(beam, long)
    service = spare * modulus(beam, short) / (1.3 * g)
    hl93 = 1.33 * axles(cut_off, (32, 0), (32, 14), (8, 28)) + 0.32 * cut_off * (L - cut_off)
    fatigue = 0.8 * 1.15 * g_1 / 1.2 * axles(13.5, (32, 0), (32, 30), (8, 44)) / modulus(beam, short)
    flexure = (M_n - 1.25 * sum(moments(L / 2))) / (1.75 * g * (1.33 * (18 * L - 280) + 0.08 * L**2))
    closed = {
        "Inertia of the steel": ("in⁴", inertia),
        "Inertia with the deck": ("in⁴", _together(beam, plate, short)[1]),
        "Plastic moment": ("kip·ft", M_p),
        "DC1 moment": ("kip·ft", moments(L / 2)[0]),
        "Fatigue II range at the plate's end": ("ksi", fatigue),
        "Resistance of category E′": ("ksi", (3.9e8 / (365 * 75 * 850)) ** (1 / 3)),
        "HL-93 inventory factor, flexure": ("", flexure),
        "HL-93 inventory factor, shear": ("", (0.58 * 36 * 31.39 * 0.58 - 1.25 * V_DC) / (1.75 * V_LL)),
        "HL-93 inventory factor, Service II at the cut-off": ("", service / hl93),
        "Type 3 factor, Service II at the cut-off": ("", service / (1.2 * axles(cut_off, (17, 0), (17, 4), (16, 19)))),
    }

    def ours(checked, rated):
        def factor(vehicle, check):
            row = next(row for row in rated.ratings if (row.element, row.vehicle) == ("G2", vehicle))
            return next(each.factor for each in row.limits if each.check == f"girder.{check}")

        end = _of(checked.checks, "girder.fatigue.cover_plate")
        ids = ("inertia.steel", "inertia.short_term", "plastic_moment.sagging", "moment.dc1")
        factors = [factor("HL-93", check) for check in ("flexure.sagging", "shear", "service")]
        middle = [_at(checked, id, L / 2 * FOOT) for id in ids]
        return [*middle, end.demand, end.capacity, *factors, factor("Type 3", "service")]

    in_mm = {name: (unit, value * _UNITS[unit]) for name, (unit, value) in closed.items()}
    return in_mm, *(ours(*each) for each in _results(stringers(rating={"impact": 0.2}), _check, bim_bridge.rate))


CASES = {"A suspended span": _suspended_span, "A stringer with a cover plate": _plated_stringer}


@functools.cache
def figures(case):
    """Each figure's name and unit, with its closed form, its value as typed and its value as read."""
    closed, typed, read = CASES[case]()
    return [
        (name, unit, *(each / _UNITS[unit] for each in (value, *ours)))
        for (name, (unit, value)), *ours in zip(closed.items(), typed, read, strict=True)
    ]


def markdown():
    lines, within = [], []
    for case, compute in CASES.items():
        lines += ["", f"### {case}", "", " ".join(compute.__doc__.split()), ""]
        rows, met = comparison("Closed form", figures(case), TOLERANCE)
        lines += rows
        within += met
    return _INTRODUCTION.format(within=sum(within), total=len(within)) + "\n".join(lines)
