"""Labels that the sheets share."""

from collections.abc import Iterable, Sequence

from bim_bridge.model import STEEL_WEIGHT, Dim, Plate, Quantity, Steel
from bim_bridge.model.girder import GirderBridge
from ...aashto.editions import edition_of

Words = tuple[str | Quantity, ...]


def length(value: float | None) -> str | Quantity:
    return "not given" if value is None else Quantity(value, Dim.LENGTH)


def station(value: float) -> Quantity:
    return Quantity(value, Dim.DISTANCE)


def series(values: Iterable[Quantity]) -> Words:
    return tuple(part for value in values for part in (", ", value))[1:]


def developed(bridge: GirderBridge) -> tuple[str, ...]:
    """A note for the sheets that draw a curved girder straight."""
    note = "The girders are curved in plan and are drawn developed: every length is along the arc of the girder's web."
    return (note,) * bridge.is_curved


def weight(volume: float) -> Words:
    return (Quantity(volume * STEEL_WEIGHT, Dim.WEIGHT),)


def sizes(*values: float) -> Words:
    """``400 × 22 mm``."""
    leading = (part for value in values[:-1] for part in (Quantity(value, Dim.LENGTH, bare=True), " × "))
    return (*leading, length(values[-1]))


def ply_size(thickness: float, width: float, length: float) -> Words:
    """Width first, as every plate is given."""
    return sizes(width, thickness, length)


def grade(steel: Steel | None) -> Words:
    if steel and steel.grade:
        return (steel.grade,)
    return ("Fy ", Quantity(steel.yield_strength, Dim.STRESS)) if steel and steel.yield_strength else ("not given",)


def plate_size(plate: Plate, bridge: GirderBridge) -> Words:
    """With its steel, where that is not the bridge's."""
    own = (" ", *grade(plate.steel)) if plate.steel and plate.steel != bridge.steel else ()
    return (*sizes(plate.width, plate.thickness), *own)


def edition(bridge: GirderBridge) -> str:
    if bridge.code is None:
        return "No design code is named."
    return f"Code: AASHTO LRFD Bridge Design Specifications, {edition_of(bridge).title}."


def listed(girders: Sequence[str]) -> str:
    """``G1, G4``, or ``G2 to G5`` for three or more in a row."""
    numbers = [int(name[1:]) for name in girders]
    in_a_row = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[-1] + 1))
    return f"{girders[0]} to {girders[-1]}" if in_a_row else ", ".join(girders)


def structure_name(bridge: GirderBridge) -> str:
    return bridge.name or "Main"
