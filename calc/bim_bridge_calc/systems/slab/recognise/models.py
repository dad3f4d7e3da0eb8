"""A slab of a model, measured."""

import math
from statistics import median_high
from typing import Any

import numpy as np

from bim_bridge.model import Axis, Claim, Element, Geometry, Recognition, listed
from bim_bridge.model.slab import MOST_SPANS, BearingRow, Bearings, Slab, SlabConcrete
from bim_bridge_calc.recognition import OFF_GRID, Range, label, weakest_concrete
from bim_bridge_calc.systems import drawn_twice, rounding_of
from ..consistency import problems
from ..layout import ON_WEB, Layout
from ..section import Section
from .candidates import Candidate
from .prevailing import variation
from .tendons import read_tendons

_SAME_SKEW = math.radians(0.1)  # Supports within this angle are parallel but for rounding.
_NO_BEARINGS = (
    "the model shows no bearings, so its spans are between the middles of the piers and walls, and the slab may be "
    "joined to them, which is not covered; if it is not, give spans and bearings"
)
_SHORTEST_VOID = 2000  # A body inside the slab may be a void former if it is longer than this,
_NARROWEST_VOID = 150  # and thicker than a duct.
_SHORT_BY = 10  # Typed spans may exceed the model's length by rounding,
_LONGEST_OVERRUNS = 3000  # and fall short of it by the two ends past the bearings.
_BESIDE_BEAM = 100  # A solid stretch this near a support is its beam.
_CUT_STEP = 750  # The section is compared at about this step,
_CLEAR_OF_BEAM = 50  # and this far from any solid stretch.


