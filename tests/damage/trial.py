"""One seeded edit of one sample, checked as a user would check it."""

from contextlib import contextmanager
from functools import cache
from typing import NamedTuple
from unittest import mock

import numpy as np

import bim_bridge
from bim_bridge.model.errors import InputError
from bim_bridge.model.results import Outcome
from bim_bridge.workflow import checking
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge.workflow.reconciling import reconciled
from tests.damage.editing import Manner, Model
from tests.damage.edits import DAMAGES, HARMLESS
from tests.support.project_folders import SAMPLES

NAMES = ("girder", "slab", "corner", "girder-1994", "cft-base", "pier", "girder-us")
MANNERS = (Manner(), Manner(meshes=True, unit="ft", turn=0.5), Manner(unit="ft", turn=-0.3), Manner(meshes=True))
FOUND, LOADED, OTHERWISE, UNNOTICED, CRASHED = "finding", "load", "otherwise", "unnoticed", "crashed"
_SAME_WEIGHT = 0.06
"""The calculation may take a concrete at 23.6 kN/m³ that an edit takes at 24.5."""


class Trial(NamedTuple):
    seed: int
    sample: str
    manner: Manner
    edit: str
    outcome: str
    said: str


@contextmanager
def remembering():
    """Checks each distinct structure once. Time histories take long, so a pier frame with a finding is not run."""
    known, check = {}, checking._outcome

    def outcome(item, job, context):
        if item.structure.kind == "pier_frame" and any(finding.places for finding in item.findings):
            return Outcome()
        key = item.structure.model_copy(update={"start": None}).model_dump_json(warnings=False), item.found.not_covered
        if key not in known:
            known[key] = check(item, job, context)
            for old in list(known)[40:-1]:
                del known[old]
        return known[key]

    with mock.patch.object(checking, "_outcome", outcome):
        yield


def checked(model, folder, keys=""):
    return bim_bridge.check(model.save(folder, keys), remedies=False)


def held(path, **options):
    """The one structure of a project, reconciled but not checked."""
    inputs = read_inputs([path], Options(**options))
    (item,) = reconciled(assemble_structures(inputs, Options(**options)), inputs.geometry, "si")
    return item


def findings(model, folder, keys=""):
    return [finding for finding in held(model.save(folder, keys)).findings if finding.places]


def added_weight(results):
    """Of the loads that came from the model."""
    loads = {}
    for row in results.inputs:
        if row.key.startswith("added_loads["):
            entry, _, key = row.key.partition(".")
            loads.setdefault(entry, {})[key] = row.value
    return sum(load.get("force") or load["weight"] * (load["to"] - load["from"]) for load in loads.values())


def run(seed, folder, *, harmless=False, sample=None):
    rng = np.random.default_rng([seed, harmless])
    sample, manner = sample or NAMES[seed % len(NAMES)], MANNERS[seed // len(NAMES) % len(MANNERS)]
    edits = (HARMLESS if harmless else DAMAGES)[sample]
    model, edit = Model(sample, manner), edits[rng.integers(len(edits))]
    weight = edit(model, rng)
    return Trial(seed, sample, manner, edit.__name__, *_outcome(model, folder, weight))


def _outcome(model, folder, weight):
    try:
        results = checked(model, folder)
    except InputError as error:
        return OTHERWISE, f"refused: {error}"
    except Exception as error:  # noqa: BLE001  the trial counts them
        return CRASHED, repr(error)
    if findings := [each.description for each in results.findings if each.places]:
        return FOUND, " ".join(findings)
    if weight and abs(added_weight(results) / weight - 1) < _SAME_WEIGHT:
        return LOADED, f"{added_weight(results):.0f} N of {weight:.0f} N"
    if (verdict := _verdict(results)) == _unedited(model.sample):
        return UNNOTICED, f"{added_weight(results):.0f} N of {weight or 0:.0f} N"
    return OTHERWISE, "; ".join([verdict[0], *results.incomplete, *sorted(verdict[2] - _unedited(model.sample)[2])[:3]])


def _verdict(results):
    return results.status, results.incomplete, {check.id for check in results.checks if check.status != "pass"}


@cache
def _unedited(sample):
    return _verdict(bim_bridge.check(SAMPLES / sample / "project.toml", remedies=False))
