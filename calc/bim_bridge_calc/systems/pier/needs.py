"""The keys that a pier frame lacks."""

from collections.abc import Iterator

from bim_bridge.model import Missing
from bim_bridge.model.pier import Pier, PierFrame, Springs
from bim_bridge_calc.systems import absent
from .layout import Direction, deck_weight, has_pipes, piers_of
from .shape import layers_of, rows_of

_SYNTHETIC = ", ".join(f"{{ type = {kind}, synthetic = {number} }}" for kind in (1, 2) for number in (1, 2, 3))
_SITE = {"site.ground": "2", "site.zone_factor": "1.0", "motions": f"[{_SYNTHETIC}]"}
_DECK_SHAPE = {"area": '"9 m2"', "inertia": '"35 m4"', "lateral_inertia": '"55 m4"', "torsion_constant": '"50 m4"'}
_PIER_SHAPE = {"height": '"50 m"', "depth": '"5 m"', "width": '"6.5 m"'}
_PIER = {"base": '"fixed"', "concrete.strength": '"30 MPa"', "bars.yield_strength": '"345 MPa"'}
_RING = {"bars.diameter": '"32 mm"', "bars.spacing": '"150 mm"', "bars.cover": '"150 mm"'}
_STRAND = {"area": '"138.7 mm2"', "yield_strength": '"1570 MPa"', "pitch": '"100 mm"'}
_HOOPS = {"area": '"387 mm2"', "yield_strength": '"345 MPa"', "pitch": '"150 mm"'}
_SPRINGS = {"horizontal": '"5e6 kN/m"', "rotation": '"5e8 kN*m/rad"'}
_LAYERS = '[{ offset = "2350 mm", area = "48000 mm2" }, { offset = "-2350 mm", area = "48000 mm2" }]'
_ROWS = '[{ offset = "1250 mm", count = 3 }, { offset = "-1250 mm", count = 3 }]'


def needs(frame: PierFrame) -> Iterator[Missing]:
    """Keys of piers are asked for under ``all_piers``, which serves each pier that has none of its own."""
    zoned = frame.site is not None and frame.site.zone is not None
    missing = [*_of_deck(frame), *absent(frame, _SITE)]
    missing = [each for each in missing if not (zoned and each.key == "site.zone_factor")]
    for pier in piers_of(frame):
        missing += [
            Missing(f"all_piers.{each.key}", each.example, typical=each.typical) for each in _of_pier(pier, frame)
        ]
    # The ties' areas go first, so that a bridge of both kinds of pier has begun both kinds before either is whole.
    missing.sort(key=lambda each: not each.key.endswith(("strand.area", "hoops.area")))
    yield from {each.key: each for each in missing}.values()


def _of_deck(frame: PierFrame) -> Iterator[Missing]:
    yield from absent(frame, {"spans": '["56 m", "102 m", "59 m"]'}, typical=False)
    if frame.spans == ():
        return
    yield from absent(frame, _DECK_SHAPE, "deck.", typical=False)
    yield from absent(frame, {"deck.modulus": '"31 GPa"'})
    if deck_weight(frame) is None:
        measured = frame.deck is not None and frame.deck.self_weight is not None
        yield Missing("deck.superimposed", '"40 kN/m"') if measured else Missing("deck.weight", '"280 kN/m"')


def _of_pier(pier: Pier, frame: PierFrame) -> Iterator[Missing]:
    alone = frame.spans == ()
    yield from absent(pier, _PIER_SHAPE | ({"load": '"10000 kN"'} if alone else {}), typical=False)
    yield from absent(pier, {"top": '"pinned"' if alone else '"monolithic"'} | _PIER)
    if pier.top == "monolithic":
        yield from absent(pier, {"initial_moments": '{ top = "0 kN*m", base = "0 kN*m" }'})
    if isinstance(pier.base, Springs):
        yield from absent(pier, {way.key(key): value for way in Direction for key, value in _SPRINGS.items()}, "base.")
    listed = pier.bars is not None and (pier.bars.layers, pier.bars.layers_across) != (None, None)
    yield from () if listed else absent(pier, _RING)
    for way in Direction:
        if listed and layers_of(pier, way) is None:
            yield Missing(way.key("bars.layers"), _LAYERS, typical=False)
        if rows_of(pier, way) is None:
            yield Missing(way.key("pipes.rows"), _ROWS, typical=False)
    if has_pipes(pier):
        yield from absent(pier, {"diameter": '"1500 mm"', "thickness": '"19 mm"'}, "pipes.", typical=False)
        yield from absent(pier, {"pipes.yield_strength": '"315 MPa"'})
    mixed = len(set(map(has_pipes, piers_of(frame)))) > 1
    ties = pier.strand or pier.hoops
    stranded = pier.strand is not None if ties and (ties.pitch or not mixed) else has_pipes(pier)
    length = {"effective_length": f'"{pier.width or 6200:.0f} mm"' if stranded else '"1000 mm"'}
    yield from absent(pier, (_STRAND if stranded else _HOOPS) | length, "strand." if stranded else "hoops.")