class SlabReader:
    """Gathers the keys of one slab, and all that must be said of them."""

    def __init__(self, candidate: Candidate, geometry: Geometry, typed: Slab) -> None:
        self.block, self.polygon, self.shown, self.supports = candidate
        self.geometry, self.typed, self.slab, self.rows = geometry, typed, self.shown.slab, self.supports.rows
        self.elements = list(dict.fromkeys(body.element for body in self.block.bodies))
        self.claims = [Claim(element.ref, "slab", checks=("slab.",)) for element in self.elements]
        self.rounding = rounding_of(self.elements[0], geometry)
        self.not_covered = [self.shown.not_covered] if self.shown.not_covered else []
        self.gaps: list[str] = []
        self.warnings: list[str] = []
        self.axes: dict[str, Axis] = {}

    def _set(self, **keys: Any) -> None:
        self.slab = self.slab.model_copy(update=keys)

    def found(self, name: str) -> Recognition[Slab]:
        self._concrete()
        self._plan()
        inside = (body for body in self.block.hosts if not self.block.is_cavity(body))
        if not self.shown.holes and any(
            max(body.form.size) > _SHORTEST_VOID and min(body.form.size) > _NARROWEST_VOID for body in inside
        ):
            self.not_covered.append("long bodies inside it may be void formers, which are not cut out of it")
        if not self.not_covered:
            self._constancy(self._beams())
        if not self.not_covered and self.slab.spans and not problems(self.slab):
            self._bearings()
            self._tendons()
        elif not self.not_covered and self._tendon_elements():
            self.warnings.append(f"{name}: tendons are read only where the model gives the spans too")
        first = self.rows[0].x if self.slab.spans else self.block.ends[0, 0]
        start = [round(each, 1) + 0.0 for each in self.block.world(first, self.block.width / 2, 0)[:2]]
        return Recognition(
            self.slab.model_copy(update={"name": name}),
            claims=tuple(self.claims),
            tolerance=self.rounding,
            not_covered=tuple(dict.fromkeys(self.not_covered)),
            gaps=tuple(self.gaps),
            summary={"start": start},
            sources=dict.fromkeys(Slab.model_fields.keys() - {"bearings", "tendons"}, self.elements[0].guid),
            axes=self.axes,
            surveys=((self.block, float(first), self.polygon.bounds[1]),),
            warnings=tuple(dict.fromkeys(self.warnings)),
        )

    def _concrete(self) -> None:
        strength, modulus = weakest_concrete(self.elements, self.warnings)
        if strength or modulus:
            self._set(concrete=SlabConcrete(strength=strength, modulus=modulus))
        if len(self.elements) > 1:
            parts = listed([label(element) for element in self.elements], 3)
            self.warnings.append(f"{parts} are taken as cast together, and all of the weakest concrete among them.")

    def _plan(self) -> None:
        rows, ends, depth = self.rows, self.block.ends, self.slab.depth or 0.0
        if not all(row.is_straight for row in rows):
            self.not_covered.append("the bearings of a support are not in one line, as at a joint or on a curve")
        if self.supports.has_joined_pier:
            self.not_covered.append("a pier is joined to the slab without bearings, which makes it a frame")
        if len(rows) > MOST_SPANS + 1:
            self.not_covered.append(f"it has more than {MOST_SPANS} spans")
        overruns = [rows[0].x - ends[0, 0], ends[1, 0] - rows[-1].x] if len(rows) > 1 else [math.inf]
        skews = np.arctan(ends[:, 1]) if np.ptp(np.arctan(ends[:, 1])) < _SAME_SKEW else None
        if max(overruns) <= max(self.supports.least_span / 10, 1.5 * depth):
            skews = np.array([row.skew for row in rows])
            spans = np.round(np.diff([row.x for row in rows]), 1)
            self._set(spans=tuple(spans.tolist()), overrun=round(float(max(min(overruns), 0.0)), 1))
            if not self.supports.has_bearings and not (self.typed.spans and self.typed.bearings):
                self.gaps.append(_NO_BEARINGS)
            elif not self.supports.has_bearings:
                self._set(spans=None, overrun=None)
        elif self.supports.has_bearings and len(rows) > 1:
            self.not_covered.append("it runs on far past a row of bearings, as a cantilever span or to no support")
        if skews is not None:
            skews = np.array([skews.mean()]) if np.ptp(skews) < _SAME_SKEW else skews
            self._set(skew=tuple(math.radians(round(math.degrees(skew), 3)) + 0.0 for skew in skews))
        self._length_against_spans()

    def _length_against_spans(self) -> None:
        """Typed spans that the model cannot check must at least fit its length."""
        spare = np.ptp(self.block.ends[:, 0]) - sum(self.typed.spans or ())
        if (
            self.slab.spans is None
            and self.typed.spans
            and not -_SHORT_BY <= spare <= max(_LONGEST_OVERRUNS, min(self.typed.spans) / 5)
        ):
            self.gaps.append("the typed spans do not fit the length of the slab in the model")

    def _beams(self) -> list[Range]:
        """The stretches in which most voids are filled. A hole through a beam shortens it along one or two only."""
        section = Section(self.slab)
        if not section.inner_holes:
            return []
        base, (first, last) = self.polygon.bounds[1], self.block.whole
        lines = [
            self.block.solid_along(hole.at, base + float(section.soffit(hole.at)) + hole.centre)
            for hole in section.inner_holes
        ]
        turn = math.cos(math.atan(self.block.ends[:, 1].mean()))

        def width_at(x: float) -> float:
            widths = (sum(b - a for a, b in solid if a - _BESIDE_BEAM <= x <= b + _BESIDE_BEAM) for solid in lines)
            return round(turn * median_high(widths), 1)

        piers = [row.x for row in self.rows[1:-1]]
        self._set(end_beam=min(width_at(first), width_at(last)))
        if piers:
            self._set(pier_beam=min(map(width_at, piers)))
        beams = [
            (x - width_at(x) / turn - _BESIDE_BEAM, x + width_at(x) / turn + _BESIDE_BEAM)
            for x in (first, *piers, last)
        ]
        is_filled = [any(all(b < low or a > high for low, high in beams) for a, b in solid) for solid in lines]
        if self.rows and 2 * sum(is_filled) >= len(lines):
            self.gaps.append(
                "the voids are filled within a span, and neither the weight nor the stiffness of that is counted"
            )
        return sorted(lines, key=lambda solid: sum(b - a for a, b in solid))[len(lines) // 2]

    def _constancy(self, solid: list[Range]) -> None:
        (first, last), depth = self.block.whole, self.slab.depth or 0.0
        skipped = [*solid, *((x - depth, x + depth) for x in (first, last, *(row.x for row in self.rows)))]
        stations = np.linspace(first, last, int(np.clip((last - first) / _CUT_STEP, 24, 60))) + OFF_GRID
        clear = [x for x in stations if not any(a - _CLEAR_OF_BEAM <= x <= b + _CLEAR_OF_BEAM for a, b in skipped)]
        if reason := variation(self.block, self.polygon, clear, self.rounding):
            self.not_covered.append(reason)

    def _bearings(self) -> None:
        if not self.supports.has_bearings:
            return
        section = Section(self.slab)
        offsets = [tuple(round(seat.y, 1) for seat in row.seats) for row in self.rows]
        alike = [len(each) == len(offsets[0]) and np.allclose(each, offsets[0], rtol=0, atol=10) for each in offsets]
        webs = tuple(section.web_at(y) + 1 for y in offsets[0])
        on_webs = section.holes and np.abs(section.lines[np.subtract(webs, 1)] - offsets[0]).max() <= ON_WEB
        others = tuple(BearingRow(supports=(n + 1,), offsets=offsets[n]) for n, same in enumerate(alike) if not same)
        size = float(round(min(seat.size for row in self.rows for seat in row.seats)))
        places: dict[str, Any] = {"webs": webs} if on_webs else {"offsets": offsets[0]}
        self._set(bearings=Bearings(size=size, rows=others or None, **places))
        seats = (seat for row in self.rows for seat in row.seats)
        self.warnings += drawn_twice(
            "bearing", [each for row in self.rows for seat in row.seats for each in seat.twice]
        )
        for seat, bearing in zip(seats, self._layout().bearings, strict=True):
            self.claims += [
                Claim(ref, "bearing", f"W{bearing.web + 1}", ("slab.bearing.",), bearing.location) for ref in seat.refs
            ]

    def _layout(self) -> Layout:
        """With the strips that the project file asks for, if the slab is solid."""
        return Layout(self.slab.model_copy(update={"webs": self.slab.webs or self.typed.webs}))

    def _tendon_elements(self) -> list[Element]:
        return [
            each
            for each in self.geometry.elements
            if each.ifc_class == "IfcTendon" and each.ref not in self.geometry.claimed
        ]

    def _tendons(self) -> None:
        layout, origin, elements = self._layout(), (self.rows[0].x, self.polygon.bounds[1]), self._tendon_elements()
        for web in layout.section.webs:
            x = origin[0] + layout.supports_at(web.line)[0]
            point, ahead = (
                np.array(self.block.world(x + step, web.line, origin[1] + web.depth / 2)) for step in (0, 1)
            )
            self.axes[web.name] = Axis(
                tuple(point.tolist()),
                tuple(((ahead - point) / np.linalg.norm(ahead - point)).tolist()),
            )
        tendons, claims, twice = read_tendons([each for each in elements if each.solids], self.block, layout, origin)
        self.claims += claims
        self.warnings += drawn_twice("tendon", twice)
        if tendons:
            self._set(tendons=tendons)
        if tendons and any(each.unread or not each.solids for each in elements):
            self.gaps.append("some tendons of the model could not be read, and are not counted")
