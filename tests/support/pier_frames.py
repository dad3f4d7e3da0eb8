"""Pier frames for tests: the assumed bridge of the verification, and ways to vary and check it."""

import tomllib

import numpy as np

from bim_bridge.model.fields import TYPED
from bim_bridge.model.motion import Motion
from bim_bridge.model.pier import PierFrame, Site
from bim_bridge_calc.mechanics.skeleton import Skeleton, Trilinear
from bim_bridge_calc.systems.pier.analyse.column import column_of
from bim_bridge_calc.systems.pier.analyse.plane import Plane
from bim_bridge_calc.systems.pier.analyse.time_history import generated, sampled
from bim_bridge_calc.systems.pier.check import check
from bim_bridge_calc.systems.pier.layout import Direction
from bim_bridge_calc.systems.system import Context

SIDE_LAYERS = "".join(f'{{ offset = "{y} mm", area = "9173 mm2" }}, ' for y in (1880, 1128, 376, -376, -1128, -1880))
ASSUMED = f"""
spans = ["56 m", "102 m", "102 m", "102 m", "102 m", "102 m", "59 m"]
deck = {{ weight = "280 kN/m", modulus = "31 GPa", area = "9 m2", inertia = "35 m4" }}
analysis = {{ members = "linear" }}
piers = [
  {{ top = "sliding" }},
  {{ height = "50 m" }}, {{ height = "75 m" }}, {{ height = "85 m" }}, {{ height = "75 m" }}, {{ height = "55 m" }},
]
[all_piers]
top = "monolithic"
base = "fixed"
depth = "5 m"
width = "6.5 m"
concrete = {{ strength = "30 MPa", modulus = "28 GPa" }}
strand = {{ area = "138.7 mm2", yield_strength = "1570 MPa", pitch = "100 mm", effective_length = "6200 mm" }}
[all_piers.bars]
yield_strength = "345 MPa"
layers = [{{ offset = "2350 mm", area = "48160 mm2" }}, {SIDE_LAYERS}{{ offset = "-2350 mm", area = "48160 mm2" }}]
[all_piers.pipes]
diameter = "1500 mm"
thickness = "19 mm"
yield_strength = "315 MPa"
rows = [{{ offset = "1250 mm", count = 3 }}, {{ offset = "-1250 mm", count = 3 }}]
"""

SMALL = """
spans = ["56 m", "102 m", "59 m"]
site = { ground = 2, zone_factor = 1.0 }
motions = [{ type = 2, synthetic = 1 }]
analysis = { step = "0.01 s" }
piers = [{ height = "50 m" }, { height = "55 m" }]
[deck]
weight = "280 kN/m"
modulus = "31 GPa"
area = "9 m2"
inertia = "35 m4"
lateral_inertia = "55 m4"
torsion_constant = "50 m4"
[all_piers]
top = "monolithic"
base = "fixed"
depth = "5 m"
width = "6.5 m"
initial_moments = { top = "0 kN*m", base = "0 kN*m" }
concrete = { strength = "30 MPa" }
bars = { yield_strength = "345 MPa", diameter = "51 mm", spacing = "300 mm", cover = "150 mm" }
strand = { area = "138.7 mm2", yield_strength = "1570 MPa", pitch = "100 mm", effective_length = "6200 mm" }
[all_piers.pipes]
diameter = "1500 mm"
thickness = "19 mm"
yield_strength = "315 MPa"
rows = [{ offset = "1250 mm", count = 3 }, { offset = "-1250 mm", count = 3 }]
rows_across = [{ offset = "2000 mm", count = 2 }, { offset = "0 mm", count = 2 }, { offset = "-2000 mm", count = 2 }]
"""

ALONE = """
spans = []
site = { ground = 1, zone_factor = 1.0 }
motions = [{ type = 1, synthetic = 1 }]
analysis = { step = "0.01 s" }
[all_piers]
top = "pinned"
base = "fixed"
height = "30 m"
load = "7000 kN"
depth = "3 m"
width = "3 m"
concrete.strength = "24 MPa"
bars = { diameter = "51 mm", spacing = "150 mm", cover = "150 mm", yield_strength = "345 MPa" }
hoops = { area = "387.1 mm2", yield_strength = "345 MPa", pitch = "150 mm", effective_length = "900 mm", legs = 5 }
"""


def _changed(table, changes):
    for key, value in changes.items():
        if value is None:
            table.pop(key, None)
        elif isinstance(value, dict) and isinstance(table.get(key), dict):
            _changed(table[key], value)
        else:
            table[key] = value
    return table


def frame(text=SMALL, **changes):
    """Changes are laid over the text's tables; None takes a key out."""
    return PierFrame.model_validate(_changed(tomllib.loads(text), changes), context=TYPED)


def project_text(text=SMALL, head=""):
    return f"format = 1\n{head}\n[[pier_frames]]" + text.replace("\n[", "\n[pier_frames.")


def plane_of(bridge, way=Direction.ALONG):
    """A pier with no height is a roller."""
    columns = [column_of(bridge, at, way) if pier.height else None for at, pier in enumerate(bridge.piers)]
    return Plane(bridge, way, columns)


def checked(bridge, **motions):
    """``motions`` are accelerations in gal, 0.02 s apart, by file name."""
    records = {name: Motion(name, np.asarray(values)[None], "gal", 0.02) for name, values in motions.items()}
    return check(bridge, Context(motions=records))


def row(outcome, id, element="P1", location=None):
    (found,) = (each for each in outcome.checks if (each.id, each.element, each.location) == (id, element, location))
    return found


def value(outcome, id, element=None, location=None):
    (found,) = (each for each in outcome.values if (each.id, each.element, each.location) == (id, element, location))
    return found.value


SPRING_RULES = {
    "elastic": lambda x, F: Skeleton(*[Trilinear(50 * x, 50 * F, 100 * x, 100 * F)] * 2, bilinear=True),
    "bilinear": lambda x, F: Skeleton(*[Trilinear(x / 2, F / 2, x, F)] * 2, bilinear=True),
    "degrading": lambda x, F: Skeleton(*[Trilinear(0.999 * x, 0.999 * F, x, F)] * 2),
}
"""Rules that other programs have too, through a yield point. The last is Takeda's without cracking."""


def with_rule(plane, rule):
    """The plane, with every spring changed to one of SPRING_RULES."""
    model, springs = plane.frame, []
    for at, part in enumerate(model.parts):
        if part.skeleton:
            skeleton = SPRING_RULES[rule](*part.skeleton.positive[2:])
            model.parts[at] = part._replace(skeleton=skeleton, stiffness=skeleton.first_stiffness)
            springs.append(model.parts[at])
    model.springs = springs
    return plane


def peer_motion(step=0.002):
    return sampled(generated(Site(ground=2, zone_factor=1.0), 2, 1), step, 5.0)


def peer_bridges():
    """The assumed bridge; and one with springs, pinned and rigid tops, both ways."""
    springs = {"horizontal": "1e7 kN/m", "rotation": "1e9 kN*m/rad", "vertical": "4e7 kN/m", "weight": "9000 kN"}
    springs |= {"horizontal_across": "2e7 kN/m", "rotation_across": "2e9 kN*m/rad"}
    piers = [{"height": "40 m", "base": springs, "rigid_length": "2.5 m"}, {"height": "30 m", "top": "pinned"}]
    varied = frame(piers=piers, analysis={"members": "linear"})
    return {
        "assumed": (frame(ASSUMED), Direction.ALONG),
        "varied": (varied, Direction.ALONG),
        "across": (varied, Direction.ACROSS),
    }
