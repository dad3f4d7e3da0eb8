"""Pads for tests, and their checks without those of the girders."""

from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.superstructure import representatives
from bim_bridge_calc.systems import Context
from bim_bridge_calc.systems.girder.aashto import bearings
from bim_bridge_calc.systems.girder.steel_i.girder import identical_groups
from tests.support.typed_bridges import typed

PAD = {
    "length": "300 mm",
    "width": "450 mm",
    "layers": 5,
    "layer": "12 mm",
    "cover": "6.5 mm",
    "shim": "3 mm",
    "shim_strength": "250 MPa",
    "shear_modulus": "1.0 MPa",
}


def steel_girders(bridge):
    return representatives(identical_groups(bridge, Context()))


def checked(table):
    bridge, log = typed(table), CheckLog("")
    bearings.check(bridge, steel_girders(bridge), log)
    return log.outcome()


def _is_at(each, name, element, support):
    return (each.id, each.element, each.location) == (f"bearing.{name}", element, support and f"support {support}")


def row(outcome, name, element="G1", support=None):
    return next(each for each in outcome.checks if _is_at(each, name, element, support))


def value(outcome, name, element="G1", support=None):
    return next(each.value for each in outcome.values if _is_at(each, name, element, support))
