"""What bearings that hold the girders in plan do to them. No check takes it, so it must be small."""

import numpy as np

from bim_bridge.model import Floats
from bim_bridge_calc.core import cached_method
from ...section import GirderSection
from .loads import SpatialLoads

_MOST_RELIEF = 0.02
"""The part of a span's simple moment that the thrust of its bearings may take."""
_WIDEST_RANGE = 100.0
"""Stands for a range of temperature that is not given."""
_REMEDY = "free some along the bridge, or give bearings.support_stiffness"


@cached_method
def why_it_arches(loads: SpatialLoads) -> str | None:
    """Bearings that are held at two supports make the spans between them arch, which the real piers may not allow."""
    mesh, skeleton = loads.mesh, loads.bridge.skeleton
    if loads.bridge.why_not_held or skeleton.springs[..., 0].any(axis=1).sum() < 2:
        return None
    rise, relief = -skeleton.levels[..., 1].min(), 0.0
    for parity in (0, 1):
        loaded = [section.line.span % 2 == parity for section in mesh.sections]
        thrusts = np.cumsum(loads.on_finished_girders(loaded)["force_along"].mean(axis=1))[:-1]
        spans = np.diff(mesh.own[mesh.bearing_rows].mean(axis=1))
        is_span = mesh.joined[mesh.bearing_rows[:-1]]
        relief = max(relief, float((np.abs(thrusts) * rise / (spans**2 / 8))[is_span].max()))
    if relief <= _MOST_RELIEF:
        return None
    return f"the bearings make the girders arch, which changes their moments by about {100 * relief:.0f} %; {_REMEDY}"


def _thermal_stress(loads: SpatialLoads, section: GirderSection, change: float) -> Floats:
    """At the bottom of a girder, with a third of any lateral bending."""
    girder, strain = section.line.position, section.expansion * change
    M, M_l = (
        np.abs(strain * loads.mesh.at_stations(girder, loads.expansion[x][..., girder]))
        for x in ("moment", "lateral_bottom")
    )
    return np.asarray(M / section.short_term.S_bottom + M_l / section.lateral_modulus / 3)


def thermal_restraint(loads: SpatialLoads, section: GirderSection) -> dict[str, str]:
    """For each span that half the range of temperature stresses noticeably, the reason why it is not checked."""
    if loads.bridge.why_not_held:
        return {}
    line, given = section.line, section.line.bridge.temperature_range
    stress = _thermal_stress(loads, section, (_WIDEST_RANGE if given is None else given) / 2)
    reason = (
        f"the bearings resist temperature, and the stress of up to {stress.max():.3g} MPa is in no check; {_REMEDY}"
    )
    return dict.fromkeys(
        line.locations[stress > section.negligible_stress].tolist(),
        "needs temperature_range" if given is None else reason,
    )
