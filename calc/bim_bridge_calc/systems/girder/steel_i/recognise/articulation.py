"""Hinges within the spans, and girders that run on past their end supports."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.recognition import Body
from bim_bridge_calc.recognition.hints import is_bearing, is_service, words
from bim_bridge_calc.recognition.superstructure.lines import SHORTEST
from bim_bridge_calc.recognition.superstructure.notes import Notes, metres, snap
from bim_bridge_calc.recognition.superstructure.plates import WIDEST_FLANGE
from bim_bridge_calc.recognition.superstructure.supports import Support
from ...consistency import LONGEST_OVERRUN
from .fittings import Fitting
from .girder import MeasuredGirder
from .splices import plies_across

HINGE_ZONE = 600.0
"""A hinge's own parts, and the cuts in the girders for them, lie within this distance of it."""
_LONGEST_CANTILEVER = 0.4  # As a part of the span behind it. A longer end is a span that lacks its support.
_WIDEST_SPLICE = 40.0  # A wider gap is no splice's.
_BUTTED = 2.0
_OVER_SUPPORT = 300.0  # A break this near a support is a joint there.
_TYPED_NEAR = 1500.0  # A typed station is the centre line's, which a skew moves from the girder's.
_NEXT_GIRDER = 1500.0  # One that carries on from a tip is sought this far beyond it.
_STEPPED = 0.75  # The ends of a seated hinge keep less than this part of the web's depth.
_NAMED = re.compile(r"hinge|hanger|\bpins?\b|\blinks?\b|rocker|gerber|gelenk|ヒンジ|ゲルバー|铰", re.IGNORECASE)


class Break(NamedTuple):
    """A place within a span where two pieces of a girder meet, and no plate joins their flanges."""

    x: float
    kind: Literal["hinge", "doubtful", "narrow"]
    parts: tuple[Body, ...]


def _breaks(
    girder: MeasuredGirder, fittings: list[Fitting], supports: Sequence[Support], slack: float
) -> Iterator[Break]:
    for end, start in girder.line.meetings():
        x, gap = (end + start) / 2, start - end
        plies = plies_across(fittings, min(end, start), max(end, start))
        if plies[1] or plies[-1] or any(abs(x - each.at) < _OVER_SUPPORT + gap / 2 for each in supports):
            continue
        near = [each for each in fittings if x - HINGE_ZONE < each.x[0] and each.x[1] < x + HINGE_ZONE]
        named = [each.body for each in near if _is_named(each)]
        parts = tuple(dict.fromkeys((*named, *(each.body for each in plies[0]))))
        is_open, is_wide = gap > _BUTTED + slack, gap > _WIDEST_SPLICE
        if named or (plies[0] and is_wide) or (gap < -_WIDEST_SPLICE and _is_stepped(girder, x)):
            yield Break(x, "hinge", parts)
        elif plies[0] or is_open:
            yield Break(x, "doubtful" if plies[0] or is_wide else "narrow", parts)


def _is_named(fitting: Fitting) -> bool:
    """Whether it is said to be a hinge's part, or is a bearing within the depth of the web."""
    element = fitting.body.element
    is_seat = is_bearing(element) and fitting.z[0] > -fitting.section.web_depth
    return fitting.is_within_web and not is_service(element) and (is_seat or bool(_NAMED.search(words(element))))


def _is_stepped(girder: MeasuredGirder, x: float) -> bool:
    """Whether two pieces lap there, the one above the other."""
    cuts = (girder.scene.bodies[piece.body].cut(girder.frame, x) for piece in girder.line.pieces)
    heights = [np.ptp(edges[:, :, 1]) for edges in cuts if len(edges)]
    return len(heights) > 1 and bool(max(heights) < _STEPPED * girder.line.depth)


def read_hinges(
    girders: Sequence[MeasuredGirder],
    fittings: Sequence[list[Fitting]],
    supports: Sequence[Sequence[Support]],
    typed: GirderBridge,
    notes: Notes,
) -> list[list[float]]:
    """Where each girder has them, in its own frame. A hinge runs through all the girders; a break in one is damage."""
    found = [list(_breaks(*each, notes.rounding)) for each in zip(girders, fittings, supports, strict=True)]
    hinges: list[list[float]] = [[] for _ in girders]
    is_in_rows = len(set(map(len, found))) == 1
    for number, (girder, own) in enumerate(zip(girders, found, strict=True)):
        line, zero = typed.line(girder.name), supports[number][0].at
        for place, each in enumerate(own):
            is_shown = is_in_rows and any(others[place].kind == "hinge" for others in found)
            if is_shown or any(abs(each.x - zero - at) < _TYPED_NEAR for at in line.hinges or ()):
                hinges[number].append(each.x)
                notes.mention(each.parts, "hinge part", "the pin, hanger or seat of a hinge is not checked")
                continue
            is_settled = line.hinges is not None or any(
                abs(each.x - zero - x.at) < _TYPED_NEAR for x in line.splices or ()
            )
            is_everywhere = all(found)
            if (is_everywhere and not is_settled) or each.kind == "hinge":
                (notes.warnings if each.kind == "narrow" else notes.gaps).append(
                    f"{girder.name} is broken at {metres(each.x - zero)}, where no plate joins its flanges; it is "
                    "taken as continuous there: give hinges if that is a hinge, or hinges = [] if it is a splice"
                )
    return hinges


