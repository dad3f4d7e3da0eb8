"""Sizes a girder bridge from a brief. Every choice is judged by the checks themselves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bim_bridge.model import CONCRETE_WEIGHT, Check, Missing, Steel, is_among, stated
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Deck
from bim_bridge_calc.superstructure import on_side
from bim_bridge_calc.systems import Catalogue, Context, catalogue_of, defaulted, edited, value_at
from ...aashto.steel_i import needs as wanted
from ...aashto.steel_i.splices.design import NO_WEB_SPLICE
from ...barriers import barrier_sections
from ..consistency import problems
from ..girder import steel_girder
from .brief import cross_sections, loads_each_girder, with_usual_choices
from .deck import ACROSS, DeckDesigner, first_deck
from .details import with_bolts_and_studs, with_fittings
from .errors import CannotDesignError, TooShallowError, account
from .layout import Layout
from .plates import PlateCatalogue
from .sizing import Sizer, Trial, first_sizes
from .take_off import take_off, wanted_allowance, with_allowance
from .trial import B_BOTTOM, B_TOP, T_BOTTOM, T_TOP, T_WEB, TrialRatios, built

_ATTEMPTS = 9
_MOST_STUDS = 6
_THICK_FLANGE = 66.0
_RELIEF = 1.06
"""By so much the flanges grow where no web splice fits. Its bolts carry the moment that the flanges leave, so a little
relieves them a lot; a thicker web would only add to their shear."""
_FLANGES = {"top_flange": [B_TOP, T_TOP], "bottom_flange": [B_BOTTOM, T_BOTTOM]}
_MODELLED = (
    "spans", "girders", "spacing", "overhang", "skew", "deck.thickness", "deck.haunch", "segments",
    "cross_frames", "stiffeners", "bearing_stiffeners", "splices", "studs", "welds.clip", "bolts.diameter",
)  # fmt: skip


def _draft(placed: GirderBridge, catalogue: Catalogue, context: Context) -> tuple[GirderBridge, DeckDesigner]:
    """A whole bridge with first sizes, which need no loads."""
    framing = Layout(placed, catalogue)
    decks = DeckDesigner(placed.deck or Deck(), framing, context)
    bridge = decks.laid(first_deck(with_usual_choices(placed, catalogue), catalogue))
    return built(bridge, framing, first_sizes(PlateCatalogue(bridge, framing))), decks


def needs(brief: GirderBridge) -> Iterator[Missing]:
    """The keys that a brief lacks. ``can_wait`` tells those that no size rests on alone."""
    if not brief.spans:
        yield Missing("spans", '["30 m", "30 m"]', typical=False)
    if not (brief.roadway or (brief.girders and brief.spacing)):
        yield Missing("roadway", '"10 m"', "the width for traffic; or give girders and spacing", typical=False)
    elif not (brief.girders or brief.spacing) and loads_each_girder(brief):
        yield Missing("girders", "4", "the number of girders that the loads on each were worked out for", typical=False)
    yield from wanted.needs(_stand_in(brief))


def can_wait(brief: GirderBridge) -> set[str]:
    """The missing keys that only the checks of wind, casting and the deck ask for."""
    essential = {missing.key for missing in wanted.for_analysis(_stand_in(brief))}
    lesser = ("wind.", "construction.", "deck.barrier", "deck.sidewalk_weight", "loads.")
    return {missing.key for missing in needs(brief) if missing.key.startswith(lesser)} - essential


def _stand_in(brief: GirderBridge) -> GirderBridge:
    """A draft, of a usual shape where the brief gives none."""
    shape = {"spans": (30e3,)} | ({} if brief.girders and brief.spacing else {"roadway": 10e3})
    catalogue = catalogue_of(brief, "si")
    return _draft(next(cross_sections(defaulted(brief, shape), catalogue)), catalogue, Context())[0]


def design(brief: GirderBridge, context: Context) -> GirderBridge:
    """The brief must lack nothing. Raises ``CannotDesignError`` if it cannot be met."""
    if any(line.hinges or any(line.cantilever_lengths) for line in (brief, *brief.lines)):
        raise CannotDesignError(
            "girders with hinges or cantilevers are not designed", "Give their segments, and run check."
        )
    if brief.medians and not (brief.girders and brief.spacing and brief.overhang):
        raise CannotDesignError("a deck with medians is not laid out", "Give girders, spacing and overhang.")
    catalogue = catalogue_of(brief, context.stock)
    options, designs = list(cross_sections(brief, catalogue)), list[GirderBridge]()
    for placed in options:
        try:
            designs.append(_Designer(placed, catalogue, context).design())
        except CannotDesignError as error:
            if designs:
                break
            if placed is options[-1] or not isinstance(error, TooShallowError):
                raise
            continue
        if not _is_strained(designs[-1]) or min(designs, key=_weight) is not designs[-1]:
            break
    return min(designs, key=_weight)


def _weight(bridge: GirderBridge) -> float:
    return take_off(bridge).weight


def _is_strained(bridge: GirderBridge) -> bool:
    """Whether one more girder may well be lighter. Otherwise the fewest are, and they need the fewest cross-frames."""
    flanges = [plate for each in bridge.segments or () for plate in (each.top_flange, each.bottom_flange) if plate]
    return max(plate.thickness for plate in flanges) > _THICK_FLANGE or is_held_down(bridge)


def is_held_down(bridge: GirderBridge) -> bool:
    """Whether the range of the distribution factors, and not the brief, limits the depth of a design."""
    readings = TrialRatios(Layout(bridge, catalogue_of(bridge, "si")), 1.0)
    return readings.read(steel_girder(bridge, "G1", Context()), with_web=False).is_held_down


def departures(brief: GirderBridge, bridge: GirderBridge) -> Iterator[str]:
    """The keys that the brief gives and the design had to change."""
    for key in ("deck.bars", *(f"deck.{name}" for name in ACROSS), "studs.per_row", "construction.bracket_depth"):
        if value_at(brief, key) not in (None, value_at(bridge, key)):
            yield key


@dataclass(eq=False)
class _Designer:
    placed: GirderBridge
    catalogue: Catalogue
    context: Context

    def design(self) -> GirderBridge:
        """Deck, plates, then details. What the details weigh or cannot meet goes back to the plates."""
        draft, decks = _draft(self.placed, self.catalogue, self.context)
        for key, cause, remedy in problems(draft):
            raise CannotDesignError(f"{key}: {cause}", remedy)
        deck = decks.passing(decks.passing(draft, piers=False), piers=True).deck
        sizer = Sizer(
            edited(with_usual_choices(self.placed, self.catalogue), {"deck": deck}), decks.framing, self.context
        )
        trial = sizer.lightest()
        for _ in range(_ATTEMPTS):
            bridge = decks.passing(trial.bridge, piers=True)
            if bridge.deck != trial.bridge.deck:
                sizer.replace_bridge(edited(sizer.bridge, {"deck": bridge.deck}))
                trial = sizer.repaired(sizer.attempt(trial.sizes, trial.stiffeners))
                bridge = decks.passing(trial.bridge, piers=True)
            bridge, unmet = with_fittings(bridge, self.catalogue, self.context)
            if not unmet:
                bridge, unmet = with_bolts_and_studs(bridge, self.context)
            if not unmet:
                if (allowance := wanted_allowance(bridge, self.catalogue)) is None:
                    return bridge
                sizer.replace_bridge(with_allowance(sizer.bridge, allowance))
            sizer, trial = self._answer(sizer, trial, unmet)
        if unmet:
            raise _refusal(unmet[0])
        raise CannotDesignError("the details keep outgrowing loads.details", "Raise loads.details.")

    def _answer(self, sizer: Sizer, trial: Trial, unmet: Sequence[Check]) -> tuple[Sizer, Trial]:
        """New plates, for the loads as they now are and for rows of the details that did not pass."""
        bridge, framing = sizer.bridge, sizer.framing
        if any(row.id == "splice.clearance" for row in unmet):
            sizer = Sizer(bridge, Layout(self.placed, self.catalogue, 1.35 * framing.roomier), self.context)
            return sizer, sizer.lightest()
        if any(row.id in ("studs.pitch", "studs.count") for row in unmet):
            if (count := value_at(bridge, "studs.per_row")) >= _MOST_STUDS:
                raise _refusal(unmet[0])
            sizer.replace_bridge(edited(bridge, {"studs.per_row": count + 1}))
            unmet = [row for row in unmet if not row.id.startswith("studs.")]
        for row in unmet:
            self._raise_floors(sizer, trial, row)
        return sizer, sizer.repaired(sizer.attempt(trial.sizes, trial.stiffeners))

    def _raise_floors(self, sizer: Sizer, trial: Trial, row: Check) -> None:
        """Asks for more of the plate that a row rests on."""
        framing, words, relieves = sizer.framing, row.id.split("."), row.reason == NO_WEB_SPLICE
        if relieves and words[1] == "web":
            return
        if words[0] == "splice" and words[1] in (*_FLANGES, "web"):
            segments = framing.segments_at(framing.splices[(row.number_of("splice") or 1) - 1])
            columns = np.array(_FLANGES.get(words[1], [T_WEB]))
        elif words[0] in ("welds", "stiffeners") and row.station is not None:
            segments, columns = framing.segments_at(row.station), np.array([T_WEB])
        else:
            raise _refusal(row)
        areas = trial.sizes[np.ix_(segments, columns)].prod(axis=1)
        weaker = np.ix_(segments[areas <= areas.min() * 1.05], columns)
        growth = (_RELIEF if relieves else min(max(row.ratio or 1.2, 1.04), 1.4)) ** (1 / len(columns))
        sizer.floors[weaker] = np.maximum(sizer.floors[weaker], trial.sizes[weaker] * growth)


def _refusal(row: Check) -> CannotDesignError:
    return CannotDesignError(f"no details were found that pass: {account(row)}", "Leave more of the brief open.")


def as_typed(bridge: GirderBridge) -> GirderBridge:
    """What the model does not show, with the materials, so that they are plain to see."""
    lines = (edited(line, {"splices": None, "studs": None}) for line in bridge.lines)
    own = tuple(line for line in lines if len(stated(line)) > 1)
    unseen: dict[str, object] = {key: () for key in ("splices", "stiffeners") if not getattr(bridge.line("G1"), key)}
    lists = {"lines": own or None, "accept": None, "examples": None, "assumed": bridge.assumed or None}
    return edited(bridge, {**dict.fromkeys(_MODELLED), **unseen, **lists})


def as_modelled(bridge: GirderBridge) -> GirderBridge:
    """Without the materials and barriers that are assumed, as a model cannot say so of them.

    Nor has it barriers that the solids would show wrongly: without the sidewalks, the roadway would be too wide.
    The deck's bars stay in the project file, where they can be changed.
    """
    unstated = {"steel": Steel(), "deck.strength": None, "deck.modulus": None, "barriers": None}
    changes = {key: value for key, value in unstated.items() if _is_partly_assumed(bridge, key)}
    if bridge.sidewalks or not _has_plain_barriers(bridge):
        changes["barriers"] = None
    changes["medians"] = None  # nothing tells their shape, so they stay in the project file
    return edited(bridge, changes | {"deck.bars": None})


def _is_partly_assumed(bridge: GirderBridge, key: str) -> bool:
    return is_among(key, bridge.assumed) or any(is_among(each, [key]) for each in bridge.assumed)


def _has_plain_barriers(bridge: GirderBridge) -> bool:
    """No key gives a barrier's shape. Whether the nominal one bears out what the brief says of each."""
    for side, corners in barrier_sections(bridge).items():
        (edge, foot), (face, _), (top, head) = corners[:3]
        base, cap = abs(face - edge), abs(top - edge)
        weight = CONCRETE_WEIGHT * (base + cap) / 2 * (head - foot)
        centroid = (base**2 + base * cap + cap**2) / (3 * (base + cap))
        for barrier in on_side(bridge.barriers, side):
            if abs((barrier.weight or 0.0) / weight - 1) > 0.01 or abs((barrier.centroid or centroid) - centroid) > 0.1:
                return False
    return True
