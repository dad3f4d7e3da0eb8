"""Every steel web of a model that ends in a wall, whether or not it belongs to a bridge."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_bridge.model import Element, Floats, Ref
from .. import PARALLEL, ROUGHLY_PARALLEL, Concrete, Scene, may_be_concrete, reaching
from ..hints import is_built, is_service, material_kind
from ..plies import whole_plates
from .embedded import LEAST_BELOW, SHALLOWEST, End, Tip, end_of, ends_of, is_flanked, tips_of
from .lines import chain
from .pieces import find_pieces

_SHORTEST = 600.0  # A shorter web is a stiffener or an insert, and no stub of a girder.
_BUTT = 50.0  # Webs whose ends are this near continue each other.
_NEVER_GIRDERS = ("IfcRailing", "IfcCovering")
_SELDOM_STEEL = ("IfcFooting", "IfcWall", "IfcSlab", "IfcColumn", "IfcPile")
_LONGEST_GAP = 2000  # Two ends face each other across one pier if they are closer than this,
_LONGEST_LAP = 300  # lap by less than this,
_IN_LINE = 200  # and are this nearly in line.


def embedded_ends(elements: Sequence[Element], taken: Container[Ref] = ()) -> list[End]:
    """Only elements that are not ``taken`` are tried as girders."""
    elements = list(filter(is_built, elements))
    owners = [element for element in elements for solid in element.solids if len(solid.faces)]
    bounds = np.array([s.bounds for element in elements for s in element.solids if len(s.faces)]).reshape(-1, 2, 3)
    if not _any_flanked(_near_a_wall(owners, bounds, taken), owners, bounds):
        return []
    scene, plies = whole_plates(Scene(elements))
    webs = [piece for piece in find_pieces(scene) if piece.kind == "web"]
    lines = chain(webs)
    chained = {piece.body for line in lines for piece in line.pieces}
    pieces = [tip for piece in webs if piece.body not in chained for tip in tips_of(piece, scene)]
    tips = [tip for tip in _joined([tip for tip in pieces if tip.length >= _SHORTEST / 2]) if tip.length >= _SHORTEST]
    ends = [end for line in lines for end in ends_of(line, scene)] + [end for t in tips if (end := end_of(t, scene))]
    free = [replace(end, plies=plies) for end in ends if end.tip.web.element.ref not in taken]
    return [end for end in free if not any(_faces(end.tip, other.tip) for other in ends)]


def _joined(tips: list[Tip]) -> Iterator[Tip]:
    """The outer ends of stubs, too short to be girder lines, that are made of pieces end to end."""
    origins, ways = (np.reshape(each, (-1, 3)) for each in ([t.origin for t in tips], [t.axes[:, 0] for t in tips]))
    following = {}
    for n, tip in enumerate(tips):
        is_next = np.linalg.norm(origins - tip.world(tip.length, 0, 0), axis=1) < _BUTT
        is_next &= ways @ tip.axes[:, 0] > PARALLEL
        if is_next.any():
            following[n] = int(is_next.argmax())
    for first in sorted(set(range(len(tips))) - set(following.values())):
        run = [first]
        while run[-1] in following and following[run[-1]] not in run:
            run.append(following[run[-1]])
        yield replace(tips[first], length=sum(tips[n].length for n in run))


def _near_a_wall(owners: list[Element], boxes: Floats, taken: Container[Ref]) -> list[Element]:
    """The steel whose bounds reach into those of concrete that goes on below it; a quick sieve."""
    sizes = boxes[:, 1] - boxes[:, 0]
    large = np.flatnonzero((sizes[:, 2] >= SHALLOWEST) & (sizes[:, :2].max(axis=1) >= SHALLOWEST))
    free = [n for n in large if owners[n].ref not in taken and _may_be_a_girder(owners[n])]
    steel: dict[Element, None] = {}
    for wall in large[sizes[large, :2].min(axis=1) >= SHALLOWEST / 2] if free else ():
        low, high = boxes[wall] + np.array([(0, 0, LEAST_BELOW), (0, 0, -SHALLOWEST / 2)])
        inside = ((boxes[free, 1] > low) & (boxes[free, 0] < high)).all(axis=1)
        met = [owners[free[n]] for n in np.flatnonzero(inside) if free[n] != wall]
        if met and may_be_concrete(owners[wall]):
            steel.update(dict.fromkeys(met))
    return list(steel)


def _may_be_a_girder(element: Element) -> bool:
    material, kind = material_kind(element), element.ifc_class
    if kind.startswith(_NEVER_GIRDERS) or is_service(element):
        return False
    return material == "steel" or not (material or kind.startswith(_SELDOM_STEEL))


def _any_flanked(steel: Sequence[Element], owners: Sequence[Element], bounds: Floats) -> bool:
    """A quick test that spares most models the work of measuring all their bodies."""
    scene = Scene(steel)
    tips = [tip for piece in find_pieces(scene) if piece.kind == "web" for tip in tips_of(piece, scene)]
    if not (tips := [tip for tip in tips if tip.depth >= SHALLOWEST and _is_long(tip, owners, bounds)]):
        return False
    boxes = np.array([tip.box() for tip in tips])
    near = reaching(dict.fromkeys(owners), boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0))
    around = Scene(filter(may_be_concrete, near))
    return any(is_flanked(tip, Concrete.among(around.near(*tip.box()))) for tip in tips)


def _is_long(tip: Tip, owners: Sequence[Element], bounds: Floats) -> bool:
    """A short plate can start a girder only if another web follows it. ``bounds`` are those of all the solids."""
    if tip.length >= _SHORTEST:
        return True
    beyond = tip.world(tip.length + _SHORTEST / 4, 0, 0)
    there = np.flatnonzero(((bounds[:, 1] >= beyond - 10) & (bounds[:, 0] <= beyond + 10)).all(axis=1))
    scene = Scene(filter(_may_be_a_girder, dict.fromkeys(owners[n] for n in there.tolist())))
    webs = (other for piece in find_pieces(scene) if piece.kind == "web" for other in tips_of(piece, scene))
    return any(np.linalg.norm(other.origin - tip.world(tip.length, 0, 0)) < _SHORTEST / 4 for other in webs)


def _faces(one: Tip, other: Tip) -> bool:
    """Where two girders meet inside one block of concrete, that is a pier and neither ends."""
    x, y, z = (other.origin - one.origin) @ one.axes
    return bool(
        one.axes[:, 0] @ other.axes[:, 0] < -ROUGHLY_PARALLEL
        and -_LONGEST_GAP < x < _LONGEST_LAP
        and abs(y) < _IN_LINE
        and abs(z) < one.depth
    )
