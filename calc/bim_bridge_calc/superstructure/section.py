"""What the analysis must know of a girder's section and of the deck over it. A girder type fills in the rest."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from bim_bridge.model import Flags, Floats, Ints
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, as_float, cached_method, need, resting_on
from bim_bridge_calc.mechanics import i_section
from bim_bridge_calc.mechanics.beam import Beam
from bim_bridge_calc.mechanics.i_section import Elastic, Piece
from bim_bridge_calc.mechanics.portal_frame import Leg, Portal
from bim_bridge_calc.mechanics.spatial.girders import SpatialGirder
from .design_code import DesignCode, Editions
from .effects import SectionStage
from .framing import Framing
from .stations import Stations

_PROPERTIES = "section properties"


class Extent(NamedTuple):
    """The outline of a girder at each station, as the deck and the wind meet it."""

    top_width: Floats
    web_thickness: Floats
    depth_below: Floats
    """From the section's datum down to the underside of the girder."""
    haunch_base: Floats
    """The height above the datum from which the haunch is measured."""
    in_haunch: Floats | float = 0.0
    """The thickness of the part of the girder that lies above that height."""


class GirderSection(ABC):
    """One girder's section at each of its stations. Heights are above a datum that the girder type chooses."""

    long_term_factor: ClassVar[float] = 3
    """How many times the modular ratio is taken for lasting loads, to allow for the deck's creep."""

    negligible_stress: ClassVar[float] = 0.5
    """A stress from restraint that may be left out of the checks: by default a sixth of concrete's limit in tension."""

    def __init__(self, line: Stations, editions: Editions, *, is_deepened: bool = False) -> None:
        self.line, self.editions, self.is_deepened = line, editions, is_deepened

    @classmethod
    def on_line(cls, framing: Framing, name: str, editions: Editions, wanted: Sequence[float] = ()) -> Self:
        """The section of one girder, with stations that include the ``wanted`` ones."""
        section: Self = cls(Stations(framing, name, lambda: section, wanted), editions)
        return section

    def of_girder(self, name: str) -> Self:
        """The section of another girder of the same bridge."""
        return self.on_line(self.line.framing, name, self.editions)

    @property
    @abstractmethod
    def segment_ends(self) -> Sequence[float]:
        """The station at which each length of constant section ends. The stations rest on this, and not it on them."""

    @property
    @abstractmethod
    def segment_inertia(self) -> Floats:
        """The inertia of the bare girder in each of those lengths."""

    @property
    @abstractmethod
    def pieces(self) -> list[Piece]:
        """The girder as it was built, as rectangles from the top down. They give its weight and its stiffness."""

    @property
    @abstractmethod
    def extent(self) -> Extent: ...

    @property
    @abstractmethod
    def E(self) -> float: ...

    @property
    @abstractmethod
    def unit_weight(self) -> float: ...

    @property
    def net_pieces(self) -> list[Piece]:
        """The pieces less any loss of section. They give the stresses."""
        return self.pieces

    @property
    def inertia_steps(self) -> tuple[Sequence[float], Floats]:
        """The ends of the segments and of whatever stiffens part of one, and the inertia up to each."""
        return self.segment_ends, self.segment_inertia

    @property
    def step_ends(self) -> Sequence[float]:
        """Those ends, without the ones that only divide a smooth change."""
        return self.inertia_steps[0]

    def over_elements(self, values: Real) -> Real:
        """A property as it stands for the length between two nodes: its mean, where the section changes smoothly."""
        return values

    @property
    def weighed_area(self) -> Real:
        """The area that gives the girder's weight."""
        return self.as_built.A

    def inclined(self, section: Elastic) -> Elastic:
        """The same properties, with the stress at the bottom taken along a soffit that slopes."""
        return section

    @property
    def is_prismatic(self) -> bool:
        return len(self.segment_ends) == 1

    def changes(self) -> Iterable[float]:
        """Where the section or a detail of it changes. Of two places that nearly coincide, the earlier is kept."""
        return self.segment_ends

    def points(self) -> Iterable[float]:
        """Further stations that the girder type needs, at which nothing changes in a step."""
        return ()

    @property
    def suits_refinement(self) -> bool:
        """Whether a refined analysis may be chosen for it without being asked for."""
        return False

    def in_space(self, at: Ints, datum: Floats, rows: Floats, is_braced: Flags) -> SpatialGirder:
        """The girder of a refined analysis, whose elements have the sections at these stations and ``datum`` levels.

        ``rows`` has the station of each row of nodes, and ``is_braced`` whether it has a cross-frame or a bearing.
        """
        raise CannotCheckError("the refined analysis does not cover this girder type")

    @property
    def lateral_modulus(self) -> Floats | float:
        """The section modulus of a bottom flange that bends sideways by itself."""
        return np.inf

    @property
    def mid_depth(self) -> Floats:
        """The height on which a cross-frame is centred."""
        return np.asarray((self.extent.haunch_base + self.extent.in_haunch - self.extent.depth_below) / 2)

    @property
    def deck_support(self) -> float:
        """From the girder's centre line to the section at which the deck's negative moment is taken."""
        return as_float(self.extent.top_width.min()) / 4

    @property
    def least_haunch(self) -> Floats:
        return np.full(len(self.line.stations), need(self.line.deck.haunch, "deck.haunch"))

    @property
    def greatest_haunch(self) -> Floats:
        return np.maximum(self.least_haunch, self.line.deck.greatest_haunch or 0.0)

    @property
    def steel_modulus(self) -> float:
        """The modulus that the deck's own modular ratio refers to."""
        return self.code.steel_modulus(self.line)

    @property
    def modular_ratio(self) -> Real:
        """The girder's modulus over the deck's, under brief loads."""
        return self.E / self.slab.E_c

    @property
    def expansion(self) -> float:
        """The thermal strain for each degree Celsius."""
        raise CannotCheckError("temperature is not analysed for this girder type")

    @cached_property
    def code(self) -> DesignCode:
        return self.editions[need(self.line.bridge.code, "code")]

    @cached_property
    def slab(self) -> "DeckShare":
        return self.any_edition.deck_share(self)

    @property
    def any_edition(self) -> DesignCode:
        """The code's edition or, while none is named, any: what the editions have in common can still be worked out."""
        return self.code if self.line.bridge.code else next(iter(self.editions.values()))

    @cached_property
    def deepened(self) -> Self:
        """The same section with its slab at the greatest haunch; itself if the haunch does not vary."""
        if (self.slab.haunch == self.greatest_haunch).all():
            return self
        return type(self)(self.line, self.editions, is_deepened=True)

    @property
    def at_each_haunch(self) -> tuple[Self, ...]:
        """For a check that either the least haunch or the greatest may govern."""
        return tuple(dict.fromkeys((self, self.deepened)))

    @cached_property
    def as_built(self) -> Elastic:
        """The bare girder before any loss of section."""
        return analysed(i_section.elastic(self.pieces), _PROPERTIES)

    @cached_method
    def inertia(self, stage: SectionStage) -> Floats:
        """The inertia that gives the stiffness at each station, in the girder's material and before any loss."""
        if stage == "bare" or not self.line.bridge.composite:
            return as_array(self.over_elements(self.as_built.I))
        slab = self._transformed(stage)
        return as_array(self.over_elements(i_section.elastic(self.pieces, [slab]).I))

    @cached_property
    def bare(self) -> Elastic:
        """The girder alone. In a girder that is not composite, the next two are this one too."""
        return analysed(self.inclined(i_section.elastic(self.net_pieces)), _PROPERTIES)

    @cached_property
    def long_term(self) -> Elastic:
        """With the slab at the long-term modular ratio."""
        return self._with([self._transformed("long_term")]) if self.line.bridge.composite else self.bare

    @cached_property
    def short_term(self) -> Elastic:
        """With the slab at the modular ratio."""
        return self._with([self._transformed("short_term")]) if self.line.bridge.composite else self.bare

    def _transformed(self, stage: SectionStage) -> Piece:
        return self.slab.transformed(self.modular_ratio * (self.long_term_factor if stage == "long_term" else 1))

    def _with(self, deck: list[Piece]) -> Elastic:
        section = self.inclined(i_section.elastic(self.net_pieces, deck))
        resting = {key: self._on_width(getattr(section, key)) for key in ("I", "S_top", "S_bottom")}
        return analysed(replace(section, **resting), _PROPERTIES)

    def _on_width(self, value: Real) -> Real:
        """A property that rests on the effective width shares its caution."""
        return resting_on(value, self.slab.width)

    @cached_property
    def legs(self) -> tuple[Leg, Leg]:
        """The strips of abutment that the girder is built into."""
        abutments, width = need(self.line.abutments, "corners"), self.line.cross_section.tributary(self.line.position)
        start, end = (abutments.leg(side, width, self.E, self.code.abutment_modulus) for side in (0, 1))
        return start, end

    def beam_model(self, nodes: Floats, inertia: Floats) -> Beam:
        """The finished girder as a beam on its supports, or as the beam of its frame."""
        if self.line.abutments:
            return Portal(nodes, inertia, self.line.supports, legs=self.legs)
        return Beam(nodes, inertia, self.line.supports, self.line.joints, hinges=self.line.hinges)


