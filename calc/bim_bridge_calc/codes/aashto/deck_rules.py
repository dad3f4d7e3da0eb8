"""Where the editions differ on decks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from bim_bridge.model import FOOT, INCH, KIP, KSI
from bim_bridge_calc.core import Real, cautioned
from . import deck
from .cautions import recalled, unconfirmed


@dataclass(frozen=True)
class EmpiricalRules:
    """The limits of 9.7.2.4 and the bars of 9.7.2.5."""

    longest: float
    least_core: float
    least_strength: float
    top_steel: float
    bottom_steel: float
    stud_pitch: float
    cautions: tuple[str, ...] = ()


@dataclass(frozen=True)
class DeckRules:
    """What an edition says of decks. Each formula takes the arguments of every edition's, and uses its own."""

    articles: Mapping[str, str]
    empirical: EmpiricalRules
    least_thickness: Real
    least_strength: Real
    """The minimum strength of the concrete. It is 4 ksi in every edition, which 28 MPa meets."""
    least_cover: Real
    """Whatever the exposure and the coating of the bars. An inch is met by 25 mm."""
    widest_spacing: float
    least_bar_strength: float
    largest_pier_bar: float
    widest_pier_spacing: float | None
    wheel: float
    foot: float
    """From a barrier to a wheel on the overhang. A truck is six of these wide, and keeps two from its lane's edge."""
    rail_line_load: float | None
    has_table: bool
    has_collision: bool
    overhang_distribution: bool
    """Whether the overhang of an empirical deck needs distribution bars."""
    sagging_strip: Callable[..., Real]
    hogging_strip: Callable[..., Real]
    overhang_strip: Callable[..., Real]
    neutral_axis: Callable[..., Real]
    flexure_factor: Callable[..., Real]
    max_neutral_axis_depth: Callable[..., Real]
    crack_stress_limit: Callable[..., Real]
    distribution_steel: Callable[..., Real]
    shrinkage_steel: Callable[..., Real]
    least_steel: Callable[..., Real] | None
    """The minimum reinforcement; None where the edition sets a minimum resistance instead."""
    cracking_stress: Callable[..., Real] | None
    """The stress that calls for bars over a pier. If None, bars over a pier are needed wherever dead load hogs."""


_LEAST_STRENGTH = "The least strength of the concrete of a deck"
_SPACING = {"spacing": "5.10.3.2"}
_ARTICLES = ("flexure", "most_steel", "least_steel", "cracks", "shrinkage", "pier", "cover")
DECK = DeckRules(
    articles=_SPACING
    | dict(zip(_ARTICLES, ("5.6.3.2", "5.6.2.1", "5.6.3.3", "5.6.7", "5.10.6", "6.10.1.7", "5.10.1"), strict=True)),
    empirical=EmpiricalRules(
        longest=13.5 * FOOT,
        least_core=4 * INCH,
        least_strength=4 * KSI,
        top_steel=0.18 * INCH**2 / FOOT,
        bottom_steel=0.27 * INCH**2 / FOOT,
        stud_pitch=24 * INCH,
        cautions=(unconfirmed("The empirical method of this edition"),),
    ),
    least_thickness=cautioned(7 * INCH, unconfirmed("The least thickness of a deck")),
    least_strength=cautioned(4 * KSI, unconfirmed(_LEAST_STRENGTH)),
    least_cover=cautioned(25.0, unconfirmed("The least cover in any exposure")),
    widest_spacing=18 * INCH,
    least_bar_strength=60 * KSI,
    largest_pier_bar=0.75 * INCH,
    widest_pier_spacing=12 * INCH,
    wheel=16 * KIP,
    foot=FOOT,
    rail_line_load=KIP / FOOT,
    has_table=True,
    has_collision=True,
    overhang_distribution=False,
    sagging_strip=deck.sagging_strip,
    hogging_strip=deck.hogging_strip,
    overhang_strip=deck.overhang_strip,
    neutral_axis=deck.neutral_axis,
    flexure_factor=deck.flexure_factor,
    max_neutral_axis_depth=deck.max_neutral_axis_depth,
    crack_stress_limit=lambda exposure, cover, d_b, **rest: deck.crack_stress_limit(
        gamma_e={1: 1.0, 2: 0.75}[exposure], d_c=cover + d_b / 2, **rest
    ),
    distribution_steel=deck.distribution_steel,
    shrinkage_steel=deck.shrinkage_steel,
    least_steel=None,
    cracking_stress=deck.cracking_stress,
)
DECK_1994 = DeckRules(
    articles=_SPACING
    | dict(
        zip(
            _ARTICLES, ("5.7.3.2.2", "5.7.3.3.1", "5.7.3.3.2", "5.7.3.4", "5.10.8.2", "6.10.1.2", "5.12.3"), strict=True
        )
    ),
    empirical=EmpiricalRules(4100, 100, 28, top_steel=0.380, bottom_steel=0.570, stud_pitch=600),
    least_thickness=175.0,
    least_strength=cautioned(4 * KSI, recalled(_LEAST_STRENGTH)),
    least_cover=25.0,
    widest_spacing=450.0,
    least_bar_strength=400.0,
    largest_pier_bar=20.0,
    widest_pier_spacing=None,
    wheel=72.5e3,
    foot=300.0,
    rail_line_load=None,
    has_table=False,
    has_collision=False,
    overhang_distribution=True,
    sagging_strip=deck.sagging_strip_1994,
    hogging_strip=deck.hogging_strip_1994,
    overhang_strip=deck.overhang_strip_1994,
    neutral_axis=deck.neutral_axis_1994,
    flexure_factor=lambda **_: 0.9,
    max_neutral_axis_depth=lambda d_s, **_: deck.max_neutral_axis_depth_1994(d_s=d_s),
    crack_stress_limit=lambda exposure, cover, d_b, h, **rest: deck.crack_stress_limit_1994(
        Z={1: 30e3, 2: 23e3}[exposure], d_c=min(cover, 50) + d_b / 2, **rest
    ),
    distribution_steel=deck.distribution_steel_1994,
    shrinkage_steel=lambda b, **rest: deck.shrinkage_steel_1994(**rest),
    least_steel=deck.minimum_steel_1994,
    cracking_stress=None,
)
