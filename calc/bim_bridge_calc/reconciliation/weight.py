"""Whether the calculation has all the weight that the model shows a platform to carry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from bim_bridge.model import Dim, Floats, Label, Quantity, grouped
from bim_bridge_calc.recognition import Body, is_service, label
from .carried import BRACKET, on_platform
from .declared import Account, Case, Load, Platform
from .differences import WEIGHT_KEY, Difference
from .limits import WEIGHT_SHARE
from .solids import round_all
from .spans import PARTS, Spans, Weights, by_span
from .weighing import STEEL, Scales, material_name

WATER = 9.81e-6
_NOISE = 0.005  # A share of a calculated load: a lesser excess is the noise of measuring.
_WHOLE_LENGTH = 0.8
_OWN_SIDE = 0.9
"""One side of a bridge is charged with this share of what lies on it, as the sides have no sharp boundary."""
_SAME_LOAD = 0.03
_POINT = 500.0  # A shorter load is a point load.
_TYPE_ITS_LOADS = "Type what it puts on each girder or web in added_loads."
_TYPE_IT = "Type any contents in added_loads."


@dataclass(frozen=True, eq=False)
class _Extra:
    """Weight that the calculation lacks, for each carrier between each two positions."""

    name: str
    case: Case
    edges: Floats
    forces: Floats
    offsets: Floats
    bodies: Sequence[Body]
    box: Floats
    doubt: str = ""
    """Why it cannot be applied, as the heading of a finding."""
    advice: str = ""


@dataclass
class Weighed:
    differences: list[Difference] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    reasons: dict[Body, str] = field(default_factory=dict)
    """What became of the weight of each body that is no part of the structure."""
    model: Floats = field(default_factory=lambda: np.zeros(0))
    added: Floats = field(default_factory=lambda: np.zeros(0))
    """In each span."""


def named(bodies: Sequence[Body]) -> str:
    others = len(dict.fromkeys(body.element for body in bodies)) - 1
    return label(bodies[0].element) + f" and {others} more" * bool(others)


def unknown_weight(bodies: Sequence[Body]) -> tuple[str, str]:
    """The heading and the advice of a finding."""
    name = material_name(bodies[0].element).replace("\\", "\\\\").replace('"', '\\"')
    advice = f'Give it in the project file, as unit_weights = [{{ name = "{name}", weight = "... kN/m3" }}].'
    return f"The loads leave out {named(bodies)}, whose unit weight is unknown; here it is weighed as steel", advice


class Balance:
    def __init__(self, platform: Platform, scales: Scales) -> None:
        self.platform, self.scales = platform, scales
        self.spans = Spans(platform.carriers, platform.sharing == "lever", platform.flared)
        self.parts = np.arange(self.spans.count * PARTS + 1) / PARTS
        self.total = np.zeros((len(platform.carriers), self.spans.count))
        self.weighed = Weighed(added=np.zeros(self.spans.count))

    def strike(self, free: Sequence[Body], earth: Sequence[Body]) -> Weighed:
        """``free`` are the bodies that belong to no structure. Of ``earth``, only what lies on the deck is weighed."""
        carried, doubtful = on_platform(self.platform, self.spans, free)
        extras: list[_Extra] = []
        for account in self.platform.accounts:
            covered = self._covered(account, carried)
            self.weighed.reasons |= dict.fromkeys(covered, f"it is not checked; {account.typed} stands for its weight")
            carried = [body for body in carried if body not in self.weighed.reasons]
            known = [body for body in covered if self.scales.unit_weight(body) is not None]
            weight, excess = self._account(account, known)
            self.total += weight
            extras += excess
        for things in grouped(carried, self._kind):
            extras += [*self._of_things(things), *self._contents(things)]
        for things in grouped(earth, self._kind):
            extras += self._of_things(things, weights=self._earth(things))
        if doubtful:
            doubt = f"The loads leave out {named(doubtful)}, which touches the bridge and may stand on the ground"
            extras += self._of_things(doubtful, doubt, "If the bridge carries it, type its weight in added_loads.")
        self.weighed.model = self.total.sum(axis=0)
        self._settle(extras)
        return self.weighed

    def _kind(self, body: Body) -> tuple[object, ...]:
        """Things of one kind make one load or one finding."""
        unit_weight = self.scales.unit_weight(body)
        name = material_name(body.element) if unit_weight is None else body.element.ifc_class
        return name, unit_weight, is_service(body.element)

    def _covered(self, account: Account, carried: Sequence[Body]) -> list[Body]:
        """The things that a typed load stands for. One of unknown weight is among them only if it would be as steel."""
        kinds = grouped(filter(account.covers, carried), self._kind) if account.typed else []
        things = [body for alike in kinds if self._runs_along(alike) for body in alike]
        known = [body for body in things if self.scales.unit_weight(body) is not None]
        return known if len(known) < len(things) and self._account(account, things)[1] else things

    def _runs_along(self, things: Sequence[Body]) -> bool:
        boxes = self.platform.space.boxes(things)
        start, end = (self.spans.positions(boxes[:, n, 0], boxes[:, :, 1].mean(axis=1)) for n in (0, 1))
        middles = self.parts[:-1] + 0.5 / PARTS
        reach = 2 / PARTS  # the posts of a railing are further apart than the parts are long
        present = np.searchsorted(np.sort(start), middles + reach) > np.searchsorted(np.sort(end), middles - reach)
        return bool(present.mean() >= _WHOLE_LENGTH)

    def _unit_weights(self, bodies: Sequence[Body], usual: float | None = None) -> Floats:
        """What is unknown is taken as steel."""
        known = {body.element: body for body in bodies}
        each = {element: self.scales.unit_weight(body, usual) for element, body in known.items()}
        return np.array([STEEL if (own := each[body.element]) is None else own for body in bodies])

    def _of_things(
        self, things: Sequence[Body], doubt: str = "", advice: str = "", weights: Weights | None = None
    ) -> Iterator[_Extra]:
        if weights is None:
            weights = self.scales.weigh(things, self._unit_weights(things), self.platform.space, may_be_open=True)
        weights = self._on_bridge(weights)
        things_on = [things[n] for n in np.unique(weights.owner).tolist()]
        if not things_on:
            return
        if not doubt and self.scales.unit_weight(things[0]) is None:
            doubt, advice = unknown_weight(things_on)
        if not doubt:
            self.total += by_span(self.spans.spread(weights))
        self.weighed.reasons |= dict.fromkeys(things_on, "it is not checked, and its weight is too small to matter")
        right, left = self.platform.sides
        is_far = (weights.offset < right - BRACKET) | (weights.offset > left + BRACKET)
        if is_far.any() and not doubt:
            far = f"The loads leave out the part of {named(things_on)} that is well beyond the edge of the deck"
            yield from self._placed(named(things_on), weights.only(is_far), things, far, _TYPE_ITS_LOADS)
            weights = weights.only(~is_far)
        yield from self._placed(named(things_on), weights, things, doubt, advice)

    def _on_bridge(self, weights: Weights) -> Weights:
        """Without what lies beyond its ends."""
        first, last = self.spans.supports_at(weights.offset)[:, [0, -1]].T
        start, end = np.maximum(weights.start, first - BRACKET), np.minimum(weights.end, last + BRACKET)
        share = (end - start + 1e-6) / (weights.end - weights.start + 1e-6)
        return weights._replace(start=start, end=end, force=weights.force * share).only(share * weights.force > 0)

    def _earth(self, bodies: Sequence[Body]) -> Weights:
        supports = np.array([carrier.supports for carrier in self.platform.carriers])
        plan = np.array([(supports.min(), self.platform.sides[0], 0), (supports.max(), self.platform.sides[1], 0)])
        found = self.scales.lying_on(bodies, self.platform.space, plan, self.platform.levels)
        return found._replace(force=found.force * self._unit_weights(bodies)[found.owner])

    def _contents(self, things: Sequence[Body]) -> Iterator[_Extra]:
        """A pipe may be full of water."""
        pipes = [body for body in things if body.element.ifc_class.startswith(("IfcPipe", "IfcFlow", "IfcTank"))]
        if pipes:
            weights = self._on_bridge(self.scales.enclosed(pipes, self.platform.space))
            doubt = f"The loads leave out what {named(pipes)} holds, which is unknown; here it is weighed as water"
            yield from self._placed(named(pipes), weights._replace(force=weights.force * WATER), pipes, doubt, _TYPE_IT)

    def _placed(self, name: str, weights: Weights, things: Sequence[Body], doubt: str, advice: str) -> Iterator[_Extra]:
        """One for each stretch over which the weights follow each other closely."""
        start = self.spans.positions(weights.start, weights.offset)
        end = self.spans.positions(weights.end, weights.offset)
        order = np.argsort(start)
        order = order[weights.force[order] > 0]
        gaps = np.flatnonzero(start[order][1:] > np.maximum.accumulate(end[order])[:-1] + 0.5 / PARTS) + 1
        for rows in np.split(order, gaps) if len(order) else ():
            first, last = start[rows].min(), end[rows].max() + 1e-5
            edges = np.linspace(first, last, 1 + int(np.ceil((last - first) * PARTS)))
            own = weights.only(rows)
            bodies = [things[n] for n in dict.fromkeys(own.owner[np.argsort(-own.force)].tolist())]
            box = round_all(self.platform.space.boxes(bodies))
            case: Case = "dw" if is_service(bodies[0].element) or bodies[0].material == "surfacing" else "dc2"
            forces = self.spans.spread(own, edges)
            yield _Extra(name, case, edges, forces, self._offsets(own, edges), bodies, box, doubt, advice)

    def _offsets(self, weights: Weights, edges: Floats) -> Floats:
        """The offsets of the centre of what each carrier takes."""
        right = self.platform.sides[0] - 1e5
        turning = self.spans.spread(weights._replace(force=weights.force * (weights.offset - right)), edges)
        forces = self.spans.spread(weights, edges)
        return np.asarray(right + turning / np.maximum(forces, 1e-9))

    def _account(self, account: Account, others: Sequence[Body]) -> tuple[Floats, list[_Extra]]:
        """What its bodies and some others weigh in each span of each carrier, and what they weigh beyond its load."""
        scales, space = self.scales, self.platform.space
        large, steel = scales.solids.among([*account.bodies, *others]), scales.solids.among(account.steel)
        if not (bodies := [*large, *steel, *account.small]):
            return 0 * self.total, []
        usual_weights = np.full(len(large), account.unit_weight)
        own = self._unit_weights(large, account.unit_weight) if account.embedded is None else usual_weights
        weights = scales.weigh([*large, *steel], np.r_[own, np.full(len(steel), STEEL)], space)
        model = self.spans.spread(weights) + (0.0 if account.embedded is None else account.embedded)
        small = self.spans.spread(scales.weigh(account.small, np.full(len(account.small), STEEL), space, apart=True))
        weight = by_span(model + small)
        small[:, ::PARTS] = small[:, PARTS - 1 :: PARTS] = 0  # what stands over a support does not load a span
        model = _even(small) + (_even(model) if account.is_even else model)
        if account.calculated is None:
            return weight, []
        calculated, shared = account.calculated, _shared(model, account.calculated, [slice(None)])
        if others and not account.is_even:
            is_other = np.isin(weights.owner, [n for n, body in enumerate(large) if body not in account.bodies])
            is_pipe = np.isin(weights.owner, [n for n, body in enumerate(large) if is_service(body.element)])
            hung, laid = (self.spans.spread(weights.only(is_other & own)) for own in (is_pipe, ~is_pipe))
            half, count = len(model) // 2, len(model)
            halves = [slice(half), slice(half, count - half), slice(count - half, count)]
            shared = _shared(model - hung - laid, calculated, [slice(None)]) + hung
            shared += np.maximum(
                _shared(laid, calculated, [slice(None)]), _OWN_SIDE * _shared(laid, calculated, halves)
            )
        excess = np.maximum(shared - calculated, 0).sum(axis=0)
        excess[excess <= _NOISE * calculated.sum(axis=0) + 1] = 0
        return weight, list(self._excess(account, excess, model - calculated, model, weights, bodies))

    def _excess(
        self, account: Account, excess: Floats, surplus: Floats, model: Floats, weights: Weights, bodies: Sequence[Body]
    ) -> Iterator[_Extra]:
        """The excess goes first to the carriers that have more there than they usually do."""
        if not excess.any():
            return
        lengths = np.array([np.diff(carrier.supports) for carrier in self.platform.carriers]).repeat(PARTS, axis=1)
        local = np.maximum(model - np.quantile(model / lengths, 0.25, axis=1, keepdims=True) * lengths, 0)
        local *= np.minimum(excess / np.maximum(local.sum(axis=0), 1e-9), 1)
        usual = np.maximum(surplus - local, 1e-9)
        forces = local + (excess - local.sum(axis=0)) * usual / usual.sum(axis=0)
        doubt = f"The model has more {account.what} than {account.typed} allows for" if account.typed else ""
        advice = f"Raise {account.typed}." if account.typed else ""
        boxes, offsets = self.platform.space.boxes(bodies), self._offsets(weights, self.parts)
        for run in np.split(np.flatnonzero(excess), np.flatnonzero(np.diff(np.flatnonzero(excess)) > 3) + 1):
            parts, edges, box = slice(run[0], run[-1] + 1), self.parts[run[0] : run[-1] + 2], round_all(boxes)
            box[:, 0] = np.interp(edges[[0, -1]], np.arange(self.spans.count + 1), self._middle_supports)
            own = list(compress(bodies, (boxes[:, 0, 0] < box[1, 0]) & (boxes[:, 1, 0] > box[0, 0])))
            name = f"{account.what} that the typical section lacks"
            yield _Extra(
                name, account.case, edges, forces[:, parts], offsets[:, parts], own or bodies, box, doubt, advice
            )

    @property
    def _middle_supports(self) -> Floats:
        return np.asarray(np.mean([carrier.supports for carrier in self.platform.carriers], axis=0))

    def _in_spans(self, extra: _Extra) -> Floats:
        spans = np.clip((extra.edges[:-1] + extra.edges[1:]) // 2, 0, self.spans.count - 1)
        return np.asarray(extra.forces @ (spans[:, None] == np.arange(self.spans.count)))

    def _settle(self, extras: Sequence[_Extra]) -> None:
        """Things of one name are left out together or not at all, the least first, as long as the rule allows."""
        allowed, left_out = WEIGHT_SHARE * self.total + 1e-9, np.zeros_like(self.total)
        kinds = [(alike, sum(map(self._in_spans, alike), 0 * allowed)) for alike in grouped(extras, _heading)]
        for alike, forces in sorted(kinds, key=lambda kind: (kind[1] / allowed).max()):
            is_negligible = bool((left_out + forces <= allowed).all())
            left_out += forces * is_negligible
            is_applied = not (is_negligible or alike[0].doubt or self.platform.cannot_add)
            for extra in alike:
                if is_applied:
                    self.weighed.loads += self._loads(extra)
                else:
                    self.weighed.differences.append(self._difference(extra, is_negligible))
                if not is_negligible and extra.bodies[0] in self.weighed.reasons:
                    said = "its weight is a load" if is_applied else "a finding says what is left out of its weight"
                    self.weighed.reasons |= dict.fromkeys(extra.bodies, f"it is not checked; {said}")
            self.weighed.added += forces.sum(axis=0) * is_applied

    def _difference(self, extra: _Extra, is_negligible: bool) -> Difference:
        forces = extra.forces.sum(axis=1)
        loaded, heaviest = np.flatnonzero(forces > 0.02 * forces.max()), int(forces.argmax())
        start, end = (self.spans.station(heaviest, position) for position in extra.edges[[0, -1]])
        is_plain = not (extra.doubt or is_negligible)
        detail: Label = (
            ("that is ", Quantity(forces.sum() / (end - start), Dim.LINE_LOAD)) if end > start + 2000 else ""
        )
        return Difference(
            WEIGHT_KEY,
            (extra.doubt or f"The loads leave out {extra.name}",),
            self.platform.carriers[heaviest].name if len(loaded) == 1 else None,
            (start, end),
            float(forces.sum()),
            self.platform.space.solid(extra.box),
            extra.bodies,
            is_negligible,
            severity=float(forces.sum()),
            detail=detail,
            advice="" if is_negligible else (self.platform.cannot_add or "") if is_plain else extra.advice,
        )

    def _loads(self, extra: _Extra) -> Iterator[Load]:
        """Neighbouring parts with about the same weight make one load."""
        for number, (carrier, forces) in enumerate(zip(self.platform.carriers, extra.forces, strict=True)):
            first, ripple = 0, WEIGHT_SHARE * self.total[number].min() * (extra.edges[1] - extra.edges[0])
            same = max(_SAME_LOAD * forces.max(), ripple)
            for part in range(1, len(forces) + 1):
                if part < len(forces) and abs(forces[part] - forces[first]) <= same:
                    continue
                force = float(forces[first:part].sum())
                if force > 1e-4 * extra.forces.sum():
                    start, end = (self.spans.station(number, extra.edges[n]) for n in (first, part))
                    start, end = (start, end) if end - start >= _POINT else ((start + end) / 2,) * 2
                    offset = float(forces[first:part] @ extra.offsets[number, first:part]) / force
                    yield Load(
                        extra.name, extra.case, carrier.name, start, end, force, offset, extra.bodies[0].element.guid
                    )
                first = part


def _shared(weights: Floats, calculated: Floats, pools: Sequence[slice]) -> Floats:
    """Weights, shared within each pool of carriers as the calculation shares its load.

    The codes let all carriers share what is part of the deck. What a typed load only stands for is shared on its own
    side of the bridge, and a pipe not at all, so that a load on one girder cannot hide in an allowance for all.
    """
    shared = np.zeros_like(weights)
    for pool in pools:
        shares = calculated[pool] + 1e-9
        shared[pool] = weights[pool].sum(axis=0) * shares / np.maximum(shares.sum(axis=0), 1e-12)
    return shared


def _even(parts: Floats) -> Floats:
    return by_span(parts).repeat(PARTS, axis=1) / PARTS


def _heading(extra: _Extra) -> tuple[str, str]:
    return extra.name, extra.doubt
