"""Stresses in the concrete and in the strands, at release and in service."""

from collections.abc import Iterator

import numpy as np

from bim_bridge.model import KSI, Dim, Floats
from bim_bridge_calc.codes.aashto.prestress import materials
from bim_bridge_calc.codes.aashto.prestress import stresses as code
from bim_bridge_calc.core import CheckLog, Limit, Real, maximum, need, where
from ...precast.layout import PrecastUnit
from .girder import PrecastGirder
from .prestress import Release

RELEASE_COMPRESSION, RELEASE_TENSION = "prestressed.release.compression", "prestressed.release.tension"
COMPRESSION, TENSION = "prestressed.service.compression", "prestressed.service.tension"
DECK, FATIGUE, WEB = "prestressed.service.deck", "prestressed.fatigue", "prestressed.service.web"
STRAND = "prestressed.strand_stress"
_BAR_STRESS = 30 * KSI  # The most that bonded bars may be counted on for, against tension at release.
_STOCKY_WALL = 15
_HIGH_STRENGTH = 10 * KSI


def compression(stress: Real) -> Real:
    """The magnitude of a compression, and zero for a tension."""
    return where(stress < 0, stress, 0.0)


def tension(stress: Real) -> Real:
    return where(stress > 0, stress, 0.0)


def release_fields(release: Release) -> dict[str, Real]:
    at = release.places
    locations = np.array([unit.location for unit in at.section.units], dtype=object)
    return {"stations": at.stations, "location": locations[at.span]}


def tension_at_top(release: Release, top: Real, bottom: Real) -> Floats:
    """The force of the wedge of tension under the top of the uncracked girder."""
    at, (top, bottom) = release.places, np.asarray([top, bottom], dtype=float)
    gradient = np.where(top > bottom, top - bottom, 1e-9) / at.h
    axis = np.clip(at.h - top / gradient, 0, at.h)
    area, moment = (at.below(at.h, order) - at.below(axis, order) for order in (0, 1))
    return np.where(top > 0, gradient * (moment - area * axis), 0.0)


def early_tension(release: Release, id: str, stage: str, moment: Real, strength: Floats) -> Iterator[Limit]:
    """Bonded bars along the top raise its limit if they can carry the whole of its tension."""
    at, section = release.places, release.places.section
    top, bottom = release.stress(at.h, moment), release.stress(0.0, moment)

    def bar_force(unit: PrecastUnit) -> float:
        if not unit.keys.top_bars:
            return np.nan if unit.keys.top_bars is None else 0.0
        return unit.keys.top_bars * min(need(unit.keys.bar_strength, "bar_strength") / 2, _BAR_STRESS)

    bars, concrete = at.per(bar_force), {"f_ci": strength, "lambda_c": at.per(section.lambda_c)}
    limit = code.release_tension_limit(has_bars=bars >= np.maximum(tension_at_top(release, top, bottom), 1), **concrete)
    fields = {"id": id, **release_fields(release)}
    is_hopeless = np.bincount(at.span, top > code.release_tension_limit(has_bars=True, **concrete))[at.span] > 0
    unknown = np.where(np.isnan(bars) & ~is_hopeless, "needs top_bars, which may raise the limit", "")
    yield Limit(
        tension(top), limit, Dim.STRESS, "5.9.2.3.1b", stage, "top of the girder", inconclusive=unknown, **fields
    )
    limit = code.release_tension_limit(has_bars=False, **concrete)
    yield Limit(tension(bottom), limit, Dim.STRESS, "5.9.2.3.1b", stage, "bottom of the girder", **fields)


def early_compression(release: Release, id: str, stage: str, moment: Real, strength: Floats) -> Iterator[Limit]:
    limit = code.compression_limit(k=code.AT_RELEASE, phi_w=1.0, f_c=strength)
    for face, height in (("top", release.places.h), ("bottom", 0.0)):
        stress, fields = compression(release.stress(height, moment)), release_fields(release)
        yield Limit(stress, limit, Dim.STRESS, "5.9.2.3.1a", stage, f"{face} of the girder", id=id, **fields)


