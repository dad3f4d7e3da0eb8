"""Chooses the scales of a drawing's views, and places them with its tables and notes on A3 or 11 x 17 paper."""

from collections.abc import Mapping, Sequence
from functools import cache

from bim_bridge.model import Drawing, UnitSystem, View
from .panel import Box, Page, Panel, Placed
from .tables import TITLE_BLOCK_HEIGHT, lay_out_frame, lay_out_notes, lay_out_table
from .views import SCALES, contoured, extent, lay_out_view

PAPER: dict[UnitSystem, tuple[float, float]] = {"si": (420.0, 297.0), "us": (431.8, 279.4)}
_BORDER, _INSET, _GAP = 8.0, 3.0, 4.0
_SMALLEST_VIEW, _SMALLEST_AREA = 35.0, 900.0
_MAIN_VIEW = 0.4  # The first view counts as so much of its area, and is therefore the last to shrink.

Block = tuple[Placed, ...]
"""Panels that keep their places among themselves."""
Steps = dict[object, int]
"""For each group of views, its place in the list of scales."""


def _bounds(block: Sequence[Placed]) -> Box:
    return Box.around(corner for placed in block for corner in placed.box.corners)


def _moved(block: Block, x: float, y: float) -> Block:
    return tuple(Placed(panel, at_x + x, at_y + y) for panel, at_x, at_y in block)


def _pack(blocks: Sequence[Block], room: Box) -> list[list[Block]]:
    """Each block in turn at the highest, then leftmost, free place; on a new page if there is none."""
    pages: list[list[Block]] = [[]]
    taken: list[Box] = []
    for block in blocks:
        box = _bounds(block)
        lefts = sorted({room.left, *(other.right + _GAP for other in taken)})
        tops = sorted({room.top, *(other.bottom - _GAP for other in taken)}, reverse=True)
        trials = (Box(left, top - box.height, left + box.width, top) for top in tops for left in lefts)
        inside = (trial for trial in trials if trial.right <= room.right and trial.bottom >= room.bottom)
        spot = next((trial for trial in inside if not any(trial.grown(_GAP - 0.01).meets(o) for o in taken)), None)
        if spot is None:
            pages += [[]] if taken else []
            spot, taken = box.moved(room.left - box.left, room.top - box.top), []
        taken.append(spot)
        pages[-1].append(_moved(block, spot.left - box.left, spot.top - box.top))
    return pages


def _aired(blocks: Sequence[Block], room: Box) -> tuple[Placed, ...]:
    """The blocks of a page moved apart, so that they share its spare room."""
    used = _bounds([placed for block in blocks for placed in block])
    wider, taller = (min(max(a / max(b, 1), 1), 1.5) for a, b in ((room.width, used.width), (room.height, used.height)))
    panels: list[Placed] = []
    for block in blocks:
        x, y = _bounds(block).centre
        to_x, to_y = room.centre[0] + (x - used.centre[0]) * wider, room.centre[1] + (y - used.centre[1]) * taller
        panels += _moved(block, to_x - x, to_y - y)
    return tuple(panels)


