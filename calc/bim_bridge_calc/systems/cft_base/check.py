"""The checks of an embedded tube base."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bim_bridge.model import Dim, Label, Outcome, Quantity, Schedule
from bim_bridge.model.cft_base import BaseForces, CftBase, Fill, Footing, Hinge, Tube
from bim_bridge_calc.codes.jsce import materials
from bim_bridge_calc.codes.jsce import tube_base as rules
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, need
from bim_bridge_calc.systems import Context
from . import draw
from .analyse import GOVERNING, MODELS, Column, Socket, diameter_of, named_cases

STRONGER = "cft_base.stronger_than_column"
_MODEL_2 = f"{rules.SOURCE}, Model 2"
_BETWEEN = "between the cases"
_STEPS = 21
_TESTED = {
    "embedment over diameter": (1.0, 1.5),
    "diameter over wall thickness": (75.0, 92.0),
    "axial force over squash load": (0.0, 0.2),
    "height over diameter": (3.6, 4.4),
}
"""The tests had one D/t, 83, and one L/D, 4: a tenth either way counts as tested."""
_TESTED_BESIDE, _TESTED_BELOW = 1.5, 1.5  # The least concrete round the tested tubes, in diameters.
_FIXITY_PRESSED, _FIXITY_FREE, _PRESSED_FROM = 0.96, 1.78, 0.1
"""The fixity index with and without axial force, and the share of the squash load from which the first is taken."""
_FIXITY_SOURCE = "the largest that Kawanabe et al. measured under such an axial force"


def check(base: CftBase, context: Context) -> Outcome:
    log = CheckLog(base.name or "")
    _scope(base, log)
    if base.overstrength is None:
        log.default("overstrength", 1.0, source="the tested columns passed their plastic moment by 2 to 13 %")
    if not base.forces:
        log.not_checked(STRONGER, "needs forces", article=_MODEL_2)
    with suppress(CannotCheckError):
        base = _with_the_worst_between(base)
    cases, rows = named_cases(base), []
    for name, case in cases:
        location = name if len(cases) > 1 else None
        with log.attempt(STRONGER, article=_MODEL_2):
            N = need(case.compression, "forces.compression")
            _axial(base, log, name, N)
            _given_forces(base, log, name, case, N)
            _record_column(base, log, N, location)
            rows.append(_against_the_column(base, log, name, N, location))
    with log.attempt("cft_base.embedment", article=rules.SOURCE):
        least, d = max(diameter_of(base), (base.hinge or Hinge()).diameter or 0.0), need(base.embedment, "embedment")
        log.check("cft_base.embedment", least, d, Dim.LENGTH, rules.SOURCE)
    with suppress(CannotCheckError):
        _fixity(base, log)
    if rows:
        header = ("Case", "Compression", "Column", "Model 1", "Model 2", "Model 3", "Fails first", "Least embedment")
        log.schedules.append(Schedule("capacities", "Column and base", log.structure, header, tuple(rows)))
    log.drawings += draw.details(base, log.outcome().checks, log.schedules)
    log.plots += draw.plots(base)
    return log.outcome()


def _scope(base: CftBase, log: CheckLog) -> None:
    footing = base.footing or Footing()
    log.premise("The tube has a base plate and a cage of bars round it, and its strengths need no partial factors")
    log.premise("The moment in the column is zero at the input height, which in a frame is below the tube's top")
    log.premise("The column's compression is never less than that of the least case of forces")
    if base.overstrength is None:
        log.premise("The column has no overstrength; those tested passed their plastic moment by 2 to 13 %")
    if footing.beside is None or footing.below is None:
        log.premise(f"The footing has {_TESTED_BESIDE:g} diameters of concrete beside and under the tube, as tested")
    if all(case.moment is None and case.shear is None for case in base.forces or ()):
        log.leave_out("the design moment and shear, as no case has forces.moment or forces.shear")
    if any((case.moment is None) != (case.shear is None) for case in base.forces or ()):
        log.premise("Where a case lacks forces.moment or forces.shear, the moment is the shear times the height")
    log.leave_out("buckling of the column and of its wall", "shear in the column")
    log.leave_out("punching, bending and splitting of the footing", "the foundation", "service and fatigue")


def _thin_wall(column: Column) -> list[str]:
    slenderness, tested = column.D / column.t, _TESTED["diameter over wall thickness"][1]
    words = (
        f"The diameter is {slenderness:.3g} wall thicknesses, over the {tested:g} tested; the wall may buckle first."
    )
    return [words] * (slenderness > 1.002 * tested)


def _untested(base: CftBase, N: float) -> list[str]:
    """A caution for each proportion that lies outside the tests."""
    D, footing = diameter_of(base), base.footing or Footing()
    ratios = {"embedment over diameter": (base.embedment or 0) / D, "height over diameter": (base.height or 0) / D}
    with suppress(CannotCheckError):
        column = Column.of(base)
        ratios["diameter over wall thickness"] = D / column.t
        ratios["axial force over squash load"] = N / column.squash_load
    cautions = [
        f"The {what} is {ratios[what]:.3g}, outside the tested range of {low:g} to {high:g}."
        for what, (low, high) in _TESTED.items()
        if ratios.get(what) and not 0.998 * low <= ratios[what] <= 1.002 * high
    ]
    for where, size, tested in (("beside", footing.beside, _TESTED_BESIDE), ("below", footing.below, _TESTED_BELOW)):
        if size is not None and size < 0.998 * tested * D:
            cautions.append(f"The concrete {where} the tube is {size / D:.2f} diameters; the tests had {tested:g}.")
    return cautions


def _axial(base: CftBase, log: CheckLog, name: str, N: float) -> None:
    with log.attempt("cft_base.column.axial", article=rules.SOURCE):
        column = Column.of(base)
        capacity = column.squash_load if N >= 0 else column.tension_load
        log.check("cft_base.column.axial", N, capacity, Dim.FORCE, rules.SOURCE, name, cautions=_thin_wall(column))
    with log.attempt("cft_base.pressure", article=rules.SOURCE):
        pressure = rules.base_pressure(N=max(N, 0.0), D=diameter_of(base))
        f_a = need((base.footing or Footing()).strength, "footing.strength")
        log.check("cft_base.pressure", pressure, f_a, Dim.STRESS, rules.SOURCE, name)


def _given_forces(base: CftBase, log: CheckLog, name: str, case: BaseForces, N: float) -> None:
    """A moment or a shear alone gives the other through the height."""
    if case.moment is None and case.shear is None:
        return
    with log.attempt("cft_base.column.moment", "cft_base.moment", "cft_base.shear", article=_MODEL_2):
        P: Real = case.shear
        M = rules.moment_from_shear(P=P, L=need(base.height, "height")) if case.moment is None else case.moment
        with log.attempt("cft_base.column.moment", article=rules.SOURCE):
            M_p = Column.of(base).moment(N)
            log.check(
                "cft_base.column.moment", M, M_p, Dim.MOMENT, rules.SOURCE, name, cautions=_thin_wall(Column.of(base))
            )
        with log.attempt("cft_base.moment", "cft_base.shear", article=_MODEL_2):
            P = rules.shear_from_moment(M=M, L=need(base.height, "height")) if case.shear is None else abs(case.shear)
            socket, cautions = Socket.of(base, N), _untested(base, N)
            for id, demand, capacity, dim in (
                ("cft_base.moment", M, socket.under_shear(P).M_u, Dim.MOMENT),
                ("cft_base.shear", P, socket.pushed_at(0.0).P, Dim.FORCE),
            ):
                log.check(id, demand, capacity, dim, _MODEL_2, name, cautions=cautions)
            for model in MODELS:
                M_u = socket.under_shear(P, model).M_u
                log.value(f"cft_base.capacity_at_shear.model{model}", M_u, Dim.MOMENT, location=name)


def _record_column(base: CftBase, log: CheckLog, N: float, location: str | None) -> None:
    with suppress(CannotCheckError):
        log.value("cft_base.column_moment", Column.of(base).moment(N), Dim.MOMENT, location=location)


def _against_the_column(base: CftBase, log: CheckLog, name: str, N: float, location: str | None) -> tuple[Label, ...]:
    socket, L = Socket.of(base, N), need(base.height, "height")
    capacities = {model: socket.pushed_at(L, model).M_u for model in MODELS}
    for model, M_u in capacities.items():
        log.value(f"cft_base.capacity.model{model}", M_u, Dim.MOMENT, location=location)
    demand = rules.column_demand(Omega=base.overstrength or 1.0, M_p=Column.at_hinge(base).moment(N))
    cautions = [*_untested(base, N), *_lower_loads(base)]
    log.check(STRONGER, demand, capacities[GOVERNING], Dim.MOMENT, _MODEL_2, name, cautions=cautions)
    least = socket.embedment_for(float(demand), L)
    log.value("cft_base.embedment_needed", least, Dim.LENGTH, location=location)
    moments = ((Quantity(float(moment), Dim.MOMENT),) for moment in (demand, *capacities.values()))
    first = "column" if demand <= capacities[GOVERNING] else "footing"
    return name, (Quantity(N, Dim.FORCE),), *moments, first, (Quantity(math.ceil(least), Dim.LENGTH),)


def _ratio(base: CftBase, N: float, L: float) -> float:
    return float((base.overstrength or 1.0) * Column.at_hinge(base).moment(N) / Socket.of(base, N).pushed_at(L).M_u)


def _with_the_worst_between(base: CftBase) -> CftBase:
    """A compression between cases that pass is a case too, if it fails: the column may gain faster than the base."""
    given, L = {need(case.compression, "forces.compression") for case in base.forces or ()}, need(base.height, "height")
    if len(given) < 2 or any(_ratio(base, N, L) > 1 for N in given):
        return base
    ratio, N = max((_ratio(base, N, L), N) for N in np.linspace(min(given), max(given), _STEPS).tolist())
    forces = (*(base.forces or ()), BaseForces(name=_BETWEEN, compression=N))
    return base.model_copy(update={"forces": forces}) if ratio > 1 else base


def _lower_loads(base: CftBase) -> Iterator[str]:
    """A case's moment and shear may put the point of contraflexure below ``height``, which asks more of the base."""
    for name, case in named_cases(base):
        if case.moment and case.shear and case.compression is not None:
            N, arm = case.compression, abs(case.moment / case.shear)
            with suppress(CannotCheckError):
                if _ratio(base, N, arm) > 1 >= _ratio(base, N, need(base.height, "height")):
                    yield f"In {name} the contraflexure is below height; loaded there, the footing fails first."


