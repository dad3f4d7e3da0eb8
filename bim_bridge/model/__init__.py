"""The neutral model: the vocabulary that adapters and calculation share. Floats are in N, mm, MPa, s and radians."""

from .added_loads import GirderLoad, SlabLoad
from .axis import Axis
from .drawing import (
    CentreLine,
    Chain,
    Drawing,
    Face,
    Item,
    Leader,
    Line,
    Mark,
    Measure,
    Point,
    Role,
    Side,
    Symbols,
    Table,
    Text,
    View,
)
from .errors import InputError, Problem
from .fields import TYPED, Frozen, copied, overlay
from .formatting import (
    format_factor,
    format_inches,
    format_label,
    format_number,
    format_quantity,
    format_ratio,
    format_unit,
)
from .geometry import (
    Element,
    Flags,
    Floats,
    Geometry,
    Ints,
    Material,
    Model,
    Part,
    PartKind,
    Prism,
    Ref,
    Region,
    Sheet,
    Solid,
    Sweep,
    Vector,
)
from .job import Job
from .keys import KeyPath, as_toml, dim_of, dotted, is_tables, leaves, marker, stated, table_of, unnumbered
from .location import Location, LocationKind
from .materials import CONCRETE_WEIGHT, KILOGRAM, STEEL_WEIGHT, Steel, steel_grade
from .motion import LONGEST_STEP, Motion
from .outline import Outline, Ring, circle, flatten, rectangle, ring
from .phrases import code_of, counted, grouped, joined, listed, members, shown
from .plot import Field, Plot, PlotAxis, Series
from .results import (
    Check,
    Datum,
    Diagram,
    ElementResult,
    ElementStatus,
    Fasteners,
    Finding,
    History,
    Input,
    Outcome,
    Place,
    Profile,
    Rating,
    Results,
    Schedule,
    StructureRow,
    Value,
    Verdict,
    Weighing,
)
from .rods import CentreLines, Rod, bounds_of, centre_line, centre_lines, is_reinforcement, points_of
from .sections import ISection, Plate, steel_of
from .structure import Acceptance, Claim, Conflict, Inconsistency, Missing, Recognition, Structure, is_among
from .titles import title_of
from .units import FILE_UNITS, FOOT, GRAVITY, INCH, KIP, KSI, Dim, Label, Quantity, UnitSystem, unit
from .verdict import (
    element_status,
    failing_on_assumptions,
    is_met_limit,
    is_open,
    is_overload,
    is_under_load,
    joint_standing,
    nothing_checked,
    own_checks,
    severity,
    undecided,
)
from .working import Apply, Expression, Symbol, Working
