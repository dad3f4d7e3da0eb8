"""Girder bridges written with IfcOpenShell in the manners of other exporters. Nothing here uses our own author."""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from tests.support.foreign_ifc_writer import Exporter, Manner, Prism, box, rod

LIGHT, HEAVY = (400, 22, 1200, 12, 450, 35), (450, 32, 1200, 14, 500, 40)


@dataclass
class Design:
    """In mm. The top of each web is at level zero before camber, grade and cross fall."""

    spans: tuple = (30e3, 30e3)
    girders: int = 3
    spacing: float = 2900
    segments: tuple = ((22e3, LIGHT), (38e3, HEAVY), (60e3, LIGHT))
    """Each with its end, and the width and thickness of top flange, web and bottom flange."""
    fillet: float = 0
    flange_slope: float = 0
    stiffeners: tuple = (6e3, 12e3, 25e3, 35e3, 48e3)
    splices: tuple = (22e3,)
    stud_pitch: float = 600
    overrun: float = 300
    skew: float = 0
    grade: float = 0
    camber: float = 0
    fall: float = 0


def i_prism(ends, sizes, design, schema):
    bt, tt, d, tw, bb, tb = sizes
    r, slope = design.fillet, design.flange_slope

    def corner(width):
        """From the tip of a flange to the web, with depths measured from its mean inner face."""
        root = slope * (width - tw) / 4
        turns = np.linspace(0, math.pi / 2, 7 if r else 1)
        return [
            (width / 2, -root),
            *((tw / 2 + r - r * math.sin(a), root - slope * r + r - r * math.cos(a)) for a in turns),
        ]

    half = [
        (bb / 2, -d - tb),
        *((y, z - d) for y, z in corner(bb)),
        *((y, -z) for y, z in corner(bt)[::-1]),
        (bt / 2, tt),
    ]
    both = {"WebThickness": tw, "OverallDepth": d + tt + tb}
    plain = both | {"OverallWidth": bb, "FlangeThickness": tb, "FilletRadius": r}
    top = {"TopFlangeWidth": bt, "TopFlangeThickness": tt, "TopFlangeFilletRadius": r}
    bottom = both | {"BottomFlangeWidth": bb, "BottomFlangeThickness": tb, "BottomFlangeFilletRadius": r}
    profile = {"type": "IfcIShapeProfileDef", **plain}
    if (bt, tt) != (bb, tb):
        profile = {"type": "IfcAsymmetricIShapeProfileDef", **(plain if schema == "IFC2X3" else bottom), **top}
    return Prism(half + [(-y, z) for y, z in half[::-1]], 0, ends, {} if slope else profile)


