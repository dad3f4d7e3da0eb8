"""What the calculation of a slab counts on, and how it takes the loads that the model shows besides."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from bim_bridge.model import Floats, Geometry, Recognition, SlabLoad
from bim_bridge.model.slab import Slab, SlabLoads
from bim_bridge_calc.codes.jra.materials import UNIT_WEIGHT
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.recognition import Body, Scene, is_service
from bim_bridge_calc.reconciliation import Reconciled
from bim_bridge_calc.reconciliation.contact import box_at, clearances, in_a_row, seats, top_faces
from bim_bridge_calc.reconciliation.declared import Account, Carrier, Joint, Member, Platform, Reliance, keys_of
from bim_bridge_calc.reconciliation.gauging import gauge, probe
from bim_bridge_calc.reconciliation.limits import CONNECTION, FIT
from bim_bridge_calc.reconciliation.solids import Solids, Space, round_all
from bim_bridge_calc.reconciliation.spans import by_span, parts_of
from bim_bridge_calc.reconciliation.weighing import SURFACING
from bim_bridge_calc.systems import fill
from .added_loads import on_webs
from .layout import Layout, both_sides
from .section import Web

if TYPE_CHECKING:
    from .recognise.blocks import Block

_EDGE = 30.0  # Nothing is counted on so near a side of the slab, where chamfers are.
_FACETS = 4.0  # How much larger than it is a void may be drawn.
_STRIPS = 8
_TENDON_PITCH = 100.0
_LONGEST_BREAK = 3000.0  # Pieces in line that are further apart are tendons of their own, as over two piers.
_CAP = 30.0
_PLAY = 30.0  # How far above or below its place a level of the slab may lie.
_COVER = 25.0  # Concrete must lie this far above and below a tendon, which may be drawn within a duct that is cut out.


def reliance(slab: Slab, found: Recognition[Slab], geometry: Geometry) -> Reliance:
    solids = Solids.built(geometry)
    with suppress(CannotCheckError):
        return _Site(slab, found, geometry, solids).reliance()
    return Reliance(solids)  # without spans or a section, nothing is checked either


def amend(slab: Slab, reconciled: Reconciled) -> Slab:
    if not reconciled.loads:
        return slab
    section = Layout(slab).section
    webs = {web.name: web for web in section.webs}
    loads = []
    for load in reconciled.loads:
        web = webs[load.carrier]
        offset = float(np.clip(round(-load.offset), web.left + 1, web.right - 1))
        loads.append(SlabLoad(offset=offset, **keys_of(load)))
    return slab.model_copy(update={"added_loads": (*(slab.added_loads or ()), *loads)})


def _breaks(pieces: Sequence[Body], web: str, space: Space) -> Iterator[Joint]:
    """Recognition would take the two sides of a break for two tendons, each with anchors of its own."""
    boxes, shapes = space.boxes(pieces), [space.points(piece) for piece in pieces]
    tails, heads = (
        np.array([points[abs(points[:, 0] - x) < _CAP].mean(axis=0) for points, x in zip(shapes, ends, strict=True)])
        for ends in boxes[:, :, 0].T
    )
    for piece, head, end in zip(pieces, heads, boxes[:, 1, 0].tolist(), strict=True):
        gaps = boxes[:, 0, 0] - end
        in_line = np.hypot(*(tails - head)[:, 1:].T) < _CAP + 0.2 * abs(gaps)
        ahead = np.flatnonzero(in_line & (gaps > -2 * _CAP) & (gaps < _LONGEST_BREAK) & (boxes[:, 1, 0] > end))
        if len(ahead) and (gap := float(gaps[ahead].min())) > FIT:
            box = box_at(head + np.array([gap / 2, 0, 0]), (gap / 2, _CAP, _CAP))
            yield Joint("the pieces of a tendon", web, (end, end + gap), gap, space, box, [piece], CONNECTION)


class _Site:
    """A space along from the middle of the first support, to the left of the left edge, and up from the soffit."""

    def __init__(self, slab: Slab, found: Recognition[Slab], geometry: Geometry, solids: Solids) -> None:
        block: Block
        block, first, level = found.surveys[0]
        self.slab, self.found, self.geometry, self.solids = slab, found, geometry, solids
        self.layout, self.measured = Layout(slab), Layout(fill(found.structure, slab))
        self.section = self.measured.section
        if found.structure.spans is None:  # the typed spans lie in the middle of the slab
            first = float(block.ends[:, 0].mean()) - self.measured.spans.sum() / 2
        self.space = Space.of(block.frame, block.grade).shifted(first, 0.0, level)
        self.rake = abs(block.grade) * self.section.depth
        """How far a face leans that is square to the grade."""
        self.concrete = solids.same(block.bodies)
        self.box = round_all(self.space.boxes(self.concrete))

    def reliance(self) -> Reliance:
        bearings = self.solids.of(claim.ref for claim in self.found.claims if claim.role == "bearing")
        joints = [*self._bearings(bearings), *self._tendons()]
        members = [member for web in self.section.webs for member in self._web(web)]
        return Reliance(self.solids, members, joints, self._platform(), own=set(bearings))

    @cached_property
    def _camber(self) -> Floats:
        """How the soffit departs from a straight line, as the coefficients of a parabola that passes over recesses."""
        lines = np.array([web.line for web in self.section.webs])
        ends = self.measured.supports_at(lines)
        x = np.linspace(ends[0], ends[-1], 23)[1:-1].ravel() + 0.37
        y = np.resize(lines, len(x))
        found = probe(*self.solids.triangles(self.concrete, self.space), np.column_stack([x, -y]))
        rises = found.lowest(np.full(len(x), -np.inf)) - self.section.soffit(y)
        kept = np.isfinite(rises)
        for _ in range(3):
            fitted = np.polyfit(x[kept] / 1e3, rises[kept], 2)
            misses = abs(rises - np.polyval(fitted, x / 1e3))
            kept = misses <= np.quantile(misses[np.isfinite(misses)], 0.7)
        return np.asarray(fitted)

    def _web(self, web: Web) -> Iterator[Member]:
        """The web's whole depth; then, as that cannot show where its concrete lies, its flanges and its thickness."""
        layout, section, rounding = self.measured, self.section, self.found.tolerance
        zero = layout.supports_at(web.line)[0]
        sides = -min(web.right, section.width - _EDGE), -max(web.left, _EDGE)
        lean = float(np.tan(layout.skews).mean())  # sections along the supports meet far fewer corners
        corners = layout.supports_at(-np.array(sides)) - lean * (np.array(sides) + web.line)
        reaches = np.array([layout.solid_length(support) for support in range(layout.last + 1)]) - self.rake

        def rise(stations: Floats) -> Floats:
            return np.asarray(np.polyval(self._camber, (stations + zero) / 1e3))

        def need(stations: Floats, offsets: Floats) -> tuple[Floats, Floats, Floats]:
            x, y = stations + zero + lean * (offsets + web.line), -offsets
            supports, voids = layout.supports_at(y), np.zeros(len(x))
            for hole in section.holes:
                grown = hole.shape.grown(_FACETS + rounding)
                voids += grown._replace(depth=grown.width, width=grown.depth).widths(y - hole.at)
            depths = np.minimum(*(section.top(y + side) - section.soffit(y + side) for side in (-_EDGE, _EDGE)))
            thickness = depths - voids * (abs(x - supports) >= reaches[:, None]).all(axis=0)
            within = (x > supports[0]) & (x < supports[-1])
            return self.box[0, 2:] - 1, self.box[1, 2:] + 1, np.maximum(thickness, 0) * within

        extent = corners[0].min() - zero, corners[-1].max() - zero
        shear = np.array([[1, 0, 0], [-lean, 1, 0], [0, 0, 1]])
        space = self.space.shifted(zero + lean * web.line, 0.0, 0.0).then(shear)
        whole = Member("web", web.name, "concrete", space, self.concrete, extent, lambda _: sides, need, rounding)
        yield replace(whole, strips=_STRIPS)
        holes = [
            hole
            for hole in section.holes
            if hole.at + hole.width / 2 > web.left and hole.at - hole.width / 2 < web.right
        ]

        def flange(stations: Floats, offsets: Floats, *, is_top: bool) -> tuple[Floats, Floats, Floats]:
            y, thickness = -offsets, np.zeros(len(offsets))
            soffit, top, middle = section.soffit(y), section.top(y), section.soffit(y) + holes[0].centre
            for hole in holes:
                half = hole.height / 2 + _FACETS + rounding
                own = top - soffit - hole.centre - half if is_top else hole.centre - half
                thickness += own * (abs(y - hole.at) < hole.width / 4)
            low, high = (middle, top + 4 * _PLAY) if is_top else (soffit - 4 * _PLAY, middle)
            return low + rise(stations), high + rise(stations), thickness * (need(stations, offsets)[2] > 0)

        for what, is_top in (("top flange", True), ("bottom flange", False)) if holes else ():
            yield replace(whole, what=what, need=partial(flange, is_top=is_top), strips=_STRIPS, section=web.area)
        core = np.linspace(web.line - web.thickness / 2, web.line + web.thickness / 2, 5)
        low, high = section.soffit(core).max() + 2 * _PLAY, section.top(core).min() - 2 * _PLAY

        def across(stations: Floats, _: Floats) -> tuple[Floats, Floats, Floats]:
            return 0 * stations - web.right, 0 * stations - web.left, 0 * stations + 0.9 * web.thickness

        yield replace(
            whole,
            space=space.ordered(0, 2, 1),
            extent=(corners[0].max() - zero, corners[-1].min() - zero),
            sides=lambda stations: (low + rise(stations), high + rise(stations)),
            need=across,
            section=web.area,
        )

    def _bearings(self, bodies: Sequence[Body]) -> Iterator[Joint]:
        boxes, others = self.space.boxes(bodies), [b for b in self.solids.bodies if b not in self.concrete]
        rows: dict[int, list[Joint]] = defaultdict(list)
        for bearing in self.measured.bearings if bodies else ():
            supports = self.measured.supports_at(bearing.y)
            point = np.array([supports[bearing.support], -bearing.y])
            near = np.flatnonzero(((boxes[:, 0, :2] - 50 < point) & (point < boxes[:, 1, :2] + 50)).all(axis=1))
            if not len(near):
                continue
            box, own = round_all(boxes[near]), [bodies[n] for n in near.tolist()]
            middle = np.append(box[:, :2].mean(axis=0), box[1, 2])
            corners = top_faces(own[boxes[near, 1, 2].argmax()], self.space).reshape(-1, 3)
            points = np.r_[[middle], (corners + middle) / 2]
            gap = min(clearances(self.solids, self.concrete, self.space, points).max(), self.section.depth)
            name, stations = f"W{bearing.web + 1}", (float(point[0] - supports[0]),) * 2
            allowed = CONNECTION + self.found.tolerance
            rows[bearing.support].append(
                Joint("a bearing and the slab", name, stations, gap, self.space, box, own, allowed)
            )
        for row in rows.values():
            yield from (*row, *seats(self.solids, row, others, "a bearing and its seat"))

    def _tendons(self) -> Iterator[Joint]:
        """The gap of a tendon is that from its top or its underside to the concrete."""
        claims = {claim.ref: claim.element for claim in self.found.claims if claim.role == "tendon" and claim.checks}
        webs = {web.name: web for web in self.layout.section.webs}
        pieces: dict[str, list[tuple[Space, list[Body]]]] = defaultdict(list)
        for element in (each for each in self.geometry.elements if each.ref in claims):
            tendon, web = Solids(Scene([element])), webs.get(claims[element.ref] or "", self.section.webs[0])
            zero, end = self.measured.supports_at(web.line)[[0, -1]]
            space = self.space.shifted(zero, 0.0, 0.0)
            pieces[web.name].append((space, tendon.bodies))
            stations = np.arange(1.37 * _TENDON_PITCH, end - zero - _TENDON_PITCH, _TENDON_PITCH)
            sides = np.tile([-self.section.width, 0.0], (len(stations), 1))
            found = gauge(*tendon.triangles(tendon.bodies, space), stations, sides, np.ones(len(tendon.bodies), bool))
            rows = np.lexsort((found.high - found.low, found.owner, found.section[found.strip]))
            keys = found.section[found.strip][rows] * len(tendon.bodies) + found.owner[rows]
            rows = rows[np.diff(keys, append=-1) != 0]  # the tallest layer of each piece in each section
            middles = np.column_stack([stations[found.section], found.middle])[found.strip[rows]]
            levels = found.low[rows] - _COVER, found.high[rows] + _COVER
            points = [np.column_stack([middles, level]) for level in levels]
            gaps = clearances(self.solids, self.concrete, space, np.concatenate(points)).reshape(2, -1).max(axis=0)
            boxes = box_at((points[0] + points[1]) / 2, (_TENDON_PITCH / 2, 50, 50)).transpose(1, 0, 2)
            gaps, own = np.minimum(gaps, _TENDON_PITCH), [tendon.bodies[0]] * len(gaps)
            yield from in_a_row("a tendon and the concrete round it", web.name, space, boxes, gaps, own, CONNECTION)
        for name, tendons in pieces.items():
            yield from _breaks([body for _, bodies in tendons for body in bodies], name, tendons[0][0])

    def _platform(self) -> Platform:
        layout, slab = self.layout, self.slab
        is_alike = layout.last == self.measured.last
        webs = layout.section.webs
        carriers = [Carrier(web.name, -web.line, self.measured.supports_at(web.line)) for web in webs]
        lengths = np.array([np.diff(parts_of(carrier.supports)) for carrier in carriers])
        unit_weight = (slab.concrete and slab.concrete.unit_weight) or UNIT_WEIGHT
        loads = slab.loads or SlabLoads()
        surfacing = edges = None
        if loads.surfacing is not None and slab.roadway:
            widths = np.diff(np.clip([(web.left, web.right) for web in webs], *layout.roadway))
            surfacing = loads.surfacing * widths * lengths
        if loads.edges is not None:
            edges = np.zeros_like(lengths)
            edges[[0, -1]] = np.array(both_sides(loads.edges))[:, None] * lengths[[0, -1]]
        own = unit_weight * self._volumes(self.measured, carriers)
        accounts = (
            Account("concrete", self.concrete, unit_weight, own, "dc1"),
            Account("surfacing", [], SURFACING, surfacing, "dw", "loads.surfacing", covers=self._is_on_roadway),
            Account("kerbs and barriers", [], UNIT_WEIGHT, edges, "dc2", "loads.edges", covers=self._is_beside_roadway),
        )
        whole = None
        if is_alike and surfacing is not None and edges is not None:
            whole = by_span(unit_weight * self._volumes(layout, carriers) + surfacing + edges).sum(axis=0)
            whole += self._typed_additions()
        low, high = self.box[:, 2]
        return Platform(
            self.space,
            carriers,
            (-self.section.width, 0.0),
            lambda x: (np.full_like(x, low), np.full_like(x, high)),
            accounts,
            whole,
            "nearest",
            None if is_alike else "The typed spans are not those of the model, so it cannot be placed on them.",
        )

    def _volumes(self, layout: Layout, carriers: Sequence[Carrier]) -> Floats:
        """The concrete in each part of each carrier. Webs other than the layout's share it equally."""
        reaches = np.array([layout.solid_length(support) for support in range(layout.last + 1)])
        area, voids = (sum(getattr(web, key) for web in layout.section.webs) for key in ("area", "void_area"))
        rows = []
        for carrier in carriers:
            edges, supports = parts_of(carrier.supports), carrier.supports - carrier.supports[0]
            filled = np.diff(np.clip(edges, (supports - reaches)[:, None], (supports + reaches)[:, None])).sum(axis=0)
            rows.append((area * np.diff(edges) + voids * filled) / len(carriers))
        return np.array(rows)

    def _typed_additions(self) -> Floats:
        total = np.zeros(self.layout.last)
        for load in (each for typed in self.slab.added_loads or () for each in on_webs(typed, self.layout)):
            inner = self.layout.stations_of(load.web)[1:-1]
            before = np.clip((inner - load.start) / max(load.end - load.start, 1e-9), 0, 1)
            total += load.force * np.diff(np.r_[0, before, 1])
        return total

    def _is_on_roadway(self, body: Body) -> bool:
        right, left = self.space.boxes([body])[0, :, 1]
        return not is_service(body.element) and (body.material == "surfacing" or left - right > self.section.width / 2)

    def _is_beside_roadway(self, body: Body) -> bool:
        y = -self.space.boxes([body])[0, :, 1].mean()
        left, right = self.layout.roadway if self.slab.roadway else (0.0, self.section.width)
        return not (left < y < right or self._is_on_roadway(body))
