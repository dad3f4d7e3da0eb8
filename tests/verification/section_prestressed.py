"""The prestressed girder cases beside ours."""

import functools
import math

from bim_bridge.model.formatting import format_number
from tests.support.precast_bridges import CASES, at, checked, rated, value
from tests.support.typed_bridges import changed

OUTSIDE = {("wf66g-temporary", "shear.beta", 1758), ("wf66g-temporary", "shear.concrete", 1758)}
_INTRODUCTION = """\
## Prestressed girders

{within} of {total} figures are within their tolerance. All cases but the last are results that PGSuper keeps for its
own regression tests, with inputs that were in part inferred from those results. Stations are in mm.

- The two figures outside are one: β, and so Vc, at the critical section of `wf66g-temporary`, 5.3 % under
  PGSuper's with a tolerance of 5 %. The strands are three quarters developed there, and we reduce Aps for that, as
  5.7.3.4.2 asks. Without that reduction we would come near PGSuper's figure. The resistance there is the web's crushing
  limit, and agrees.
- Ratings leave the future wearing surface off, as the source does.
- `corpus-add1` has no losses among its inputs, although its stresses include half of the deck's shrinkage. It is given
  those of `wf66g-harped`.
- Not compared: Mn within the development length, where PGSuper has 6 to 9 % more; its interface demand, which is
  VQ/I; and its Service III rating with elastic gains.
"""


@functools.cache
def figures(name):
    """Each figure's id, station, printed value, unit and tolerance, with our value."""
    case = CASES[name]
    table = case["inputs"] | ({"losses": CASES["wf66g-harped"]["inputs"]["losses"]} if name == "corpus-add1" else {})
    outcome, element = checked(table), case["element"]
    rating = functools.cache(lambda: rated(changed(table, {"loads": {"dw": "0 klf"}})))

    def ours(id, station):
        if id.startswith(("rating", "camber", "deflection")):
            return value(rating() if id.startswith("rating") else outcome, id, element)
        if id == "shear.strength_max":
            return max(abs(at(outcome, f"shear.strength_{sense}", station, element)) for sense in ("max", "min"))
        if id == "shear.theta_degrees":
            return math.degrees(at(outcome, "shear.theta", station, element))
        return at(outcome, id, station or 0.0, element)

    return [(*row, ours(*row[:2])) for row in case["values"]]


def markdown():
    lines, within = [], []
    for name, case in CASES.items():
        lines += [
            "",
            f"### {name}",
            "",
            f"{case['source']}.",
            "",
            "| Figure | Station | Unit | Printed | Ours | Difference |",
        ]
        lines.append("|---|--:|---|--:|--:|--:|")
        for id, station, printed, unit, tolerance, ours in figures(name):
            within.append(abs(ours - printed) <= tolerance)
            numbers = " | ".join(format_number(each, 4) for each in (printed, ours))
            share = f"{round(100 * (ours / printed - 1), 1) + 0.0:+.1f} %" + " **outside**" * (not within[-1])
            lines.append(
                f"| `{id}` | {'' if station is None else station} | {unit.replace('*', '·')} | {numbers} | {share} |"
            )
    return _INTRODUCTION.format(within=sum(within), total=len(within)) + "\n".join(lines)
