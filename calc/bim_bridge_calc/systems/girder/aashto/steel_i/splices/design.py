"""Designs the patterns that a splice lacks. Each trial is judged by the checks themselves."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from bim_bridge.model import Plate, overlay
from bim_bridge.model.girder import Bolts, FlangeSplice, Splice, WebSplice
from bim_bridge_calc.core import CannotCheckError, Limit
from bim_bridge_calc.systems.girder.steel_i.patterns import NO_FILLER
from bim_bridge_calc.systems.stock import Stock
from .bolt import Bolt
from .connections import FACES, FLANGE, Face, Flange, Web
from .joint import Joint
from .layout import WRENCH
from .method import Method

C = TypeVar("C", Flange, Web)

USUAL_BOLTS = Bolts(grade="A325", threads="included", web_threads="included", surface_class="B")
"""Threads are left in the shear planes, as nothing then depends on the length of the bolts."""
MOST_ROWS = 30
MOST_COLUMNS = 6
NO_WEB_SPLICE = "no web splice of stock plates and bolts fits here"
_BY_THICKNESS = ("plate_yield", "plate_fracture", "sealing", "edge_distance", "service", "fatigue")
_LESSER = ("fatigue", "slip", "net_section")
_BY_ROWS = ("bolt_shear", "slip", "bearing", "block_shear")


def _rows(checks: Mapping[str, Callable[[C], Iterator[Limit]]], names: Iterable[str], trial: C) -> Iterator[Limit]:
    """What can be checked of a trial. A design may lack the lesser checks, which its own rows then report."""
    for name in filter(checks.__contains__, names):
        try:
            yield from checks[name](trial)
        except CannotCheckError:
            if name not in _LESSER:
                raise


def _passes(rows: Iterable[Limit]) -> bool:
    return all(row.ratio <= 1 + 1e-12 for row in rows)


@dataclass(frozen=True)
class Designer:
    joint: Joint
    method: Method
    stock: Stock
    splice: Splice
    """With its gap and the patterns found so far."""
    bolt: Bolt

    @property
    def edge(self) -> float:
        """An edge distance with a margin for the shop."""
        return self.stock.up(max(float(self.bolt.least_edge), 1.7 * self.bolt.d))

    @property
    def pitch(self) -> float:
        return self.stock.up(3.4 * self.bolt.d)

    @property
    def first(self) -> float:
        """From the joint to the first bolts, which leaves room for the girder to be cut short."""
        return self.stock.up(self.edge + (self.splice.gap or 0.0) / 2 + self.bolt.d / 4)

    def _flange(self, face: Face, pattern: FlangeSplice) -> Flange:
        return Flange.of(self.joint, self.splice.model_copy(update={face: pattern}), face, self.bolt)

    def _across(self, face: Face, lines: int) -> tuple[float, float, float | None] | None:
        """The outer plate's width, the edge distance and the gauge; None if so many lines do not fit."""
        stock, flanges = self.stock, [side.top if face == FACES[0] else side.bottom for side in self.joint.sides]
        width = stock.down(min(flange.b for flange in flanges))
        room = width / 2 - stock.up(self.joint.web_and_weld + self.bolt.d / 6) - self.edge
        if lines == 2:
            edge = min(stock.down(room), stock.down(1.9 * self.edge))
            return (width - 2 * stock.down(room - edge), edge, None) if edge >= self.edge else None
        spaces = lines // 2 - 1
        gauge = min(stock.down((room - self.edge) / spaces), stock.down(5.75 * self.bolt.d))
        if gauge < 3.1 * self.bolt.d:
            return None
        spare = room - self.edge - spaces * gauge
        edge = self.edge + stock.down(min(spare, self.edge / 2))
        return width - 2 * stock.down(spare - (edge - self.edge)), edge, gauge

    def _plates(self, width: float, inner_width: float) -> Iterator[dict[str, Plate]]:
        """Ever thicker plates, the inner pair as near the outer one in area as the stock allows, then heavier."""
        thicknesses = self.stock.thicknesses
        for outer in thicknesses:
            match = min(thicknesses, key=lambda t: abs(2 * inner_width * t - width * outer))
            for inner in thicknesses[thicknesses.index(match) :][:2]:
                yield {
                    "outer_plate": Plate(width=width, thickness=outer),
                    "inner_plates": Plate(width=inner_width, thickness=inner),
                }

    def _flange_with(self, face: Face, lines: int) -> FlangeSplice | None:
        if (across := self._across(face, lines)) is None:
            return None
        (width, edge, gauge), checks = across, self.method.flange
        base = FlangeSplice(
            lines=lines, rows=2, pitch=self.pitch, gauge=gauge, edge=edge, end=self.edge, first_row=self.first
        )
        for plates in self._plates(width, edge + (lines // 2 - 1) * (gauge or 0.0) + self.edge):
            pattern = base.model_copy(update=plates)
            trial = self._flange(face, pattern)
            if not _passes(row for row in _rows(checks, _BY_THICKNESS, trial) if row.reason != FLANGE):
                continue
            for rows in range(2, MOST_ROWS + 1):
                if _passes(_rows(checks, _BY_ROWS, replace(trial, rows=rows))):
                    filler = trial.step if trial.step > NO_FILLER else 0.0
                    return pattern.model_copy(update={"rows": rows, "filler": filler})
            break
        return None

    def flange(self, face: Face) -> FlangeSplice:
        """The pattern that passes with the fewest bolts and rows; if the girder fails, the one that hurts least."""

        def rank(pattern: FlangeSplice) -> tuple[float, float]:
            trial = self._flange(face, pattern)
            worst = max(row.ratio for row in _rows(self.method.flange, self.method.flange, trial))
            return max(round(worst, 9), 1.0), trial.bolts + 2 * trial.rows

        patterns = [pattern for lines in (2, 4, 6, 8) if (pattern := self._flange_with(face, lines))]
        if not patterns:
            raise CannotCheckError(f"no {face.replace('_', ' ')} splice of stock plates and bolts fits here")
        return min(patterns, key=rank)

    def _web_patterns(self) -> Iterator[WebSplice]:
        """By rising number of bolts, with the thinnest plates that are together as thick as the web."""
        stock, webs = self.stock, [side.web for side in self.joint.sides]
        inner = [getattr(self.splice, face).inner_plates for face in FACES]
        clear = max([plate.thickness for plate in inner if plate], default=0.0) + WRENCH * self.bolt.d
        height = min(web.b for web in webs) - 2 * max(clear, self.joint.weld + self.edge)
        thickness = next((t for t in stock.thicknesses if 2 * t >= min(web.t for web in webs)), stock.thicknesses[-1])
        widest = float(self.bolt.rules.sealing_pitch(t=thickness))
        counts = range(max(math.ceil(height / widest), 1) + 1, math.floor(height / stock.up(3 * self.bolt.d)) + 2)
        grids = [(rows, columns) for columns in range(2, MOST_COLUMNS + 1) for rows in counts]
        for rows, columns in sorted(grids, key=lambda grid: grid[0] * (grid[1] + 0.3 * (grid[1] - 2))):
            lost = 2 * self.joint.slope * (self.first + (columns - 1) * self.pitch + self.edge)
            if (pitch := stock.down((height - lost) / (rows - 1))) < 3 * self.bolt.d and lost:
                continue
            plates = Plate(width=(rows - 1) * pitch + 2 * self.edge, thickness=thickness)
            sizes = {"pitch": pitch, "gauge": self.pitch, "end": self.edge, "first_column": self.first}
            yield WebSplice(plates=plates, rows=rows, columns=columns, **sizes)

    def _web(self, pattern: WebSplice) -> Web:
        return Web.of(self.joint, self.splice.model_copy(update={"web": pattern}), self.bolt)

    def web(self) -> WebSplice:
        checks = self.method.web
        strength = [name for name in checks if name != "fatigue"]
        for pattern in self._web_patterns():
            trial = self._web(pattern)
            if not _passes(_rows(checks, ("bolt_shear", "slip"), trial)):
                continue
            thicker = [t for t in self.stock.thicknesses if 2 * t >= trial.plates.t][:6]
            plates = [Plate(width=trial.plates.b, thickness=t) for t in thicker]
            patterns = [pattern.model_copy(update={"plates": plate}) for plate in plates]
            strong = (each for each in patterns if _passes(_rows(checks, strength, self._web(each))))
            if first := next(strong, None):
                lasting = (each for each in (first, *strong) if _passes(_rows(checks, ["fatigue"], self._web(each))))
                return next(lasting, first)
        raise CannotCheckError(NO_WEB_SPLICE)

    def completed(self) -> Splice:
        designer = self
        for face in FACES:
            if getattr(self.splice, face) is None:
                designer = replace(designer, splice=designer.splice.model_copy(update={face: self.flange(face)}))
        return designer.splice.model_copy(update={"web": self.splice.web or designer.web()})


def design(joint: Joint, method: Method, stock: Stock, splice: Splice) -> Splice:
    """``splice`` with its missing patterns, and with the gap and the bolts of those where it gives none."""
    given, errors = splice.bolts or Bolts(), []
    for diameter in (given.diameter,) if given.diameter else stock.diameters:
        bolts = overlay(USUAL_BOLTS.model_copy(update={"diameter": float(diameter)}), given)
        start = splice.model_copy(update={"bolts": bolts, "gap": stock.gap if splice.gap is None else splice.gap})
        try:
            return Designer(joint, method, stock, start, Bolt(bolts, joint.bolt_rules)).completed()
        except CannotCheckError as error:
            errors.append(error)
    raise errors[0]
