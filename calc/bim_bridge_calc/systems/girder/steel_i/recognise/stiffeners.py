"""Transverse and bearing stiffeners, and the plates along a girder that the checks do not cover."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Ints, Plate, Steel
from bim_bridge.model.girder import BearingStiffener, Stiffener, Welds
from bim_bridge_calc.recognition import Body, Form, groups, unite
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.plates import THICKEST_COVER
from bim_bridge_calc.recognition.superstructure.supports import Support
from .covers import SHORTEST_ATTACHMENT, is_flat
from .fittings import Fitting, fitting_of, least_plate
from .girder import MeasuredGirder
from .longitudinal import note_unread, runs_along_the_web

_TOUCH = 3.0  # A plate this near another touches it, but for the gap that is left for a weld.
_ONE_STATION = 40.0  # Stiffeners on the two sides that are this close are a pair.
_OVER_BEARING = {"bearings": 150.0, "substructure": 500.0, "girder_ends": 600.0}
_LARGEST_WELD = 25.0  # A larger bar in the corner of web and flange is no fillet weld.
_END_GAP = 0.1  # A stiffener may stop short by this share of the web, or by 6 t_w and a weld.
_NARROWEST = 40  # A stiffener is wider than this,
_WIDEST = 800  # and narrower than this, which is a diaphragm.
_MOST_SKEW = 2.5  # A skewed stiffener reaches along the girder by so many of its widths,
_MOST_RAKE = 0.15  # and a plumb one on a grade by this share of the depth.
_THICKEST = 80.0  # A thicker body against the web is a post.
_CONTINUOUS = 0.95  # A weld along this share of the girder is continuous but for the splices.
_ONE_PLANE = 3.0  # Faces this close along the girder are one face of a stiffener.
_THICKEST_FUSED = 80.0  # Two faces further apart are not of one stiffener.
_NARROWEST_FACE = 30.0  # A narrower face is a weld or the end of a plate.
_FACES_ALONG = 0.45  # As a cosine: the face of a stiffener is skewed by less than 63°,
_UPRIGHT = 0.2  # and leans by less than 12°.


class _Stiffened(NamedTuple):
    x: float
    fittings: list[Fitting]
    plate: Plate

    @property
    def is_pair(self) -> bool:
        return len({fitting.side for fitting in self.fittings}) == 2

    def bodies(self, girder: MeasuredGirder) -> list[Body]:
        """The bodies that are not the girder's own."""
        return [each.body for each in self.fittings if each.body.index not in girder.bodies]


def read_stiffeners(
    girder: MeasuredGirder, fittings: list[Fitting], supports: Sequence[Support], steel: Steel | None, notes: Notes
) -> tuple[tuple[Stiffener, ...] | None, tuple[BearingStiffener, ...] | None]:
    """Of two plates that differ, the lesser sizes and the weaker steel are given."""
    roots = _roots(girder, fittings, notes)
    places = []
    for group in groups(roots.values(), _ONE_STATION):
        own = [each for each, x in roots.items() if group[0] <= x <= group[-1]]
        plates = [each.plate(each.width + min(each.off_web, 0.0), steel, notes) for each in own]
        places.append(_Stiffened(sum(group) / len(group), own, least_plate(plates, steel)))
    bearing: dict[tuple[Plate, float], list[int]] = defaultdict(list)
    for number, support in enumerate(supports, 1):
        over = [each for each in places if each.is_pair and abs(each.x - support.at) <= _OVER_BEARING[support.basis]]
        if over:
            places.remove(pair := min(over, key=lambda each: abs(each.x - support.at)))
            bearing[pair.plate, max(_clip(girder, each) for each in pair.fittings)].append(number)
            bodies = pair.bodies(girder)
            notes.claim(
                bodies, "bearing stiffener", girder.name, ("stiffeners.", "bearing."), location=f"support {number}"
            )
    transverse: dict[tuple[Plate, bool], list[float]] = defaultdict(list)
    for place in places:
        transverse[place.plate, place.is_pair].append(girder.station(place.x))
        notes.claim(place.bodies(girder), "stiffener", girder.name, ("stiffeners.",))
    return (
        tuple(Stiffener(at=tuple(at), plate=plate, sides=2 if pair else 1) for (plate, pair), at in transverse.items())
        or None,
        tuple(BearingStiffener(supports=tuple(at), plate=plate, clip=clip) for (plate, clip), at in bearing.items())
        or None,
    )


