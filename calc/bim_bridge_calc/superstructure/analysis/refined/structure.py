"""The three-dimensional model of a bridge, at each stage of its life."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_bridge.model import Dim, Flags, Floats, Quantity, format_quantity
from bim_bridge.model.superstructure.bearings import HELD
from bim_bridge_calc.core import CannotCheckError, cached_method, need
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.spatial.frames import CrossBeam, PlaneFrame, Truss
from bim_bridge_calc.mechanics.spatial.girders import CONCRETE_POISSON, STEEL_POISSON
from bim_bridge_calc.mechanics.spatial.model import HardDeck, Model, Slab
from bim_bridge_calc.mechanics.spatial.nodes import UP, to_the_left
from bim_bridge_calc.mechanics.spatial.skeleton import RIGID, Bracing, PlacedFrame, Skeleton
from ...bearings import bearings_of
from ...cross_frames import CrossFrame, cross_frames_of
from ...effects import SectionStage
from ...framing import AT_SUPPORT, GirderLine
from ...section import GirderSection
from .mesh import Mesh

_SHEAR_AREA = 5 / 6  # Of a rectangle.
_LOOSE = "the bearings leave the bridge free to slide or turn in plan; check bearings.fixity, or give the pads' sizes"


@dataclass(frozen=True, eq=False)
class SpatialBridge:
    mesh: Mesh

    @property
    def sections(self) -> Sequence[GirderSection]:
        return self.mesh.sections

    @cached_property
    def _points(self) -> Floats:
        return self.mesh.plan.centre.point(self.mesh.stations, self.mesh.offsets)

    @cached_property
    def _headings(self) -> Floats:
        mesh = self.mesh
        flare = np.gradient(mesh.offsets, axis=0) / np.gradient(mesh.own, axis=0)
        ahead = mesh.plan.centre.tangent(mesh.stations)
        return np.asarray((ahead + flare[..., None] * to_the_left(ahead)) / np.hypot(1, flare)[..., None])

    @cached_property
    def _units(self) -> list[Flags]:
        """The bearings of each length of the bridge between its joints."""
        unit = np.cumsum([0, *~self.mesh.joined])[self.mesh.bearing_rows]
        return [unit == number for number in np.unique(unit)]

    @cached_property
    def _given_springs(self) -> Floats:
        springs = []
        for section in self.sections:
            for bearing in bearings_of(section.line):
                held, pad = HELD[need(bearing.fixity, "bearings.fixity")], section.code.pad_stiffness(bearing)
                seat = min(bearing.support_stiffness or RIGID, RIGID)
                springs.append([seat if is_held else pad * seat / (pad + seat) for is_held in held])
        return np.array(springs).reshape(len(self.sections), -1, 2).swapaxes(0, 1)

    @cached_property
    def why_not_held(self) -> str | None:
        """Why the bearings as given cannot hold the model in plan, so that it has no true horizontal reactions."""
        try:
            springs = self._given_springs
        except CannotCheckError as error:
            return str(error)
        points, ahead = (each[self.mesh.bearing_rows] for each in (self._points, self._headings))
        for unit in self._units:
            ways = np.stack([ahead[unit], to_the_left(ahead[unit])], axis=2)
            arms = (points[unit] - points[unit].mean(axis=(0, 1))) / np.ptp(points[unit], axis=(0, 1)).max()
            rigid = np.concatenate([ways[..., :2], (np.cross(arms[:, :, None], ways) @ UP)[..., None]], axis=-1)
            if not (holding := rigid[springs[unit] > 0]).size or np.linalg.matrix_rank(holding, 1e-3) < 3:
                return _LOOSE
        return None

    @cached_property
    def held(self) -> Flags:
        """By bearing and girder, whether the model is held there along the girder, and across it."""
        if self.why_not_held:
            return self._springs > 0
        return np.array(
            [[HELD[x.fixity or "free"] for x in bearings_of(each.line)] for each in self.sections]
        ).swapaxes(0, 1)

    @cached_property
    def _springs(self) -> Floats:
        """Without the true ones, the first girder is fixed at its first bearing and guided at its last."""
        if self.why_not_held is None:
            return self._given_springs
        springs = np.zeros((len(self.mesh.bearing_rows), len(self.sections), 2))
        for unit in self._units:
            first, last = np.flatnonzero(unit)[[0, -1]]
            springs[first, 0], springs[last, 0, 1] = RIGID, RIGID
        return springs

    @cached_property
    def _datums(self) -> list[Floats]:
        """The level of each section's datum at its stations. Bare girders need no deck: their tops are then level."""
        with suppress(CannotCheckError):
            return [-section.slab.centre for section in self.sections]
        return [-section.extent.haunch_base for section in self.sections]

    @cached_property
    def _placed(self) -> list[tuple[CrossFrame, tuple[int, int]]]:
        """A frame at a joint stands on both sides of it."""
        mesh, placed = self.mesh, list[tuple[CrossFrame, tuple[int, int]]]()
        for frame in cross_frames_of(self.sections[0].line.framing):
            left, right = (mesh.rows_at(frame.bay + side, frame.stations[side]) for side in (0, 1))
            if len(left) != len(right):  # A square frame that meets one girder at a joint belongs to one side.
                unit = np.cumsum([0, *~mesh.joined])
                left, right = ([a for a in x if unit[a] in unit[y]] for x, y in ((left, right), (right, left)))
            placed += [(frame, rows) for rows in zip(left, right, strict=False)]
        for number, section in enumerate(self.sections):
            self._require_frames(
                section.line, [x.stations[number - x.bay] for x, _ in placed if number - x.bay in (0, 1)]
            )
        return placed

    @staticmethod
    def _require_frames(line: GirderLine, stations: list[float]) -> None:
        """The checks count on a brace at each of a girder's ``cross_frames``, so the model must have it too."""
        for at in line.keys.cross_frames or ():
            if np.abs(np.array(stations) - at).min(initial=np.inf) > AT_SUPPORT:
                where = format_quantity(Quantity(at, Dim.DISTANCE), line.framing.stock)
                raise CannotCheckError(
                    f"cross_frames has a brace on {line.name} at {where} that meets none on the girders beside it; "
                    "check the stations, or list the frames in bracing.frames"
                )

    @property
    def frames(self) -> list[CrossFrame]:
        """In the order of the response "bars"."""
        return [frame for frame, _ in self._placed]

    @cached_property
    def skeleton(self) -> Skeleton:
        mesh, girders = self.mesh, []
        for number, section in enumerate(self.sections):
            braced = np.zeros(len(mesh.own), dtype=bool)
            braced[[rows[number - frame.bay] for frame, rows in self._placed if number - frame.bay in (0, 1)]] = True
            braced[mesh.bearing_rows] = True
            at = mesh.station_indexes(number)
            girders.append(section.in_space(at, self._datums[number][at], mesh.own[:, number], braced))
        curvatures = np.stack([mesh.plan.curvature_of(n, own) for n, own in enumerate(mesh.middles.T)], axis=1)
        return Skeleton(
            self._points, self._headings, curvatures, mesh.joined, girders, mesh.bearing_rows, self._springs
        )

    def _levels(self, frame: CrossFrame, depth: float) -> list[tuple[float, float]]:
        """Of the top and the bottom of a frame, on the left and the right girder."""
        levels = []
        for number, station in enumerate(frame.stations, frame.bay):
            section = self.sections[number]
            at = section.line.sides(station)[0]
            extent = section.extent
            top, overall = extent.haunch_base[at], (extent.haunch_base + extent.in_haunch + extent.depth_below)[at]
            if depth + (frame.keys.top or 0.0) > overall + 1:
                raise CannotCheckError(f"a cross-frame is deeper than {section.line.name}; check bracing.depth and top")
            middle = section.mid_depth[at] if frame.keys.top is None else top - frame.keys.top - depth / 2
            levels.append(tuple((self._datums[number][at] + middle + np.array([0.5, -0.5]) * depth).tolist()))
        return levels

    def _plane_frame(self, frame: CrossFrame, *, under_deck: bool) -> PlaneFrame:
        section, keys = self.sections[frame.bay], frame.keys
        E = section.steel_modulus
        if frame.is_diaphragm and (wall := keys.concrete):
            E_c, (left, right) = float(section.slab.E_c), (sum(each) / 2 for each in self._levels(frame, wall.width))
            GA = E_c / (2 + 2 * CONCRETE_POISSON) * wall.area * _SHEAR_AREA
            return CrossBeam((left, right), E_c * wall.area, E_c * wall.area * wall.width**2 / 12, GA)
        if frame.is_diaphragm:
            shape = need(keys.diaphragm, "bracing.diaphragm")
            top, web, bottom = (
                need(getattr(shape, key), f"bracing.diaphragm.{key}") for key in ("top_flange", "web", "bottom_flange")
            )
            beam = i_section.elastic(
                i_section.plates(*(x for each in (top, web, bottom) for x in (each.width, each.thickness)))
            )
            left, right = (sum(each) / 2 for each in self._levels(frame, top.thickness + web.width + bottom.thickness))
            return CrossBeam(
                (left, right), E * float(beam.A), E * float(beam.I), E / (2 + 2 * STEEL_POISSON) * web.area
            )
        bars, levels = frame.bars, np.array(self._levels(frame, need(keys.depth, "bracing.depth")))
        if not bars:
            raise CannotCheckError("a cross-frame has no members; take its station out of cross_frames")
        joints = list(dict.fromkeys(joint for bar in bars for joint in (bar.start, bar.end)))
        of_angles = section.code.angle_stiffness(under_deck=under_deck)
        return Truss(
            tuple(
                (across, float(np.interp(across, (0, 1), levels[:, int(chord == "bottom")])))
                for across, chord in joints
            ),
            tuple((joints.index(bar.start), joints.index(bar.end)) for bar in bars),
            tuple(E * bar.area * (keys.stiffness_factor or (of_angles if bar.section.angle else 1.0)) for bar in bars),
        )

    @cached_method
    def _bracing(self, *, under_deck: bool) -> Bracing:
        frames = [
            PlacedFrame(frame.bay, rows, self._plane_frame(frame, under_deck=under_deck))
            for frame, rows in self._placed
        ]
        return self.skeleton.bracing(frames)

    @cached_property
    def slab(self) -> Slab:
        if not self.sections[0].line.bridge.composite:
            raise CannotCheckError("the refined analysis covers only a deck that acts with the girders")
        stations, offsets, lines = self.mesh.deck
        _ = [section.slab.centre for section in self.sections]  # without these the deck has no level
        plan = self.mesh.plan.centre.point(stations, offsets)
        return Slab(self.skeleton, plan, stations, lines, self.sections[0].slab.thickness)

    def _deck(self, stage: SectionStage, hardened: Flags) -> HardDeck:
        gains, first = [], self.sections[0]
        creep = first.long_term_factor if stage == "long_term" else 1
        for number, section in enumerate(self.sections):
            own = section.slab.width * section.slab.thickness**3 / 12 / (section.modular_ratio * creep)
            gains.append(np.asarray(1 / (1 - own / section.inertia(stage)))[self.mesh.station_indexes(number)])
        E = float(np.ravel(first.E / first.modular_ratio)[0]) / creep
        return HardDeck(self.slab, E, hardened, np.stack(gains, axis=1))

    @cached_method
    def model(self, stage: SectionStage) -> Model:
        if stage == "long_term" and self.sections[0].long_term_factor == 1:
            return self.model("short_term")
        deck = None if stage == "bare" else self._deck(stage, np.ones(len(self.mesh.joined), dtype=bool))
        return Model(self.skeleton, self._bracing(under_deck=deck is not None), self.mesh.stations, deck)

    def while_casting(self, hardened: Flags) -> Model:
        """With the deck of the earlier pours."""
        if not hardened.any():
            return self.model("bare")
        return Model(
            self.skeleton, self._bracing(under_deck=False), self.mesh.stations, self._deck("short_term", hardened)
        )