class _Composer:
    """Lays the views out at trial scales, and remembers each trial."""

    def __init__(self, drawing: Drawing, units: UnitSystem, room: Box) -> None:
        self.units, self.room, self.scales = units, room, SCALES[units]
        self.extents = [extent(view) for view in drawing.views]
        self.views: list[View] = [contoured(view, units) for view in drawing.views]
        self.groups: list[object] = []
        for n, view in enumerate(self.views):
            self.groups.append(self.groups[-1] if n and view.aligned else view.group or n)
        fixed = [panel for table in drawing.tables for panel in lay_out_table(table, units)]
        self.fixed: list[Block] = [(Placed(panel, 0, 0),) for panel in (*fixed, *lay_out_notes(drawing.notes, units))]
        self.panel = cache(self._panel)

    def _panel(self, n: int, step: int) -> Panel:
        return lay_out_view(self.views[n], self.extents[n], self.scales[step], self.units)

    def blocks(self, steps: Steps) -> list[Block]:
        blocks: list[Block] = []
        for n, group in enumerate(self.groups):
            if group not in steps:
                continue
            panel = self.panel(n, steps[group])
            y = blocks[-1][-1].box.bottom - _GAP / 2 - panel.box.top if blocks else 0.0
            if blocks and self.views[n].aligned and blocks[-1][0].box.top - y - panel.box.bottom < self.room.height:
                blocks[-1] += (Placed(panel, 0, y),)
            else:
                blocks.append((Placed(panel, 0, 0),))
        return blocks

    def pages(self, steps: Steps) -> list[list[Block]]:
        """The views in the order given; then tables and notes, in that order too unless another saves a page."""
        blocks = self.blocks(steps)
        widest, tallest = (sorted(self.fixed, key=lambda b: _bounds(b)[k] - _bounds(b)[k + 2]) for k in (0, 1))
        return min((_pack([*blocks, *rest], self.room) for rest in (self.fixed, widest, tallest)), key=len)

    def size(self, group: object, step: int) -> tuple[float, float]:
        """The greatest width and height on paper among the group's views."""
        boxes = [box for box, each in zip(self.extents, self.groups, strict=True) if each == group]
        return max(box.width for box in boxes) / self.scales[step], max(box.height for box in boxes) / self.scales[step]

    def largest(self, group: object) -> int:
        """The first scale at which each of the group's views fits a sheet by itself."""
        for step in range(len(self.scales) - 1):
            width, height = self.size(group, step)
            if width <= self.room.width and height <= self.room.height:
                boxes = [_bounds(block) for block in self.blocks({group: step})]
                fits = all(box.width <= self.room.width and box.height <= self.room.height for box in boxes)
                if fits or max(width, height) < _SMALLEST_VIEW:
                    return step
        return len(self.scales) - 1

    def area(self, group: object, step: int) -> float:
        """What its views would cover on paper; zero if they would be too small to read."""
        if step >= len(self.scales):
            return 0.0
        width, height = self.size(group, step)
        weight = _MAIN_VIEW if group == self.groups[0] else 1.0
        return (
            weight * width * height if max(width, height) > _SMALLEST_VIEW and width * height > _SMALLEST_AREA else 0.0
        )

    def choose(self) -> Steps:
        """Shrink the largest view until all fit or none can shrink; then enlarge what adds no page."""
        first = {group: self.largest(group) for group in dict.fromkeys(self.groups)}
        steps = dict(first)
        while steps and len(self.pages(steps)) > 1:
            able = [group for group in steps if self.area(group, steps[group] + 1)]
            if not able:
                break
            steps[max(able, key=lambda group: self.area(group, steps[group]))] += 1
        count, growing = len(self.pages(steps)), [group for group in steps if steps[group] > first[group]]
        while growing:
            group = growing.pop(0)
            if len(self.pages(steps | {group: steps[group] - 1})) <= count:
                steps[group] -= 1
                growing += [group] * (steps[group] > first[group])
        return steps


def lay_out(drawing: Drawing, units: UnitSystem, title_block: Mapping[str, str]) -> tuple[Page, ...]:
    """One page, unless the drawing holds more than a page can show at readable scales."""
    width, height = PAPER[units]
    border = Box(0, 0, width, height).grown(-_BORDER)
    room = border._replace(bottom=border.bottom + TITLE_BLOCK_HEIGHT).grown(-_INSET)
    composer = _Composer(drawing, units, room)
    pages = composer.pages(composer.choose())
    names = [f"{drawing.name} ({n + 1} of {len(pages)})" if pages[1:] else drawing.name for n in range(len(pages))]
    return tuple(
        Page(width, height, lay_out_frame(drawing, border, name, title_block, units), _aired(blocks, room))
        for name, blocks in zip(names, pages, strict=True)
    )
