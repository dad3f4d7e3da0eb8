"""Random local edits of the samples. By its sizes, each damage is above the stated threshold, and the rest below.

An edit returns the weight that it adds, if that is known and can be applied as a load.
"""

from collections import defaultdict

import numpy as np

from tests.damage.editing import box, rod, structure_of

GIRDERS = ("girder", "girder-us", "girder-1994")
DAMAGES, HARMLESS = defaultdict(list), defaultdict(list)
CONCRETE, STEEL = 24.5e-6, 77e-6


def of(table, *samples):
    def enter(edit):
        for sample in samples:
            table[sample].append(edit)
        return edit

    return enter


def about(middle, size):
    return middle - size / 2, middle + size / 2


def pick(rng, items):
    return items[rng.integers(len(items))]


def inside(rng, piece, axis, margin):
    return rng.uniform(piece.low[axis] + margin, piece.high[axis] - margin)


def on_girder(model, rng):
    """A piece, a station well within it, and its offset."""
    piece = pick(rng, model.pieces(r"G\d(-\d)?"))
    return piece, inside(rng, piece, 0, 1500), piece.middle[1]


def flange_levels(rng, piece):
    """Levels between which one flange lies, and no part of the other."""
    return pick(rng, [(piece.low[2] - 20, piece.low[2] + 90), (piece.high[2] - 70, piece.high[2] + 20)])


@of(DAMAGES, *GIRDERS)
def flange_hole(model, rng):
    piece, x, y = on_girder(model, rng)
    centre = x, y + pick(rng, (-1, 1)) * rng.uniform(50, 110)
    model.cut([piece], rod(centre, rng.uniform(16, 70), 2, flange_levels(rng, piece)))


@of(DAMAGES, *GIRDERS)
def flange_notch(model, rng):
    piece, x, y = on_girder(model, rng)
    side = sorted(y + pick(rng, (-1, 1)) * np.array([rng.uniform(20, 130), 600]))
    model.cut([piece], box(about(x, rng.uniform(3, 900)), side, flange_levels(rng, piece)))


@of(DAMAGES, *GIRDERS)
def girder_sawn(model, rng):
    piece, x, y = on_girder(model, rng)
    levels = piece.low[2] - 20, piece.low[2] + rng.uniform(40, 700)
    model.cut([piece], box(about(x, rng.uniform(3, 120)), about(y, 1200), levels))


@of(DAMAGES, *GIRDERS)
def web_opening(model, rng):
    piece, x, y = on_girder(model, rng)
    z = piece.middle[2] + rng.uniform(-120, 120)
    square = box(about(x, rng.uniform(20, 2000)), about(y, 200), about(z, rng.uniform(40, 550)))
    model.cut([piece], pick(rng, [square, rod((z, x), rng.uniform(45, 550), 1, about(y, 200))]))


@of(DAMAGES, *GIRDERS)
def web_slit(model, rng):
    piece, x, y = on_girder(model, rng)
    model.cut([piece], box(about(x, rng.uniform(120, 2500)), about(y, 200), about(inside(rng, piece, 2, 150), 5)))


@of(DAMAGES, *GIRDERS)
def web_thinner(model, rng):
    piece, x, y = on_girder(model, rng)
    side = sorted(y + pick(rng, (-1, 1)) * np.array([rng.uniform(1, 4), 100]))
    model.cut([piece], box(about(x, rng.uniform(50, 2500)), side, about(piece.middle[2], rng.uniform(350, 750))))


@of(DAMAGES, *GIRDERS)
def deck_opening(model, rng):
    (deck,) = model.pieces("Deck")
    x, y, through = inside(rng, deck, 0, 2500), inside(rng, deck, 1, 700), (deck.low[2] - 1, deck.high[2] + 10)
    square = box(about(x, rng.uniform(20, 3500)), about(y, rng.uniform(280, 2500)), through)
    model.cut([deck], pick(rng, [square, rod((x, y), rng.uniform(320, 1100), 2, through)]))


@of(DAMAGES, *GIRDERS)
def deck_recess(model, rng):
    (deck,) = model.pieces("Deck")
    x, y, levels = inside(rng, deck, 0, 3000), inside(rng, deck, 1, 1500), (deck.high[2] - rng.uniform(70, 150), 900)
    model.cut([deck], box(about(x, rng.uniform(300, 4000)), about(y, rng.uniform(1000, 2800)), levels))


@of(DAMAGES, *GIRDERS)
def cross_frame_cut(model, rng):
    frame = pick(rng, model.pieces("Cross-frame(?!.*gusset).*"))
    y = inside(rng, frame, 1, 450)
    model.cut([frame], box(about(frame.middle[0], 1000), about(y, rng.uniform(120, 600)), (-4000, 1000)))