def _check_release(girder: PrecastGirder, log: CheckLog) -> None:
    release = girder.prestress.whole_release
    f_ci = release.places.per(girder.section.f_ci)
    log.record(*early_compression(release, RELEASE_COMPRESSION, "Release", release.moment(), f_ci))
    log.record(*early_tension(release, RELEASE_TENSION, "Release", release.moment(), f_ci))


def _service_compression(girder: PrecastGirder) -> Iterator[Limit]:
    prestress, M, gamma = girder.prestress, girder.moments, girder.combinations["Service I"].live
    slenderness = girder.section.per(lambda unit: unit.shape.wall_slenderness)
    phi_w = where(slenderness > _STOCKY_WALL, code.wall_factor(lambda_w=slenderness), 1.0)
    fields = {"id": COMPRESSION, "applies": girder.between_bearings, **girder.along}
    for face, height, M_LL in (("top", girder.places.h, M.live_max), ("bottom", 0.0, M.live_min)):
        for loads, k, factor, wall in (("permanent", code.PERMANENT, 0.0, 1.0), ("all", code.ALL_LOADS, gamma, phi_w)):
            limit = code.compression_limit(k=k, phi_w=wall, f_c=girder.f_c)
            stress, reason = compression(prestress.stress(height, factor, M_LL)), f"{face} of the girder, {loads} loads"
            yield Limit(stress, limit, Dim.STRESS, "5.9.2.3.2a", "Service I", reason, **fields)


def deck_stress(girder: PrecastGirder, gamma: Real, M_LL: Real) -> Real:
    """The stress at the top of the deck."""
    composite, M_s = girder.section.short_term, girder.prestress.M_s
    y_c, n = girder.slab.top - composite.y_na, girder.section.modular_ratio
    return code.in_deck(M_s=M_s, gamma=gamma, M_LL=M_LL, I_c=composite.I, y_c=y_c, n=n)


def _deck_compression(girder: PrecastGirder) -> Iterator[Limit]:
    for loads, k, gamma in (
        ("permanent", code.PERMANENT, 0.0),
        ("all", code.ALL_LOADS, girder.combinations["Service I"].live),
    ):
        stress = compression(deck_stress(girder, gamma, girder.moments.live_max))
        limit = code.compression_limit(k=k, phi_w=1.0, f_c=girder.slab.f_c)
        yield Limit(stress, limit, Dim.STRESS, "5.9.2.3.2a", "Service I", f"{loads} loads", id=DECK, **girder.along)


def tension_limit(girder: PrecastGirder) -> Real:
    is_severe = need(girder.bridge.exposure, "exposure") == "severe"
    return code.service_tension_limit(f_c=girder.f_c, lambda_c=girder.lambda_c, is_severe=is_severe)


def _service_tension(girder: PrecastGirder) -> Iterator[Limit]:
    stress = tension(girder.prestress.stress(0.0, girder.service3_factor, girder.moments.live_max))
    fields = {"id": TENSION, "applies": girder.between_bearings, **girder.along}
    yield Limit(
        stress, tension_limit(girder), Dim.STRESS, "5.9.2.3.2b", "Service III", "bottom of the girder", **fields
    )


def _fatigue(girder: PrecastGirder) -> Iterator[Limit]:
    composite, M, gamma = girder.section.short_term, girder.moments, girder.combinations["Fatigue I"].live
    limit = code.compression_limit(k=code.IN_FATIGUE, phi_w=1.0, f_c=girder.f_c)
    fields = {"id": FATIGUE, "applies": girder.between_bearings, **girder.along}
    for face, height, M_LL in (("top", girder.places.h, M.fatigue_max), ("bottom", 0.0, M.fatigue_min)):
        sizes = {"I_c": composite.I, "y_c": height - composite.y_na}
        stress = code.in_fatigue(f_perm=girder.prestress.stress(height), gamma=gamma, M_LL=M_LL, **sizes)
        yield Limit(compression(stress), limit, Dim.STRESS, "5.5.3.1", "Fatigue I", f"{face} of the girder", **fields)


