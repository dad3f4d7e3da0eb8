"""What all systems share in reading shape: bodies, cuts, shape fitting, embedment, and the hints of names."""

from .bearings import named_bearings
from .bodies import Body, Form, Frame, Scene, Slice, angle_between, turned
from .cuts import Band, Edges, Range, bands, crossings, cut, edges_of, groups, layers, region, unite
from .embedment import CLEARANCES, LOOSE_POCKET, Concrete, corner_on, may_be_concrete, measured, reaching
from .hints import (
    MaterialKind,
    concrete_of,
    is_bearing,
    is_built,
    is_furniture,
    is_service,
    label,
    material_kind,
    steel_of,
    tensile_strength_of,
    weakest_concrete,
)
from .shapes import describe
from .tolerances import NEAR_MIDDLE, OFF_GRID, PARALLEL, ROUGHLY_PARALLEL, ROUND, SAME_SIZE, SIDE_MARGIN
