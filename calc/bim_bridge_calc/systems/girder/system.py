"""The girder bridge as a system."""

from dataclasses import replace

from bim_bridge.model import Outcome, UnitSystem
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.systems import Context, System, Task, catalogue_for
from .aashto import steel_i
from .aashto.steel_i import integral, needs, rating
from .description import describe
from .steel_i import draw, premises
from .steel_i.assemble import assemble, questions
from .steel_i.consistency import problems
from .steel_i.recognise import recognise
from .steel_i.reliance import amend, reliance
from .steel_i.solids import solids


def stock_of(bridge: GirderBridge) -> UnitSystem:
    """Details are designed in the sizes that the girders are made in, whatever units the results are read in."""
    lines = [bridge.line(name) for name in bridge.girder_names or ("",)]
    segments = [segment for line in lines for segment in line.segments or ()]
    plates = [plate for s in segments for plate in (s.top_flange, s.web, s.bottom_flange) if plate]
    if any(
        (each.shape_name or "").startswith(("W", "S", "HP")) for each in segments
    ):  # they are in no steps of an inch
        return bridge.stock or "us"
    return bridge.stock or catalogue_for(*(plate.thickness for plate in plates)).units


def _check(bridge: GirderBridge, context: Context) -> Outcome:
    context = replace(context, stock=stock_of(bridge))
    if integral.is_integral(bridge, context):
        return integral.check(bridge, context, steel_i.check)
    return steel_i.check(bridge, context)


def _rate(bridge: GirderBridge, context: Context) -> Outcome:
    return integral.rate(bridge) if integral.is_integral(bridge, context) else rating.rate(bridge, context)


def _remedy(bridge: GirderBridge, context: Context, outcome: Outcome) -> Outcome:
    from .steel_i.remedy import remedy

    return remedy(bridge, replace(context, stock=stock_of(bridge)), outcome)


GIRDER_BRIDGE = System(
    model=GirderBridge,
    prefix="girder",
    recognise=recognise,
    assemble=assemble,
    problems=problems,
    questions=questions,
    describe=describe,
    sketch=draw.understood,
    solids=solids,
    outlines=draw.typical_outlines,
    check=Task(_check, needs.needs),
    rate=Task(_rate, needs.for_rating),
    remedy=_remedy,
    confirmations=premises.confirmations,
    reliance=reliance,
    amend=amend,
)
