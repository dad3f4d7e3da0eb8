"""The ends of each girder: splitting, confinement, the flange tie, and the rules of debonding."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bim_bridge.model import INCH, Dim, grouped
from bim_bridge.model.prestressed import StrandRow, at_ends
from bim_bridge_calc.codes.aashto import corroborated
from bim_bridge_calc.codes.aashto.prestress import details as code
from bim_bridge_calc.codes.aashto.prestress import materials
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Real, analysed, as_array, as_float, need
from ...precast.layout import PrecastUnit
from ...precast.strands import strand_steel
from ..record import strength_envelope
from .flexure import sagging
from .girder import PrecastGirder

SPLITTING, CONFINEMENT, FLANGE_TIE = "prestressed.splitting", "prestressed.confinement", "prestressed.flange_tie"
DEBONDING, PATTERN = "prestressed.debonding", "prestressed.debonding_pattern"
_SAME_PLACE = 3.0  # Strands whose heights, offsets or sleeves differ by less than this are meant to be alike.
_NEIGHBOURS = 2.25 * INCH  # Strands on the usual grid are side by side within this distance.
_FEW_DEBONDED = 10
_WIDE_FLANGE = 4
_DEBONDING = corroborated("The limits on debonding")


def _at_end(unit: PrecastUnit, end: int, id: str, article: str, *sizes: Real, reason: str | None = None) -> Limit:
    demand, capacity, dim = sizes
    cautions = [_DEBONDING] * (article == "5.9.4.3.3")
    station = unit.bearings[end]
    return Limit(
        demand, capacity, dim, article, None, reason, cautions, id=id, stations=station, location=unit.location
    )


def _sleeve(row: StrandRow, end: int) -> float:
    return at_ends(row.debonded, 0.0)[end]


def _splitting(girder: PrecastGirder, unit: PrecastUnit, end: int) -> Iterator[Limit]:
    if not unit.rows:
        return
    shape, steel = unit.shape, strand_steel(unit)
    h = shape.h if shape.form == "single web" else min(shape.h, shape.width)
    A_ps = steel.area * sum(row.count for row in unit.rows if not _sleeve(row, end))
    P_u = code.splitting_force(A_ps=A_ps, f_pi=steel.f_pi)
    P_r = code.bar_force(A_s=unit.bars_within(h / 4), f_s=code.SPLITTING_STRESS)
    yield _at_end(unit, end, SPLITTING, "5.9.4.4.1", P_u, P_r, Dim.FORCE)


def _confinement(girder: PrecastGirder, unit: PrecastUnit, end: int) -> Iterator[Limit]:
    if not unit.rows or end or unit.shape.form == "box":
        return
    bars = need(unit.keys.confinement, "confinement")
    for reason, least, given in (
        ("the size of the bars", code.CONFINING_BAR, max(bars.diameter, code.CONFINING_BAR * (bars.diameter >= 9.5))),
        ("their spacing", bars.spacing, code.CONFINING_SPACING),
        ("the length that they cover", code.CONFINED_DEPTHS * unit.shape.h, bars.to),
    ):
        yield _at_end(unit, end, CONFINEMENT, "5.9.4.4.2", least, given, Dim.LENGTH, reason=reason)


def _offsets(row: StrandRow) -> tuple[float, ...]:
    return need(row.offsets, "strands.offsets")


def _flange_tie(girder: PrecastGirder, unit: PrecastUnit, end: int) -> Iterator[Limit]:
    shape = unit.shape
    if not girder.rules.has_flange_tie or shape.form != "single web" or shape.bottom_width < 1.5 * shape.b_v:
        return
    h_b = analysed(shape.web_heights[0], "section properties")
    rows = [row for row in unit.rows if not (row.end_height or row.temporary or _sleeve(row, end)) and row.height < h_b]
    strands = as_array([(offset, row.height) for row in rows for offset in _offsets(row)]).reshape(-1, 2)
    at_face = girder.sides(unit.bearings[end])[1 - end]
    V_u = max(abs(as_float(strength_envelope(girder, "shear", sense)[at_face])) for sense in ("max", "min"))
    for side in (strands[sign * strands[:, 0] > shape.b_v / 2 - 1] for sign in (1, -1)):
        if len(side):
            x_p, y_p = np.abs(side).mean(axis=0)
            b_b, area = need(unit.keys.bearing_width, "bearing_width"), need(unit.keys.flange_tie, "flange_tie")
            T_u = code.flange_tie_force(
                V_u=V_u, n_f=len(side), N_w=len(strands), x_p=x_p, y_p=y_p, h_b=h_b, b_b=min(b_b, shape.bottom_width)
            )
            T_r = code.bar_force(A_s=area, f_s=need(unit.keys.bar_strength, "bar_strength"))
            yield _at_end(unit, end, FLANGE_TIE, "5.9.4.4.3", T_u if T_u > 0 else 0.0, T_r, Dim.FORCE)


def _levels(unit: PrecastUnit) -> list[list[StrandRow]]:
    """The permanent rows that are straight, by their height."""
    rows = (row for row in unit.rows if not row.temporary and row.end_height is None)
    return grouped(rows, lambda row: round(row.height / _SAME_PLACE))


def _debonding(girder: PrecastGirder, unit: PrecastUnit, end: int) -> Iterator[Limit]:
    sleeved = [row for row in unit.rows if _sleeve(row, end) and not row.temporary]
    if not sleeved:
        return

    def limit(reason: str, *sizes: Real) -> Limit:
        return _at_end(unit, end, DEBONDING, "5.9.4.3.3", *sizes, reason=reason)

    if any(row.end_height for row in sleeved):
        raise CannotCheckError("the rules of debonding do not cover harped strands that are sleeved")
    for level in _levels(unit):
        share = sum(row.count for row in level if row in sleeved) / sum(row.count for row in level)
        yield limit(
            "the share of a row that is debonded, unless the owner allows more",
            share,
            code.DEBONDED_ROW_SHARE,
            Dim.NONE,
        )
    d_b, endings = strand_steel(unit).d_b, Counter[float]()
    for row in sleeved:
        endings[next((at for at in endings if abs(at - _sleeve(row, end)) < _SAME_PLACE), _sleeve(row, end))] += (
            row.count
        )
    most = 4 if endings.total() <= _FEW_DEBONDED or d_b > 0.65 * INCH else 6
    yield limit("the strands whose sleeves end at one section", max(endings.values()), most, Dim.NONE)
    for before, after in pairwise(sorted(endings)):
        least = materials.TRANSFER_DIAMETERS * d_b
        yield limit(
            "the distance between such sections",
            least,
            max(after - before, least * (after - before > least - 1)),
            Dim.LENGTH,
        )
    span, middle = unit.bearings[1] - unit.bearings[0], girder.sides(sum(unit.bearings) / 2)[0]
    f_ps, f_pe = sagging(girder.beam).f_ps[: len(unit.rows), middle].max(), girder.prestress.f_pe[middle]
    l_d = materials.development_length(kappa=2.0, f_ps=f_ps, f_pe=f_pe, d_b=d_b)
    yield limit(
        "the longest sleeve, which the code recommends",
        max(endings),
        min(code.DEBONDED_SPAN_SHARE * span, span / 2 - l_d),
        Dim.LENGTH,
    )


def _pattern_breaches(unit: PrecastUnit, end: int) -> Iterator[str]:
    """The rules that turn on where each debonded strand lies across the girder."""
    shape, levels = unit.shape, _levels(unit)
    with_sleeves = [level for level in levels if any(_sleeve(row, end) for row in level)]
    sleeved = np.array(
        [
            (at, row.height, _sleeve(row, end))
            for level in with_sleeves
            for row in level
            if _sleeve(row, end)
            for at in _offsets(row)
        ]
    )
    apart = np.abs(sleeved[:, None] - sleeved[None])
    if not (np.abs(sleeved[:, None] * (-1, 1, 1) - sleeved[None]).max(axis=2) < _SAME_PLACE).any(axis=1).all():
        yield "the debonding is not symmetric"
    if ((apart[:, :, :2].min(axis=2) < _SAME_PLACE) & (apart[:, :, :2].max(axis=2) < _NEIGHBOURS)).sum() > len(sleeved):
        yield "debonded strands are next to each other"
    for level in with_sleeves:
        outermost = max(abs(at) for row in level for at in _offsets(row))
        is_full_width = shape.widths(np.array([level[0].height]))[0] > 0.95 * shape.bottom_width
        if is_full_width and any(
            abs(at) > outermost - _SAME_PLACE for row in level if _sleeve(row, end) for at in _offsets(row)
        ):
            yield "an outermost strand of a row is debonded"
    is_many = len(sleeved) > code.DEBONDED_SHARE * sum(row.count for row in unit.rows if not row.temporary)
    is_single = shape.form == "single web" and (is_many or shape.bottom_width > _WIDE_FLANGE * shape.b_v)
    webs = -shape.webs  # offsets run to the left, against the outline's first coordinate
    if (is_single or shape.form in ("box", "U")) and (
        (sleeved[:, :1] < webs[:, 0]) & (sleeved[:, :1] > webs[:, 1])
    ).any():
        yield "a strand under a web is debonded"


def _pattern(girder: PrecastGirder, unit: PrecastUnit, end: int) -> Iterator[Limit]:
    if any(_sleeve(row, end) for level in _levels(unit) for row in level):
        breaches = list(dict.fromkeys(_pattern_breaches(unit, end)))
        reason = "; ".join(breaches) or "the count of rules on the pattern that are broken"
        yield _at_end(unit, end, PATTERN, "5.9.4.3.3", len(breaches), 0.5, Dim.NONE, reason=reason)


def check(girder: PrecastGirder, log: CheckLog) -> None:
    parts = {SPLITTING: _splitting, CONFINEMENT: _confinement, FLANGE_TIE: _flange_tie, DEBONDING: _debonding}
    for id, limits in (parts | {PATTERN: _pattern}).items():
        with log.attempt(id):
            for unit in girder.units:
                with log.attempt(id, location=unit.location, article="5.9.4"):
                    log.record(*(limit for end in (0, 1) for limit in limits(girder, unit, end)))
