"""A trial girder: its plates as an array, the bridge that they make, and the ratios that the checks give it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bim_bridge.model import Floats, Location, Plate
from bim_bridge.model.girder import BearingStiffener, GirderBridge, Segment, Splice, Stiffener
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Mask, as_labels
from bim_bridge_calc.superstructure import SENSES
from bim_bridge_calc.systems import defaulted, down, edited, value_at
from ...aashto import supports
from ...aashto.steel_i import fatigue, flexure, web
from ..girder import Flange, SteelGirder
from .layout import Layout

B_TOP, T_TOP, DEPTH, T_WEB, B_BOTTOM, T_BOTTOM = range(6)
"""The columns of an array of sizes, which has a row for each segment."""
Key = tuple[str, str, int]
"""A limit: its check, its article, and a number that tells span from support and tension from compression."""
Ratios = dict[Key, Floats]
"""The worst of each limit in each segment; zero where it does not act."""

SHEAR = ("girder.shear", "girder.fatigue.web_shear")
STIFFNESS = "the stiffness Kg that the distribution factors cover"
_NOT_BY_PLATES = ("stiffeners.", "welds.", "bearing.", "girder.wind.uplift", "girder.exterior_capacity")
_NET_SECTION = 0.84 * 0.76  # The share of the tensile strength that a flange with bolt holes may be expected to carry.
_STIFFNESS_MARGIN = 1.12
_AT_THE_LIMIT = 0.9


def built(bridge: GirderBridge, framing: Layout, sizes: Floats, stiffeners: Sequence[float] = ()) -> GirderBridge:
    """With these plates, and first sizes for the stiffeners. Segments that are alike become one, but at a splice."""
    catalogue, D, kept = framing.catalogue, float(sizes[0, DEPTH]), {*framing.splices, *framing.ends}
    segments = []
    for number, end in enumerate(framing.cuts[1:].tolist()):
        if end in kept or (sizes[number] != sizes[number + 1]).any():
            top, middle, bottom = (Plate(width=b, thickness=t) for b, t in sizes[number].reshape(3, 2).tolist())
            segments.append(Segment(to=end, top_flange=top, web=middle, bottom_flange=bottom))
    plate = catalogue.stiffener(max(51 + 1.1 * D / 30, sizes[:, [B_TOP, B_BOTTOM]].max() / 4, 120), 16)
    connections = tuple(x for x in framing.cross_frames if x not in framing.supports)
    plates = ((connections, 2), (tuple(stiffeners), 1))
    changes: dict[str, Any] = {
        "segments": tuple(segments),
        "cross_frames": framing.cross_frames,
        "splices": tuple(Splice(at=at) for at in framing.splices),
        "stiffeners": tuple(Stiffener.model_validate({"at": at, "plate": plate, "sides": n}) for at, n in plates if at),
        "bearing_stiffeners": tuple(_bearing_stiffener(framing, sizes, n) for n in range(len(framing.supports))),
    }
    if not 0 < (value_at(bridge, "construction.bracket_depth") or 0) <= D:
        changes["construction.bracket_depth"] = down(D - 100, catalogue.inch)
    return defaulted(edited(bridge, changes), {"pours": framing.pours})


def _bearing_stiffener(framing: Layout, sizes: Floats, support: int) -> BearingStiffener:
    """Nearly to the edges of the narrower flange."""
    here = sizes[framing.segments_at(float(framing.supports[support]))]
    reach = (here[:, [B_TOP, B_BOTTOM]].min() - here[:, T_WEB].max()) / 2
    plate = framing.catalogue.stiffener(down(min(reach, 300.0), framing.catalogue.fine), 11)
    return BearingStiffener(supports=(support + 1,), plate=plate)


@dataclass(frozen=True, eq=False)
class TrialRatios:
    """What the checks said of one trial."""

    framing: Layout
    greatest: float
    """The ratio that the brief allows under load; the ratios here are parts of it."""
    ratios: Ratios = field(default_factory=dict)
    gaps: list[str] = field(default_factory=list)
    """Why flexure or shear could not be checked."""

    def read(self, girder: SteelGirder, *, with_web: bool) -> "TrialRatios":
        log = _Recorder(self, girder)
        for part in (flexure, fatigue, supports, web)[: 3 + with_web]:
            part.check(girder, log)
        with suppress(CannotCheckError):
            log.note_stiffness()
            log.note_bolt_holes()
        return self

    @property
    def worst(self) -> tuple[float, Key, int]:
        """The greatest ratio, its limit and its segment."""
        return max((float(ratios.max()), key, int(ratios.argmax())) for key, ratios in self.ratios.items())

    @property
    def is_held_down(self) -> bool:
        """Whether the girder is about as stiff as the distribution factors allow."""
        return bool(np.max(self.ratios.get((STIFFNESS, "most", 0), 0.0)) > _AT_THE_LIMIT)

    @property
    def passes(self) -> bool:
        return not self.gaps and self.worst[0] <= 1 + 1e-9


class _Recorder(CheckLog):
    """Keeps only the ratios, by segment, which is quicker than making rows."""

    def __init__(self, readings: TrialRatios, girder: SteelGirder) -> None:
        super().__init__("")
        self.readings, self.girder = readings, girder

    def compare(self, limit: Limit, applies: Mask, reason: str | None) -> None:
        if limit.id.startswith(_NOT_BY_PLATES) or limit.stations is None:
            return
        demand = np.asarray(limit.demand, float)
        with np.errstate(all="ignore"):
            ratios = np.abs(demand) / np.maximum(np.asarray(limit.capacity, float), 1e-9)
        ratios = np.where(applies, np.nan_to_num(ratios), 0.0)
        if limit.combination:
            ratios = ratios / self.readings.greatest
        first = next(as_labels(limit.location).flat, None)
        kinds = np.asarray(2 * (isinstance(first, Location) and first.kind == "support") + (demand < 0))
        for kind in np.unique(kinds).tolist():
            self._note((limit.id, limit.article, kind), limit.stations, ratios * (kinds == kind))

    def not_checked(self, id: str, reason: str, **_: str | None) -> None:
        if id.startswith(("girder.flexure", *SHEAR)):
            self.readings.gaps.append(reason)

    def _note(self, key: Key, stations: Any, ratios: Any) -> None:
        if not np.any(ratios):
            return
        girder, framing = self.girder, self.readings.framing
        x, ratios = np.broadcast_arrays(girder.inside if stations is girder.stations else stations, ratios)
        segments = np.searchsorted(framing.cuts[1:-1], np.interp(x.ravel(), girder.supports, framing.supports))
        np.maximum.at(self.readings.ratios.setdefault(key, np.zeros(len(framing.lengths))), segments, ratios.ravel())

    def note_stiffness(self) -> None:
        girder = self.girder
        if girder.keys.distribution is None:
            K_g, (least, most) = np.asarray(girder.live.distribution().K_g), girder.code.distribution.ranges["K_g"]
            self._note((STIFFNESS, "least", 0), girder.stations, _STIFFNESS_MARGIN * least / K_g)
            self._note((STIFFNESS, "most", 0), girder.stations, _STIFFNESS_MARGIN * K_g / most)

    def note_bolt_holes(self) -> None:
        """Stands for the check of the flanges at a splice, whose bolts are designed later."""
        girder = self.girder
        at = np.isin(np.arange(len(girder.stations)), [girder.sides(each.at) for each in girder.keys.splices or ()])
        flanges: tuple[Flange, ...] = ("top", "bottom")
        for flange in flanges if at.any() else ():
            plates = getattr(girder, flange)
            for sense in SENSES:
                stress = np.maximum(girder.stress(girder.staged(girder.strength[0], sense), flange), 0)
                ratios = at * stress / np.minimum(_NET_SECTION * plates.F_u, plates.F_y)
                self._note((f"splice.{flange}_flange.net_section", "", 0), girder.stations, ratios)
