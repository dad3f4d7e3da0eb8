"""Results to report on: the samples', and small made-up ones."""

from functools import cache
from itertools import product

import numpy as np

import bim_bridge
from bim_bridge.model.geometry import Element, Ref, Solid
from bim_bridge.model.plot import Plot, Series
from bim_bridge.model.results import Check, Coverage, ElementResult, Results, Schedule, StructureRow
from bim_bridge.model.units import Dim
from bim_bridge.model.verdict import verdict
from tests.support.corpus import ROOT

AWKWARD = ("<script>", "</script><b>", "=1+1", r"{\P}", "#import", "主桁", '$x$ "q" \\', "<r>a</r>")
SYSTEMS = ("girder", "prestressed", "corner", "cft-base", "slab", "pier")
_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))


@cache
def sample(name):
    return bim_bridge.check(ROOT / "samples" / name / "project.toml")


def check(id, ratio, **more):
    numbers = {"demand": ratio * 2e6, "capacity": 2e6, "ratio": ratio} if ratio is not None else {}
    status = "not_checked" if ratio is None else "fail" if ratio > 1 else "pass"
    usual = {"structure": "Main", "element": "G1", "combination": "Strength I", "dim": Dim.FORCE, "status": status}
    return Check(id=id, **(usual | numbers | more))


def results_of(*checks, **more):
    status = verdict(checks, more.get("ratings", ()), incomplete=False)
    usual = {"status": status, "structures": (StructureRow(name="Main", kind="bridge", code="code-1"),)}
    return Results(checks=checks, **(usual | more))


def box(corner, size):
    vertices = np.array(list(product((0, 1), repeat=3))) * size + np.array(corner, dtype=float)
    return Solid(vertices, np.array([face for a, b, c, d in _SIDES for face in ((a, b, c), (a, c, d))]))


def modelled(parts, **more):
    """Results of elements, each given as its name, its solid and its checks."""
    elements = [
        Element(Ref("m.ifc", n), f"guid{n}", "IfcBeam", part[0], solids=(part[1],)) for n, part in enumerate(parts)
    ]
    subjects = [
        ElementResult(
            element.ref, element, "Main", rows[0].element, "beam", verdict(rows, incomplete=False), tuple(rows)
        )
        for element, (_, _, rows) in zip(elements, parts, strict=True)
        if rows
    ]
    coverage = [
        Coverage(guid=e.guid, name=e.name, status="not_checked", file="m.ifc", step_id=e.ref.id, reason=f"why {e.guid}")
        for e in elements
    ]
    checks = [row for _, _, rows in parts for row in rows]
    return results_of(*checks, elements=tuple(elements), subjects=tuple(subjects), coverage=tuple(coverage), **more)


def awkwardly_named():
    parts = [
        (name, box((2000 * n, 0, 0), (1000, 50, 1000)), [check(f"beam.check{n}", 1.1, element=name, reason=name)])
        for n, name in enumerate(AWKWARD)
    ]
    return modelled(
        parts,
        title=" ".join(AWKWARD) + "\x00\x0b\ud800",
        warnings=AWKWARD,
        schedules=(Schedule("names", AWKWARD[0], "Main", AWKWARD, (AWKWARD,)),),
        plots=tuple(Plot("plot", name, "Main", series=(Series(name, (0, 1), (0, 1)),)) for name in AWKWARD),
    )
