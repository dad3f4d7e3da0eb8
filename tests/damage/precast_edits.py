"""Random local edits of the prestressed sample, beside those that suit any deck."""

import numpy as np

from tests.damage import edits
from tests.damage.editing import box, rod
from tests.damage.edits import DAMAGES, HARMLESS, about, inside, of, pick

SAMPLE = "prestressed"
_GIRDER = r"G\d span \d"
DAMAGES[SAMPLE] += [
    edits.deck_opening,
    edits.deck_recess,
    edits.block_on_deck,
    edits.patch_on_deck,
    edits.wall_on_edge,
    edits.hanging_weight,
    edits.thing_of_unknown_weight,
]
HARMLESS[SAMPLE] += [edits.name_plate, edits.ground_below, edits.building_nearby]


def on_girder(model, rng):
    piece = pick(rng, model.pieces(_GIRDER))
    return piece, inside(rng, piece, 0, 1500), piece.middle[1]


@of(DAMAGES, SAMPLE)
def web_opening(model, rng):
    piece, x, y = on_girder(model, rng)
    z = piece.middle[2] + rng.uniform(-120, 120)
    square = box(about(x, rng.uniform(50, 2000)), about(y, 200), about(z, rng.uniform(150, 550)))
    model.cut([piece], pick(rng, [square, rod((z, x), rng.uniform(200, 550), 1, about(y, 200))]))


@of(DAMAGES, SAMPLE)
def bulb_broken(model, rng):
    piece, x, y = on_girder(model, rng)
    side = sorted(y + pick(rng, (-1, 1)) * np.array([rng.uniform(50, 200), 600]))
    model.cut([piece], box(about(x, rng.uniform(50, 1500)), side, about(piece.low[2], 500)))


@of(DAMAGES, SAMPLE)
def girder_sawn(model, rng):
    piece, x, y = on_girder(model, rng)
    model.cut([piece], box(about(x, rng.uniform(5, 120)), about(y, 1200), about(piece.low[2], rng.uniform(100, 1400))))


@of(DAMAGES, SAMPLE)
def end_dapped(model, rng):
    piece = pick(rng, model.pieces(_GIRDER))
    end = about(pick(rng, (piece.low[0], piece.high[0])), rng.uniform(900, 2000))
    model.cut([piece], box(end, about(piece.middle[1], 1200), about(piece.low[2], rng.uniform(300, 1200))))


@of(DAMAGES, SAMPLE)
def strand_cut(model, rng):
    strand = pick(rng, model.pieces(".*strand.*"))
    gap = about(inside(rng, strand, 0, 2000), rng.uniform(20, 1500))
    model.cut([strand], box(gap, about(strand.middle[1], 40), (-3000, 1000)))


@of(DAMAGES, SAMPLE)
def bearing_too_low(model, rng):
    bearing = pick(rng, model.pieces(".*bearing"))
    levels = about(bearing.high[2], rng.uniform(110, 140))
    model.cut([bearing], box(about(bearing.middle[0], 400), about(bearing.middle[1], 1000), levels))


@of(HARMLESS, SAMPLE)
def insert_hole(model, rng):
    piece, x, y = on_girder(model, rng)
    model.cut([piece], rod((piece.high[2] - 300, x), rng.uniform(15, 25), 1, about(y, 200)))