def under_stiffeners(
    girder: MeasuredGirder, fittings: list[Fitting], supports: list[Support], notes: Notes
) -> list[Support]:
    """Where a seat has no bearing on it, a lone pair of stiffeners over it says where the bearing is."""
    if all(support.basis != "substructure" for support in supports):
        return supports
    pairs, moved = stiffener_pairs(girder, fittings, notes), []
    for support in supports:
        near = [x for x in pairs if abs(x - support.at) <= _OVER_BEARING["substructure"]]
        seated = len(near) == 1 and support.basis == "substructure" and not support.joint
        moved.append(replace(support, at=near[0]) if seated else support)
    return moved


def stiffener_pairs(girder: MeasuredGirder, fittings: list[Fitting], notes: Notes) -> list[float]:
    """Where there is a stiffener on each side of the web."""
    roots = _roots(girder, fittings, notes)
    return [
        sum(group) / len(group)
        for group in groups(roots.values(), _ONE_STATION)
        if len({each.side for each, x in roots.items() if group[0] <= x <= group[-1]}) == 2
    ]


def _roots(girder: MeasuredGirder, fittings: list[Fitting], notes: Notes) -> dict[Fitting, float]:
    plates = [each for each in fittings if each.body.index not in notes.taken] + fused_plates(girder)
    return {each: _root(girder, each) for plate in plates for each in _halves(plate) if _is_stiffener(each, notes)}


def _halves(plate: Fitting) -> list[Fitting]:
    """A pair is often drawn as one plate that runs through the web."""
    face, (right, left) = plate.section.web_thickness / 2, plate.y
    return [plate] if plate.side else [replace(plate, y=(face, left)), replace(plate, y=(right, -face))]


def _is_stiffener(fitting: Fitting, notes: Notes) -> bool:
    """A plate on edge against the web, over all its depth but for the gap that is left at a tension flange."""
    depth, web = fitting.section.web_depth, fitting.section.web_thickness
    tall = depth - fitting.height <= max(_END_GAP * depth, 6 * web + 20) and fitting.is_within_web
    against = (
        fitting.side != 0 and fitting.off_web <= _TOUCH + notes.rounding and _NARROWEST <= fitting.width <= _WIDEST
    )
    if not (tall and against and fitting.length < _MOST_SKEW * fitting.width + _MOST_RAKE * depth):
        return False
    return 1 < fitting.body.form.thickness <= min(_THICKEST, fitting.width / 2) and fitting.body.material != "concrete"


def _root(girder: MeasuredGirder, fitting: Fitting) -> float:
    """Where a stiffener meets the web; one that follows a skew reaches along the girder."""
    x, y, _ = girder.relative(fitting.body.points(girder.frame)).T
    root = x[abs(y) < abs(y).min() + 0.9 * fitting.body.form.thickness]
    return float(root.min() + root.max()) / 2


def _clip(girder: MeasuredGirder, fitting: Fitting) -> float:
    _, y, z = girder.relative(fitting.body.points(girder.frame)).T
    clip = float(abs(y[z < z.min() + 3]).min()) - fitting.section.web_thickness / 2
    return snap(clip) if 0 < clip < fitting.width - 1 else 0.0


