"""Where a web needs transverse stiffeners, from the shears of the last trial."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Ints
from bim_bridge_calc.codes.aashto import shear
from bim_bridge_calc.superstructure import SENSES
from ..girder import SteelGirder
from .layout import Layout

_ASPECTS = np.array([*np.arange(0.5, 2, 0.125), 2, 2.25, 2.5, 2.75, 2.95])
"""Panel lengths that are tried, in web depths. The longest leaves room for a girder that skew lengthens."""
_CELL = 200.0
_WITHOUT_FIELD = 0.62
"""The part of the factored shear that a panel must carry before it buckles: the wet deck, or a heavy truck."""
_CLEAR_OF_WELD = 150.0


class Panels(NamedTuple):
    """The longest panel at each cell: infinite where no stiffeners are needed, and zero where none would do."""

    interior: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class Shears:
    """The factored shear of the worst girder, in short cells along the centre line."""

    framing: Layout
    girder: SteelGirder
    x: Floats
    width: Floats
    segment: Ints
    V_u: Floats

    @classmethod
    def of(cls, framing: Layout, girders: Sequence[SteelGirder], margins: Floats) -> "Shears":
        """``margins`` multiplies the shear of each segment."""
        edges = np.unique([*framing.cuts, *framing.supports])
        edges = np.unique(np.concatenate([np.linspace(a, b, int((b - a) / _CELL) + 2) for a, b in pairwise(edges)]))
        x = (edges[1:] + edges[:-1]) / 2
        V_u = np.zeros(len(x))
        for girder in girders:
            worst = np.max([np.abs(girder.shear(row, sense)) for row in girder.strength for sense in SENSES], axis=0)
            V_u = np.maximum(V_u, np.interp(x, np.interp(girder.stations, girder.supports, framing.supports), worst))
        segment = np.searchsorted(framing.cuts, x) - 1
        return cls(framing, girders[0], x, np.diff(edges), segment, V_u * margins[segment])

    def panels(self, cells: Ints, D: float, t_w: float) -> Panels:
        rules, V_u, d_o = self.girder.rules.shear, self.V_u[cells, None], _ASPECTS * D
        web = {"D": D, "t_w": t_w, "F_yw": float(self.girder.web.F_y.min())}
        k = np.append(rules.buckling_coefficient(d_o=d_o, D=D), 5.0)
        V_p, C = float(rules.plastic_shear(**web)), np.asarray(rules.buckling_ratio(k=k, E=self.girder.E, **web))
        A_f = float((self.girder.top.area + self.girder.bottom.area).min())
        V_cr, V_n = C[:-1] * V_p, np.asarray(shear.interior_panel(V_p=V_p, C=C[:-1], d_o=d_o, D=D, t_w=t_w, A_f=A_f))
        interior = (V_u <= V_n) & (_WITHOUT_FIELD * V_u <= V_cr)
        end = (V_u <= V_cr) & (_ASPECTS < shear.WIDEST_END_PANEL)
        plain = np.where(V_u[:, 0] <= C[-1] * V_p, np.inf, 0.0)
        return Panels(*(np.maximum((enough * d_o).max(axis=1), plain) for enough in (interior, end)))

    def count(self, segment: int, D: float, t_w: float) -> float:
        """About how many stiffeners a segment needs; infinite if the web is too thin for any to help."""
        cells = np.flatnonzero(self.segment == segment)
        panels, x, framing = self.panels(cells, D, t_w), self.x[cells, None], self.framing
        at_end = (np.abs(x - framing.ends) < _CELL).any(axis=1)
        at_splice = (np.abs(x - np.array(framing.splices)) < framing.room).any(axis=1)
        if (
            not panels.interior.all()
            or not panels.end[at_end].all()
            or (panels.interior[at_splice] < 2.1 * framing.room).any()
        ):
            return np.inf
        return float((self.width[cells] / panels.interior).sum() + np.isfinite(panels.end[at_end]).sum())

    def stiffeners(self, D: float, webs: Floats) -> list[float]:
        """The stations of those between the cross-frames, for a web thickness in each segment."""
        each = [self.panels(np.flatnonzero(self.segment == number), D, t_w) for number, t_w in enumerate(webs.tolist())]
        interior, end = (np.concatenate(lengths) for lengths in zip(*each, strict=True))
        found = []
        for start, stop in pairwise(self.framing.cross_frames):
            within = np.flatnonzero((self.x > start) & (self.x < stop))
            if self.V_u[within[-1]] > self.V_u[within[0]]:
                start, stop = stop, start
            found += self._fill(start, stop, Panels(interior, end), D)
        return sorted(found)

    def _fits(self, a: float, b: float, panels: Panels) -> bool:
        lengths = panels.end if a in self.framing.ends or b in self.framing.ends else panels.interior
        return bool(abs(b - a) <= lengths[(self.x > min(a, b)) & (self.x < max(a, b))].min(initial=np.inf))

    def _is_free(self, x: Floats) -> bool:
        framing = self.framing
        near_splice = np.abs(x[:, None] - np.array(framing.splices)) < framing.room - 1
        return not (near_splice.any() or (np.abs(x[:, None] - framing.cuts) < _CLEAR_OF_WELD).any())

    def _fill(self, start: float, stop: float, panels: Panels, D: float) -> list[float]:
        """From the end with the greater shear, each panel as long as it may be; or equal panels, if they are as few."""
        step = np.sign(stop - start) * self.framing.catalogue.station
        found = [start]
        while not self._fits(found[-1], stop, panels):
            places = np.arange(found[-1] + step * (0.4 * D // abs(step)), stop - np.sign(step) * 0.4 * D, step)
            free = [x for x in places.tolist() if self._is_free(np.array([x]))]
            if not free:
                break
            found.append(next((x for x in reversed(free) if self._fits(found[-1], x, panels)), free[0]))
        equal = np.array([self.framing.rounded(x) for x in np.linspace(start, stop, len(found) + 1)[1:-1].tolist()])
        if self._is_free(equal) and all(self._fits(a, b, panels) for a, b in pairwise([start, *equal.tolist(), stop])):
            return list(equal.tolist())
        return found[1:]
