"""A continuous deck on concrete piers, with or without embedded steel pipes, and the earthquakes it must survive."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field, Strict, ValidationInfo, field_validator, model_validator

from .fields import (
    ConcreteStrength,
    DxfPath,
    Frozen,
    Length,
    Load,
    Many,
    Measured,
    Modulus,
    Moment,
    MotionPath,
    Offset,
    Ordinal,
    Size,
    Span,
    SteelStrength,
)
from .motion import LONGEST_STEP
from .structure import Structure
from .units import Dim, unit


def _acceleration_unit(name: str) -> str:
    tidy = name.replace("²", "2").strip()
    if unit(tidy).powers != unit("gal").powers:
        raise ValueError(f'"{name}" is not a unit of acceleration; use gal, g or m/s2')
    return tidy


Side = Annotated[float, Measured(Dim.LENGTH, 200, 5e4)]
Height = Annotated[float, Measured(Dim.DISTANCE, 1000, 3e5)]
SteelArea = Annotated[float, Measured(Dim.AREA, 5, 5e6)]
DeckArea = Annotated[float, Measured(Dim.AREA, 1e4, 5e8)]
DeckInertia = Annotated[float, Measured(Dim.INERTIA, 1e7, 1e17)]
DeckWeight = Annotated[float, Measured(Dim.LINE_LOAD, 1, 1e4)]
AddedWeight = Annotated[float, Measured(Dim.LINE_LOAD, 0, 1e4)]
ConcreteWeight = Annotated[float, Measured(Dim.UNIT_WEIGHT, 1e-5, 4e-5)]
Stiffness = Annotated[float, Measured(Dim.LINE_LOAD, 1e3, 1e13)]
RotationalStiffness = Annotated[float, Measured(Dim.ROTATIONAL_STIFFNESS, 1e9, 1e21)]
Step = Annotated[float, Measured(Dim.TIME, 1e-4, LONGEST_STEP)]
Duration = Annotated[float, Measured(Dim.TIME, 0.01, 1000)]
DampingRatio = Annotated[float, Strict(), Field(ge=0, le=0.3)]


class Layer(Frozen):
    """The bars at one distance from the centre."""

    offset: Offset
    """From the centre of the section."""
    area: SteelArea
    """The area of all the bars in the layer."""


class Bars(Frozen):
    """The longitudinal bars, as layers or as a ring of equal bars. They run the whole height."""

    yield_strength: SteelStrength | None = None
    """Yield strength of the bars."""
    layers: tuple[Layer, ...] | None = None
    """By their offsets along the bridge."""
    layers_across: tuple[Layer, ...] | None = None
    """The longitudinal bars by their offsets across the bridge, positive to the left."""
    diameter: Size | None = None
    """The diameter of the bars of a ring that follows the outline, and the void's if there is one."""
    spacing: Size | None = None
    """The greatest spacing in the ring."""
    cover: Size | None = None
    """From the face to the centres of the ring."""


class PipeRow(Frozen):
    """The pipes at one distance from the centre."""

    offset: Offset
    """From the centre of the section."""
    count: Ordinal
    """How many pipes stand there."""


class Pipes(Frozen):
    """Steel pipes that stand in the concrete, filled in the hinges and empty elsewhere. ``pipes = []`` is none."""

    diameter: Size | None = None
    """Outside diameter."""
    thickness: Size | None = None
    """Wall thickness."""
    yield_strength: SteelStrength | None = None
    """Yield strength of the pipes."""
    rows: tuple[PipeRow, ...] | None = None
    """By their offsets along the bridge."""
    rows_across: tuple[PipeRow, ...] | None = None
    """The pipes by their offsets across the bridge, positive to the left."""

    @model_validator(mode="before")
    @classmethod
    def _none(cls, given: Any) -> Any:
        return {"rows": (), "rows_across": ()} if given in ([], ()) else given


class Ties(Frozen):
    """Hoops, or a spiral of prestressing strand. Give the sparsest of the pier."""

    area: SteelArea | None = None
    """The area of one bar or strand."""
    yield_strength: SteelStrength | None = None
    """The yield strength of the ties."""
    pitch: Size | None = None
    """Spacing up the pier."""
    effective_length: Size | None = None
    """The longest side of a confined cell that lies across the bridge: it confines in bending along the bridge."""
    effective_length_across: Size | None = None
    """The effective length for bending across the bridge; by default the whole depth, as if with no cross-ties."""
    legs: Ordinal | None = None
    """Legs that carry shear along the bridge; by default 2."""
    legs_across: Ordinal | None = None
    """Legs that carry shear across the bridge; by default 2."""


