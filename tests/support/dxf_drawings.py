"""Drawings made for the tests of the reader and of the annotated copy."""

import ezdxf

from bim_bridge_adapters.dxf.read import read_sheet
from tests.support.known_outlines import i_outline, moved

GIRDER_AREA = 400 * 20 + 1600 * 12 + 600 * 30


class Draft:
    """A drawing in mm, unless ``units`` gives another $INSUNITS."""

    def __init__(self, folder, version="R2010", units=4):
        self.path = folder / "sheet.dxf"
        self.document = ezdxf.new(version, setup=["linetypes"], units=units)
        self.space = self.document.modelspace()

    def closed(self, points, **attributes):
        rows = [(*point, 0)[:3] for point in points]
        return self.space.add_polyline2d(rows, format="xyb", close=True, dxfattribs=attributes)

    def box(self, left, bottom, right, top, **attributes):
        return self.closed(corners(left, bottom, right, top), **attributes)

    def lines(self, points, close=False, **attributes):
        points = [tuple(point[:2]) for point in points]
        for start, end in zip(points, points[1:] + points[:close], strict=False):
            self.space.add_line(start, end, dxfattribs=attributes)

    def girder(self, x=0, y=0, **attributes):
        return self.closed(girder_points(x, y), **attributes)

    def text(self, words, x, y, height):
        self.space.add_text(words, height=height).set_placement((x, y))

    def save(self, **options):
        self.document.saveas(self.path, **options)
        return self.path

    def read(self, **options):
        return read_sheet(self.save(), **options)


def corners(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def girder_points(x=0, y=0):
    """A plate girder 1650 deep, with flanges 400 and 600 wide, standing on (x, y)."""
    return moved(i_outline(), shift=(x, y)).outer[:, :2].tolist()
