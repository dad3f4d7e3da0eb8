"""Runs the checks of the web, of fatigue and of studs on one girder, and finds their rows."""

from bim_bridge.model.units import unit
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto.steel_i import fatigue, studs, web
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from bim_bridge_calc.systems.system import Context
from tests.support.typed_bridges import brief, changed, typed

FIRST, NINTH, TENTH = CODES = ("aashto-lrfd-1994", "aashto-lrfd-9", "aashto-lrfd-10")
DETAILS = {
    "stiffeners": [],
    "bearing_stiffeners": [{"plate": "190 x 25 mm"}],
    "welds": {"flange": "8 mm", "stiffener": "8 mm", "clip": "25 mm", "strength": "485 MPa", "butt_splices": "ground"},
    "construction": {"load": "1.5 kN/m", "bracket_load": "4 kN/m", "finishing_machine": "13 kN"},
    "pours": [],
}
PLATE = {"outer_plate": "325 x 14 mm", "lines": 4, "rows": 4, "pitch": "75 mm", "gauge": "75 mm", "edge": "40 mm"}
SPLICE = [{"at": "35.2 m", "top_flange": PLATE | {"end": "40 mm", "first_row": "45 mm"}}]
"""Its plate is 620 long."""


def detailed(**changes):
    """Example 2, with the details that its source leaves out."""
    return typed(changed(brief("girder-1994", **DETAILS), changes))


def uniform(top="400 x 25 mm", web="1500 x 10 mm", bottom="450 x 35 mm", to="54 m", **more):
    """Segments of one section."""
    return [{"to": to, "top_flange": top, "web": web, "bottom_flange": bottom, **more}]


class Run:
    def __init__(self, bridge, *parts, name="G2", units="si"):
        self.girder, log = steel_girder(bridge, name, Context(stock=units)), CheckLog("Main")
        for part in parts or (web, fatigue, studs):
            self.layout = part.check(self.girder, log.for_element(name))
        self.outcome = log.outcome()
        self.checks = self.outcome.checks

    def rows(self, id):
        return [row for row in self.checks if row.id == id]

    def row(self, id, location="span 1"):
        (found,) = (row for row in self.rows(id) if row.location == location)
        return found

    def ids(self, status):
        return {row.id for row in self.checks if row.status == status}

    def ratios(self):
        return {(row.id, row.location): row.ratio for row in self.checks}


def steps(row):
    """The results in a row's working, by symbol, in internal units."""
    return {step.result.name: step.result.value * unit(step.result.published or "").size for step in row.explain()}


def zones(*pairs):
    return [{"to": f"{to} mm", "pitch": f"{pitch} mm"} | ({"per_row": n[0]} if n else {}) for to, pitch, *n in pairs]
