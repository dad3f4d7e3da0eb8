"""The structural systems, each a folder with the same parts."""

from .editing import absent, defaulted, edited, value_at, without
from .merging import Merger, agree, fill
from .recognising import drawn_twice, held_against, renamed, rounding_of, sources_of, with_more
from .remedies import Candidates, Change, Words, becomes, key_ladder
from .sheets import caution_notes, origin_notes, result_tables, role_of, stamp
from .stock import Catalogue, bar_area, catalogue_for, catalogue_of, down, nearest, up
from .system import Context, Progress, System, Task, no_progress
