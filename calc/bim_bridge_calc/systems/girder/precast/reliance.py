"""What the calculation of a precast bridge counts on, and how it takes the weight that the model shows besides."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, Floats, Geometry, GirderLoad, Recognition
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.recognition import Body, Frame, layers
from bim_bridge_calc.reconciliation import Reconciled
from bim_bridge_calc.reconciliation.declared import Account, Carrier, Joint, Member, Platform, Reliance, keys_of
from bim_bridge_calc.reconciliation.solids import Solids, Space
from bim_bridge_calc.reconciliation.spans import PARTS, by_span
from bim_bridge_calc.superstructure import girder_spans, supports_of
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.systems import value_at
from ..weights import ON_EDGES, OTHER_LAYOUT, CalculatedLoads, as_heavy_as_measured, later_accounts, typed_additions
from .layout import continuous_supports
from .recognise.survey import Survey
from .recognise.units import MeasuredUnit
from .shape import Shape

_STRIP = 40.0  # The width of the strips in which a girder is gauged.
_SLACK = 30.0  # How far above or below its place a girder's concrete is looked for.
_DECK_EDGE, _DECK_END = 75.0, 300.0  # The checks count on nothing so near the deck's edges and ends.
_DECK_PLAY = 300.0
_BEDDING = 50.0  # A model may leave this much for a sole plate or for bedding.
_UNDRAWN_HAUNCH = 100.0  # Exporters leave out a haunch as deep as this, whose weight is still counted.
_STRAIGHT = 150.0  # Girders that stray further than this from straight lines cannot be given loads by their offsets.
_SAME_SPAN = 0.12  # Between bearings a span is shorter than between piers, but not by more than this share.
_NOT_STRAIGHT = "The girders are not straight and parallel, so it is not placed on them; type it in added_loads."


def _space(unit: MeasuredUnit) -> Space:
    """Along the girder from its first end, to the left of its centre line and above the chord of its soffit."""
    upright = np.eye(3)
    upright[1:, 1:] = unit.turn
    level = Space.of(unit.frame, unit.grade).then(upright)
    return level.shifted(*level.local(unit.point(unit.ends[0])))


def _camber(unit: MeasuredUnit, x: Floats) -> Floats:
    start = np.array(unit.ends[0])
    return np.asarray(unit.soffit(x + start) - unit.soffit(start) - unit.grade * x)


def _girder(unit: MeasuredUnit, name: str, zero: float, rounding: float) -> Iterator[Member]:
    """The whole section, and a closer look at each web, whose few millimetres of width carry the shear."""
    shape: Shape = unit.shape
    space, margin = _space(unit).shifted(-zero, 0.0, 0.0), unit.ragged + abs(unit.grade) * shape.h + _SLACK
    extent = zero + margin, zero + unit.ends[1] - unit.ends[0] - margin

    def whole(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        camber, beside = _camber(unit, x - zero), [shape.thicknesses(-y + step) for step in (-2.0, 2.0)]
        return camber - _SLACK, camber + shape.h + _SLACK, np.minimum(*beside)

    left, _, right, _ = shape.outline.polygon.bounds
    sides = (-right + 3, -left - 3)
    strips = int(shape.width // _STRIP)
    yield Member(
        "girder", name, "concrete", space, unit.bodies, extent, lambda _: sides, whole, rounding, strips=strips
    )
    low, high = shape.web_heights
    across = space.ordered(0, 2, 1)
    for number in range(len(shape.webs)):

        def web(x: Floats, z: Floats, number: int = number) -> tuple[Floats, Floats, Floats]:
            heights = np.clip(z - _camber(unit, x - zero), low, high)
            table = np.array(
                [shape.stretches(at)[min(number, len(shape.stretches(at)) - 1)] for at in np.linspace(low, high, 9)]
            )
            one, other = (np.interp(heights, np.linspace(low, high, 9), side) for side in table.T)
            return -other - _SLACK, -one + _SLACK, np.full(len(x), (table[:, 1] - table[:, 0]).min())

        def levels(x: Floats) -> tuple[Floats, Floats]:
            return _camber(unit, x - zero) + low, _camber(unit, x - zero) + high

        yield Member("web", name, "concrete", across, unit.bodies, extent, levels, web, rounding, strips=8)


def _slab(
    survey: Survey, number: int, span: int, zero: float, thickness: float, slab: Sequence[Body], joined: Sequence[bool]
) -> Member:
    """The deck over one girder, out to midway to the next or to the nearest that its edge comes.

    Over a support that is ``joined`` it runs on to the next girder, as its bars carry the negative moment.
    """
    unit, lines = survey.units[number][span], survey.units
    level = Space.of(unit.frame, unit.grade)
    space = level.shifted(*level.local(unit.point(unit.ends[0], 0.0, unit.shape.h))).shifted(-zero, 0.0, 0.0)
    ends = np.array(
        [[space.local(line[span].point(at, 0.0, line[span].shape.h)) for at in line[span].ends] for line in lines]
    )
    overhangs = np.min([cut.overhangs for cut in survey.cuts], axis=0) * (0.5 if _strays(survey) else 1) - _DECK_EDGE
    left = ends[number - 1, :, 1].min() / 2 if number else overhangs[0]
    right = ends[number + 1, :, 1].max() / 2 if number + 1 < len(lines) else -overhangs[1]
    skew = np.abs(np.diff(ends[[0, -1], :, 0], axis=0) / np.minimum(np.diff(ends[[0, -1], :, 1], axis=0), -1)).max()
    seats = [seat.station - unit.ends[0] for seat in survey.seats[number][span]]
    margin = _DECK_END + skew * max(left, -right) + (0.0 if survey.basis == "bearings" else _DECK_END + 100)

    def need(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        play = _DECK_PLAY + 0.1 * np.abs(y)
        return _camber(unit, x - zero) - play, _camber(unit, x - zero) + thickness + play, np.full(len(x), thickness)

    extent = zero + max(seats[0], 0) + margin, zero + min(seats[1], unit.ends[1] - unit.ends[0]) - margin
    if joined[span + 1]:
        following = lines[number][span + 1]
        extent = extent[0], float(space.local(following.point(survey.seats[number][span + 1][0].station))[0]) + margin
    return Member("slab", "Deck", "concrete", space, slab, extent, lambda _: (right, left), need, strips=4)


def _contacts(survey: Survey, number: int, span: int, zero: float, name: str) -> Iterator[Joint]:
    """The girder is taken to sit on its bearings, and the deck on the girder."""
    unit, seats = survey.units[number][span], survey.seats[number][span]
    space, half = _space(unit).shifted(-zero, 0.0, 0.0), unit.shape.width / 2

    def joint(what: str, station: float, level: float, gap: float, allowed: float = _BEDDING) -> Joint:
        x = zero + station - unit.ends[0]
        box = np.array([[x - half, -half, level - gap], [x + half, half, level + gap]])
        return Joint(what, name, (x, x), gap, space, box, unit.bodies, allowed)

    yield from (joint("girders and their bearings", seat.station, 0.0, seat.gap) for seat in seats if seat.gap)
    for cut in survey.cuts:
        station, (offset, top) = float(unit.frame.local(cut.points[number])[0]), cut.girders[number]
        if unit.ends[0] + _DECK_END < station < unit.ends[1] - _DECK_END:
            flange = offset - float(unit.shape.webs[0].mean()) * (unit.shape.form == "U")
            above = [low for each in cut.slices for low, high in layers(each.edges, flange) if high > top + _BEDDING]
            yield joint(
                "girders and the deck", station, unit.shape.h, max(min(above, default=top) - top, 0.0), _UNDRAWN_HAUNCH
            )


def _strays(survey: Survey) -> bool:
    frame = survey.units[0][0].frame
    offsets = [[frame.local(unit.point(at))[1] for unit in line for at in unit.ends] for line in survey.units]
    overhangs = np.ptp([cut.overhangs for cut in survey.cuts], axis=0).max() if survey.cuts else 0.0
    return bool(max(np.ptp(offsets, axis=1).max(), overhangs) > _STRAIGHT)


def _carriers(survey: Survey, space: Space, bridge: PrestressedBridge) -> list[Carrier]:
    count = len(survey.units[0])
    points = space.local(np.array([[survey.points(span, end) for end in (0, 1)] for span in range(count)]))
    along = np.concatenate(
        [points[:1, 0, :, 0], (points[:-1, 1, :, 0] + points[1:, 0, :, 0]) / 2, points[-1:, 1, :, 0]]
    )
    carriers = []
    for number in range(len(survey.units)):
        name = f"G{number + 1}"
        spans = girder_spans(bridge, name) if name in bridge.girder_names else None
        stations = supports_of(spans) if spans and len(spans) == count else None
        carriers.append(Carrier(name, float(points[:, :, number, 1].mean()), along[:, number], stations))
    return carriers


def _platform(
    survey: Survey,
    analysis: Analysis,
    heavier: Analysis,
    measured: PrestressedBridge,
    by_role: dict[str | None, list[Body]],
) -> Platform:
    bridge, middle = analysis.framing.bridge, len(survey.units) // 2
    assert isinstance(bridge, PrestressedBridge)
    start, end = survey.points(0, 0)[middle], survey.points(-1, 1)[middle]
    run = end - start
    space = Space.of(Frame(start, float(np.arctan2(run[1], run[0]))), float(run[2] / np.hypot(*run[:2])))
    lines = _carriers(survey, space, bridge)
    is_alike = len(bridge.girder_names) == len(lines) and all(
        line.stations is not None and np.allclose(np.diff(line.stations), np.diff(line.supports), rtol=_SAME_SPAN)
        for line in lines
    )
    # The model's weight runs on over the piers, where it goes straight into the bearings.
    scale = (
        np.repeat(
            [np.diff(line.supports) / np.diff(line.stations) for line in lines if line.stations is not None],
            PARTS,
            axis=1,
        )
        if is_alike
        else 1.0
    )
    own, loads = (CalculatedLoads(each, is_alike, scale) for each in (analysis, heavier))
    concrete = value_at(bridge, "deck.unit_weight") or CONCRETE_WEIGHT
    girders, slab = (
        [body for line in survey.units for unit in line for body in unit.bodies],
        by_role["deck"] + by_role["haunch"],
    )
    edges = by_role["sidewalk"] + by_role["barrier"] * bool(measured.barriers)
    sides = {bool(space.points(body)[:, 1].mean() > 0) for body in edges}
    with_slab = ON_EDGES * bool((measured.barriers or measured.sidewalks) and len(sides) < 2)  # some are cast with it
    if with_slab:
        slab, edges = slab + edges, []
    unit_weight = value_at(bridge.precast("G1", 1), "concrete.unit_weight") or CONCRETE_WEIGHT
    accounts = [Account("girder concrete", girders, unit_weight, loads.of("steel"), "dc1")]
    typed = "loads.dc1" if loads.has("dc1") else None
    accounts.append(
        Account("deck concrete", slab, concrete, loads.of("dc1", "deck", "haunch", *with_slab), "dc1", typed)
    )
    accounts += later_accounts(loads, measured, None if with_slab else edges, by_role["wearing surface"], concrete)
    built = np.concatenate([space.points(body) for body in (*girders, *slab, *edges)])
    low, high = built.min(axis=0), built.max(axis=0)
    whole, strays = own.of(), _strays(survey)
    return Platform(
        space,
        lines,
        (float(low[1]), float(high[1])),
        lambda x: (np.full(len(x), low[2]), np.full(len(x), high[2])),
        [replace(each, is_even=True) for each in accounts] if strays else accounts,
        None if whole is None else by_span(whole).sum(axis=0) + typed_additions(bridge),
        cannot_add=OTHER_LAYOUT if not is_alike else _NOT_STRAIGHT if strays else None,
    )


def reliance(
    bridge: PrestressedBridge,
    found: Recognition[PrestressedBridge],
    _: Geometry,
    analyse: Callable[[PrestressedBridge], Analysis],
) -> Reliance:
    survey: Survey = found.surveys[0]
    solids, measured, by_role = Solids(survey.scene), found.structure, defaultdict[str | None, list[Body]](list)
    for body in solids.bodies:
        by_role[survey.roles.get(body.index)].append(body)
    platform = _platform(survey, analyse(bridge), analyse(as_heavy_as_measured(bridge, measured)), measured, by_role)
    sizes = (
        value_at(each, f"deck.{key}") for each in (measured, bridge) for key in ("thickness", "structural_thickness")
    )
    thickness, members = min(filter(None, sizes), default=0.0), list[Member]()
    joined, joints = continuous_supports(bridge, len(survey.units[0])), list[Joint]()
    for number, (units, carrier) in enumerate(zip(survey.units, platform.carriers, strict=True)):
        stations = carrier.supports - carrier.supports[0] if carrier.stations is None else carrier.stations
        for span, unit in enumerate(units):
            zero = float(stations[span] - (survey.seats[number][span][0].station - unit.ends[0]))
            members += _girder(unit, carrier.name, zero, found.tolerance)
            if survey.cuts:
                members.append(
                    _slab(survey, number, span, zero, thickness, by_role["deck"] + by_role["haunch"], joined)
                )
            joints += _contacts(survey, number, span, zero, carrier.name)
    return Reliance(solids, members, joints, platform, own=[*by_role["bearing"], *by_role["diaphragm"]])


def amend(bridge: PrestressedBridge, reconciled: Reconciled) -> PrestressedBridge:
    """Weight becomes load. Missing concrete stays a finding, since it may have taken strands or stirrups with it."""
    loads = [GirderLoad(girders=(load.carrier,), **keys_of(load)) for load in reconciled.loads]
    return bridge.model_copy(update={"added_loads": (*(bridge.added_loads or ()), *loads)}) if loads else bridge
