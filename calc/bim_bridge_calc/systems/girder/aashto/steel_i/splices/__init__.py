"""Bolted field splices: those that are given are checked, and what is not given is designed and then checked."""

import functools
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from bim_bridge.model import Dim, Location, overlay
from bim_bridge.model.girder import Bolts, Splice
from bim_bridge_calc.core import CannotCheckError, CheckLog, Limit, Real, designed
from bim_bridge_calc.systems.girder.steel_i.detailing import SpliceDetail
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from bim_bridge_calc.systems.girder.steel_i.section import PLATES
from bim_bridge_calc.systems.stock import STOCK
from . import layout
from .actions import Actions
from .bolt import Bolt
from .connections import FACES, Flange, Web
from .design import design
from .joint import Joint
from .locate import propose_joints
from .method import Method


@dataclass(frozen=True)
class _SpliceChecks:
    """One splice, and where its rows go."""

    joint: Joint
    given: Splice
    location: str
    log: CheckLog

    @property
    def method(self) -> Method:
        return self.joint.girder.rules.splice

    @property
    def absent(self) -> list[str]:
        return [part for part in PLATES if getattr(self.given, part) is None]

    def enter(self, id: str, rows: Callable[[], Iterator[Limit]], *, proposed: bool) -> None:
        with self.log.attempt(f"splice.{id}", location=self.location):
            for row in rows():
                place: dict[str, Any] = {"location": self.location, "stations": self.joint.at}
                self.log.record(replace(row, id=f"splice.{id}", proposed=proposed, **place))

    def designed(self) -> Splice:
        """The splice with whatever could be designed."""
        if self.absent:
            with self.log.attempt(*(f"splice.{part}" for part in self.absent), location=self.location):
                return design(self.joint, self.method, STOCK[self.joint.girder.line.framing.stock], self.given)
        return self.given

    def as_checked(self, part: str, whole: Splice) -> tuple[Splice, Bolt]:
        """A part that is given has only the gap and the bolts that are given, never those of a proposal."""
        if part not in self.absent:
            whole = whole.model_copy(update={"gap": self.given.gap, "bolts": self.given.bolts})
        return whole, Bolt(whole.bolts or Bolts(), self.joint.bolt_rules)

    def check_part(self, part: str, whole: Splice) -> Flange | Web:
        (splice, bolt), method = self.as_checked(part, whole), self.method
        if face := next((face for face in FACES if face == part), None):
            flange = Flange.of(self.joint, splice, face, bolt)
            if flange.given_filler is None and flange.filler:
                self.log.default(f"splices.{part}.filler", "the step between the flanges", source="a close fit")
            for name, flange_rows in method.flange.items():
                self.enter(f"{part}.{name}", functools.partial(flange_rows, flange), proposed=part in self.absent)
            self.note_force(part, lambda: method.flange_force(flange))
            return flange
        web = Web.of(self.joint, splice, bolt)
        for name, web_rows in method.web.items():
            proposed = part in self.absent or (name in method.leaning and bool(self.absent))
            self.enter(f"{part}.{name}", functools.partial(web_rows, web), proposed=proposed)
        self.note_force(part, lambda: method.web_shear(web))
        return web

    def note_force(self, part: str, force: Callable[[], Real]) -> None:
        with suppress(CannotCheckError):
            id = f"splice.{part}.design_force"
            self.log.value(id, force(), Dim.FORCE, station=self.joint.at, location=self.location)

    def check(self) -> SpliceDetail | None:
        _ = self.joint.sides  # a joint that cannot be checked at all says so once for each part
        whole, connections = designed(self.designed(), "the proposed splice"), []
        for part in PLATES:
            if getattr(whole, part) is not None:
                with self.log.attempt(f"splice.{part}", location=self.location):
                    connections.append(self.check_part(part, whole))
        if not connections:
            return None
        bolt, reach = Bolt(whole.bolts or Bolts(), self.joint.bolt_rules), max(each.reach for each in connections)
        self.enter("holes", lambda: self.method.holes(bolt), proposed=bool(self.absent))
        self.enter("clearance", lambda: layout.clearance(self.joint, reach), proposed=bool(self.absent))
        if len(connections) < len(PLATES):
            return None
        sized = len(self.absent) == len(PLATES) or (self.given.bolts and self.given.bolts.diameter)
        return self._detail(whole, bolt) if sized else None

    def _detail(self, whole: Splice, bolt: Bolt) -> SpliceDetail | None:
        """The splice to be drawn, with as much as is known of its bolts."""
        before, after = (side.section for side in self.joint.sides)
        with suppress(CannotCheckError):
            if bolt.given.hole is None:
                self.log.default("bolts.hole", bolt.hole, Dim.LENGTH, source="Table 6.13.2.4.2-1")
            if bolt.given.punched is None:
                self.log.default("bolts.punched", False, source="the holes of a field splice are drilled or reamed")
            if bolt.given.galvanized is None:
                self.log.default("bolts.galvanized", bolt.galvanized, source="only class C is taken as galvanized")
            if bolt.given.web_threads is None:
                self.log.default("bolts.web_threads", bolt.web_threads, source="the weaker case")
            known = bolt.given.model_copy(update={"hole": bolt.hole, "web_threads": bolt.web_threads})
            whole = whole.model_copy(update={"bolts": known, "steel": self.joint.plate_steel(whole)})
            pretension = float(bolt.pretension) if known.grade or known.pretension else None
            return SpliceDetail(whole, self.location, bool(self.absent), before, after, pretension)
        return None


def check(girder: SteelGirder, log: CheckLog) -> tuple[SpliceDetail, ...]:
    """Returns the splices that are known well enough to be drawn."""
    splices, details, actions = girder.keys.splices, [], Actions(girder)
    if splices is None:
        with log.attempt("splice.location"):
            splices = tuple(Splice(at=at) for at in propose_joints(girder))
    for number, splice in enumerate(sorted(splices or (), key=lambda splice: splice.at), 1):
        location, bolts = Location("splice", number), overlay(girder.keys.bolts or Bolts(), splice.bolts or Bolts())
        joint = Joint(actions, splice.at, proposing_web=splice.web is None)
        with log.attempt(*(f"splice.{part}" for part in PLATES), location=location):
            details.append(_SpliceChecks(joint, splice.model_copy(update={"bolts": bolts}), location, log).check())
    return tuple(detail for detail in details if detail)