class Builder:
    def __init__(self, out, design, shift=0.0):
        self.out, self.design, self.manner, self.shift = out, design, out.manner, shift
        self.supports = np.cumsum([0, *design.spans])
        self.offsets = design.spacing * ((design.girders - 1) / 2 - np.arange(design.girders))
        for offset in self.offsets if "steel" in self.manner.parts else ():
            self.move = lambda points, offset=offset: self.placed(points + np.array([0, offset, 0]), offset)
            self.girder()
        self.move = lambda points: self.placed(points, points[:, 1])
        if "deck" in self.manner.parts and self.manner.deck != "none":
            self.deck()
        for at in self.supports if "steel" in self.manner.parts and self.manner.supports != "none" else ():
            top = -max(sizes[2] + sizes[5] for _, sizes in design.segments) - 120
            wall = box((at - 500, at + 500), (self.offsets[-1] - 900, self.offsets[0] + 900), (top - 4000, top), 2)
            self.add("IfcColumn", [wall], "C30/37")

    def placed(self, points, offset):
        design, (x, y, z) = self.design, points.T
        rise = design.camber * 4 * x / self.supports[-1] * (1 - x / self.supports[-1])
        x = x + offset * math.tan(math.radians(design.skew))
        z, angle = z + rise + design.fall * offset, math.atan(design.grade)
        if self.manner.shapes == "sweep":
            return np.column_stack(
                [x * math.cos(angle) - z * math.sin(angle), y + self.shift, x * math.sin(angle) + z * math.cos(angle)]
            )
        return np.column_stack([x, y + self.shift, z + design.grade * x])

    def add(self, kind, prisms, *naming):
        self.out.element(kind, [self.out.item(prism, self.move) for prism in prisms], *naming)

    def sizes(self, x):
        return next((sizes for end, sizes in self.design.segments if x < end), self.design.segments[-1][1])

    def girder(self):
        design, manner, pieces = self.design, self.manner, []
        ends = [-design.overrun, *(end for end, _ in design.segments[:-1]), self.supports[-1] + design.overrun]
        for (start, end), (_, sizes) in zip(pairwise(ends), design.segments, strict=True):
            x = start + manner.gap / 2 * (start in design.splices), end - manner.gap / 2 * (end in design.splices)
            bt, tt, d, tw, bb, tb = sizes
            plates = [
                box(x, (-bt / 2, bt / 2), (0, tt), 2),
                box(x, (-tw / 2, tw / 2), (-d, 0), 1),
                box(x, (-bb / 2, bb / 2), (-d - tb, -d), 2),
            ]
            if design.camber:
                plates = [
                    box(x, (-bt / 2, bt / 2), (0, tt)),
                    box(x, (-tw / 2, tw / 2), (-d, 0)),
                    box(x, (-bb / 2, bb / 2), (-d - tb, -d)),
                ]
            pieces += plates if manner.girder == "plates" else [i_prism(x, sizes, design, manner.schema)]
        stiffeners = [self.stiffener(at, side, 150, 14) for at in design.stiffeners for side in (1, -1)]
        stiffeners += [self.stiffener(at, side, 180, 22) for at in self.supports for side in (1, -1)]
        if manner.girder == "fused":
            self.out.element("IfcBeam", [self.out.united(pieces + stiffeners, self.move)])
        for prism in () if manner.girder == "fused" else pieces + stiffeners:
            self.add("IfcPlate" if manner.girder == "plates" or prism in stiffeners else "IfcBeam", [prism])
        for at in design.splices:
            self.splice(at)
        for at in self.supports if manner.supports == "bearings" else ():
            soffit = -self.sizes(at)[2] - self.sizes(at)[5]
            self.add("IfcBuildingElementProxy", [box((at - 150, at + 150), (-225, 225), (soffit - 120, soffit), 2)], "")
        if manner.studs != "none":
            self.studs()

    def stiffener(self, at, side, width, thickness):
        _, _, depth, web, _, _ = self.sizes(at)
        clip = self.manner.clip
        points = [
            (clip, -depth),
            (width, -depth),
            (width, 0),
            (clip, 0),
            *([(0, -clip), (0, clip - depth)] if clip else []),
        ]
        return Prism([(side * (y + web / 2), z) for y, z in points], 0, (at - thickness / 2, at + thickness / 2))

    def fasteners(self, prisms, places, *, grouped, name):
        angle = math.atan(self.design.grade) * (self.manner.shapes == "sweep")
        axes = (math.cos(angle), 0, math.sin(angle)), (0, 1, 0), (-math.sin(angle), 0, math.cos(angle))
        copies = self.out.copies(
            [self.out.item(prism, lambda points: points) for prism in prisms],
            self.move(np.array(places, dtype=float)),
            axes,
        )
        for items in [copies] if grouped else [[each] for each in copies]:
            self.out.element("IfcMechanicalFastener", items, "", name)

    def studs(self):
        stations = np.arange(0, self.supports[-1] + 1, self.design.stud_pitch)
        clear = [x for x in stations if all(abs(x - at) > 390 for at in self.design.splices)]
        places = [(x, y, self.sizes(x)[1]) for x in clear for y in (-70, 70)]
        stud = [rod(0, 0, 2, (0, 140), 22), rod(0, 0, 2, (140, 150), 35)]
        if self.manner.studs == "plain":
            stud = [rod(0, 0, 2, (0, 150), 22)]
        self.fasteners(stud, places, grouped=self.manner.studs == "grouped", name=None)

    def splice(self, at):
        before, after = self.sizes(at - 1), self.sizes(at + 1)
        x, depth, web = (at - 320, at + 320), before[2], max(before[3], after[3]) / 2
        along = [side * (55 + 75 * n) for side in (-1, 1) for n in range(4)]
        for place, field_, face, out in (("top", 0, 0, 1), ("bottom", 4, -depth, -1)):
            half, (thin, thick) = (
                min(before[field_], after[field_]) / 2,
                sorted((before[field_ + 1], after[field_ + 1])),
            )
            plates = [box(x, (-half, half), (face + out * thick, face + out * (thick + 16)), 2)]
            if self.manner.inner_plates:
                plates += [box(x, (side * 30, side * half), (face, face - out * 18), 2) for side in (1, -1)]
            if self.manner.fillers and thin < thick:
                under = (
                    (at - 320, at - self.manner.gap / 2)
                    if before[field_ + 1] == thin
                    else (at + self.manner.gap / 2, at + 320)
                )
                plates.append(box(under, (-half, half), (face + out * thin, face + out * thick), 2))
            for plate in plates:
                self.add("IfcPlate", [plate])
            lines = (40 - half, -70, 70, half - 40) if half > 170 else (-70, 70)
            grip = sorted((face - out * 18 * self.manner.inner_plates, face + out * (thick + 16)))
            self.bolts(place, at, 2, grip, [(dx, y, 0) for dx, y in product(along, lines)])
        for side in (1, -1):
            self.add("IfcPlate", [box((at - 170, at + 170), (side * web, side * (web + 10)), (60 - depth, -60), 1)])
        rows = np.linspace(100 - depth, -100, 9)
        self.bolts("web", at, 1, (-web - 10, web + 10), [(dx, 0, z) for dx, z in product((-130, -55, 55, 130), rows)])

    def bolts(self, place, at, axis, grip, places):
        (low, high), keep = grip, self.manner.keep_bolt or (lambda *_: True)
        bolt = [rod(0, 0, axis, (low - 30, high + 14), 22)]
        if self.manner.bolts == "groups":
            bolt = [rod(0, 0, axis, (high, high + 14), 41, 6), rod(0, 0, axis, (low - 35, high), 22)]
            bolt += [rod(0, 0, axis, (low - 4, low), 44), rod(0, 0, axis, (low - 26, low - 4), 41, 6)]
        if self.manner.bolts != "none":
            kept = [(at + dx, y, z) for dx, y, z in places if keep(place, dx)]
            self.fasteners(bolt, kept, grouped=self.manner.bolts == "groups", name="A325")

    def deck(self):
        x, edge = (-self.design.overrun, self.supports[-1] + self.design.overrun), self.offsets[0] + 1000
        flange = max(sizes[1] for _, sizes in self.design.segments)
        soffit = {"flat": flange, "buried": 0}.get(self.manner.deck, 75)
        under = [
            (y + dy, z) for y in self.offsets[::-1] for dy, z in ((-275, 75), (-225, flange), (225, flange), (275, 75))
        ]
        outline = [(-edge, soffit), *(under if self.manner.deck == "haunched" else ()), (edge, soffit)]
        self.add("IfcSlab", [Prism([*outline, (edge, soffit + 225), (-edge, soffit + 225)], 0, x)], "C30/37")
        for y in self.offsets if self.manner.deck == "separate" else ():
            self.add("IfcBeam", [box(x, (y - 200, y + 200), (flange, 75))], "C30/37")


def export(path, *designs, **manner):
    """Several designs lie side by side, 14 m apart."""
    out = Exporter(Manner(**manner))
    for number, design in enumerate(designs or [Design()]):
        Builder(out, design, 14e3 * number)
    return out.write(path)
