"""Decks for tests, and their checks."""

from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.systems.girder.aashto import deck
from bim_bridge_calc.systems.girder.aashto.deck.slab import DeckSlab
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.support.typed_bridges import changed, typed


def nhi(**changes):
    """The deck of FHWA NHI-04-041, Design Step 2, on a simple span. Its top cover leaves out the sacrificial part."""
    plates = {"top_flange": "12 x 1 in", "web": "54 x 0.5 in", "bottom_flange": "14 x 1 in"}
    table = {
        "code": "aashto-lrfd-9",
        "spans": "100 ft",
        "girders": 5,
        "spacing": "9.75 ft",
        "overhang": "3.9375 ft",
        "skew": "0 deg",
        "segments": [plates | {"to": "100 ft"}],
        "sidewalks": [],
        "barriers": [{"weight": "0.53 klf", "width": "17.25 in", "height": "3.5 ft", "centroid": "6.16 in"}],
        "loads": {"wearing_surface": f"{0.14 * 2.5 / 12} ksf", "forms": "0 ksf"},
        "deck": {
            "thickness": "8.5 in",
            "structural_thickness": "8 in",
            "overhang_thickness": "9 in",
            "haunch": "3 in",
            "strength": "4 ksi",
            "bar_strength": "60 ksi",
            "modular_ratio": 8,
            "method": "strip",
            "exposure_class": 1,
            "top_cover": "2 in",
            "bottom_cover": "1 in",
            "top_bars": {"size": "#5", "spacing": "6 in"},
            "bottom_bars": {"size": "#5", "spacing": "8 in"},
            "overhang_bars": {"size": "#5", "area": "0.62 in2", "spacing": "6 in"},
            "bars": [{"area": "0.24 in2/ft", "depth": "2.875 in"}, {"area": "0.372 in2/ft", "depth": "6.06 in"}],
            "bar_spacing": "10 in",
            "barrier": {"test_level": "TL-4", "base_moment": "28.21 kip*ft/ft"}
            | {"resistance": "117.4 kip", "length": "12.84 ft"},
        },
    }
    return changed(table, changes)


def girders_of(bridge):
    bridge = typed(bridge) if isinstance(bridge, dict) else bridge
    return [steel_girder(bridge, name) for name in bridge.girder_names]


def slab_of(bridge):
    return DeckSlab(girders_of(bridge), CheckLog("Main"))


def outcome(bridge):
    log = CheckLog("Main")
    deck.check(girders_of(bridge), log)
    return log.outcome()


def run(bridge):
    """The rows by id and location."""
    return {(row.id.removeprefix("deck."), row.location): row for row in outcome(bridge).checks}
