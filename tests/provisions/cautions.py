"""Finds results that rest on a cautioned provision and do not say so, however the caution was lost.

The provisions that share a caution are scaled a little, and a project is checked again. A row whose numbers move rests
on them. Run as ``python -m tests.provisions.cautions PROJECT...``.
"""

import sys
from unittest import mock

import bim_bridge
from bim_bridge_calc.core.provisions import Provision
from tests.provisions.table import provisions

_NUDGE = 1.001


def _rows(project, nudged=None, met=None):
    """By their places, with the provisions of the caution ``nudged`` scaled. ``met`` gathers the cautions in use."""
    quiet = Provision._quiet_body

    def body(rule):
        if met is not None and rule.caution:
            met.add(rule.caution)
        own = quiet.func(rule)
        return (lambda **arguments: _NUDGE * own(**arguments)) if nudged and rule.caution == nudged else own

    with mock.patch.object(Provision, "_quiet_body", property(body)):
        checks = bim_bridge.check(project, remedies=False).checks
    return {(row.id, row.element, row.location): row for row in checks if row.ratio is not None}


def losses(project):
    """Each caution that is lost, with the ids of the rows that lack it."""
    provisions()
    met = set()
    usual, lost = _rows(project, met=met), {}
    for caution in sorted(met):
        for place, row in _rows(project, caution).items():
            was = usual.get(place)
            if was and abs(row.ratio - was.ratio) > 1e-7 * was.ratio and caution not in was.cautions + row.cautions:
                lost.setdefault(caution, set()).add(row.id)
    return lost


if __name__ == "__main__":
    found = {(project, caution): ids for project in sys.argv[1:] for caution, ids in losses(project).items()}
    for (project, caution), ids in found.items():
        print(f"{project}: {', '.join(sorted(ids))}: {caution}")
    print(f"{len(found)} cautions are lost")
    sys.exit(bool(found))