@of(DAMAGES, "girder", "girder-us")
def bearing_stiffener_cut(model, rng):
    plate = pick(rng, model.pieces(r"G\d bearing stiffener.*"))
    short = plate.low[2] - 10, plate.low[2] + rng.uniform(5, 100)
    levels = pick(rng, [short, about(inside(rng, plate, 2, 300), rng.uniform(50, 300))])
    model.cut([plate], box(about(plate.middle[0], 200), about(plate.middle[1], 600), levels))


@of(DAMAGES, *GIRDERS, "slab")
def bearing_too_low(model, rng):
    bearing = pick(rng, model.pieces(r"G\d bearing \d+|Bearing .*"))
    levels = bearing.high[2] - rng.uniform(30, 0.8 * (bearing.high - bearing.low)[2]), bearing.high[2] + 50
    model.cut([bearing], box(about(bearing.middle[0], 2000), about(bearing.middle[1], 2000), levels))


def on_deck(model, rng, length, width):
    (deck,) = model.pieces("Deck|Slab")
    margin = length / 2 + (5500 if deck.name == "Slab" else 1000)
    return deck, about(inside(rng, deck, 0, margin), length), about(inside(rng, deck, 1, width / 2 + 650), width)


@of(DAMAGES, *GIRDERS, "slab")
def block_on_deck(model, rng):
    length, width, height = rng.uniform((1200, 800, 1200), (5000, 1500, 2000))
    deck, x, y = on_deck(model, rng, length, width)
    kind = pick(rng, ["IfcFurniture", "IfcWall", "IfcBuildingElementProxy", "IfcSlab", "IfcBeam"])
    model.add(kind, "Block", box(x, y, (deck.high[2], deck.high[2] + height)), material="Concrete")
    return CONCRETE * length * width * height


@of(DAMAGES, *GIRDERS, "slab")
def patch_on_deck(model, rng):
    length, width, height = rng.uniform((3500, 3000, 150), (7000, 5000, 350))
    deck, x, y = on_deck(model, rng, length, width)
    kind, material, weight = pick(rng, [("IfcSlab", "Concrete", CONCRETE), ("IfcCovering", "Asphalt", 22e-6)])
    model.add(kind, "Patch", box(x, y, (deck.high[2], deck.high[2] + height)), material=material)
    return weight * length * width * height


@of(DAMAGES, *GIRDERS)
def wall_on_edge(model, rng):
    length, height = rng.uniform((4000, 1500), (40_000, 4000))
    deck, x, _ = on_deck(model, rng, length, 200)
    foot = max(piece.high[2] for piece in model.pieces("Deck|Barrier.*"))
    y = about(pick(rng, (deck.low[1] + 100, deck.high[1] - 100)), 200)
    model.add("IfcWall", "Wall", box(x, y, (foot, foot + height)), material="Concrete")
    return CONCRETE * length * 200 * height


@of(DAMAGES, *GIRDERS, "slab")
def hanging_weight(model, rng):
    length, size = rng.uniform((2500, 400), (6000, 600))
    deck, x, _ = on_deck(model, rng, length, size)
    offsets = sorted({piece.middle[1] for piece in model.pieces(r"G\d(-\d)?")}) or [-3000, 0, 3000]
    bay = rng.integers(len(offsets) - 1)
    shape = box(x, about(sum(offsets[bay : bay + 2]) / 2, size), (deck.low[2] - size, deck.low[2]))
    model.add(pick(rng, ["IfcBuildingElementProxy", "IfcDuctSegment"]), "Ballast", shape, material="Steel")
    return STEEL * length * size**2


@of(DAMAGES, *GIRDERS, "slab")
def thing_of_unknown_weight(model, rng):
    length, width, height = rng.uniform((1000, 800, 600), (4000, 1500, 2000))
    deck, x, y = on_deck(model, rng, length, width)
    shape = box(x, y, (deck.high[2], deck.high[2] + height))
    model.add("IfcBuildingElementProxy", "Thing", shape, material=pick(rng, [None, "Granite"]))


def in_slab(model, rng):
    """Between the supports, whatever the offset."""
    (slab,) = model.pieces("Slab")
    return slab, inside(rng, slab, 0, 6000), inside(rng, slab, 1, 500)


@of(DAMAGES, "slab")
def slab_opening(model, rng):
    slab, x, y = in_slab(model, rng)
    through = slab.low[2] - 10, slab.high[2] + 10
    square = box(about(x, rng.uniform(20, 1500)), about(y, rng.uniform(320, 900)), through)
    model.cut([slab], pick(rng, [square, rod((x, y), rng.uniform(350, 900), 2, through)]))


