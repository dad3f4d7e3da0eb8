"""The keys that a corner lacks."""

from collections.abc import Iterator

from bim_bridge.model import Missing
from bim_bridge.model.corner import Corner
from bim_bridge_calc.systems import absent, value_at

_ANY_CORNER = {
    "concrete.strength": '"30 MPa"',
    "studs.diameter": '"19 mm"',
    "studs.height": '"150 mm"',
    "studs.tensile_strength": '"400 MPa"',
    "studs.casting": '"C"',
}
_PLATES = {"top_flange": '"400 x 32 mm"', "web": '"1400 x 19 mm"', "bottom_flange": '"400 x 32 mm"'}
_FORCES = """[
  { limit_state = "ultimate", moment = "-5000 kN*m", shear = "1500 kN", axial = "-2000 kN" },
  { limit_state = "service", axial = "-1500 kN" },
]"""
_FRAME = {
    "sequence": '"corner_first"',
    "backfill.unit_weight": '"19 kN/m3"',
    "backfill.coefficients": "[0.3, 1.0]",
    "backfill.surcharge": '"10 kPa"',
    "temperature_rise": '"30 degC"',
    "temperature_fall": '"30 degC"',
    "shrinkage": "0.0002",
}


def needs(corner: Corner) -> Iterator[Missing]:
    """A corner that ends a girder bridge takes its section and forces from it, and needs the frame in their place."""
    yield from absent(corner, {"embedment": '"1600 mm"'}, typical=False)
    yield from absent(corner, _ANY_CORNER)
    if corner.bearing_strength is None:
        yield from absent(corner, {"tributary_width": '"2500 mm"'}, typical=False)
    if not corner.is_tied:
        yield from absent(corner, _PLATES, "girder.", typical=False)
        if value_at(corner, "girder.web.steel") is None:
            yield from absent(corner, {"girder.yield_strength": '"355 MPa"'})
        yield from absent(corner, {"forces": _FORCES}, typical=False)
    if corner.forces is not None or not corner.is_tied:
        yield from absent(corner, {"notional_cantilever": '"6 m"'})
    if corner.is_tied:
        yield from absent(corner, {"height": '"6 m"', "thickness": '"1800 mm"'}, "abutment.", typical=False)
        yield from absent(corner, {"base": '"fixed"', "stiffness": "0.5"}, "abutment.")
        if corner.frame or corner.support in (None, 1):  # the far corner shares the first one's
            yield from absent(corner, _FRAME, "frame.")
