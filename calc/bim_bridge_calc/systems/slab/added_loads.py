"""The point and part-length loads of a slab, each on one web."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, SlabLoad
from .layout import Layout

_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2


class WebLoad(NamedTuple):
    """A weight that is spread evenly between two stations of a web, or stands at one."""

    web: int
    arm: float
    """From the line of the web to the load, to the right."""
    start: float
    end: float
    force: float
    """The whole weight."""
    is_early: bool = False
    """Whether it acts when the tendons are stressed."""

    def lumped(self, breaks: Floats) -> tuple[Floats, Floats]:
        """Stations and forces that stand for it exactly, in anything that is cubic between the breaks."""
        if self.end <= self.start:
            return np.array([self.start]), np.array([self.force])
        edges = np.unique(np.r_[self.start, np.clip(breaks, self.start, self.end), self.end])
        lengths = np.diff(edges)
        stations = edges[:-1, None] + lengths[:, None] * _GAUSS
        return stations.ravel(), np.repeat(self.force * lengths / lengths.sum() / 2, 2)


def on_webs(load: SlabLoad, layout: Layout) -> Iterator[WebLoad]:
    section = layout.section
    listed = [web - 1 for web in load.webs] if load.webs else range(len(section.webs))
    for web in listed if load.offset is None else [section.web_at(load.offset)]:
        arm = 0.0 if load.offset is None else load.offset - float(section.lines[web])
        if load.at is not None:
            start, end, force = load.at, load.at, load.force or 0.0
        else:
            start, end = load.start or 0.0, float(layout.stations_of(web)[-1]) if load.to is None else load.to
            force = (load.weight or 0.0) * max(end - start, 0.0)
        yield WebLoad(web, arm, start, end, force, load.case == "dc1")


def web_loads(layout: Layout) -> list[WebLoad]:
    return [each for load in layout.slab.added_loads or () for each in on_webs(load, layout) if each.force > 0]
