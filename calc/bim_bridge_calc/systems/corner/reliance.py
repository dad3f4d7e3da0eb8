"""What the calculation of a corner counts on: the girder, the concrete round its embedded length, and the studs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_bridge.model import Floats, Geometry, Recognition
from bim_bridge.model.corner import Abutment, Corner
from bim_bridge_calc.recognition import CLEARANCES, Body, may_be_concrete
from bim_bridge_calc.recognition.superstructure.embedded import End
from bim_bridge_calc.recognition.superstructure.plates import Reading
from bim_bridge_calc.reconciliation.contact import clearances, in_a_row
from bim_bridge_calc.reconciliation.declared import Joint, Member, Post, Reliance
from bim_bridge_calc.reconciliation.limits import CONNECTION, FACE, FIT
from bim_bridge_calc.reconciliation.members import i_section, plate
from bim_bridge_calc.reconciliation.solids import Solids, Space, distances, round_all
from bim_bridge_calc.reconciliation.weighing import STEEL

_CROSSFALL = 0.08  # The top of the wall may fall away from the girder by this much.
_CHAMFER = 30.0
_STRIPS = 12


def reliance(corner: Corner, found: Recognition[Corner], geometry: Geometry) -> Reliance:
    """The corner's stations run from the buried end of each girder."""
    solids = Solids.built(geometry)
    ends = [_Embedded(name, end, end.reading, found, solids) for name, end in found.surveys]
    shear = max((abs(case.shear or 0.0) for case in corner.forces or ()), default=0.0)
    return Reliance(
        solids,
        [member for each in ends for member in each.members()],
        [joint for each in ends for joint in each.studs()],
        posts=[each.post(shear) for each in ends if not corner.is_tied],
        own=solids.of(claim.ref for claim in found.claims),
    )


