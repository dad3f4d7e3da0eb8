"""Models and sheets built in memory, for the tests of recognition."""

from dataclasses import replace

import numpy as np
import shapely

from bim_bridge.model.geometry import Element, Geometry, Model, Ref, Region, Sheet, Solid
from bim_bridge.model.outline import Outline, flatten, rectangle, ring
from bim_bridge_calc.systems.girder.steel_i.recognise import recognise
from bim_bridge_calc.systems.girder.steel_i.solids import solids
from tests.support.typed_bridges import changed, typed

SPLICE = {
    "at": "14 m",
    "gap": "10 mm",
    "top_flange": {
        "outer_plate": "350 x 12 mm",
        "inner_plates": "150 x 14 mm",
        "filler": "8 mm",
        "lines": 4,
        "rows": 3,
        "pitch": "75 mm",
        "gauge": "70 mm",
        "edge": "40 mm",
        "end": "45 mm",
        "first_row": "50 mm",
    },
    "web": {
        "plates": "900 x 10 mm",
        "rows": 7,
        "columns": 2,
        "pitch": "130 mm",
        "gauge": "75 mm",
        "end": "40 mm",
        "first_column": "55 mm",
    },
    "bottom_flange": {
        "outer_plate": "400 x 18 mm",
        "inner_plates": "170 x 20 mm",
        "filler": "10 mm",
        "lines": 4,
        "rows": 4,
        "pitch": "80 mm",
        "gauge": "90 mm",
        "edge": "40 mm",
        "end": "40 mm",
        "first_row": "50 mm",
    },
}
PLAIN = {
    "spans": ["20 m", "24 m"],
    "girders": 3,
    "spacing": ["2.8 m", "3.1 m"],
    "overhang": ["900 mm", "1100 mm"],
    "skew": "0 deg",
    "steel": "A709 50W",
    "deck": {"thickness": "220 mm", "haunch": "60 mm", "strength": "30 MPa"},
    "segments": [
        {"to": "14 m", "top_flange": "350 x 20 mm", "web": "1050 x 12 mm", "bottom_flange": "400 x 25 mm"},
        {"to": "44 m", "top_flange": "420 x 28 mm", "web": "1050 x 14 mm", "bottom_flange": "450 x 35 mm"},
    ],
}
DETAILED = {
    **PLAIN,
    "barriers": [{"width": "400 mm", "height": "900 mm"}],
    "cross_frames": ["0 m", "7 m", "13 m", "20 m", "28 m", "36 m", "44 m"],
    "stiffeners": [
        {"at": ["2 m", "7 m"], "plate": "140 x 12 mm", "sides": 1},
        {"at": ["18 m", "22 m"], "plate": "150 x 14 mm", "sides": 2},
    ],
    "bearing_stiffeners": [{"plate": "160 x 22 mm", "clip": "30 mm"}],
    "bolts": {"diameter": "22 mm", "grade": "A325"},
    "splices": [SPLICE],
    "studs": {
        "diameter": "19 mm",
        "height": "130 mm",
        "per_row": 2,
        "gauge": "120 mm",
        "tensile_strength": "400 MPa",
        "zones": [
            {"to": "13.5 m", "pitch": "500 mm"},
            {"to": "14.5 m", "pitch": "1000 mm"},
            {"to": "20.5 m", "pitch": "600 mm", "per_row": 3},
            {"to": "44 m", "pitch": "470 mm"},
        ],
    },
}


def parts(table=PLAIN, *, plates=False, **changes):
    return solids(typed(changed(table, changes)), plates=plates)


def loft(*rings):
    """A solid through rings of as many points each; the first and last must be flat."""
    rings = np.array(rings, dtype=float)
    count, size, _ = rings.shape
    at = np.arange(count * size).reshape(count, size)
    a, b, c, d = at[:-1], np.roll(at[:-1], -1, axis=1), np.roll(at[1:], -1, axis=1), at[1:]
    sides = np.concatenate([np.stack(corners, axis=-1).reshape(-1, 3) for corners in ((a, b, c), (a, c, d))])
    flat = (rings[0] - rings[0].mean(axis=0)) @ np.linalg.svd(rings[0] - rings[0].mean(axis=0))[2][:2].T
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shapely.Polygon(flat)))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    cap = np.linalg.norm(corners[:, :, None] - flat, axis=-1).argmin(axis=-1)
    return Solid(rings.reshape(-1, 3), np.concatenate([sides, cap, cap + at[-1, 0]]))


