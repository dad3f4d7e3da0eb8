"""What every calculation is built on: provisions, their provenance, limits and the check log."""

from bim_bridge.model.working import Source
from .cache import cached_method, forwarded
from .check_log import CannotCheckError, CheckLog, need
from .dimensions import (
    Angle,
    Area,
    Curvature,
    Flag,
    Force,
    Inertia,
    Length,
    Moment,
    MomentPerWidth,
    Number,
    PerLength,
    Ratio,
    Real,
    Rotation,
    SectionModulus,
    ShearFlow,
    Stress,
)
from .following import analysed, as_array, as_float, constant, entered, following, from_inputs, sourced, worked
from .functions import cautioned_where, let, maximum, minimum, pi, sin, sqrt, tan, where
from .keyed import designed, keyed
from .limit import DemandByLoad, Limit, Mask, as_labels
from .provenance import cautioned, cautions_at, is_single, resting_on, take
from .provisions import provision
from .sources import iterated_value, named