class _Embedded:
    """One girder's end. Its space is along it, to its left, and up from the top of its web."""

    def __init__(
        self, name: str | None, end: End, reading: Reading, found: Recognition[Corner], solids: Solids
    ) -> None:
        self.name, self.end, self.reading, self.found, self.solids = name, end, reading, found, solids
        self.space = Space(end.tip.origin, end.tip.axes).shifted(end.start, 0.0, reading.web_top)
        self.sizes, self.slope = reading.sizes, abs(float(end.tip.axes[2, 0]))
        self.half = max(self.sizes.top_width, self.sizes.bottom_width) / 2
        self.soffit = -self.sizes.web_depth - self.sizes.bottom_thickness
        self.length = end.tip.length - end.start

    def _claimed(self, role: str) -> list[Body]:
        claims = self.found.claims
        return self.solids.of(each.ref for each in claims if each.role == role and each.element in (None, self.name))

    def members(self) -> Iterator[Member]:
        """A girder bridge holds its own girders against the model beyond the face of the wall."""
        rounding, embedment = self.found.tolerance, self.end.embedment
        inset = FIT + 2 * rounding + self.slope * self.sizes.web_depth + self._skew * self.half
        extent = inset, embedment if self.found.structure.is_tied else self.length - inset
        sizes = np.array(self.sizes)[:, None]
        plates = i_section(
            self.name,
            self.space,
            self._claimed("girder"),
            (extent[0], min(extent[1], embedment + self.sizes.web_depth)),
            lambda x: sizes + 0 * x,
            lambda x: (0 * x, 0 * x),
            rounding,
            has_tapered_flanges=self.reading.tapered,
        )
        yield from (replace(member, what=f"embedded {member.what}") for member in plates)
        if self.end.clearance <= CLEARANCES[0]:
            yield from self._concrete()

    @property
    def _skew(self) -> float:
        return abs(self.end.faces[1] - self.end.faces[0]) / 2 / (self.half + self.end.clearance)

    def _concrete(self) -> Iterator[Member]:
        """Over the girder's share of the wall, from one depth under it to the top; then at its flanges."""
        end, measured = self.end, self.found.structure
        wall, share = measured.abutment or Abutment(), (measured.tributary_width or 2 * self.half) / 2
        hosts = self.space.boxes(self._claimed("abutment"))
        floor = max(self.soffit - end.tip.depth, hosts[:, 0, 2].min() + _CHAMFER + self.slope * end.embedment)
        right, left = -share, share
        for level in np.linspace(floor, 0, 5):  # a diaphragm may be wider than the stem under it
            if len(there := hosts[(hosts[:, 0, 2] <= level) & (level <= hosts[:, 1, 2]), :, 1]):
                right, left = max(right, there.min() + _CHAMFER), min(left, there.max() - _CHAMFER)
        top = self.sizes.top_thickness + max((wall.above or 0.0) - _CHAMFER - self.slope * end.embedment, 0.0)
        turn = (end.faces[1] - end.faces[0]) / 2 / (self.half + end.clearance)
        inset = _CHAMFER + self.slope * (top - floor)
        region = np.array([(0, right, floor), (end.embedment, left, top)])
        near = np.flatnonzero(distances(self.space.boxes(self.solids.bodies), region) == 0)
        nearby = [self.solids.bodies[n] for n in near]
        own = {
            *self.solids.of(claim.ref for claim in self.found.claims),
            *(b for b in nearby if b.material == "steel" or b.element.ifc_class == "IfcBearing"),
        }
        bodies = self.solids.concrete(nearby, own, measured.concrete.strength if measured.concrete else None)

        def need(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
            ceiling = top - _CROSSFALL * np.maximum(abs(y) - self.half, 0)
            behind_face = sum(end.faces) / 2 - end.start + turn * y - x
            is_within = (behind_face > inset) & (behind_face < end.embedment - inset)
            return np.full_like(x, floor), ceiling, (ceiling - floor) * is_within

        extent = inset, end.embedment - inset
        what, rounding = "concrete round the girder", self.found.tolerance
        whole = Member(what, self.name, "concrete", self.space, bodies, extent, lambda _: (right, left), need, rounding)
        yield replace(whole, strips=_STRIPS)
        sizes, inset = self.sizes, inset + self._skew * self.half
        faces = [(sizes.bottom_width, max(self.soffit - FACE, floor), self.soffit)]
        faces += [(sizes.top_width, sizes.top_thickness, min(sizes.top_thickness + FACE, top))]
        for width, low, high in (face for face in faces if face[2] > face[1] + FIT):
            box = np.array([(inset, -width / 2, low + 1), (end.embedment - inset, width / 2, high - 1)])
            face = plate("concrete against a flange", self.name, self.space, bodies, box, high - low)
            yield replace(face, kind="concrete", rounding=rounding, section=width * FACE)

    def studs(self) -> Iterator[Joint]:
        """Recognition counts only those that stand on the steel. Concrete must lie against each, along the girder."""
        bodies: Sequence[Body] = self._claimed("stud")
        boxes = self.space.boxes(bodies)
        concrete = [body for body in self.solids.bodies if may_be_concrete(body.element) and body not in set(bodies)]
        hosts = self._claimed("abutment")
        near = distances(self.space.boxes(concrete), round_all(self.space.boxes(hosts))) <= FIT
        behind = np.column_stack([boxes[:, 0, 0] - 2 * FIT, boxes[:, :, 1:].mean(axis=1)])
        gaps = clearances(self.solids, [concrete[n] for n in np.flatnonzero(near)], self.space, behind)
        gaps = np.minimum(gaps, 4 * CONNECTION)
        yield from in_a_row("studs and the concrete", self.name, self.space, boxes, gaps, bodies, CONNECTION)

    def post(self, shear: float) -> Post:
        free = self.length - self.end.embedment
        box = np.array(
            [(self.end.embedment, -self.half, self.soffit), (self.length, self.half, self.sizes.top_thickness)]
        )
        own = STEEL * self.sizes.area * free
        return Post(self.name, self.space, box, own, max(shear - own, 0.0), "forces")
