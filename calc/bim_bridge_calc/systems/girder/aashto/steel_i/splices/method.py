"""A method of splice design: its checks, by the last word of their ids."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from bim_bridge_calc.core import Limit, Real
from . import layout
from .bolt import Bolt
from .connections import Flange, Web

FlangeChecks = Mapping[str, Callable[[Flange], Iterator[Limit]]]
WebChecks = Mapping[str, Callable[[Web], Iterator[Limit]]]

FLANGE_LAYOUT: FlangeChecks = {
    "spacing": layout.flange_spacing,
    "sealing": layout.flange_sealing,
    "edge_distance": layout.flange_edges,
    "fit": layout.flange_fit,
    "thickness": layout.flange_thickness,
}
WEB_LAYOUT: WebChecks = {
    "spacing": layout.web_spacing,
    "sealing": layout.web_sealing,
    "edge_distance": layout.web_edges,
    "fit": layout.web_fit,
    "thickness": layout.web_thickness,
}


@dataclass(frozen=True)
class Method:
    flange: FlangeChecks
    web: WebChecks
    holes: Callable[[Bolt], Iterator[Limit]]
    flange_force: Callable[[Flange], Real]
    web_shear: Callable[[Web], Real]
    leaning: tuple[str, ...]
    """The checks of the web that rest on the flange splices."""