@of(DAMAGES, "slab")
def slab_recess(model, rng):
    slab, x, y = in_slab(model, rng)
    depth = rng.uniform(100, 300)
    levels = pick(rng, [(slab.low[2] - 10, slab.low[2] + depth), (slab.high[2] - depth, slab.high[2] + 10)])
    model.cut([slab], box(about(x, rng.uniform(100, 2000)), about(y, rng.uniform(900, 2500)), levels))


@of(DAMAGES, "slab")
def tendon_cut(model, rng):
    tendon = pick(rng, model.pieces("Tendon.*"))
    gap = about(inside(rng, tendon, 0, 2000), rng.uniform(100, 1500))
    model.cut([tendon], box(gap, about(tendon.middle[1], 300), (-100, 2000)))


@of(DAMAGES, "corner")
def embedded_web_opening(model, rng):
    (girder,), embedment = model.pieces("Girder"), structure_of("corner").embedment
    x, z = rng.uniform(250, embedment - 250), rng.uniform(-250, 250)
    model.cut([girder], box(about(x, rng.uniform(20, 450)), (-100, 100), about(z, rng.uniform(45, 800))))


@of(DAMAGES, "corner")
def embedded_flange_notch(model, rng):
    (girder,), embedment = model.pieces("Girder"), structure_of("corner").embedment
    side = sorted(pick(rng, (-1, 1)) * np.array([rng.uniform(20, 180), 600]))
    x = about(rng.uniform(200, embedment + 500), rng.uniform(10, 300))
    model.cut([girder], box(x, side, flange_levels(rng, girder)))


@of(DAMAGES, "corner")
def void_by_the_girder(model, rng):
    (wall,), (girder,) = model.pieces("Abutment"), model.pieces("Girder")
    width, height = rng.uniform(260, 900, 2)
    under = rng.uniform(-600, 600), girder.low[2] - height / 2 - rng.uniform(0, 400)
    beside = pick(rng, (-1, 1)) * (width / 2 + rng.uniform(220, 800)), rng.uniform(-250, 250)
    (y, z), x = pick(rng, [under, beside]), rng.uniform(200, wall.high[0] - 100)
    model.cut([wall], box(about(x, rng.uniform(100, 900)), about(y, width), about(z, height)))


@of(DAMAGES, "corner")
def block_on_girder(model, rng):
    (girder,), height = model.pieces("Girder"), rng.uniform(2500, 4000)
    x = girder.high[0] - rng.uniform(2200, 2600), girder.high[0]
    model.add("IfcWall", "Block", box(x, (-2500, 2500), (girder.high[2], girder.high[2] + height)), material="Steel")


@of(DAMAGES, "cft-base")
def tube_opening(model, rng):
    (tube,), z = model.pieces("Tube"), rng.uniform(-400, 1850)
    ends = sorted(pick(rng, (-1, 1)) * np.array([100, 400]))
    square = box(ends, about(0, rng.uniform(45, 400)), about(z, rng.uniform(5, 180)))
    model.cut([tube], pick(rng, [square, rod((0, z), rng.uniform(45, 180), 0, ends)]))


@of(DAMAGES, "cft-base")
def void_in_fill(model, rng):
    (fill,), z = model.pieces("Fill"), rng.uniform(-300, 1800)
    x, y = rng.uniform(-70, 70, 2)
    model.cut(
        [fill], box(about(x, rng.uniform(110, 300)), about(y, rng.uniform(110, 300)), about(z, rng.uniform(10, 380)))
    )


@of(DAMAGES, "cft-base")
def void_in_footing(model, rng):
    (footing,), turn = model.pieces("Footing"), rng.uniform(0, 2 * np.pi)
    x, y = rng.uniform(480, 680) * np.array([np.cos(turn), np.sin(turn)])
    levels = about(rng.uniform(-450, -50), rng.uniform(60, 500))
    model.cut([footing], box(about(x, rng.uniform(260, 420)), about(y, rng.uniform(260, 420)), levels))


@of(DAMAGES, "cft-base")
def block_on_tube(model, rng):
    (tube,), size = model.pieces("Tube"), rng.uniform(4600, 6000)
    shape = box(about(0, size), about(0, size), (tube.high[2], tube.high[2] + size))
    model.add("IfcBuildingElementProxy", "Block", shape, material="Concrete")


@of(DAMAGES, "pier")
def recess_in_pier(model, rng):
    pier = pick(rng, model.pieces(r"P\d"))
    face, z = pick(rng, (pier.low[0], pier.high[0])), inside(rng, pier, 2, 2000)
    y = about(inside(rng, pier, 1, 1500), rng.uniform(500, 2000))
    model.cut([pier], box(about(face, 2 * rng.uniform(130, 400)), y, about(z, rng.uniform(50, 3000))))


