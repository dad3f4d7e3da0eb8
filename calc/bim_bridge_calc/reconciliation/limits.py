"""The one rule for what is too small to matter. A difference within it is listed, and leaves the verdict alone."""

from typing import Literal, NamedTuple

Kind = Literal["steel", "concrete"]


class Allowed(NamedTuple):
    """What may be missing from a member of one material."""

    share: float
    """The share of the area, in any one section. It is about the tolerance to which such members are made."""
    area: float
    """In any one section, however large the member is."""
    length: float
    """The length of a hole or slit that goes through more than half the thickness, as it stops shear from flowing."""
    thickness: float
    """A difference in thickness below this is the noise of measuring, and is not even listed."""


MISSING: dict[Kind, Allowed] = {
    "steel": Allowed(share=0.02, area=2000.0, length=100.0, thickness=0.2),
    "concrete": Allowed(share=0.05, area=50_000.0, length=300.0, thickness=3.0),
}
FACE = 50.0
"""The concrete that steel bears on is judged as a member of its own, of this thickness."""
BOLT_HOLE = 42.0
"""The widest hole in a splice or a stiffener that is taken for a bolt's. The checks of a splice deduct those."""
THINNEST_SLOT = 1.0
"""Pieces whose ends are closer than this are in contact."""

WEIGHT_SHARE = 0.01
"""The share of a member's permanent weight in one span that may be left out, all told."""

FIT = 3.0
"""Parts that bear on each other, or are welded together, touch if they are no further apart than this."""
CONNECTION = 25.0
"""The room that a model may leave for a connection that it does not show, such as a sole plate."""
CLEAT = 60.0
"""The gap allowed at the end of a brace, which is cut well short of the web that it is joined to."""