def read_welds(girder: MeasuredGirder, fittings: list[Fitting], notes: Notes) -> Welds | None:
    """The fillet welds of web to flange, where they are modelled. They give a size only if all four are continuous."""
    corners: dict[tuple[int, int], list[Fitting]] = defaultdict(list)
    for each in fittings:
        slender = max(each.width, each.height) <= _LARGEST_WELD and each.side and each.off_web < _TOUCH
        for flange in (1, -1) if slender else ():
            if abs(each.outward(flange)[1]) < _TOUCH:
                corners[each.side, flange].append(each)
    welds = [each for corner in corners.values() for each in corner]
    notes.claim((each.body for each in welds), "weld", girder.name, ("welds.",), minor=True)
    lengths = [sum(end - start for start, end in unite(each.x for each in corner)) for corner in corners.values()]
    if len(lengths) < 4 or min(lengths) < _CONTINUOUS * girder.line.length:
        return None
    return Welds(flange=snap(min(min(each.width, each.height) for each in welds)))


def note_attachments(girder: MeasuredGirder, fittings: list[Fitting], notes: Notes) -> None:
    """Longitudinal stiffeners and cover plates that could not be read change the section and its fatigue details."""
    touch = _TOUCH + notes.rounding
    for each in fittings:
        if each.body.index in notes.taken or each.length < SHORTEST_ATTACHMENT or each.body.material == "concrete":
            continue
        on_flange = any(abs(each.off_flange(flange)) <= touch for flange in (1, -1))
        if on_flange and is_flat(each):
            role = "cover plate"
        elif _follows_the_soffit(girder, each, touch):
            role = "sloping cover plate"
        elif runs_along_the_web(girder, each, touch):
            note_unread([each.body], notes)
            continue
        else:
            continue
        notes.not_covered.append(f"the girders have {role}s")
        notes.mention([each.body], role, f"{role}s are not covered")


def _follows_the_soffit(girder: MeasuredGirder, fitting: Fitting, touch: float) -> bool:
    """Whether it is a plate under a bottom flange that slopes."""
    if not girder.chords or fitting.side:
        return False
    x, _, z = girder.relative(fitting.body.points(girder.frame)).T
    beneath = -z - girder.sizes(x)[[2, 5]].sum(axis=0)
    return bool(abs(beneath.min()) <= 2 * touch and beneath.max() <= THICKEST_COVER)


def fused_plates(girder: MeasuredGirder) -> list[Fitting]:
    """The plates on edge against the web, each as a body of its own that keeps the number of the girder's."""
    webs = [girder.scene.bodies[index] for index in dict.fromkeys(piece.body for piece in girder.line.pieces)]
    return [fitting_of(girder, _part(body, faces)) for body in webs for faces in _plates(girder, body)]


def _plates(girder: MeasuredGirder, body: Body) -> Iterator[Ints]:
    """The faces of each: two planes close together that stand across the girder, on one side of its web."""
    corners = girder.relative(body.points(girder.frame))[body.form.faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    areas, (x, y, z) = np.linalg.norm(normals, axis=1), corners.mean(axis=1).T
    _, _, depth, web, _, _, _ = girder.sizes(x)
    across = (
        (abs(normals[:, 0]) > _FACES_ALONG * areas) & (abs(normals[:, 2]) < _UPRIGHT * areas) & (z < 0) & (z > -depth)
    )
    for side in (1, -1):
        faces = np.flatnonzero(across & (side * y > web / 2 + 1))
        ahead, left, up = normals[faces].T
        roots = x[faces] + (left * y[faces] + up * (z[faces] + depth[faces] / 2)) / ahead
        planes = [(each[0], faces[(roots >= each[0]) & (roots <= each[-1])]) for each in groups(roots, _ONE_PLANE)]
        large = [(at, own) for at, own in planes if areas[own].sum() > _NARROWEST_FACE * depth[own[0]]]
        last = -np.inf
        for (at, front), (beyond, back) in pairwise(large):
            if at > last and beyond - at <= _THICKEST_FUSED:
                last = beyond
                yield np.concatenate([front, back])


def _part(body: Body, faces: Ints) -> Body:
    used, renumbered = np.unique(body.form.faces[faces], return_inverse=True)
    return replace(body, form=Form(body.form.vertices[used], renumbered.reshape(-1, 3)), sweep=None)
