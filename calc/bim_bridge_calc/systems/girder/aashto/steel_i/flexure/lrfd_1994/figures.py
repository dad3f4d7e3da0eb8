"""What the first edition's flexure gives besides its checks: for the shear check, and for comparison."""

from dataclasses import dataclass

import numpy as np

from bim_bridge.model import Dim, Flags
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994 as code
from bim_bridge_calc.core import CheckLog, Real, where
from bim_bridge_calc.superstructure import Combination, Sense
from bim_bridge_calc.systems.girder.steel_i.girder import SteelGirder
from ..case import FlexuralSection, senses
from .checks import case_of, ductility_limit
from .redistribution import Redistribution
from .resistance import Compactness, Noncompact, compact_resistance

_MILD_STEEL = 250.0


@dataclass(frozen=True, eq=False)
class Resistance:
    """Flexure in one sense at each station. Demands are zero where they have the other sense."""

    compact: Flags
    M_u: Real
    """After any redistribution."""
    M_r: Real
    """The flexural resistance, which holds where the section is compact."""
    M_p: Real
    M_y: Real
    f_u: Real
    """In the flange that is nearer its resistance."""
    F_r: Real
    """The flange's resistance, which holds where the section is not compact."""
    F_y: Real


def resistance(girder: SteelGirder, combination: Combination | None = None) -> dict[Sense, Resistance]:
    """What the first edition's moment-shear interaction needs, in each sense that the girder bends in.

    The combination is by default Strength I.
    """
    shed, found = Redistribution.of(girder).girder, {}
    for sense in senses(girder):
        case = case_of(shed, combination or girder.combinations["Strength I"], sense)
        bending, F_nc = case.bending, Noncompact(case).F_n
        f_c, f_t = np.maximum(case.f_c, 0), np.maximum(case.stress[bending.tension], 0)
        compression = ~(f_c * bending.t.F_y < f_t * F_nc)
        found[sense] = Resistance(
            compact=Compactness(FlexuralSection.of(girder, sense)).compact,
            M_u=np.maximum(case.M, 0),
            M_r=compact_resistance(case, bending.plastic.M_p),
            M_p=bending.plastic.M_p,
            M_y=case.M_y,
            f_u=where(compression, f_c, f_t),
            F_r=where(compression, F_nc, bending.t.F_y),
            F_y=where(compression, bending.c.F_y, bending.t.F_y),
        )
    return found


def ductile_depth_1995(girder: SteelGirder) -> Real:
    beta = np.where(girder.bottom.F_y <= _MILD_STEEL, 0.9, 0.7)
    return code.ductile_depth_1995(beta=beta, D_p_max=ductility_limit(girder.section))


def enter_alternative(girder: SteelGirder, log: CheckLog) -> None:
    """The 1995 sagging resistance at each span's greatest moment, where it has one."""
    if not girder.composite:
        return
    plastic, D_1, sagging = girder.plastic_sagging, ductile_depth_1995(girder), resistance(girder)["max"]
    M_n = code.sagging_resistance_1995(
        M_p=plastic.M_p, F_y=girder.bottom.F_y, S_n=girder.short_term.S_bottom, D_p=plastic.D_p, D_1=D_1
    )
    for span in range(len(girder.spans)):
        peak = int(np.argmax(np.where(girder.span == span, np.nan_to_num(sagging.M_u), -1)))
        if sagging.compact[peak] and plastic.D_p[peak] <= 5 * D_1[peak] and sagging.M_r[peak] == plastic.M_p[peak]:
            station, location = float(girder.stations[peak]), str(girder.locations[peak])
            log.value("girder.flexure.sagging_1995", M_n[peak], Dim.MOMENT, station=station, location=location)
