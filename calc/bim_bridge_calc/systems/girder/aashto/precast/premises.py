"""What the calculation of precast girders takes to be true, and what it leaves out."""

from contextlib import suppress

from bim_bridge_calc.core import CannotCheckError, CheckLog
from .distribution import cross_section_type
from .girder import PrecastGirder

_FLUSH = 150.0


def is_topping(girder: PrecastGirder) -> bool:
    """Whether the deck lies on adjacent boxes, and so does not span between them."""
    with suppress(CannotCheckError):
        return cross_section_type(girder.section) == "adjacent boxes"
    return False


def check_topping(girder: PrecastGirder, log: CheckLog) -> None:
    """A topping is only named, unless it reaches out past the boxes and so carries load by itself."""
    log.leave_out("the topping, the barriers on it and the joints between the adjacent girders")
    with log.attempt("deck.overhang.flexure"):
        if girder.cross_section.overhangs.max() > min(unit.shape.width for unit in girder.units) / 2 + _FLUSH:
            raise CannotCheckError("a topping that cantilevers past adjacent boxes is not covered")


def state(girder: PrecastGirder, log: CheckLog, *, is_rating: bool = False) -> None:
    bridge = girder.bridge
    units = [unit for name in bridge.girder_names or ("G1",) for unit in bridge.line(name).by_span or ()]
    if bridge.span_count(girder.name) > 1 and not bridge.is_continuous:
        log.premise("Each span is simply supported for all loads, as continuous_for does not say otherwise")
    if any(unit.length and unit.end_distance is None for unit in units):
        log.premise("The girders span their whole lengths, as end_distance is not given")
    if any(unit.strands and not (unit.strand and unit.strand.relaxation) for unit in units):
        log.premise("The strand is of low relaxation")
    if girder.deck.haunch:
        log.premise("The whole of deck.haunch remains at midspan, after the girders' camber")
    if girder.deck.haunch == 0 and not girder.deck.greatest_haunch and girder.line.loads.dc1 is None:
        log.premise("The haunch weighs nothing, as deck.haunch is zero and no deck.greatest_haunch is given")
    if any(not unit.strands for unit in units):
        log.premise(
            "Where there are no strands, prestressed.force_needed is the effective force that Service III asks for, "
            "a tenth of the depth above the soffit, and for severe exposure unless another is given"
        )
    if any(row.debonded for unit in units for row in unit.strands or ()):
        log.premise("The resistance factor for shear is 0.85 along the sleeves alone, and 0.9 elsewhere")
    if any(zone.ties == 0 for unit in units for zone in unit.stirrups or ()):
        log.premise("Where no stirrup reaches into the deck, cohesion alone holds it, and no spacing of ties applies")
    if not is_rating and any(unit.lifting or unit.hauling for unit in units):
        log.premise(
            "The girders are handled without wind, and with the sweep that PCI allows. They are lifted without impact, "
            "and hauled at their full strength with 20 % impact, before any long-term loss"
        )
    if not is_rating and bridge.is_continuous and bridge.pier_connection:
        log.premise("The bars of pier_connection are fully developed, and the diaphragm is of the deck's concrete")
    if is_topping(girder):
        log.premise("The joints between the adjacent girders make them act as one")
