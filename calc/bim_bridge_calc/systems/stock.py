"""The sizes in which a girder is designed or mended, metric or inch."""

import math
from dataclasses import dataclass

from bim_bridge.model import FOOT, INCH, Plate, UnitSystem
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure.deck import Bars, BarSize


@dataclass(frozen=True)
class Stock:
    thicknesses: tuple[float, ...]
    diameters: tuple[float, ...]
    """The diameters of bolts, the usual one first."""
    step: float
    """Dimensions are multiples of this."""
    gap: float
    """Between the ends of the girders."""

    def up(self, length: float) -> float:
        return math.ceil(length / self.step - 1e-6) * self.step

    def down(self, length: float) -> float:
        return math.floor(length / self.step + 1e-6) * self.step


_SIXTEENTHS = (*range(6, 16), *range(16, 32, 2), *range(32, 65, 4))
STOCK: dict[UnitSystem, Stock] = {
    "si": Stock((10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 35, 38, *range(40, 101, 5)), (22, 24, 20, 16), 5, 10),
    "us": Stock(
        tuple(number * INCH / 16 for number in _SIXTEENTHS),
        tuple(eighths * INCH / 8 for eighths in (7, 8, 6, 5)),
        INCH / 8,
        INCH / 2,
    ),
}


def up(length: float, step: float) -> float:
    return math.ceil(length / step - 1e-6) * step


def down(length: float, step: float) -> float:
    return math.floor(length / step + 1e-6) * step


def nearest(length: float, step: float) -> float:
    return round(round(length / step, 6)) * step


@dataclass(frozen=True)
class Catalogue:
    units: UnitSystem
    inch: float
    """An inch, or the 25 mm that stands for one. Widths, depths and bar spacings are whole numbers of it."""
    fine: float
    """The step of small sizes: stiffener widths, stud pitches and the deck's thickness."""
    station: float
    """The step of distances along the girder."""
    thinnest_web: float
    thinnest_flange: float
    welds: tuple[float, ...]
    """Fillet legs, from the usual one."""
    stud: float
    bar_sizes: tuple[BarSize, ...]
    shipping_length: float

    @property
    def thicknesses(self) -> tuple[float, ...]:
        return tuple(map(float, STOCK[self.units].thicknesses))

    def thickness(self, least: float) -> float:
        """The first stock thickness that reaches ``least``, or else the greatest."""
        return next((t for t in self.thicknesses if t >= least - 1e-6), self.thicknesses[-1])

    def stiffener(self, least_width: float, slenderness: float) -> Plate:
        width = up(least_width, self.fine)
        return Plate(width=width, thickness=self.thickness(max(width / slenderness, 12.0)))

    @property
    def bars(self) -> list[Bars]:
        """Layers of deck bars, the lightest first."""
        layers = [Bars(size=size, spacing=count * self.inch) for size in self.bar_sizes for count in range(12, 3, -1)]
        return sorted(layers, key=lambda bars: round(bar_area(bars), 6))


def bar_area(bars: Bars) -> float:
    """For a unit width; zero where the bars are not wholly known."""
    return (bars.bar_area or 0.0) / (bars.spacing or math.inf)


CATALOGUES: dict[UnitSystem, Catalogue] = {
    "si": Catalogue(
        "si", 25.0, 10.0, 50.0, 10.0, 20.0, (8.0, 10.0, 12.0, 14.0, 16.0), 22.0, ("15M", "20M", "25M"), 36e3
    ),
    "us": Catalogue(
        "us",
        INCH,
        INCH / 2,
        INCH * 2,
        INCH * 7 / 16,
        INCH * 3 / 4,
        tuple(INCH * sixteenths / 16 for sixteenths in (5, 6, 7, 8, 10)),
        INCH * 7 / 8,
        ("#5", "#6", "#7", "#8"),
        120 * FOOT,
    ),
}


def catalogue_of(bridge: GirderBridge, units: UnitSystem) -> Catalogue:
    return CATALOGUES[bridge.stock or units]


def catalogue_for(*thicknesses: float) -> Catalogue:
    """The one that plates so thick come from."""
    metric, inch = (sum(abs(math.remainder(t, step)) for t in thicknesses) for step in (1.0, INCH / 16))
    return CATALOGUES["us" if inch < metric else "si"]