def along(section, start, end, pieces=1):
    """A section, as points in Y and Z, swept along X."""
    return loft(*([(x, y, z) for y, z in section] for x in np.linspace(start, end, pieces + 1)))


def box(x, y, z, pieces=1):
    return along([(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])], *x, pieces)


def i_shape(y=0.0, depth=1000.0, top=(300, 20), web=12.0, bottom=(400, 30)):
    """Points round a welded I whose web has its top at level zero."""
    half = [(bottom[0] / 2, -depth - bottom[1]), (bottom[0] / 2, -depth), (web / 2, -depth)]
    half += [(web / 2, 0), (top[0] / 2, 0), (top[0] / 2, top[1])]
    return [(y + across, z) for across, z in half] + [(y - across, z) for across, z in reversed(half)]


def element(*bodies, ifc_class="IfcBuildingElementProxy", **fields):
    return Element(Ref("model.ifc", 0), "", ifc_class, solids=bodies, **fields)


def slab(x=(0, 20e3), y=(-4000, 4000), z=(20, 220), pieces=1):
    return element(box(x, y, z, pieces))


def girders(start=0.0, end=20e3, offsets=(3000, 0, -3000), pieces=1, **sizes):
    return [element(along(i_shape(y, **sizes), start, end, pieces)) for y in offsets]


def elements(given, *, step=None):
    """Parts as proxies with no class to go by. With ``step``, long prisms have vertices that far apart."""
    found = []
    for part in given:
        meshes = []
        for prism in part.prisms:
            base = prism.origin + flatten(prism.outline.outer, np.pi / 4) @ np.array([prism.x_axis, prism.y_axis])
            shares = np.linspace(0, 1, 2 + int(abs(prism.sweep[0]) // step) if step else 2)
            sections = [base + share * np.array(prism.sweep) for share in shares]
            if prism.curvature:
                sections = [frame[0] + flatten(prism.outline.outer, np.pi / 4) @ frame[1:] for frame in prism.frames()]
            meshes.append(loft(*sections))
        materials = (part.material,) if part.material else ()
        for shift in part.copies:
            bodies = (Solid(mesh.vertices + shift, mesh.faces) for mesh in meshes)
            found.append(element(*bodies, name=part.name, materials=materials))
    return found


def moved(items, move):
    """With ``move`` applied to the X, Y and Z of every vertex."""
    return [
        replace(item, solids=tuple(Solid(np.column_stack(move(*s.vertices.T)), s.faces) for s in item.solids))
        for item in items
    ]


def turned(items, angle, origin=(0.0, 0.0, 0.0)):
    c, s = np.cos(angle), np.sin(angle)
    return moved(items, lambda x, y, z: (c * x - s * y + origin[0], s * x + c * y + origin[1], z + origin[2]))


def one_mesh(items):
    bodies = [solid for item in items for solid in item.solids]
    firsts = np.cumsum([0, *(len(solid.vertices) for solid in bodies)])
    faces = np.concatenate([solid.faces + first for solid, first in zip(bodies, firsts, strict=False)])
    return replace(items[0], solids=(Solid(np.concatenate([solid.vertices for solid in bodies]), faces),))


def model(items, file="model.ifc", **fields):
    numbered = (replace(item, ref=Ref(file, n), guid=f"{file}:{n}") for n, item in enumerate(items, 1))
    return Model(file, tuple(numbered), **fields)


def bridges(items, hints=(), sheets=(), **fields):
    return recognise(Geometry((model(items, **fields),), tuple(sheets)), hints)


def only(items, *arguments, **fields):
    (found,) = bridges(items, *arguments, **fields)
    return found


def sizes(segment):
    plates = segment.top_flange, segment.web, segment.bottom_flange
    return tuple(size for plate in plates for size in (plate.width, plate.thickness))


def outline(points):
    return Outline(ring(points))


def plate(y, z):
    return Outline(rectangle(y[0], z[0], y[1], z[1]))


def sheet(*outlines, file="section.dxf", one_outline=False, **fields):
    """Outlines that touch become one region, which keeps them as its parts unless they are drawn as one."""
    regions = []
    for number, whole in enumerate(shapely.get_parts(shapely.union_all([each.polygon for each in outlines]))):
        own = () if one_outline else tuple(each for each in outlines if each.polygon.intersects(whole))
        regions.append(Region(Ref(file, number), Outline.of(whole), own if len(own) > 1 else ()))
    return Sheet(file, tuple(regions), **fields)