class DeckShare(ABC):
    """The deck over one girder. A design code gives its materials and its effective width."""

    def __init__(self, section: GirderSection) -> None:
        self.section, self.line, self.keys = section, section.line, section.line.deck

    @property
    @abstractmethod
    def unit_weight(self) -> float:
        """The unit weight of the concrete with its bars."""

    @property
    @abstractmethod
    def E_c(self) -> Real: ...

    @property
    @abstractmethod
    def n(self) -> Real:
        """The short-term modular ratio of steel to the deck's concrete."""

    @property
    @abstractmethod
    def width(self) -> Real:
        """The effective width at each station."""

    @cached_property
    def thickness(self) -> float:
        """The structural thickness, t_s."""
        return need(self.keys.structural_thickness or self.keys.thickness, "deck.thickness")

    @cached_property
    def overhang_thickness(self) -> float:
        """The thickness that gives the overhang's weight: its mean, but at least the whole thickness of the deck."""
        whole = need(self.keys.thickness, "deck.thickness")
        return max(as_float(np.mean(self.keys.overhang_thickness or whole)), whole)

    @cached_property
    def haunch(self) -> Floats:
        """The least haunch, unless the section is ``deepened``."""
        return self.section.greatest_haunch if self.section.is_deepened else self.section.least_haunch

    @cached_property
    def centre(self) -> Floats:
        """The height of mid-slab."""
        return self.section.extent.haunch_base + self.haunch + self.thickness / 2

    @cached_property
    def top(self) -> Floats:
        """The height of the top of the structural slab."""
        return self.centre + self.thickness / 2

    @cached_property
    def f_c(self) -> float:
        return need(self.keys.strength, "deck.strength")

    @cached_property
    def F_yr(self) -> float:
        return need(self.keys.bar_strength, "deck.bar_strength")

    @cached_property
    def bars(self) -> tuple[Piece, ...]:
        """Each layer's area within the effective width, zero where it is cut off, and its height."""
        return tuple(
            Piece(layer.area * self.width * self.line.within(layer.start, layer.to), self.top - layer.depth)
            for layer in self.line.bar_layers
        )

    @cached_property
    def bar_area(self) -> Floats:
        """The area of all layers within the effective width."""
        return as_array(sum((layer.area for layer in self.bars), np.zeros(len(self.line.stations))))

    def transformed(self, ratio: Real) -> Piece:
        return Piece(self.width * self.thickness / ratio, self.centre, self.thickness)
