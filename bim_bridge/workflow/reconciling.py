"""Holds each structure against the model's solids, and gives it the losses and loads that they show."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_bridge.model import Claim, Geometry, Input, Structure, dotted, format_quantity, grouped, leaves, listed
from bim_bridge.model.units import Dim, Quantity, UnitSystem
from bim_bridge_calc.recognition import Body, Scene
from bim_bridge_calc.recognition.hints import is_earth
from bim_bridge_calc.reconciliation import Reconciled, reconcile
from .assembly import AssembledStructure


def reconciled(
    understood: Sequence[AssembledStructure], geometry: Geometry, units: UnitSystem
) -> list[AssembledStructure]:
    reliances = {
        number: item.system.reliance(item.structure, item.found, geometry)
        for number, item in enumerate(understood)
        if item.system.reliance and item.found.surveys and not item.found.not_covered
    }
    platforms = {number: reliance.platform for number, reliance in reliances.items() if reliance.platform}
    ground = Scene(filter(is_earth, geometry.elements if platforms else ()))
    claimed = [{claim.ref for claim in item.found.claims} for item in understood]
    done = list(understood)
    for number, reliance in reliances.items():
        item = understood[number]
        others = {ref for other, refs in enumerate(claimed) if other != number for ref in refs}
        site = reliance.solids.scene  # It need not hold the structures that are remote from this one.
        here = {body.element.ref for body in site.bodies}
        rivals = [platform for other, platform in platforms.items() if other != number and here & claimed[other]]
        earth = _earth_at(site, ground)
        done[number] = _with(item, reconcile(reliance, item.structure, others, rivals, earth), units)
    return done


def _earth_at(site: Scene, ground: Scene) -> list[Body]:
    """The bodies of earth that lie, at any level, within the plan of a site."""
    if not (site.bodies and ground.bodies):
        return []
    upward = np.array([0, 0, np.inf])
    return ground.near(site.bounds[:, 0].min(axis=0) - upward, site.bounds[:, 1].max(axis=0) + upward)


def _with(item: AssembledStructure, result: Reconciled, units: UnitSystem) -> AssembledStructure:
    structure = item.system.amend(item.structure, result) if item.system.amend else item.structure
    claims = [claim for claim in item.found.claims if claim.checks or claim.ref not in result.carried]
    checked = {claim.ref for claim in claims}
    claims += [Claim(ref, "load", checks=(), reason=why) for ref, why in result.carried.items() if ref not in checked]
    warnings = (*item.found.warnings, *_said_of_loads(item.name, result, units))
    return replace(
        item,
        structure=structure,
        found=replace(item.found, claims=tuple(claims), warnings=warnings),
        inputs=(*item.inputs, *_new_inputs(item, structure, result)),
        findings=(*item.findings, *result.findings),
        negligible=result.negligible,
        weights=result.weights,
    )


def _new_inputs(item: AssembledStructure, structure: Structure, result: Reconciled) -> Iterator[Input]:
    if structure == item.structure:
        return
    known = {leaf.path for leaf in leaves(item.structure)}
    typed = len(getattr(item.structure, "added_loads", None) or ())
    for leaf in (leaf for leaf in leaves(structure) if leaf.path not in known):
        is_load = leaf.path[0] == "added_loads"
        yield Input(
            key=dotted(leaf.path),
            structure=item.name,
            value=leaf.value,
            unit=leaf.dim.internal,
            origin="model",
            source=result.loads[int(leaf.path[1]) - typed].source if is_load else "what the model's solids lack",
            dim=leaf.dim,
        )


def _said_of_loads(name: str, result: Reconciled, units: UnitSystem) -> Iterator[str]:
    for alike in grouped(result.loads, lambda load: load.name):
        force, start, end = (
            format_quantity(Quantity(value, dim), units)
            for value, dim in (
                (sum(load.force for load in alike), Dim.FORCE),
                (round(min(load.start for load in alike), -1), Dim.DISTANCE),
                (round(max(load.end for load in alike), -1), Dim.DISTANCE),
            )
        )
        where = f"at {start}" if start == end else f"from {start} to {end}"
        yield (
            f"{name}: the weight of {alike[0].name}, {force}, is added as a load on "
            f"{listed(load.carrier for load in alike)} {where}. Nothing is checked for its local effects, "
            "or for wind on it."
        )