def _strands(girder: PrecastGirder) -> Iterator[Limit]:
    steel = girder.places.steel
    fields: dict[str, Real] = {"applies": girder.prestress.A_ps > 0, **girder.along}
    share = np.where(steel.is_low_relaxation, *(materials.TRANSFER_SHARE[kind] for kind in ("low", "stress-relieved")))
    most = share * steel.f_pu
    f_pi = np.where(np.abs(steel.f_pi / most - 1) < 1e-3, most, steel.f_pi)  # the limit itself, typed in other units
    yield Limit(f_pi, most, Dim.STRESS, "5.9.2.2", None, "just before transfer", id=f"{STRAND}.initial", **fields)
    f_p = girder.prestress.under_traffic(girder.service3_factor, girder.moments.live_max)
    limit = materials.SERVICE_SHARE * steel.f_py
    yield Limit(f_p, limit, Dim.STRESS, "5.9.2.2", "Service III", "after losses", id=f"{STRAND}.service", **fields)


def _principal_tension(girder: PrecastGirder) -> Iterator[Limit]:
    """At the ends and the middle of the web, and at the two centroids, past the first depth from each bearing."""
    if (girder.f_c <= _HIGH_STRENGTH * (1 + 1e-6)).all():
        return
    at, prestress, V, composite = girder.places, girder.prestress, girder.shears, girder.section.short_term
    low, high, b_w = at.per(lambda unit: (*unit.shape.web_heights, unit.shape.b_v)).T
    first, last = at.per(lambda unit: unit.faces).T
    applies = (girder.f_c > _HIGH_STRENGTH) & (np.minimum(at.stations - first, last - at.stations) >= at.h / 2)
    lift = -(at.rows.kept * at.transferred * at.rows.slope).sum(axis=0) * prestress.f_pe
    limit, gamma = code.principal_tension_limit(f_c=girder.f_c, lambda_c=girder.lambda_c), girder.service3_factor
    for height in np.clip([low, (low + high) / 2, high, at.y_b, composite.y_na], low, high):
        area, moment = at.below(height), at.below(height, 1)
        sizes = {"Q": area * at.y_b - moment, "I": at.I, "Q_c": area * composite.y_na - moment, "I_c": composite.I}
        f = maximum(
            *(prestress.stress(height, gamma, M_LL) for M_LL in (girder.moments.live_max, girder.moments.live_min))
        )
        for V_LL in (V.live_max, V.live_min):
            f_1 = code.principal_tension(f=f, V_g=V.dc1 - lift, V_c=V.dc2 + V.dw + gamma * V_LL, b_w=b_w, **sizes)
            yield Limit(f_1, limit, Dim.STRESS, "5.9.2.3.3", "Service III", id=WEB, applies=applies, **girder.along)


def force_needed(girder: PrecastGirder) -> tuple[Real, Floats]:
    """The effective force that Service III asks for, with its centroid a tenth of the depth above the soffit."""
    bare, h = girder.section.as_built, girder.section.extent.haunch_base
    f_b = girder.prestress.stress(0.0, girder.service3_factor, girder.moments.live_max, with_prestress=False)
    sizes = {"A": bare.A, "I": bare.I, "e": bare.y_na - h / 10, "y_b": bare.y_na}
    is_severe = girder.bridge.exposure != "moderate"
    f_ta = code.service_tension_limit(f_c=girder.f_c, lambda_c=girder.lambda_c, is_severe=is_severe)
    return code.force_needed(f_b=f_b, f_ta=f_ta, **sizes), h / 10


def check(girder: PrecastGirder, log: CheckLog) -> None:
    with log.attempt(RELEASE_COMPRESSION, RELEASE_TENSION, article="5.9.2.3.1"):
        _check_release(girder, log)
    for id, limits in (
        (COMPRESSION, _service_compression),
        (TENSION, _service_tension),
        (DECK, _deck_compression),
        (FATIGUE, _fatigue),
        (STRAND, _strands),
        (WEB, _principal_tension),
    ):
        with log.attempt(id):
            log.record(*limits(girder))