def set_ends_aside(girder: MeasuredGirder) -> None:
    """The plates on each side of a hinge are taken to run up to it, whatever is cut from them for its parts."""
    for at in girder.hinges:
        start, end = at - HINGE_ZONE, at + HINGE_ZONE
        girder.faults, girder.defects, girder.swellings = (
            [run for run in runs if run.start < start or end < run.end]
            for runs in (girder.faults, girder.defects, girder.swellings)
        )
        before, after = (
            [run for run in girder.runs if run.start < start],
            [run for run in girder.runs if run.end > end],
        )
        if before and after and before[-1] is not after[0]:
            last, first = replace(before.pop(), end=at), replace(after.pop(0), start=at)
            is_alike = (last.sizes, last.steels) == (first.sizes, first.steels)
            girder.runs = [*before, *([replace(last, end=first.end)] if is_alike else [last, first]), *after]
        girder.level_across(start, end)


def without_tips(supports: Sequence[Sequence[Support]], typed: GirderBridge, notes: Notes) -> list[list[Support]]:
    """The supports, less any that were assumed at the free end of a cantilever. All the girders must agree.

    A short end span that has lost its bearings looks the same, and may lift off them, so the user must confirm it.
    """
    kept, line, doubted = [list(own) for own in supports], typed.line("G1"), []

    def fits_typed_spans() -> bool:
        return line.spans is not None and all(len(own) == len(line.spans) + 1 for own in kept)

    if line.cantilevers is None and fits_typed_spans():
        return kept
    for end, inward, name in ((0, 1, "first"), (-1, -1, "last")):
        told = None if line.cantilevers is None else line.cantilever_lengths[end] > 0
        if told is not False and all(_is_free(own[::inward], is_typed=bool(told)) for own in kept):
            tip, root = kept[len(kept) // 2][::inward][:2]
            doubted += [f"{metres(abs(root.at - tip.at))} past their {name} support"] * (not told)
            kept = [own[1:] if end == 0 else own[:-1] for own in kept]
    if doubted and not fits_typed_spans():
        notes.gaps.append(
            f"the girders run on for {' and '.join(doubted)} with nothing under them, and are taken as "
            "cantilevers: give cantilevers to confirm that, or spans if the model only lacks a support there"
        )
    return kept


def _is_free(supports: Sequence[Support], *, is_typed: bool) -> bool:
    """Whether the first of them is only the end of the girder, close to two that the model shows."""
    if len(supports) < 3 or supports[0].basis != "girder_ends":
        return False
    tip, root, behind = supports[:3]
    is_short = abs(root.at - tip.at) <= _LONGEST_CANTILEVER * abs(behind.at - root.at)
    return "girder_ends" not in (root.basis, behind.basis) and not root.joint and (is_short or is_typed)


def read_cantilevers(
    girders: Sequence[MeasuredGirder], supports: Sequence[Sequence[Support]], typed: GirderBridge, notes: Notes
) -> list[tuple[float, float]]:
    """How far each girder runs past its end supports, where that is typed or is too far for an overrun; else zero."""
    pairs = zip(girders, supports, strict=True)
    lengths = np.array([(own[0].at, girder.line.length - own[-1].at) for girder, own in pairs])
    is_typed = np.array(typed.line(girders[0].name).cantilever_lengths) > 0
    is_cantilever = (is_typed | (lengths.max(axis=0) > LONGEST_OVERRUN)) & (lengths.min(axis=0) > _OVER_SUPPORT)
    for girder in girders:
        if any(_goes_on(girder, end) for end in np.flatnonzero(is_cantilever).tolist()):
            notes.gaps.append(
                f"another girder goes on from the tip of {girder.name}; if it rests on the cantilever, "
                "its load is left out: type the whole bridge, with hinges"
            )
    return [(snap(before), snap(after)) for before, after in (lengths * is_cantilever).tolist()]


def _goes_on(girder: MeasuredGirder, end: int) -> bool:
    """Whether a long, narrow body lies in line with the girder, just past its start (0) or its end (1)."""
    x, (low, high) = girder.line.length * end + _NEXT_GIRDER * (2 * end - 1), girder.boxes.transpose(1, 0, 2)
    point = np.array([x, 0.0, girder.line.path[-end, 2:].mean()])
    is_there = ((low < point + WIDEST_FLANGE / 4) & (high > point - WIDEST_FLANGE / 4)).all(axis=1)
    length, width, _ = (high - low).T
    found = np.flatnonzero(is_there & (length > SHORTEST) & (width < WIDEST_FLANGE)).tolist()
    return any(not is_service(girder.scene.bodies[index].element) for index in found)
