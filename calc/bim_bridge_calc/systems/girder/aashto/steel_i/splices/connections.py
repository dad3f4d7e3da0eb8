"""The splice of one flange or of the web, with every size known."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from bim_bridge.model.girder import FlangeSplice, Splice, WebSplice
from bim_bridge_calc.codes.aashto.bolts import net_area
from bim_bridge_calc.core import Real, cached_method
from bim_bridge_calc.core.check_log import CannotCheckError, need, need_all
from bim_bridge_calc.systems.girder.steel_i.patterns import NO_FILLER
from .bolt import Bolt
from .joint import Joint, Ply, Side

Face = Literal["top_flange", "bottom_flange"]
FACES: tuple[Face, Face] = ("top_flange", "bottom_flange")
OUTER, INNER, FLANGE = "outer plate", "inner plates", "girder flange"
WEB_PLATES, WEB = "web plates", "girder web"


@dataclass(frozen=True, eq=False)
class Flange:
    joint: Joint
    face: Face
    bolt: Bolt
    outer: Ply
    inner: Ply | None
    """Both inner plates, as one of twice the width; None if the outer plate splices the flange alone."""
    lines: int
    rows: int
    pitch: float
    gauge: float
    edge: float
    end: float
    first_row: float
    gap: float
    given_filler: float | None

    @classmethod
    def of(cls, joint: Joint, splice: Splice, face: Face, bolt: Bolt) -> "Flange":
        given: FlangeSplice = need(getattr(splice, face), f"splices.{face}")
        unused = {"pitch": (given.rows or 0) <= 1, "gauge": (given.lines or 0) <= 2}
        sizes = _sizes(given, splice, face, **unused, filler=True, inner_plates=True)
        if not given.lines or given.lines % 2:
            raise CannotCheckError(f"splices.{face}.lines must be even, half on each side of the web")
        steel, inner = joint.plate_steel(splice), given.inner_plates
        outside = Ply.of(need(given.outer_plate, "outer_plate"), steel)
        inside = Ply.of(inner, steel, widths=2) if inner else None
        return cls(joint, face, bolt, outside, inside, given.lines, given.rows or 0, **sizes, given_filler=given.filler)

    def on(self, side: Side) -> Ply:
        return side.top if self.face == "top_flange" else side.bottom

    def level(self, side: Side, part: float) -> float:
        """The height above mid-web of a level in the flange: 0 is its inner face and 1 its outer."""
        return (1 if self.face == "top_flange" else -1) * (side.web.b / 2 + part * self.on(side).t)

    @cached_method
    def net_area(self, ply: Ply) -> Real:
        return net_area(b=ply.b, t=ply.t, n=self.lines, d_h=self.bolt.d_h)

    @cached_property
    def flanges(self) -> tuple[Ply, ...]:
        """The flanges of the two girders, the thinner first."""
        return tuple(sorted(map(self.on, self.joint.sides), key=lambda ply: (ply.t, ply.b)))

    @property
    def plates(self) -> dict[str, Ply]:
        return {OUTER: self.outer} | ({INNER: self.inner} if self.inner else {})

    @property
    def planes(self) -> int:
        """The planes of shear and of slip, in each bolt."""
        return len(self.plates)

    @property
    def thinner_outside(self) -> float:
        """The thickness of the thinner of the two outside plies, one of which may be the flange."""
        return min(self.outer.t, (self.inner or self.flanges[0]).t)

    @property
    def step(self) -> float:
        """The difference in thickness between the two flanges."""
        return self.flanges[1].t - self.flanges[0].t

    @property
    def filler(self) -> float:
        return max(self.given_filler or 0.0, self.step if self.step > NO_FILLER else 0.0)

    @property
    def bolts(self) -> int:
        return self.lines * self.rows

    @property
    def band(self) -> float:
        """From the outer line to the inner one, on one side of the web."""
        return (self.lines // 2 - 1) * self.gauge

    def inner_edge(self, inner: Ply) -> float:
        """From the inner line to the inner edge of an inner plate."""
        return inner.b / 2 - self.edge - self.band

    @property
    def across_web(self) -> float:
        """Between the two inner lines."""
        return self.outer.b - 2 * (self.edge + self.band)

    def flange_edge(self, flange: Ply) -> float:
        return self.edge + (flange.b - self.outer.b) / 2

    @property
    def girder_end(self) -> float:
        """From the first row to the end of the girder."""
        return self.first_row - self.gap / 2

    @property
    def length(self) -> float:
        """From the first row to the last."""
        return (self.rows - 1) * self.pitch

    @property
    def reach(self) -> float:
        """From the centre of the joint to the end of the plates."""
        return self.first_row + self.length + self.end


@dataclass(frozen=True, eq=False)
class Web:
    joint: Joint
    splice: Splice
    bolt: Bolt
    plates: Ply
    """Both plates, as one of twice the thickness."""
    rows: int
    columns: int
    pitch: float
    gauge: float
    end: float
    first_column: float
    gap: float

    @classmethod
    def of(cls, joint: Joint, splice: Splice, bolt: Bolt) -> "Web":
        given: WebSplice = need(splice.web, "splices.web")
        sizes = _sizes(given, splice, "web", pitch=(given.rows or 0) <= 1, gauge=(given.columns or 0) <= 1)
        plates = Ply.of(need(given.plates, "plates"), joint.plate_steel(splice), thicknesses=2)
        return cls(joint, splice, bolt, plates, given.rows or 0, given.columns or 0, **sizes)

    @cached_property
    def flanges(self) -> tuple[Flange, ...]:
        """The splices of the top and bottom flange."""
        return tuple(Flange.of(self.joint, self.splice, face, self.bolt) for face in FACES)

    @property
    def webs(self) -> tuple[Ply, ...]:
        """The webs of the two girders, the thinner first."""
        return tuple(sorted((side.web for side in self.joint.sides), key=lambda ply: ply.t))

    @property
    def plies(self) -> Iterator[tuple[str, Ply, float, float | None]]:
        """What the bolts bear on, each with its end distance and, if it has a free top edge, its edge distance."""
        yield from ((WEB, web, self.girder_end, None) for web in self.webs)
        yield WEB_PLATES, self.plates, self.end, self.edge

    @property
    def threads_note(self) -> str | None:
        return None if self.bolt.given.web_threads else "threads in the shear planes, as bolts.web_threads is not given"

    @property
    def D(self) -> float:
        return min(web.b for web in self.webs)

    @property
    def bolts(self) -> int:
        return self.rows * self.columns

    @property
    def height(self) -> float:
        """From the top row to the bottom one."""
        return (self.rows - 1) * self.pitch

    @property
    def band(self) -> float:
        """From the first column to the last."""
        return (self.columns - 1) * self.gauge

    @property
    def edge(self) -> float:
        """From the top row to the top of the plates."""
        return (self.plates.b - self.height) / 2

    @property
    def girder_end(self) -> float:
        return self.first_column - self.gap / 2

    @property
    def eccentricity(self) -> float:
        """From the centre of the joint to that of the bolts on one side."""
        return self.first_column + self.band / 2

    @property
    def reach(self) -> float:
        return self.first_column + self.band + self.end


def _sizes(given: FlangeSplice | WebSplice, splice: Splice, key: str, **optional: bool) -> dict[str, float]:
    """The distances of a pattern, after naming all that it lacks. A spacing that it has no use for is zero."""
    keys = {f"{key}.{name}": value for name, value in given if not optional.get(name)}
    need_all("splices", keys | {"gap": splice.gap})
    names = ("pitch", "gauge", "end", *(("first_column",) if key == "web" else ("edge", "first_row")))
    return {name: 0.0 if optional.get(name) else getattr(given, name) for name in names} | {"gap": splice.gap or 0.0}