def _fixity(base: CftBase, log: CheckLog) -> None:
    """The fixity has no limit: the frame that the column stands in should be analysed with this stiffness."""
    column, tube, fill = Column.of(base), base.tube or Tube(), base.fill or Fill()
    log.value("cft_base.squash_load", column.squash_load, Dim.FORCE)
    L = need(base.height, "height")
    E_s, E_c = tube.modulus or materials.STEEL_MODULUS, fill.modulus or materials.concrete_modulus(column.f_fill)
    if tube.modulus is None:
        log.default("tube.modulus", E_s, Dim.STRESS, source="JSCE")
    if fill.modulus is None:
        log.default("fill.modulus", E_c, Dim.STRESS, source=materials.CONCRETE_SOURCE)
    k_c = rules.fixed_stiffness(D=column.D, t=column.t, L=L, E_s=E_s, E_c=E_c)
    log.value("cft_base.stiffness.fixed", k_c, Dim.LINE_LOAD)
    if base.measured_stiffness:
        index = rules.fixity_index(k_c=k_c, k=base.measured_stiffness)
    elif need(base.embedment, "embedment") >= column.D:  # the fixity falls off steeply below that
        least = min((case.compression or 0.0 for case in base.forces or ()), default=0.0)
        index = _FIXITY_PRESSED if least >= _PRESSED_FROM * column.squash_load else _FIXITY_FREE
        log.default("fixity_index", index, source=_FIXITY_SOURCE)
    else:
        return
    log.value("cft_base.fixity_index", index, Dim.NONE)
    log.value("cft_base.stiffness", k_c / (1 + index), Dim.LINE_LOAD)
