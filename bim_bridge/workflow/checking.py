"""Runs every structure's checks or ratings, and gathers the results under one verdict."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, Literal

from bim_bridge import __version__
from bim_bridge.model import Claim, Drawing, is_among, leaves, unnumbered
from bim_bridge.model.corner import Corner
from bim_bridge.model.project import Exclusion
from bim_bridge.model.results import Check, ElementResult, Outcome, Results, StructureRow
from bim_bridge.model.verdict import fails, nothing_checked, supply_first, unsettled_checks, unsettled_inputs, verdict
from bim_bridge_calc.superstructure import bridge_of
from bim_bridge_calc.systems import Context, Progress, no_progress
from bim_bridge_calc.systems.dependence import behind
from bim_bridge_calc.systems.sheets import with_open_items
from .assembly import AssembledStructure, assemble_structures, with_typical_values
from .coverage import coverage_of, reading_gaps, sources_of, subjects_of, true_axes, with_guids
from .explaining import Rerun
from .options import Options
from .reading import Inputs
from .reconciling import reconciled

Job = Literal["check", "rate"]


def run(inputs: Inputs, options: Options, job: Job = "check", progress: Progress = no_progress) -> Results:
    return run_assembled(assemble_structures(inputs, options), inputs, options, job, progress)


def run_assembled(
    understood: list[AssembledStructure],
    inputs: Inputs,
    options: Options,
    job: Job = "check",
    progress: Progress = no_progress,
) -> Results:
    if options.assume_typical:
        understood = [
            with_typical_values(item, task)
            if (task := getattr(item.system, job)) and not item.found.not_covered
            else item
            for item in understood
        ]
    understood = reconciled(understood, inputs.geometry, inputs.units(options))
    sources = sources_of(inputs.geometry)
    gaps = list(reading_gaps(inputs.geometry, understood))
    outcomes: list[Outcome] = []
    subjects: list[ElementResult] = []
    for number, assembled in enumerate(understood):
        others = tuple(other.structure for other in understood if other is not assembled)
        context = Context(others=others, motions=inputs.geometry.motions, progress=progress)
        outcome = _outcome(assembled, job, context)
        item = understood[number] = replace(assembled, findings=(*assembled.findings, *outcome.contradictions))
        if job == "check" and fails(outcome.checks):
            outcome = _with_remedies(item, options, context, outcome)
        outcome = with_assumptions(outcome, item, understood)
        claims = [*item.found.claims, *_linked_claims(item, inputs)]
        checks = [_excluded(check, inputs.project.exclude) for check in outcome.checks]
        update = {
            "checks": with_guids(checks, claims, sources, true_axes(item)),
            "inputs": (*item.inputs, *outcome.inputs),
            "drawings": stamped(item, outcome.drawings),
        }
        outcomes.append(outcome.model_copy(update=update))
        reasons = [*gaps, *item.found.gaps, *unsettled_inputs(item.inputs, item.findings)]
        subjects += subjects_of(item, claims, outcomes[-1], sources, reasons)
    rows: dict[str, Any] = {
        field: tuple(row for outcome in outcomes for row in getattr(outcome, field)) for field in Outcome.model_fields
    }
    findings = tuple(finding for item in understood for finding in item.findings)
    reasons = [
        *unsettled_inputs(rows["inputs"], findings),
        *gaps,
        *(f"{item.name}: {gap}" for item in understood for gap in item.found.gaps),
        *(
            f"{item.name}: nothing was checked"
            for item, outcome in zip(understood, outcomes, strict=True)
            if len(understood) > 1 and nothing_checked(outcome.checks, outcome.ratings)
        ),
    ]
    found_warnings = [warning for item in understood for warning in item.found.warnings]
    idle = _idle_exclusions(inputs.project.exclude, rows["checks"]) if job == "check" else ()
    rows["warnings"] = tuple(dict.fromkeys((*inputs.warnings, *found_warnings, *rows["warnings"], *idle)))
    return Results(
        **rows,
        status=verdict(rows["checks"], rows["ratings"], incomplete=bool(reasons)),
        incomplete=(*unsettled_checks(rows["checks"], rows["ratings"]), *reasons),
        supply_first=supply_first(rows["checks"], rows["ratings"]),
        version=__version__,
        job=inputs.project.job,
        files=inputs.fingerprints,
        structures=tuple(
            StructureRow(name=item.name, kind=item.structure.kind, code=getattr(item.structure, "code", None))
            for item in understood
        ),
        findings=findings,
        negligible=tuple(row for item in understood for row in item.negligible),
        weights=tuple(row for item in understood for row in item.weights),
        coverage=coverage_of(sources, subjects),
        units=inputs.units(options),
        title=inputs.title,
        subjects=tuple(subjects),
        elements=tuple(inputs.geometry.elements),
        understood=lambda: tuple(drawing for item in understood for drawing in stamped(item, item.sketch())),
    )


def stamped(item: AssembledStructure, drawings: Iterable[Drawing]) -> tuple[Drawing, ...]:
    return with_open_items(drawings, item.structure.assumed, item.inputs, item.findings)


def _outcome(item: AssembledStructure, job: Job, context: Context) -> Outcome:
    task = getattr(item.system, job)
    if task and not item.found.not_covered:
        return Rerun(task.run, item.structure, item.inputs, context).explaining(task.run(item.structure, context))
    reason = "; ".join(item.found.not_covered) or "this kind of structure is not rated"
    return Outcome(
        checks=(Check(id=f"{item.system.prefix}.scope", structure=item.name, status="not_checked", reason=reason),)
    )


def _with_remedies(item: AssembledStructure, options: Options, context: Context, outcome: Outcome) -> Outcome:
    if item.system.remedy is None or options.remedies is False:
        return outcome
    if options.assume_typical and not options.remedies and any(row.origin == "assumed" for row in item.inputs):
        said = f"No remedies are sought for {item.name}, as it fails on typical values; --remedies seeks them even so."
        return outcome.model_copy(update={"warnings": (*outcome.warnings, said)})
    try:
        return item.system.remedy(item.structure, context, outcome)
    except Exception as error:  # noqa: BLE001  advice is not worth the verdict
        said = f"{item.name} has no remedies, through an internal error ({type(error).__name__}: {error})"
        return outcome.model_copy(update={"warnings": (*outcome.warnings, said)})


def _linked_claims(item: AssembledStructure, inputs: Inputs) -> Iterator[Claim]:
    """A drawing that a key of the structure names gets that structure's results."""
    linked = inputs.geometry.linked
    for path in dict.fromkeys(leaf.value for leaf in leaves(item.typed) if isinstance(leaf.value, str)):
        if path in linked:
            yield from (
                Claim(region.ref, "section", checks=(f"{item.system.prefix}.",)) for region in linked[path].regions
            )


