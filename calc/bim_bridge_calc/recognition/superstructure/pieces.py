"""The bodies that may be part of a girder line: thin webs, solid beams and long flat plates."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bim_bridge.model import Floats
from .. import Band, Body, Edges, Form, Scene, bands, cut, is_service, turned
from ..i_section import THICKEST_WEB

Kind = Literal["web", "beam", "flat"]

SHALLOWEST = 140.0  # The webs of the smallest rolled beams that carry a bridge are deeper than this.
_STEEPEST = 0.25  # A member that slopes more than this is a brace or a leg.
_SHORT_CUTS = (0.31, 0.67)  # Odd shares of the length, which miss stiffeners and holes.
_LONG_CUTS = (0.043, 0.171, 0.331, 0.493, 0.657, 0.823, 0.961)  # Likewise, and enough of them to show a curve.
_CURVE_CUTS = tuple(np.linspace(0.011, 0.987, 25))
_LONG = 3000.0  # A longer body may be curved, or be a whole beam.
_SAME_DEPTH = 50.0  # Changes of flange alter the depth of a web by less than this.
_WIDEST_BEAM = 4500.0  # A wider body is a slab.
_NEVER_BEAMS = ("IfcSlab", "IfcWall", "IfcRailing", "IfcFooting", "IfcPile", "IfcColumn", "IfcKerb", "IfcCovering")
_STEEPEST_WEB = 0.7  # The webs of a tub lean by less than this slope.
_SLENDER_BEAM = 2.5  # A beam is at least so many times as long as it is wide.
_FULL_WIDTH = 0.97  # A cut with less than this share of the usual width runs through a skewed end.
_STRAIGHT = 20  # A web that strays further than this from its chord is traced with more cuts.
_BESIDE_WEB = 30  # The end of a web is sought this far to each side of its line,
_DRIFT = 0.02  # and further by this share of the distance, as it may curve.


@dataclass(frozen=True, eq=False)
class GirderPiece:
    """A stretch of what may be a girder."""

    kind: Kind
    path: Floats
    """(n, 4): x and y of its middle, and its lowest and highest level, from end to end."""
    width: float
    lean: float = 0.0
    body: int = -1

    def reversed(self) -> "GirderPiece":
        return replace(self, path=self.path[::-1], lean=-self.lean)


def is_web(band: Band) -> bool:
    parallel = abs((band.head[1] - band.head[0]) - (band.foot[1] - band.foot[0])) <= 0.5 * band.width + 1
    return parallel and band.width <= THICKEST_WEB and band.height >= 5 * band.width and abs(band.lean) < _STEEPEST_WEB


def webs_in(edges: Edges, shallowest: float = SHALLOWEST) -> list[Band]:
    """The webs of a cut, from its right; each is one band although holes or stiffeners part it."""
    webs: list[Band] = []
    for band in sorted(filter(is_web, bands(edges, least=shallowest / 16)), key=lambda each: each.bottom):
        below = next(
            (web for web in webs if abs(sum(web.head) - sum(band.foot)) / 2 < web.width + abs(band.lean) * 20), None
        )
        if below:
            webs.remove(below)
        webs.append(Band(below.bottom, band.top, below.foot, band.head) if below else band)
    tallest = max((web.height for web in webs), default=0.0)
    return sorted((web for web in webs if web.height >= max(shallowest, tallest / 3)), key=lambda web: web.centre)


def find_pieces(scene: Scene) -> list[GirderPiece]:
    return pieces_of(scene.bodies[index] for index in np.flatnonzero(scene.is_large))


def pieces_of(bodies: Iterable[Body]) -> list[GirderPiece]:
    known: dict[Form, list[GirderPiece]] = {}
    pieces = []
    for body in bodies:
        if body.form not in known:
            known[body.form] = list(_stems_of(body.form))
        shift = body.shift[[0, 1, 2, 2]]
        pieces += [replace(s, path=s.path + shift, body=body.index) for s in known[body.form] if _may_be(s.kind, body)]
    return pieces


def _may_be(kind: Kind, body: Body) -> bool:
    name = body.element.ifc_class
    if is_service(body.element) or name.startswith("IfcRailing"):
        return False
    if kind == "flat":
        return name.startswith(("IfcPlate", "IfcBeam"))
    return kind == "web" or not (name.startswith(_NEVER_BEAMS) or body.material == "surfacing")


def _stems_of(form: Form) -> Iterator[GirderPiece]:
    height = float(np.ptp(form.vertices[:, 2]))
    if height < SHALLOWEST and np.ptp(form.vertices, axis=0).max() < _LONG:
        return
    length, width, _ = form.size
    pieces = _traced(form, form.heading, "web")
    if not pieces and length < 2 * width and len(form.faces) > 12:  # a short piece that includes its slab
        pieces = _traced(form, form.heading + np.pi / 2, "web")
    if not pieces and length >= _LONG:
        pieces = _traced(form, form.heading, "beam")
    for piece in pieces:
        run = float(np.linalg.norm(piece.path[-1, :2] - piece.path[0, :2]))
        depth = float(np.median(piece.path[:, 3] - piece.path[:, 2]))
        if abs(piece.path[-1, 2:] - piece.path[0, 2:]).min() > _STEEPEST * run:
            continue
        if piece.kind == "web":
            yield piece
        elif piece.width <= min(_WIDEST_BEAM, run / _SLENDER_BEAM) and run >= 5 * depth:
            yield piece if depth >= SHALLOWEST else replace(piece, kind="flat")


def _traced(form: Form, heading: float, kind: Kind, shares: tuple[float, ...] = ()) -> list[GirderPiece]:
    """Follows each web, or the whole of a beam, through several cuts."""
    points = turned(form.vertices, heading)
    start, length = float(points[:, 0].min()), float(np.ptp(points[:, 0]))
    stations = [start + share * length for share in shares or (_LONG_CUTS if length > _LONG else _SHORT_CUTS)]
    look = webs_in if kind == "web" else _outline
    seen = [(at, look(cut(points, form.faces, at))) for at in stations]
    counts = Counter(len(found) for _, found in seen)
    count = max(counts, key=lambda each: (counts[each], each))
    seen = [(at, found) for at, found in seen if len(found) == count]
    if kind == "web" and count:
        seen = _unnotched(seen)
        if len(seen) < 2 and len(stations) == 2:  # one of the two cuts met an opening
            return _traced(form, heading, kind, _LONG_CUTS)
    if kind == "beam" and count:  # a skewed end shows only a part of the width
        width = float(np.median([found[0].width for _, found in seen]))
        seen = [(at, found) for at, found in seen if found[0].width > _FULL_WIDTH * width]
    if len(seen) < 2:
        return []
    pieces = []
    for number in range(count):
        track = [found[number] for _, found in seen]
        path = np.array([(at, band.centre, band.bottom, band.top) for (at, _), band in zip(seen, track, strict=True)])
        if not shares and abs(path[:, 1] - np.interp(path[:, 0], path[[0, -1], 0], path[[0, -1], 1])).max() > _STRAIGHT:
            return _traced(form, heading, kind, _CURVE_CUTS)
        middle = track[len(track) // 2]
        reach = middle.width + abs(middle.lean) * middle.height + _BESIDE_WEB
        path = np.array([_end(points, path[1::-1], reach), *path, _end(points, path[-2:], reach)])
        path[:, :2] = turned(path[:, :3], -heading)[:, :2]
        pieces.append(
            GirderPiece(
                kind,
                path[np.append(True, abs(np.diff(path[:, :2], axis=0)).sum(axis=1) > 1)],
                middle.width,
                middle.lean,
            )
        )
    return [piece for piece in pieces if len(piece.path) > 1]


def _unnotched(seen: list[tuple[float, list[Band]]]) -> list[tuple[float, list[Band]]]:
    """Without the cuts in which a web is shallower than it is in most, as at a notch or a cope."""
    depths = np.array([[band.height for band in found] for _, found in seen])
    usual = np.sort(depths, axis=0)[len(seen) // 2]
    if 2 * (abs(depths - usual) <= _SAME_DEPTH).all(axis=1).sum() < len(seen):
        return seen
    return [each for each, own in zip(seen, depths, strict=True) if (own >= usual - _SAME_DEPTH).all()]


def _outline(edges: Edges) -> list[Band]:
    if not len(edges):
        return []
    (left, bottom), (right, top) = edges.min(axis=(0, 1)).tolist(), edges.max(axis=(0, 1)).tolist()
    return [Band(bottom, top, (left, right), (left, right))] if top > bottom else []


def _end(points: Floats, last_two: Floats, reach: float) -> Floats:
    """The path carried on as far as the body goes. A raked end counts at mid-depth, and a coped one at its tip."""
    before, last = last_two
    step = (last - before) / np.linalg.norm(last[:2] - before[:2])
    offsets = points[:, :2] - last[:2]
    ahead = offsets @ step[:2]
    near = abs(offsets @ (step[1], -step[0])) < reach + _DRIFT * abs(ahead)
    above = points[:, 2] - ahead * (step[2] + step[3]) / 2 - (last[2] + last[3]) / 2
    reaches = [ahead[near & half].max(initial=0.0) for half in (above > 0, above <= 0)]
    within = near & (abs(above) < (last[3] - last[2]) / 2 - _SAME_DEPTH)
    is_coped = np.ptp(reaches) > _SAME_DEPTH and all((within & (abs(ahead - each) < 1)).any() for each in reaches)
    return np.asarray(last + step * (max(reaches) if is_coped else sum(reaches) / 2))
