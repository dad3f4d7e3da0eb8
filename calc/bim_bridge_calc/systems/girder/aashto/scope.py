"""The rules that apply to a girder bridge but that nothing in its description can be checked against."""

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge_calc.systems.girder.steel_i.girder import Girder


def outside_the_checks(bridge: GirderBridge) -> str:
    """One warning for the bridge. They are rules of material and detailing, so they leave no bridge incomplete."""
    lines = [bridge.line(name) for name in bridge.girder_names or ("G1",)]
    rules = {
        "distortion-induced fatigue": True,
        "fracture toughness": True,
        "the welds of transverse stiffeners": any(line.stiffeners != () or line.cross_frames != () for line in lines),
        "tapers at butt splices": any(len(line.segments or ()) != 1 for line in lines),
        "the deck's cover for its exposure": True,
        "laps and anchorage of its bars": True,
        "its edges and joints": True,
    }
    return f"Outside these checks: {', '.join(rule for rule, applies in rules.items() if applies)}."


def limit_states_left_out(girder: Girder) -> list[str]:
    """The loads and limit states that apply to this girder's bridge, and that no check covers."""
    bridge = girder.bridge
    states = {
        "earthquake": True,
        "collision with the girders": True,
        "settlement": len(girder.line.spans or ()) - 1 > len(girder.hinges),
        "temperature gradient": True,
        "permit loads (Strength II)": not (bridge.owner and bridge.owner.permit_vehicles),
        "lifting and erection of the steel": True,
        "construction loads and overhang brackets": bridge.code == "aashto-lrfd-1994",
        "cross-frames": True,
        "bearings, but for uplift": True,
        "the deck under added loads": bool(bridge.added_loads),
    }
    return [state for state, applies in states.items() if applies]
