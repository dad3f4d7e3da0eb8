"""What is taken where the project file is silent, and what the checks leave out."""

from contextlib import suppress

from bim_bridge.model import Datum, Dim
from bim_bridge.model.pier import Damping, FrameAnalysis, Pier, PierFrame, Springs
from bim_bridge_calc.codes.jra import materials
from bim_bridge_calc.codes.jra.seismic.terms import PAPER
from bim_bridge_calc.core import CannotCheckError, CheckLog
from ..analyse.plane import DAMPING
from ..analyse.time_history import STEP
from ..layout import Direction, has_pipes, piers_of
from ..shape import layers_of
from ..site import edition_of, zone_factor

_EVEN = 0.01  # The two sides of a section are alike if their steel differs by no more than this, as rounding does.
Default = tuple[str, object, Datum, Dim, str]
"""A key, its value as given, and the value, dimension and source of its default."""


def note_scope(bridge: PierFrame, log: CheckLog) -> None:
    piers = piers_of(bridge)
    log.leave_out("Level 1 earthquakes", "dead load, traffic, wind and temperature", "foundations and liquefaction")
    if any(pier.top != "monolithic" for pier in piers) or bridge.spans:
        log.leave_out("bearings and unseating")
    if bridge.spans:
        log.leave_out("the deck and its joints with the piers", "abutments", "torsion of the piers")
    log.leave_out("vertical shaking, shaking in both directions at once, changes of axial force, and pounding")
    log.leave_out("anchorage, laps and cut-offs of bars")
    if any(pier.top == "sliding" for pier in piers):
        log.leave_out("friction of sliding bearings")
    if any(map(_is_lopsided, piers)) and not any((entry.scale or 1) < 0 for entry in bridge.motions or ()):
        log.leave_out("the motions reversed (scale = -1.0), which strain these piers differently")
    log.premise("Each pier has one section, and the same bars, pipes and ties, over its whole height")


def _is_lopsided(pier: Pier) -> bool:
    """Whether it starts from a moment, or has more steel to one side."""
    moments = pier.initial_moments
    layers = [layers_of(pier, way) or () for way in Direction]
    return bool(moments and (moments.top or moments.base)) or any(
        abs(sum(bar.area * bar.offset for bar in each)) > _EVEN * sum(bar.area * abs(bar.offset) for bar in each)
        for each in layers
    )


def note_defaults(bridge: PierFrame, log: CheckLog) -> None:
    damping, analysis, piers = bridge.damping or Damping(), bridge.analysis or FrameAnalysis(), piers_of(bridge)
    rows: list[Default] = [
        *((f"damping.{key}", getattr(damping, key), ratio, Dim.NONE, PAPER) for key, ratio in DAMPING.items()),
        ("abutments", bridge.abutments, "sliding", Dim.NONE, PAPER),
        ("analysis.members", analysis.members, "takeda", Dim.NONE, PAPER),
        ("analysis.step", analysis.step, STEP, Dim.TIME, PAPER),
        ("analysis.p_delta", analysis.p_delta, False, Dim.NONE, PAPER),
    ]
    if not all(has_pipes(pier) and pier.strand for pier in piers):
        rows.append(("importance", bridge.importance, "B", Dim.NONE, "the stricter class"))
    if site := bridge.site:
        source = "the edition of the method" if edition_of(site) == "1996" else "the edition of the zones"
        rows.append(("site.spectra", site.spectra, edition_of(site), Dim.NONE, source))
        if site.zone:
            rows.append(("site.zone_factor", None, zone_factor(site, 2), Dim.NONE, f"zone {site.zone}"))
        if edition_of(site) == "2012" and (site.zone or site.zone_factor):
            source = f"zone {site.zone}" if site.zone else "the greatest that goes with site.zone_factor"
            rows.append(("site.zone_factor_type1", site.zone_factor_type1, zone_factor(site, 1), Dim.NONE, source))
    for number, pier in enumerate(piers, 1):
        rows += [(f"piers[{number}].{row[0]}", *row[1:]) for row in _of_pier(pier)]
    for key, given, value, dim, source in rows:
        if given is None:
            log.default(key, value, dim, source=source)


def _of_pier(pier: Pier) -> list[Default]:
    rows: list[Default] = [
        ("pipes", pier.pipes, "none", Dim.NONE, "an ordinary reinforced pier"),
        ("rigid_length", pier.rigid_length, 0.0, Dim.LENGTH, "the pier bends up to the axis of the deck"),
        ("void", pier.void, "none", Dim.NONE, "a solid pier"),
        ("corner_radius", pier.corner_radius, 0.0, Dim.LENGTH, "square corners"),
        ("load", pier.load, "half of each span beside it", Dim.NONE, "the deck's weight"),
    ]
    if (mix := pier.concrete) and mix.strength:
        rows.append(("concrete.unit_weight", mix.unit_weight, materials.UNIT_WEIGHT, Dim.UNIT_WEIGHT, "JRA I, 2.2.1"))
        with suppress(CannotCheckError):  # the checks say so
            modulus = float(materials.modulus(mix.strength))
            rows.append(("concrete.modulus", mix.modulus, modulus, Dim.STRESS, "JRA I, 3.3"))
    if ties := pier.strand or pier.hoops:
        key, source = "strand" if pier.strand else "hoops", "no cross-ties"
        rows += [(f"{key}.{name}", getattr(ties, name), 2, Dim.NONE, source) for name in ("legs", "legs_across")]
        rows.append((f"{key}.effective_length_across", ties.effective_length_across, pier.depth, Dim.LENGTH, source))
    if isinstance(pier.base, Springs):
        rows.append(("base.weight", pier.base.weight, 0.0, Dim.FORCE, "springs without mass"))
        rows.append(("base.vertical", pier.base.vertical, "rigid", Dim.NONE, "no spring is given"))
    return rows
