"""The typical section, looking along the stations: G1 is on the left."""

from collections.abc import Iterator, Mapping, Sequence

from bim_bridge.model.drawing import CentreLine, Chain, Face, Item, Leader, View
from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.outline import Outline, ring
from bim_bridge_calc.superstructure.framing import Framing
from bim_bridge_calc.systems.girder.steel_i.arrangement import Shape, barrier_sections, place_girders
from bim_bridge_calc.systems.girder.steel_i.draw.words import length, plate_size


def _shapes(bridge: GirderBridge) -> dict[str, tuple[float, Shape]]:
    """Each girder's place across and its first section; just one girder, where their spacing is unknown."""
    known = [girder for girder in place_girders(bridge) if girder.stretches]
    return {each.name: (-each.y, each.stretches[0].shape) for each in (known if Framing(bridge).offsets else known[:1])}


def _deck(bridge: GirderBridge) -> Iterator[Outline]:
    edges, deck = Framing(bridge).deck_edges, bridge.deck
    if edges is None or deck is None or deck.thickness is None:
        return
    left, right = -edges[0], -edges[1]
    soffit = [(left, 0.0)]
    for x, shape in _shapes(bridge).values():
        a, b = max(x - shape.top_flange.width / 2, left), min(x + shape.top_flange.width / 2, right)
        if abs(shape.top) > 0.01:
            soffit += [(a, 0.0), (a, shape.top), (b, shape.top), (b, 0.0)]
    corners = [*soffit, (right, 0.0), (right, deck.thickness), (left, deck.thickness)]
    yield Outline(ring(point for point in corners if corners.count(point) == 1))


def typical_outlines(bridge: GirderBridge) -> Mapping[str, Sequence[Outline]]:
    """By layer: the deck with its haunches, the girders at their first segment, and the barriers."""
    layers = {
        "DECK": list(_deck(bridge)),
        "GIRDERS": [shape.outline(x) for x, shape in _shapes(bridge).values()],
        "BARRIERS": [Outline(ring((-y, z) for y, z in corners)) for corners in barrier_sections(bridge).values()],
    }
    return {name: outlines for name, outlines in layers.items() if outlines}


def typical_section(bridge: GirderBridge) -> Iterator[View]:
    """Nothing, if there is no more to show than one girder."""
    layers, shapes, edges, deck = typical_outlines(bridge), _shapes(bridge), Framing(bridge).deck_edges, bridge.deck
    if len(shapes) < 2 and "DECK" not in layers:
        return
    items: list[Item] = [Face(outline, "steel", "solid") for outline in layers.get("GIRDERS", ())]
    items += [Face(outline, "concrete", "tint") for name in ("DECK", "BARRIERS") for outline in layers.get(name, ())]
    items += [CentreLine((x, shape.top), (x, shape.bottom), name) for name, (x, shape) in shapes.items()]
    items.append(Chain("bottom", tuple(sorted(-y for y in (*(Framing(bridge).offsets or ()), *(edges or ()))))))
    if edges and deck and deck.thickness:
        left, right = -edges[0], -edges[1]
        faces = sorted(-corners[1][0] for corners in barrier_sections(bridge).values())
        items += [Chain("top", (left, *faces, right))] * bool(faces)
        items.append(Chain("top", (left, right), ("Deck ",)))
        words = ("Slab ", length(deck.thickness), "\nHaunch ", length(deck.haunch), "\nabove the web")
        items.append(Leader((right, deck.thickness / 2), words))
    yield View("Typical section", tuple(items))


def girder_section(bridge: GirderBridge, title: str, shape: Shape) -> View:
    top, web, bottom = shape.top_flange, shape.web, shape.bottom_flange
    items = (
        Face(shape.outline(), "steel", "solid"),
        Chain("left", (shape.bottom, shape.top)),
        Leader((top.width / 2, shape.top), plate_size(top, bridge)),
        Leader((web.thickness / 2, shape.web_top - web.width / 2), plate_size(web, bridge)),
        Leader((bottom.width / 2, shape.bottom), plate_size(bottom, bridge)),
    )
    return View(title, items)
