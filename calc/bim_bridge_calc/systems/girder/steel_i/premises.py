"""What a girder bridge is taken to be where no key says so: stated on the first page, and asked by ``init``."""

from collections.abc import Iterator

from bim_bridge.model import Missing, listed, steel_grade
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.superstructure import Framing, girder_names
from ..aashto.editions import edition_of
from ..aashto.steel_i.splices.locate import ships_whole
from .girder import SteelGirder
from .soffits import soffits_of


def _piers(bridge: GirderBridge) -> list[int]:
    """The supports, counted from 1, over which the girders are continuous."""
    spans = max(len(bridge.line(name).spans or ()) for name in girder_names(bridge))
    return [number for number in range(2, spans + 1) if number not in (bridge.joints or ())]


def _is_taken_as_unspliced(bridge: GirderBridge) -> bool:
    lines = Framing(bridge).lines
    return any(bridge.line(line.name).splices is None and line.keys.spans and ships_whole(line) for line in lines)


def state(bridge: GirderBridge, log: CheckLog) -> None:
    if piers := _piers(bridge):
        supports = f"support{'s' * (len(piers) > 1)} {listed([str(pier) for pier in piers])}"
        if bridge.joints is None:
            log.premise(f"The girders are taken as continuous over {supports}, as joints is not given")
        else:
            log.premise(f"The girders are continuous over {supports}")
    framing = bridge.construction and bridge.construction.framing
    relies_on_framing = bridge.appendix_a6 or bridge.analysis.redistribution
    if relies_on_framing and not framing and not edition_of(bridge).examples_only and not any(bridge.skew or ()):
        log.premise("The cross-frames are taken to run in unbroken lines, as construction.framing is not given")
    lines = [bridge.line(name) for name in girder_names(bridge)]
    shapes = {(each.shape or "").upper(): each.shape_name or "" for line in lines for each in line.segments or ()}
    if any("WF" in typed for typed in shapes):
        log.premise("A WF shape is taken to have the sizes of today's W shape of that name")
    if any(name.startswith("H-") for name in shapes.values()):
        log.premise(
            "An H shape has the plates that its name states and, unless fillet is given, a recalled root radius"
        )
    grade = steel_grade(bridge.steel.grade or "") if bridge.steel and not bridge.steel.yield_strength else None
    if grade and grade.name in ("A7", "A373", "A441"):
        log.premise(f"{grade.name} steel has its usual strengths, which are not confirmed against its specification")
    if any(line.cover_plates for line in lines):
        log.premise("A cover plate is taken to add no strength within 2 widths of its ends, or 1.5 with an end weld")
    if any(line.hinges for line in lines):
        log.premise("Neither the girders nor the deck pass any moment at the hinges")
        log.premise("The distribution factors of a suspended span take its own length, for which the code has no rule")
    if any(any(line.cantilever_lengths) for line in lines):
        log.premise("For the distribution factors a cantilever counts as a span, for which the code has no rule")
    soffits = [each for line in lines for each in soffits_of(line.segments or ())]
    if any(each.varies for each in soffits):
        log.premise("An inclined bottom flange adds to the web's shear where it does so, and never relieves it")
    if any(each.bow for each in soffits):
        log.premise("A parabolic soffit is taken as level at its shallow end, unless it runs on from another there")
        log.leave_out("the radial force of a curved bottom flange, on that flange, its welds and the web")
    if any(line.longitudinal_stiffeners for line in lines):
        log.premise("A longitudinal stiffener adds weight but no section, and counts only in panels that it spans")
        log.premise("A longitudinal stiffener is taken to run unbroken past transverse stiffeners and field splices")
        log.leave_out("the size of the longitudinal stiffeners' welds, their splices and their crossings")
    if _is_taken_as_unspliced(bridge):
        log.premise("The girders are taken to ship in one piece, with no field splice, as splices is not given")


def confirmations(bridge: GirderBridge) -> Iterator[Missing]:
    if bridge.joints is None and _piers(bridge):
        purpose = "The inner supports where the girders are not continuous. Left out, they are continuous over all."
        yield Missing("joints", "[]", purpose, typical=False)
    if _is_taken_as_unspliced(bridge):
        purpose = "The bolted field splices. Left out or empty, the girders ship in one piece."
        yield Missing("splices", "[]", purpose, typical=False)


def outside_the_checks(bridge: GirderBridge) -> str:
    """One warning for the bridge. They are rules of material and detailing, so they leave no bridge incomplete."""
    lines = [bridge.line(name) for name in bridge.girder_names or ("G1",)]
    rules = {
        "distortion-induced fatigue": True,
        "fracture toughness": True,
        "the welds of transverse stiffeners": any(line.stiffeners != () or line.cross_frames != () for line in lines),
        "tapers at butt splices": any(len(line.segments or ()) != 1 for line in lines),
        "the shear of construction loads at field splices": any(line.splices for line in lines),
        "lateral bending of the flanges at field splices": bridge.is_curved and any(line.splices for line in lines),
        "the deck's cover for its exposure": True,
        "laps and anchorage of its bars": True,
        "its edges and joints": True,
    }
    return f"Outside these checks: {', '.join(rule for rule, applies in rules.items() if applies)}."


def limit_states_left_out(girder: SteelGirder) -> list[str]:
    """The loads and limit states that apply to this girder's bridge, and that no check covers."""
    bridge = girder.bridge
    states = {
        "earthquake": True,
        "collision with the girders": True,
        "settlement": len(girder.keys.spans or ()) - 1 > len(girder.line.joints),
        "temperature gradient": True,
        "permit loads (Strength II)": not (bridge.owner and bridge.owner.permit_vehicles),
        "lifting and erection of the steel": True,
        "construction loads and overhang brackets": edition_of(bridge).examples_only,
        "cross-frames": bridge.bracing is None,
        "the deck under added loads": bool(bridge.added_loads),
    }
    return [state for state, applies in states.items() if applies]
