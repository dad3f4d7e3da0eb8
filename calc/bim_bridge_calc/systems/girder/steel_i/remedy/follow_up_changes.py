"""What has to follow a change for the rest of the bridge to stay sound: outer girders as strong, splices that fit."""

from collections.abc import Sequence

from bim_bridge.model import Check, listed
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.systems import Change, edited
from ...aashto.steel_i.flexure.proportions import EXTERIOR
from ..section import PLATES, steel_input
from .target import RemedyTarget, at_stations, with_keys


def same_plates_outside(
    targets: Sequence[RemedyTarget], changed: GirderBridge, harmed: Sequence[Check]
) -> Change[GirderBridge] | None:
    """Outer girders that had the plates of an inner one take its new plates too."""
    left_behind = {row.element for row in harmed if row.id == EXTERIOR}
    for inner in targets:
        old, new = inner.keys.segments, steel_input(changed, inner.girder.name).segments
        outer = [target for target in targets if target.girder.name in left_behind and target.keys.segments == old]
        if new != old and (names := [girder.name for target in outer for girder in target.girders]):
            words = (f"the same plates in {listed(names)}",)
            return Change(words, with_keys(changed, names, {"segments": new}), 0.0)
    return None


def new_splices(
    targets: Sequence[RemedyTarget], changed: GirderBridge, harmed: Sequence[Check]
) -> Change[GirderBridge] | None:
    """The parts of splices that no longer serve are left out, so that the checks design them."""
    parts, stations = set[str](), set[float]()
    for target in targets:
        splices = sorted(steel_input(changed, target.girder.name).splices or (), key=lambda splice: splice.at)
        spoilt = {
            (row.number_of("splice"), row.id.split(".")[1])
            for row in harmed
            if row.element == target.girder.name and row.id.startswith("splice.")
        }
        new = []
        for number, splice in enumerate(splices, 1):
            own = [part for part in PLATES if (number, part) in spoilt and getattr(splice, part)]
            new.append(edited(splice, dict.fromkeys(own)))
            parts.update(own)
            stations.update([splice.at] if own else [])
        if new != splices:
            changed = with_keys(changed, [girder.name for girder in target.girders], {"splices": tuple(new)})
    if not parts:
        return None
    names = " and ".join(part.replace("_", " ") for part in PLATES if part in parts)
    kind = "splice" if len(parts) == len(PLATES) else f"{names} splice"
    said = f"a new {kind}" if len(stations) == 1 else f"new {kind}s"
    return Change((said, *at_stations(sorted(stations))), changed, 0.0)
