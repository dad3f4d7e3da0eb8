"""Records the section, the prestress, the stresses and the resistances of a line of precast girders."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from bim_bridge.model import Dim, Floats
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real
from bim_bridge_calc.superstructure import PERMANENT, PermanentCase
from ...precast.layout import PrecastUnit
from ..record import Entry, known
from . import flexure, handling, shear, stresses
from .girder import PrecastGirder


def _governing_web(girder: PrecastGirder, value: Callable[[shear.Web], Real]) -> Floats:
    """A value under the greatest shear at each station, with the greater moment."""
    webs = [web for _, web in shear.webs(girder)]
    values = np.array([np.broadcast_to(value(web), girder.stations.shape) for web in webs])
    order = np.lexsort([[-np.abs(web.M_u) for web in webs], [-np.asarray(web.V_u) for web in webs]], axis=0)
    return np.asarray(values[order[0], np.arange(len(girder.stations))])


def _diagrams(girder: PrecastGirder) -> Iterator[Entry]:
    section, prestress, M = girder.section, girder.prestress, girder.moments

    def top(*, with_prestress: bool) -> Real:
        gamma = girder.combinations["Service I"].live
        return prestress.stress(section.extent.haunch_base, gamma, M.live_max, with_prestress=with_prestress)

    def bottom(*, with_prestress: bool) -> Real:
        return prestress.stress(0.0, girder.service3_factor, M.live_max, with_prestress=with_prestress)

    yield "area.girder", Dim.AREA, lambda: section.as_built.A
    yield "centroid.girder", Dim.LENGTH, lambda: section.as_built.y_na
    yield "inertia.girder", Dim.INERTIA, lambda: section.as_built.I
    yield "inertia.composite", Dim.INERTIA, lambda: section.short_term.I
    yield "loss.elastic", Dim.STRESS, lambda: prestress.release.loss
    yield "loss.long_term", Dim.STRESS, lambda: prestress.long_term_loss
    yield "strand_stress.effective", Dim.STRESS, lambda: prestress.f_pe
    for name, with_prestress in (("stress", True), ("loads_only", False)):
        yield f"{name}.service1_top", Dim.STRESS, partial(top, with_prestress=with_prestress)
        yield f"{name}.service3_bottom", Dim.STRESS, partial(bottom, with_prestress=with_prestress)
    yield (
        "stress.service1_deck",
        Dim.STRESS,
        lambda: stresses.deck_stress(girder, girder.combinations["Service I"].live, M.live_max),
    )
    yield "moment.resistance", Dim.MOMENT, lambda: flexure.sagging(girder.beam).M_r
    yield "moment.cracking", Dim.MOMENT, lambda: flexure.cracking_moment(girder)
    if girder.continuous.any():
        yield "moment.resistance_hogging", Dim.MOMENT, lambda: -flexure.hogging(girder.beam).M_r
    of_the_web: dict[str, tuple[Dim, Callable[[shear.Web], Real]]] = {
        "shear.resistance": (Dim.FORCE, lambda web: web.V_r),
        "shear.depth": (Dim.LENGTH, lambda web: web.side.d_v),
        "shear.beta": (Dim.NONE, lambda web: web.beta),
        "shear.theta": (Dim.ANGLE, lambda web: web.theta),
        "shear.concrete": (Dim.FORCE, lambda web: web.V_c),
        "shear.stirrups": (Dim.FORCE, lambda web: web.V_s),
        "shear.strands": (Dim.FORCE, lambda web: web.V_p),
        "longitudinal.demand": (Dim.FORCE, lambda web: web.tension),
        "interface.resistance": (Dim.SHEAR_FLOW, lambda web: shear.interface_resistance(girder, web.phi)[0]),
    }
    for id, (dim, value) in of_the_web.items():
        yield id, dim, partial(_governing_web, girder, value)


def _record_release(girder: PrecastGirder, log: CheckLog) -> None:
    """These diagrams run on to the ends of the bridge, but stop at the supports within it."""
    release = girder.prestress.whole_release
    at, inner = release.places, np.array([-np.inf, *girder.supports[1:-1], np.inf])
    own = (at.stations >= inner[at.span]) & (at.stations <= inner[at.span + 1])
    log.diagram("prestressed.eccentricity", at.stations[own], release.permanent[1][own], Dim.LENGTH)
    for face, height in (("top", at.h), ("bottom", 0.0)):
        log.diagram(f"prestressed.stress.release_{face}", at.stations[own], release.stress(height)[own], Dim.STRESS)


def deflection(girder: PrecastGirder, case: PermanentCase, unit: PrecastUnit) -> float:
    """Downward, at midspan. That of DC1 is without the girder's own weight, which is in its camber."""
    beam, section, middle = girder.beam, girder.section, girder.sides(sum(unit.bearings) / 2)[0]
    if case == "dc1":
        laid_on = beam.permanent("dc1").deflection - beam.on_simple_spans(beam.dead.girder).deflection
        return float(laid_on[middle] / (section.E_c(unit) * unit.shape.I))
    return float(girder.dead_deflection(case)[middle])


def _values(girder: PrecastGirder, unit: PrecastUnit) -> Iterator[Entry]:
    def remaining() -> float:
        return handling.camber_before_deck(girder, unit) - deflection(girder, "dc1", unit)

    def haunch() -> float:
        return float(girder.slab.haunch[girder.span == unit.span].max() + max(remaining(), 0.0))

    yield "camber.release", Dim.LENGTH, lambda: handling.camber_at_release(girder, unit)
    yield "camber.before_deck", Dim.LENGTH, lambda: handling.camber_before_deck(girder, unit)
    yield from ((f"deflection.{case}", Dim.LENGTH, partial(deflection, girder, case, unit)) for case in PERMANENT)
    yield "camber.under_deck", Dim.LENGTH, remaining
    yield "haunch.at_bearings", Dim.LENGTH, haunch
    if not unit.keys.strands:
        yield "force_needed", Dim.FORCE, lambda: stresses.force_needed(girder)[0][girder.span == unit.span].max()


def record_girder(girder: PrecastGirder, log: CheckLog) -> None:
    with suppress(CannotCheckError):
        stations = girder.stations
        for id, dim, values in known(_diagrams(girder)):
            log.diagram(f"prestressed.{id}", stations, np.broadcast_to(values, stations.shape), dim)
        for unit in girder.units:
            middle = float(girder.supports[unit.span : unit.span + 2].mean())
            for id, dim, value in known(_values(girder, unit)):
                log.value(f"prestressed.{id}", value, dim, station=middle, location=unit.location)
        _record_release(girder, log)
