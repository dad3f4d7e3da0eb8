"""A designer's own forces on one girder: unfactored, with live load distributed and with its dynamic allowance."""

from ..fields import Force, Frozen, Moment, Station


class GivenMoments(Frozen):
    """Moments; sagging is positive."""

    dc1: Moment | None = None
    """From the weight carried by the steel alone."""
    dc2: Moment | None = None
    """From the weight added after the deck has set."""
    dw: Moment | None = None
    """From surfacing and utilities."""
    live_max: Moment | None = None
    """Greatest from the design live load."""
    live_min: Moment | None = None
    """Least from the design live load."""
    fatigue_max: Moment | None = None
    """Greatest from the fatigue truck."""
    fatigue_min: Moment | None = None
    """Least from the fatigue truck."""
    casting: Moment | None = None
    """The worst while the deck is cast, with the steel's weight."""


class GivenForces(Frozen):
    """Shears, positive at the start of a span; or reactions, positive upward."""

    dc1: Force | None = None
    """From the weight carried by the steel alone."""
    dc2: Force | None = None
    """From the weight added after the deck has set."""
    dw: Force | None = None
    """From surfacing and utilities."""
    live_max: Force | None = None
    """Greatest from the design live load."""
    live_min: Force | None = None
    """Least from the design live load."""
    fatigue_max: Force | None = None
    """Greatest from the fatigue truck."""
    fatigue_min: Force | None = None
    """Least from the fatigue truck."""
    casting: Force | None = None
    """The worst while the deck is cast, with the steel's weight."""


class Forces(Frozen):
    """The forces at one station. Give a pier twice, for the shear before it and then after it."""

    at: Station
    """The station."""
    moment: GivenMoments | None = None
    shear: GivenForces | None = None
    reaction: GivenForces | None = None
