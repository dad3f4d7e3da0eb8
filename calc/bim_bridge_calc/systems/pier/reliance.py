"""What the calculation of a pier frame counts on: its piers and their pipes, the joints at their tops, its masses."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge.model import Geometry, Recognition
from bim_bridge.model.pier import Pier, PierFrame, Pipes
from bim_bridge_calc.codes.jra.materials import UNIT_WEIGHT
from bim_bridge_calc.recognition import Body, Frame, is_bearing
from bim_bridge_calc.reconciliation.contact import clearances, seats, top_faces, widest_steps
from bim_bridge_calc.reconciliation.declared import Account, Carrier, Joint, Member, Platform, Post, Reliance
from bim_bridge_calc.reconciliation.gauging import probe
from bim_bridge_calc.reconciliation.limits import CONNECTION, FIT
from bim_bridge_calc.reconciliation.members import by_area, tube
from bim_bridge_calc.reconciliation.solids import Solids, Space, distances, round_all
from bim_bridge_calc.reconciliation.spans import by_span, parts_of
from . import shape
from .layout import deck_weight, piers_of

if TYPE_CHECKING:
    from .recognise.columns import Shaft
    from .recognise.deck import Deck

_LEAST_OF_MEAN = 0.5
"""The frame takes the deck's mean section. No section of a sound deck, however it is haunched, has less of its area."""
_ROOM_FOR_BEARINGS = 1000.0  # A model may leave out the bearings of a pier that is not joined to the deck.
_END = 1000.0
_NO_LOADS = "Include it in deck.superimposed, and give it a unit weight of zero in unit_weights."


def reliance(frame: PierFrame, found: Recognition[PierFrame], geometry: Geometry) -> Reliance:
    axes: Frame
    shafts: Mapping[str, Shaft]
    deck: Deck | None
    axes, shafts, deck = found.surveys[0]
    solids, level = Solids.built(geometry), Space.of(axes)
    typed = {pier.name: pier for pier in piers_of(frame)}
    piers = [_Standing(pier, shafts[pier.name or ""], level, solids) for pier in found.structure.piers or ()]
    members = [member for each in piers for member in each.members()]
    posts = [each.post(typed.get(each.pier.name, each.pier)) for each in piers]
    own = {body for each in piers for body in each.own}
    bodies = _without_loads(solids.same(deck.bodies), level, solids) if deck else []
    others = [body for body in solids.bodies if body not in own and body not in bodies]
    joints = [joint for each in piers for joint in seats(solids, [each.base], others, "a pier and its footing")]
    joints += [each.top(bodies, others, typed.get(each.pier.name, each.pier)) for each in piers if bodies]
    if deck is None or not (measured := found.structure.deck) or not measured.area:
        return Reliance(solids, members, joints, posts=posts, own={*own, *bodies})
    along = level.shifted(deck.supports[0], 0.0, 0.0)
    box = round_all(along.boxes(bodies))
    box[:, 0] = _END, deck.supports[-1] - deck.supports[0] - _END
    members.append(
        by_area("deck", None, "concrete", along, solids.same(deck.bodies), box, _LEAST_OF_MEAN * measured.area)
    )
    return Reliance(solids, members, joints, _platform(frame, deck, bodies, level), posts, own)


def _without_loads(bodies: Sequence[Body], space: Space, solids: Solids) -> list[Body]:
    """Recognition takes whatever is over the piers for deck. What is short and stands on the rest is a load."""
    boxes = space.boxes(bodies)
    feet = np.column_stack([boxes[:, :, :2].mean(axis=1), boxes[:, 0, 2] - CONNECTION])
    is_short = np.ptp(boxes[:, :, 0], axis=1) < np.ptp(boxes[:, :, 0]) / 2
    return list(compress(bodies, ~is_short | (clearances(solids, bodies, space, feet) > 0)))


def _platform(frame: PierFrame, deck: "Deck", bodies: Sequence[Body], space: Space) -> Platform:
    """The frame's masses are spread evenly, so the weight of deck and fittings is compared span by span."""
    carrier = Carrier("Deck", 0.0, np.array(deck.supports))
    weight, (low, high) = deck_weight(frame), round_all(space.boxes(bodies))
    calculated = None if weight is None else weight * np.diff(parts_of(carrier.supports))[None]
    key = "deck.weight" if frame.deck and frame.deck.weight else "deck.superimposed"
    account = Account(
        "deck and fittings", bodies, UNIT_WEIGHT, calculated, "dc2", key, is_even=True, covers=lambda _: True
    )
    return Platform(
        space,
        [carrier],
        (low[1], high[1]),
        lambda x: (np.full_like(x, low[2]), np.full_like(x, high[2])),
        [account],
        None if calculated is None else by_span(calculated)[0],
        cannot_add=_NO_LOADS,
    )


