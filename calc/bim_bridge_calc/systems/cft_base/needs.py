"""The keys that a tube base lacks."""

from collections.abc import Iterator

from bim_bridge.model import Missing
from bim_bridge.model.cft_base import CftBase
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems import absent
from .analyse import Column

_SHAPE = {"tube.diameter": '"500 mm"', "tube.thickness": '"6 mm"', "embedment": '"600 mm"', "height": '"2 m"'}
_STRENGTHS = {"tube.yield_strength": '"315 MPa"', "fill.strength": '"30 MPa"', "footing.strength": '"24 MPa"'}
_USUAL_LOAD = 0.15  # The usual axial load, as a share of the squash load.


def needs(base: CftBase) -> Iterator[Missing]:
    yield from absent(base, _SHAPE, typical=False)
    yield from absent(base, _STRENGTHS)
    try:
        usual, typical = _USUAL_LOAD * Column.of(base).squash_load, True
    except CannotCheckError:
        usual, typical = 1.5e6, False
    yield from absent(base, {"forces": f'[{{ compression = "{usual / 1e3:.0f} kN" }}]'}, typical=typical)
