"""The deck slab: between the girders, in the overhangs and over the piers."""

from collections.abc import Sequence

from bim_bridge.model import Dim
from bim_bridge_calc.codes.aashto.barriers import RAIL_FORCES
from bim_bridge_calc.core import CheckLog, need
from ..girder import LrfdGirder
from . import empirical, longitudinal, overhang, strip
from .slab import DeckSlab
from .typical import needs

__all__ = ["check", "needs"]

_ROUNDED = 0.003  # A strength that misses the least by this part of it is the least in other units: 27.5 MPa is 4 ksi.


def _check_thickness(slab: DeckSlab) -> None:
    least = slab.rules.least_thickness
    thinnest = min(slab.t_s, slab.overhang_depth) if slab.keys.overhang_thickness else slab.t_s
    slab.log.check("deck.thickness", least, thinnest, Dim.LENGTH, "9.7.1.1")


def _check_strength(slab: DeckSlab) -> None:
    least, share = slab.rules.least_strength, slab.first.slab
    f_c = float(least) if 0 < least - slab.f_c < _ROUNDED * least else slab.f_c
    slab.log.check("deck.strength", least, f_c, Dim.STRESS, "5.4.2.1")
    if share.is_lightweight:
        slab.log.value("deck.density_factor", share.density_factor, Dim.NONE)


def _check_cover(slab: DeckSlab) -> None:
    """Only the least that any exposure allows. A sacrificial surface covers the top bars too."""
    top, bottom = need(slab.keys.top_cover, "deck.top_cover"), need(slab.keys.bottom_cover, "deck.bottom_cover")
    for face, cover in (("top", top + slab.thickness - slab.t_s), ("bottom", bottom)):
        slab.log.check(
            "deck.cover", slab.rules.least_cover, cover, Dim.LENGTH, slab.rules.articles["cover"], reason=f"{face} bars"
        )


def _check_between_girders(slab: DeckSlab) -> None:
    if slab.keys.method is None:
        need(None, ", ".join(missing.key for missing in needs(slab.first.bridge)))
    if slab.keys.method == "strip":
        strip.check(slab)
        longitudinal.check_distribution(slab)
        longitudinal.check_shrinkage(slab)
        return
    empirical.check(slab)
    if slab.rules.overhang_distribution:
        longitudinal.check_distribution(slab, "overhangs")


def _note_defaults(slab: DeckSlab) -> None:
    """The keys that are absent, and whose true value could be less favourable."""
    keys = slab.keys
    if keys.thickness and keys.structural_thickness is None:
        slab.log.default("deck.structural_thickness", keys.thickness, Dim.LENGTH, source="no sacrificial surface")
    if keys.top_bars and keys.overhang_bars is None:
        slab.log.default("deck.overhang_bars", "the top bars", source="no other bars are given")
    barrier = slab.barrier
    if barrier.wall_moment and barrier.base_moment and barrier.cantilever_moment is None:
        key = "deck.barrier.cantilever_moment"
        slab.log.default(key, barrier.base_moment, Dim.MOMENT_PER_WIDTH, source="deck.barrier.base_moment")
        slab.log.premise(f"The barrier is taken to be as strong all the way up as at its base, as {key} is not given")
    if barrier.test_level:
        forces = RAIL_FORCES[barrier.test_level]
        for key, force in (("transverse_force", forces.F_t), ("vertical_force", forces.F_v)):
            if getattr(barrier, key) is None:
                slab.log.default(f"deck.barrier.{key}", force, Dim.FORCE, source="Table A13.2-1")


def check(girders: Sequence[LrfdGirder], log: CheckLog, *, over_piers: bool = True) -> None:
    """Check the deck on ``girders``, all those of the bridge from the left. One may stand for those like it.

    A girder type with rules of its own for the bars over the piers leaves those out.
    """
    slab = DeckSlab(girders, log.for_element("Deck"))
    for id, part in (
        ("deck.thickness", _check_thickness),
        ("deck.strength", _check_strength),
        ("deck.cover", _check_cover),
        ("deck.slab", _check_between_girders),
        ("deck.overhang.flexure", overhang.check),
        ("deck.pier.steel", longitudinal.check_piers),
    )[: None if over_piers else -1]:
        with slab.log.attempt(id):
            part(slab)
    _note_defaults(slab)
