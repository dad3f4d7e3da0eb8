"""What the cross-frames must give to brace the bare girders while the deck is cast, 6.7.4.2.2."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Ints
from bim_bridge_calc.codes.aashto import bracing as code
from bim_bridge_calc.codes.aashto.flexure import buckling
from bim_bridge_calc.core import (
    CannotCheckError,
    Limit,
    Real,
    analysed,
    cached_method,
    constant,
    from_inputs,
    maximum,
    minimum,
    where,
)
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.superstructure import Sense
from bim_bridge_calc.superstructure.framing import AT_SUPPORT
from bim_bridge_calc.systems.girder.steel_i.frame_shapes import connection_plate
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..flexure.case import FlexuralSection, senses
from ..flexure.lrfd_9_10 import casting
from .frames import Frames, Kind
from .layout import girders_joined
from .members import acts_as

STIFFNESS = "bracing.stiffness"
_NO_PLATE = "the web is taken to have no connection plate; list those among the stiffeners"
_BROKEN = "The frames do not all run in unbroken lines, but the girders that they join are taken to act together."
_SHORT_LINE = "only the girders that a broken line of frames joins are taken to act together; add the frame it lacks"
_FULL, _SHALLOW = 2.4, 3.6
_HIGH, _LOW = 6.0, 2.0
_LEAST_GAP = 1.0


class _Demand(NamedTuple):
    """At each station of a girder, for the unbraced length that it lies in."""

    M_u: Floats
    C_b: Floats
    I_eff: Floats


@cached_method
def _demand(girder: SteelGirder, row: casting.Factors, sense: Sense) -> _Demand:
    """From the envelope of all stages. Where the deck has hardened, it braces the girder."""
    bending, lengths = FlexuralSection.of(girder, sense, bare=True), girder.unbraced
    cases = [(case.M_u, stage) for case, stage, _ in casting.cases(girder, (row,)) if case.bending.sense == sense]
    moments = np.array([bending.sign * np.asarray(M_u) for M_u, _ in cases])
    peaks = np.fmax.reduceat(moments * [~stage.hardened for _, stage in cases], lengths.points[:, 0], axis=1).clip(0)
    M_A, M_B, M_C = moments[:, lengths.points[:, 1:4]].transpose(2, 0, 1)
    C_b = np.asarray(buckling.moment_gradient_10th(M_max=peaks, M_A=M_A, M_B=M_B, M_C=M_C))
    worst = (peaks / C_b).argmax(axis=0)[lengths.panel], lengths.panel
    half, y = girder.web.width / 2, girder.steel.y_na
    c, t = (half + girder.top.thickness / 2 - y, half + girder.bottom.thickness / 2 + y)[:: bending.sign]
    I_eff = buckling.effective_lateral_inertia(I_yc=bending.I_yc, I_yt=bending.I_yt, t=t, c=c)
    return _Demand(peaks[worst], C_b[worst], np.asarray(I_eff))


def _part(row: casting.Factors, sense: Sense, name: str, girder: SteelGirder) -> Real:
    return getattr(_demand(girder, row, sense), name)


def _by_span(girder: SteelGirder, values: Floats) -> Floats:
    """A value of each span at the stations; over a pier, the mean of both."""
    apart = np.abs(girder.stations[:, None] - girder.supports)
    support = apart.argmin(axis=1)
    on_pier = (apart.min(axis=1) <= AT_SUPPORT) & ~girder.ends_at[support]
    return np.where(
        on_pier, (values[support - 1] + values[np.minimum(support, len(values) - 1)]) / 2, values[girder.span]
    )


def _frames_in_span(girder: SteelGirder) -> Floats:
    braces, supports = girder.unbraced.braces[:, None], girder.supports
    return _by_span(girder, ((braces > supports[:-1] + AT_SUPPORT) & (braces < supports[1:] - AT_SUPPORT)).sum(axis=0))


def _mean_inertia(girder: SteelGirder) -> Floats:
    weights = np.diff(girder.line.nodes)[girder.line.element] * girder.after
    return _by_span(girder, np.bincount(girder.span, weights * girder.steel.I) / np.bincount(girder.span, weights))


@cached_method
def _spans(frames: Frames) -> tuple[Floats, Floats]:
    """The span at each frame, and the number of frames within it."""
    L, n = frames.greatest(lambda x: _by_span(x, x.spans)), frames.beside(_frames_in_span).min(axis=(0, 1))
    return from_inputs(L, "spans"), from_inputs(n, "cross_frames")


def is_required(kind: Kind) -> bool:
    """Members that only a model shows, and that are not angles, may be nominal ones."""
    is_real = kind.frames.is_strict or all(bar.section.angle for bar in kind.frame.bars)
    return is_real and kind.frames.first.rules.bracing.stability == "required"


def is_full_depth(kind: Kind, depth: Floats) -> Flags:
    """Its chords count to their outer faces."""
    angles = (each.angle for role in ("top chord", "bottom chord") if (each := kind.frame.section_of(role)))
    overall = kind.depth + sum(angle.centroid(angle.connected) for angle in angles if angle)
    return np.asarray(overall >= depth[kind.numbers] - _LEAST_GAP)


@cached_method
def _demands(frames: Frames, row: casting.Factors) -> list[dict[str, Real]]:
    """The arguments of both rules for each sense, from the worst of the unbraced lengths beside each frame."""
    (L, n), k, found = _spans(frames), constant(np.full(len(frames.each), _SHALLOW)), []
    for kind in frames.kinds:
        with suppress(CannotCheckError):
            k[kind.numbers[is_full_depth(kind, code.FULL_DEPTH * frames.greatest(lambda girder: girder.depth))]] = _FULL
    for sense in senses(frames.first):
        M_u, C_b, I_eff = (frames.beside(partial(_part, row, sense, name)).reshape(4, -1) for name in _Demand._fields)
        worst = ((M_u / C_b) ** 2 / I_eff).argmax(axis=0), np.arange(len(k))
        own = {"M_u": M_u[worst] * (n > 0), "C_b": C_b[worst], "I_eff": I_eff[worst]}
        own = {name: analysed(value, "the worst unbraced length beside the frame") for name, value in own.items()}
        found.append(own | {"k": k, "L": L, "n": np.maximum(n, 0.5), "E": frames.first.E})
    return found


def brace_moment(frames: Frames, row: casting.Factors) -> Real:
    h_o = frames.beside(lambda x: x.web.width + (x.top.thickness + x.bottom.thickness) / 2).min(axis=(0, 1))
    place = {"L_b": frames.greatest(lambda girder: girder.unbraced.L_b), "h_o": h_o, "theta": frames.skew}
    return maximum(*(code.brace_moment(**each, **place) for each in _demands(frames, row)))


def _gaps(kind: Kind) -> tuple[Floats, Floats, Floats]:
    """The depth of the web, and its heights above and below the frame."""
    D = kind.frames.greatest(lambda girder: girder.web.width)[kind.numbers]
    above = (D - kind.depth) / 2 if kind.keys.top is None else np.full(D.shape, kind.keys.top)
    return D, above.clip(_LEAST_GAP), (D - kind.depth - above).clip(_LEAST_GAP)


def _of_frame(kind: Kind) -> Real:
    girder, frame = kind.frames.first, kind.frame
    if frame.is_diaphragm:
        beam = i_section.elastic(
            i_section.plates(*(x for each in kind.diaphragm for x in (each.width, each.thickness)))
        )
        _, above, below = _gaps(kind)
        k = np.where(above <= below + _LEAST_GAP, _HIGH, _LOW)
        return code.diaphragm_stiffness(k=k, E=girder.E, I_b=beam.I, S=kind.width)
    form, areas = acts_as(kind), {bar.role: bar.area for bar in frame.bars}
    wanted = {"x": (), "k": ("bottom chord",), "inverted_k": ("top chord",)}.get(form, ("top chord", "bottom chord"))
    if lacking := [role for role in ("diagonal", *wanted) if role not in areas]:
        raise CannotCheckError(f"a frame of this type with no {lacking[0]} is no torsional brace by itself")
    has_angles = any(each.angle for bar in frame.bars for each in bar.section.sections)
    r = kind.keys.stiffness_factor or (girder.code.angle_stiffness(under_deck=False) if has_angles else 1.0)
    sizes: dict[str, Real] = {
        "r": r,
        "E": girder.E,
        "A_d": areas["diagonal"],
        "S": kind.width,
        "h_b": kind.depth,
        "L_d": kind.L_d,
    }
    if form == "x":
        return code.x_frame_stiffness(**sizes)
    rule = code.z_frame_stiffness if len(wanted) > 1 else code.k_frame_stiffness
    return rule(A_h=min(area for role, area in areas.items() if role in wanted), **sizes)


def _of_web(kind: Kind) -> tuple[Real, Flags]:
    """The lesser of the two webs', and where the connection plate of either is not known."""
    frames, (D, h_1, h_2), webs = kind.frames, _gaps(kind), []
    thicknesses = frames.beside(lambda girder: girder.web.thickness).min(axis=1)[:, kind.numbers]
    is_bare = np.zeros(len(D), dtype=bool)
    for side, t_w in enumerate(thicknesses):
        places = ((frames.girders[x.bay + side], x.stations[side]) for x in (frames.each[n] for n in kind.numbers))
        plates = [connection_plate(girder.keys, girder.supports.tolist(), at) for girder, at in places]
        b_s, t_s = np.array([(plate.width, plate.thickness) if plate else (0, 0) for plate in plates]).T
        webs.append(code.web_stiffness(E=frames.first.E, D=D, h_1=h_1, h_2=h_2, t_w=t_w, t_s=t_s, b_s=b_s))
        is_bare |= b_s == 0
    return minimum(*webs), is_bare


