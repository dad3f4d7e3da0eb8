"""Holds a structure, as it was understood, against every solid of its model: for material, weight and contact.

Recognition samples a few cuts, and a sample cannot see a local change. A system only declares what it counts on
(``declared``); what is too small to matter is one rule (``limits``).
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress

from bim_bridge.model import Finding, Ref, Structure, Weighing
from bim_bridge_calc.recognition import Body
from .carried import BRACKET, apart_from
from .declared import Load, Loss, Platform, Reliance
from .differences import accepted, findings_of, gap_at
from .material import missing_from_all
from .posts import weigh_post
from .weighing import Scales
from .weight import Balance, Weighed


@dataclass(frozen=True)
class Reconciled:
    findings: tuple[Finding, ...]
    negligible: tuple[Finding, ...]
    weights: tuple[Weighing, ...]
    losses: tuple[Loss, ...]
    loads: tuple[Load, ...]
    """The structure must take these before it is checked."""
    carried: dict[Ref, str]
    """What became of the weight of each element that is no part of the structure."""


def reconcile(
    reliance: Reliance,
    structure: Structure,
    others: Collection[Ref] = (),
    rivals: Sequence[Platform] = (),
    earth: Sequence[Body] = (),
) -> Reconciled:
    """``others`` are the elements of other structures, and ``rivals`` their decks: a thing is the nearest one's."""
    name, solids, platform = structure.name or "", reliance.solids, reliance.platform
    missing = missing_from_all(reliance.members, solids)
    differences = [difference for difference, _ in missing] + list(filter(None, map(gap_at, reliance.joints)))
    known = set(reliance.own)
    for account in platform.accounts if platform else ():
        known.update(account.bodies, account.steel, account.small)
    free = [body for body in solids.bodies if body not in known and body.element.ifc_class != "IfcBearing"]
    theirs = [body for body in free if body.element.ref in others]
    free = solids.without_twins([body for body in free if body.element.ref not in others], known)
    for rival in rivals:
        if not free:
            break
        own = apart_from(platform, free) if platform else BRACKET
        free = list(compress(free, own <= apart_from(rival, free) + 1))
    scales, weighed, weights = Scales(solids, structure.unit_weights), list[Weighed](), list[Weighing]()
    if platform:
        weighed.append(deck := Balance(platform, scales).strike(free, earth))
        for span, model in enumerate(deck.model.tolist()):
            calculated = None if platform.calculated is None else platform.calculated[span] + deck.added[span]
            weights.append(
                _weighing(
                    name, platform.locations[span] if platform.locations else f"span {span + 1}", model, calculated
                )
            )
    for post in reliance.posts:
        weighed.append(weigh_post(post, scales, [b for b in free if not (platform and b in deck.reasons)], theirs))
        weights.append(_weighing(name, post.element or name, float(weighed[-1].model[0]), post.own + post.allowance))
    differences += [difference for each in weighed for difference in each.differences]
    findings = findings_of([each for each in differences if not each.is_negligible], name)
    return Reconciled(
        findings=tuple(accepted(findings, structure.accept)),
        negligible=tuple(findings_of([each for each in differences if each.is_negligible], name)),
        weights=tuple(weights),
        losses=tuple(loss for _, loss in missing if loss),
        loads=tuple(load for each in weighed for load in each.loads),
        carried={body.element.ref: reason for each in weighed for body, reason in each.reasons.items()},
    )


def _weighing(structure: str, location: str, model: float, calculated: float | None) -> Weighing:
    rounded = None if calculated is None else float(f"{calculated:.5g}")
    return Weighing(structure=structure, location=location, model=float(f"{model:.5g}"), calculation=rounded)