class _Standing:
    """One pier. Its space is up from its base, to the left and along the bridge."""

    def __init__(self, pier: Pier, shaft: "Shaft", level: Space, solids: Solids) -> None:
        self.pier, self.solids = pier, solids
        self.lifts, self.pipes = (
            solids.same(shaft.lifts),
            dict(zip(solids.same(shaft.pipes), shaft.pipes.values(), strict=True)),
        )
        box = round_all(level.boxes(self.lifts))
        self.space = level.shifted(*box[:, :2].mean(axis=0), box[0, 2]).ordered(2, 1, 0)
        self.box = round_all(self.space.boxes(self.lifts))
        self.upright = self.space.ordered(2, 1, 0)
        self.faces = top_faces(self.lifts[-1], self.upright)
        lowest = self.faces[:, :, 2].min(initial=self.box[1, 0])
        self.height = min(lowest, (pier.height or np.inf) - (pier.rigid_length or 0.0))
        within, pipes = solids.same(shaft.within), level.boxes(list(self.pipes))[:, :, :2]
        plans = level.boxes(within)[:, None, :, :2]
        inside = (plans[:, :, 0] > pipes[:, 0] - FIT) & (plans[:, :, 1] < pipes[:, 1] + FIT)
        in_pipe = np.asarray(inside.all(axis=2)).sum(axis=1) > 0
        self.own = [*self.lifts, *compress(within, in_pipe)]
        """The pier's area includes its pipes and what fills them."""
        self.base = Joint("", pier.name, (0.0, 0.0), 0.0, self.space, self.box * (0, 1, 1), self.lifts[:1])
        outer, void = shape.outer_of(pier), shape.void_of(pier)
        self.area = (outer.area if outer else 0.0) - (void.area if void else 0.0)

    def members(self) -> Iterator[Member]:
        name, box, extent = self.pier.name, self.box + np.array([[FIT, -5, -5], [0, 5, 5]]), (FIT, self.height - FIT)
        box[1, 0] = extent[1]
        yield by_area("concrete", name, "concrete", self.space, [*self.lifts, *self.pipes], box, self.area, self.pipes)
        for (x, y, diameter), thickness in dict.fromkeys(self.pipes.values()):
            _, across, along = self.space.local(np.array([x, y, 0.0]))
            space = self.space.shifted(0.0, across, along)
            own = [body for body, pipe in self.pipes.items() if np.hypot(pipe[0].x - x, pipe[0].y - y) < diameter / 4]
            wall = min(thickness or 0.0, (self.pier.pipes or Pipes()).thickness or np.inf)
            yield tube("pipe", name, space, own, extent, diameter, wall)

    def post(self, pier: Pier) -> Post:
        box = self.box.copy()
        box[1, 0] = self.height
        return Post(self.pier.name, self.space, box, UNIT_WEIGHT * self.area * self.height, pier.load or 0.0, "load")

    def top(self, deck: Sequence[Body], others: Sequence[Body], pier: Pier) -> Joint:
        """A joined pier must reach the deck through concrete, such as a cap's; any other through whatever is there."""
        space, solids, top = self.upright, self.solids, self.box[:, ::-1].copy()
        top[0, 2] = top[1, 2] - CONNECTION
        points = (self.faces.mean(axis=1) if len(self.faces) else top.mean(axis=0)[None]) - (0, 0, 1)
        rises = clearances(solids, deck, space, points)
        stations, allowed = (self.height, self.height), FIT
        if not np.isfinite(rises).any():
            gap = float(np.ptp(top[:, 1]))
        elif pier.top == "monolithic":
            concrete = [body for body in others if body.material != "steel" and not is_bearing(body.element)]
            found = probe(*solids.triangles(concrete, space), points[:, :2])
            floor = points[found.section, 2]
            between = np.bincount(found.section, found.thickness(floor, floor + rises[found.section]) * found.width)
            gaps = rises - between / np.bincount(found.section, found.width) - 1
            gap = min(float(np.quantile(gaps, 0.25, method="lower")), np.ptp(top[:, 1]))
        else:
            soffit = top + np.array([0, 0, rises.min() + CONNECTION])
            boxes = space.boxes(others)
            near = boxes[distances(boxes, round_all(np.array([top, soffit]))) == 0]
            gap, allowed = float(widest_steps(np.r_[[top, soffit], near])[1]), _ROOM_FOR_BEARINGS
        return Joint("a pier and the deck", self.pier.name, stations, gap, space, top, self.lifts[-1:], allowed)