@cached_method
def _is_broken(frames: Frames) -> bool:
    """Whether an inner girder has a frame on one side only."""
    sides = (
        [set(frames.indexes[side, 0, frames.bays == n - side]) for side in (0, 1)]
        for n in range(1, frames.bays.max() + 1)
    )
    return any(right != left for right, left in sides)


def limits(kind: Kind) -> Iterator[Limit]:
    """One entry for each frame of the kind."""
    if any(girder.line.is_articulated for girder in kind.frames.girders):
        raise CannotCheckError("the stiffness of the girders as a group is not worked out with hinges or cantilevers")
    frames, at, E = kind.frames, kind.numbers, kind.frames.first.E
    I_x, (L, n) = analysed(frames.beside(_mean_inertia).min(axis=(0, 1)), "the mean over the span"), _spans(frames)
    spacing = kind.width * np.cos(frames.skew[at])
    is_deep = is_full_depth(kind, code.FULL_DEPTH * frames.greatest(lambda girder: girder.web.width))
    beta_br, (beta_sec, is_bare) = _of_frame(kind), _of_web(kind)

    def stiffness(n_g: Ints, is_web_rigid: Flags) -> Real:
        beta_g = code.girder_stiffness(n_g=from_inputs(n_g, "girders"), S=spacing, E=E, I_x=I_x[at], L=L[at])
        rigid = code.brace_stiffness(beta_br=beta_br, theta=frames.skew[at], beta_g=beta_g)
        return where(is_web_rigid, rigid, code.with_web(beta_act=rigid, beta_sec=beta_sec))

    in_line, in_span = (each[at] for each in girders_joined(frames))
    capacity, at_best = stiffness(in_line, is_deep), stiffness(in_span, is_deep | is_bare)
    doubts = [_NO_PLATE] * bool(is_bare.any()) + [_SHORT_LINE] * bool((in_line < in_span).any())
    for row in casting.CASTING:
        demands = ({key: x[at] if np.ndim(x) else x for key, x in each.items()} for each in _demands(frames, row))
        yield Limit(
            maximum(*(code.required_stiffness(**each) for each in demands)),
            capacity,
            Dim.ROTATIONAL_STIFFNESS,
            "6.7.4.2.2",
            f"Construction: {row.name}",
            cautions=[_BROKEN] * _is_broken(frames),
            id=STIFFNESS,
            applies=n[at] > 0,
            stand_in="; ".join(doubts) or None,
            at_best=at_best,
        )
