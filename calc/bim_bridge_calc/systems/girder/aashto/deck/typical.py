"""The keys that the deck's checks lack, each with a typical value."""

from collections.abc import Iterator

from bim_bridge.model import Missing
from bim_bridge.model.superstructure import BarrierDesign, Deck, Loads, Superstructure
from bim_bridge_calc.codes.aashto.deck_rules import DeckRules
from bim_bridge_calc.superstructure import DeckCrossSection, girder_names
from bim_bridge_calc.superstructure.analysis.imported_forces import has_imported_forces
from bim_bridge_calc.systems import absent
from ..editions import edition_of
from .empirical import SQUARE_ENOUGH

_SIDEWALK_PRESSURE = 4.8e-3
_BARS = {"top_bars": ("#5", "5 in"), "bottom_bars": ("#5", "7 in"), "overhang_bars": ("#6", "5 in")}


def _bars_across(bridge: Superstructure, deck: Deck) -> Iterator[Missing]:
    for key, (size, spacing) in _BARS.items():
        bars, purpose = getattr(deck, key), "the deck across the bridge"
        if bars is None and (key != "overhang_bars" or deck.top_bars is None):
            yield Missing(f"deck.{key}", f'{{ size = "{size}", spacing = "{spacing}" }}', purpose)
        elif bars is not None:
            examples = {"spacing": f'"{spacing}"'} | ({} if bars.diameter else {"size": f'"{size}"'})
            yield from absent(bridge, examples, f"deck.{key}.", purpose)


def _bars_along(bridge: Superstructure, deck: Deck) -> Iterator[Missing]:
    t = deck.structural_thickness or deck.thickness or 200.0
    layers = ((0.007 * t, 0.36 * t), (max(0.004 * t, 0.9), 0.75 * t))
    bars = ", ".join(f'{{ area = "{area:.2f} mm2/mm", depth = "{depth:.0f} mm" }}' for area, depth in layers)
    examples = {"bars": f"[{bars}]", "bar_spacing": '"8 in"'}
    spans = bridge.spans or bridge.line("G1").spans or ()
    if bridge.composite and len(spans) - 1 > len(set(bridge.joints or ())):
        examples["bar_diameter"] = '"0.75 in"'
    return absent(bridge, examples, "deck.", "the bars along the deck")


def _cross_section(bridge: Superstructure) -> Iterator[Missing]:
    """A girder with a designer's forces can do without these, but the deck cannot."""
    shape = {"girders": "4", "spacing": '"3 m"', "overhang": '"1 m"'}
    unknown = [key for key in shape if getattr(bridge, key) is None]
    if bridge.roadway is None and (bridge.sidewalks is None or None in DeckCrossSection(bridge).barrier_widths):
        unknown.append("roadway")
    if all(has_imported_forces(bridge, name) for name in girder_names(bridge)):
        yield from (Missing(key, shape.get(key, '"10 m"'), "the deck", typical=False) for key in unknown)


def _loads(bridge: Superstructure, deck: Deck) -> Iterator[Missing]:
    loads = [bridge.line(name).loads or Loads() for name in bridge.girder_names or ("G1",)]
    if all(each.wearing_surface is None for each in loads) and any(each.dw is None for each in loads):
        yield Missing("loads.wearing_surface", '"1.2 kPa"', "the load on the deck")
    if deck.method != "empirical" and any(each.forms is None for each in loads):
        yield Missing("loads.forms", '"0.72 kPa"', "the load on the deck")


def _barrier(bridge: Superstructure, given: BarrierDesign, rules: DeckRules) -> Iterator[Missing]:
    examples, listed = {}, bridge.barriers
    if listed is None or any(barrier.weight is None for barrier in listed):
        examples["weight"] = '"7.5 kN/m"'
    if rules.has_collision and listed != ():
        examples |= {"test_level": '"TL-4"', "base_moment": '"18 kip*ft/ft"'}
        if not (given.resistance and given.length):
            examples["wall_moment"] = '"70 kip*ft"'
        if listed is None or not all(barrier.height for barrier in listed):
            examples["height"] = '"42 in"'
    return absent(bridge, examples, "deck.barrier.", "the overhang")


def needs(bridge: Superstructure) -> Iterator[Missing]:
    deck = bridge.deck or Deck()
    examples = {"method": '"strip"', "top_cover": '"2 in"', "bottom_cover": '"1 in"', "exposure_class": "1"}
    examples |= {"strength": '"28 MPa"', "bar_strength": '"420 MPa"'}
    if widths := [sidewalk.width for sidewalk in bridge.sidewalks or () if sidewalk.weight is None]:
        examples["sidewalk_weight"] = f'"{_SIDEWALK_PRESSURE * max(widths):.2f} kN/m"'
    if deck.method == "empirical" and max(map(abs, bridge.skew or (0.0,))) > SQUARE_ENOUGH:
        examples["end_zone_factor"] = "2"
    yield from absent(bridge, examples, "deck.", "the deck")
    yield from _cross_section(bridge)
    yield from _bars_across(bridge, deck)
    yield from _bars_along(bridge, deck)
    yield from _loads(bridge, deck)
    yield from _barrier(bridge, deck.barrier or BarrierDesign(), edition_of(bridge).deck)