class PierConcrete(Frozen):
    """The concrete of a pier."""

    strength: ConcreteStrength | None = None
    """Design strength."""
    modulus: Modulus | None = None
    """Young's modulus; by default the code's for the strength."""
    unit_weight: ConcreteWeight | None = None
    """By default 24.5 kN/m3."""


class Void(Frozen):
    """The hollow of a pier, at its centre."""

    depth: Length
    """Along the bridge; "0 mm" is solid."""
    width: Length
    """Across the bridge."""
    corner_radius: Length | None = None
    """Half the lesser side makes it round or round-ended."""


class Springs(Frozen):
    """A foundation, as uncoupled springs at the base of the pier."""

    horizontal: Stiffness | None = None
    """Along the bridge."""
    rotation: RotationalStiffness | None = None
    """For rocking along the bridge."""
    horizontal_across: Stiffness | None = None
    """Across the bridge."""
    rotation_across: RotationalStiffness | None = None
    """For rocking across the bridge."""
    vertical: Stiffness | None = None
    """By default rigid."""
    weight: Load | None = None
    """The weight of the footing, which moves with the springs; by default none, if that is safe."""


class InitialMoments(Frozen):
    """Moments along the bridge from dead load, prestress, creep and shrinkage. Positive compresses the face ahead."""

    top: Moment
    """At the top hinge."""
    base: Moment
    """At the base."""


class Pier(Frozen):
    """One column, of one section over its height."""

    name: str | None = None
    """By default P1, P2 and so on."""
    height: Height | None = None
    """From the base to the axis of the deck."""
    rigid_length: Length | None = None
    """The part of the height that lies within the deck, or its bearings and cap; by default none, if that is safe."""
    top: Literal["monolithic", "pinned", "sliding"] | None = None
    """How it holds the deck along the bridge. Across the bridge every pier holds it."""
    base: Literal["fixed"] | Springs | None = None
    """The foundation: "fixed", or a table of springs."""
    load: Load | None = None
    """Dead load on its top; by default the deck's weight on half of each span beside it."""
    initial_moments: InitialMoments | None = None
    """What a monolithic pier carries before the earthquake."""
    section: DxfPath | None = None
    """A drawing of the section, with X across the bridge and Y along it."""
    depth: Side | None = None
    """Along the bridge."""
    width: Side | None = None
    """Across the bridge."""
    corner_radius: Length | None = None
    """Half the lesser side makes it round or round-ended; by default the corners are square."""
    void: Void | None = None
    """Makes it hollow."""
    concrete: PierConcrete | None = None
    """The pier's concrete."""
    bars: Bars | None = None
    """The pier's longitudinal bars."""
    pipes: Pipes | None = None
    """Without them it is an ordinary reinforced pier."""
    strand: Ties | None = None
    """A spiral of prestressing strand."""
    hoops: Ties | None = None
    """Hoops of reinforcing bar, in place of strand."""

    @field_validator("base", mode="before")
    @classmethod
    def _word_or_table(cls, given: Any, info: ValidationInfo) -> Any:
        """Chooses here, so that a slip in a table is not also reported as not being "fixed"."""
        if isinstance(given, dict):
            return Springs.model_validate(given, context=info.context)
        if given not in (None, "fixed") and not isinstance(given, Springs):
            raise ValueError('write "fixed", or springs: { horizontal = "5e6 kN/m", rotation = "4e8 kN*m/rad" }')
        return given


class FrameDeck(Frozen):
    """The deck, as one straight and level elastic beam."""

    weight: DeckWeight | None = None
    """All its dead load; by default self_weight and superimposed together."""
    self_weight: DeckWeight | None = None
    """The weight of the structure alone."""
    superimposed: AddedWeight | None = None
    """Surfacing, barriers and services."""
    modulus: Modulus | None = None
    """Young's modulus."""
    strength: ConcreteStrength | None = None
    """The strength of its concrete, for a model that is written. No check uses it."""
    area: DeckArea | None = None
    """The area of the deck's section."""
    inertia: DeckInertia | None = None
    """For vertical bending."""
    lateral_inertia: DeckInertia | None = None
    """For bending in plan."""
    torsion_constant: DeckInertia | None = None
    """St Venant's constant."""