@of(DAMAGES, "pier")
def pipe_opening(model, rng):
    pipe = pick(rng, model.pieces(r"P\d pipe \d+"))
    y, z = about(pipe.middle[1], rng.uniform(130, 2000)), about(inside(rng, pipe, 2, 1000), rng.uniform(10, 1500))
    model.cut([pipe], box((pipe.middle[0] + 100, pipe.high[0] + 50), y, z))


@of(DAMAGES, "pier")
def block_on_pier(model, rng):
    pier, size = pick(rng, model.pieces(r"P\d")), rng.uniform(3000, 4000)
    shape = box((pier.high[0], pier.high[0] + size), about(0, size), about(inside(rng, pier, 2, 7000), size))
    model.add("IfcBuildingElementProxy", "Block", shape, material="Concrete")


@of(DAMAGES, "pier")
def block_on_viaduct(model, rng):
    length, width, height = rng.uniform((6000, 2000, 1500), (20_000, 4000, 2500))
    deck, x, y = on_deck(model, rng, length, width)
    shape = box(x, y, (deck.high[2], deck.high[2] + height))
    model.add("IfcBuildingElementProxy", "Block", shape, material=pick(rng, [None, "Concrete"]))


@of(HARMLESS, *GIRDERS)
def scupper(model, rng):
    (deck,) = model.pieces("Deck")
    centre = inside(rng, deck, 0, 1000), pick(rng, (deck.low[1] + 560, deck.high[1] - 560))
    model.cut([deck], rod(centre, rng.uniform(50, 180), 2, (deck.low[2] - 1, deck.high[2] + 10)))


@of(HARMLESS, *GIRDERS)
def small_web_hole(model, rng):
    piece, x, y = on_girder(model, rng)
    model.cut([piece], rod((inside(rng, piece, 2, 200), x), rng.uniform(8, 16), 1, about(y, 200)))


@of(HARMLESS, *GIRDERS, "slab", "pier")
def name_plate(model, rng):
    (deck,) = model.pieces("Deck|Slab")
    x, y = about(inside(rng, deck, 0, 6000), rng.uniform(300, 900)), (deck.high[1], deck.high[1] + 10)
    shape = box(x, y, (deck.high[2] - 200, deck.high[2] + 200))
    model.add("IfcSign", "Name plate", shape, material=pick(rng, [None, "Steel", "Bronze"]))


@of(HARMLESS, *GIRDERS, "slab", "pier", "corner", "cft-base")
def ground_below(model, rng):
    level = min(piece.low[2] for piece in model.pieces(".*")) - pick(rng, (0, rng.uniform(0, 6000)))
    shape = box((-20e3, 90e3), (-30e3, 30e3), (level - 2000, level))
    kind = pick(rng, ["IfcEarthworksFill", "IfcGeographicElement"])
    model.add(kind, "Ground", shape, material="Soil")


@of(HARMLESS, *GIRDERS, "slab", "pier", "corner", "cft-base")
def building_nearby(model, rng):
    y = max(piece.high[1] for piece in model.pieces(".*")) + rng.uniform(2000, 9000)
    shape = box(about(rng.uniform(0, 15e3), 3000), (y, y + 2500), (-1000, 1400))
    model.add("IfcBuildingElementProxy", "Hut", shape, material=pick(rng, [None, "Concrete"]))


@of(HARMLESS, "slab")
def drain_of_a_void(model, rng):
    slab, x, _ = in_slab(model, rng)
    model.cut([slab], rod((x, 1050 * rng.integers(-3, 4)), rng.uniform(25, 80), 2, (-10, 300)))


@of(HARMLESS, "corner")
def tie_hole(model, rng):
    (wall,) = model.pieces("Abutment")
    centre = pick(rng, (-1, 1)) * rng.uniform(500, 1800), rng.uniform(-2000, 500)
    model.cut([wall], rod(centre, rng.uniform(20, 60), 0, (wall.low[0] - 10, wall.high[0] + 10)))


@of(HARMLESS, "cft-base")
def vent_hole(model, rng):
    model.cut(model.pieces("Tube"), rod((0, rng.uniform(300, 1800)), rng.uniform(10, 22), 0, (200, 300)))


@of(HARMLESS, "pier")
def anchor_pocket(model, rng):
    pier = pick(rng, model.pieces(r"P\d"))
    centre = inside(rng, pier, 1, 1500), inside(rng, pier, 2, 2000)
    model.cut([pier], rod(centre, rng.uniform(40, 150), 0, about(pier.high[0], 240)))