def _covers(exclusion: Exclusion, check: Check) -> bool:
    return (
        f"{check.id}.".startswith(f"{exclusion.check}.")
        and exclusion.structure in (None, check.structure)
        and exclusion.element in (None, check.element)
    )


def _excluded(check: Check, exclusions: Sequence[Exclusion]) -> Check:
    reason = next((exclusion.reason for exclusion in exclusions if _covers(exclusion, check)), None)
    return check.model_copy(update={"excluded": reason}) if reason and check.status == "not_checked" else check


def _idle_exclusions(exclusions: Sequence[Exclusion], checks: Sequence[Check]) -> Iterator[str]:
    for exclusion in exclusions:
        if not any(_covers(exclusion, check) for check in checks):
            yield f'exclude names "{exclusion.check}", which is not a check of this run'


def with_assumptions(outcome: Outcome, item: AssembledStructure, everything: Sequence[AssembledStructure]) -> Outcome:
    """The outcome of one structure, with ``rests_on`` in each row that has a number."""
    own = _assumed(item)
    borrowed = [f"{other.name}: {key}" for other in _framed_with(item, everything) for key in _assumed(other).values()]
    if not own and not borrowed:
        return outcome

    @cache
    def resting(id: str, rating: bool) -> dict[str, tuple[str, ...]]:
        return {"rests_on": tuple(dict.fromkeys([*(own[key] for key in behind(id, own, rating=rating)), *borrowed]))}

    checks = (row if row.ratio is None else row.model_copy(update=resting(row.id, False)) for row in outcome.checks)
    ratings = (row.model_copy(update=resting(row.check, True)) for row in outcome.ratings)
    return outcome.model_copy(update={"checks": tuple(checks), "ratings": tuple(ratings)})


def _assumed(item: AssembledStructure) -> dict[str, str]:
    """Each assumed key with its name for the user: that in the project file's list ``assumed``, if it is there."""
    keys = [unnumbered(row.key) for row in item.inputs if row.origin == "assumed"]
    keys += [listed for listed in item.structure.assumed if not any(is_among(key, [listed]) for key in keys)]
    return {key: next((listed for listed in item.typed.assumed if is_among(key, [listed])), key) for key in keys}


def _framed_with(item: AssembledStructure, everything: Sequence[AssembledStructure]) -> Iterator[AssembledStructure]:
    """A bridge and the corners that are tied to it are one frame, so each rests on what is assumed of the others."""
    structures = [each.structure for each in everything]

    def frame(each: AssembledStructure) -> int:
        bridge = isinstance(each.structure, Corner) and each.structure.is_tied and bridge_of(each.structure, structures)
        return id(bridge or each.structure)

    return (other for other in everything if other is not item and frame(other) == frame(item))