class MotionEntry(Frozen):
    """One ground motion: a file, or one that is generated from the site's spectrum."""

    type: Annotated[int, Strict(), Field(ge=1, le=2)]
    """1 for a plate-boundary earthquake, 2 for an inland one."""
    file: MotionPath | None = None
    """A record: PEER AT2, K-NET ASCII, or columns of text."""
    synthetic: Ordinal | None = None
    """In place of a file: the number of a generated motion. The same number gives the same motion."""
    unit: Annotated[str, AfterValidator(_acceleration_unit)] | None = None
    """The unit of the file's numbers, where it does not say: "gal", "g" or "m/s2"."""
    step: Step | None = None
    """Between the file's samples, where it does not say."""
    column: Ordinal | None = None
    """Which of several columns of accelerations, not counting the times."""
    duration: Duration | None = None
    """Uses only the start of the record."""
    fit: Literal["scale", "match"] | None = None
    """Scales it to the site's spectrum near the bridge's period, or matches it at every period."""
    scale: Annotated[float, Strict(), Field(ge=-1000, le=1000)] | None = None
    """Multiplies it, after any fit; a negative factor turns it round."""


class Site(Frozen):
    """Gives the Level 2 spectra."""

    ground: Annotated[int, Strict(), Field(ge=1, le=3)] | None = None
    """Ground type: 1 is rock or stiff, 3 is soft."""
    zone_factor: Annotated[float, Strict(), Field(ge=0.7, le=2)] | None = None
    """The regional factor: 1.0, 0.85 or 0.7. With the 2012 spectra it is that of Type II alone."""
    spectra: Literal["1996", "2012"] | None = None
    """The edition of the Type I spectrum; by default "1996", or "2012" if zone or zone_factor_type1 is given."""
    zone: Literal["A1", "A2", "B1", "B2", "C"] | None = None
    """The zone on the map of 2012, in place of the factors."""
    zone_factor_type1: Annotated[float, Strict(), Field(ge=0.7, le=2.4)] | None = None
    """The regional factor of Type I: 1.2, 1.0 or 0.8 in 2012. By default the greatest that goes with zone_factor."""


class Damping(Frozen):
    """Ratios of critical damping."""

    deck: DampingRatio | None = None
    """By default 0.03."""
    piers: DampingRatio | None = None
    """By default 0.02."""
    foundations: DampingRatio | None = None
    """By default 0.10."""


class FrameAnalysis(Frozen):
    """Choices of modelling."""

    members: Literal["takeda", "linear"] | None = None
    """The piers between their hinges: "takeda" by default, or "linear" at the yield stiffness."""
    step: Annotated[float, Measured(Dim.TIME, 1e-4, 0.01)] | None = None
    """The time step; by default 0.002 s."""
    p_delta: Annotated[bool, Strict()] | None = None
    """Whether dead load acts on the displaced piers; by default not."""


class PierFrame(Structure):
    """The piers under one continuous deck."""

    kind: ClassVar[str] = "pier_frame"

    code: Literal["jra-1996"] = "jra-1996"
    """Part V of the Japanese specifications for highway bridges, with Iemura and Kato's method for composite piers."""
    spans: tuple[Span, ...] | None = None
    """From abutment to abutment. ``[]`` is one pier standing alone, with the mass of its ``load``."""
    abutments: Many[Literal["sliding", "pinned"]] | None = None
    """How each holds the deck along the bridge; by default both slide. Across the bridge both hold it."""
    importance: Literal["A", "B"] | None = None
    """Sets the safety factors of ordinary reinforced piers; by default "B", the stricter."""
    deck: FrameDeck | None = None
    """The deck."""
    piers: tuple[Pier, ...] | None = None
    """One for each inner support, in order."""
    all_piers: Pier | None = None
    """Keys for every pier that does not give its own."""
    motions: tuple[MotionEntry, ...] | None = None
    """Three of each type."""
    site: Site | None = None
    """The spectra that the motions must reach."""
    damping: Damping | None = None
    """The members' damping ratios."""
    analysis: FrameAnalysis | None = None
    """Choices of modelling."""
