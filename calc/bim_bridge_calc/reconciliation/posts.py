"""Whether the calculation has the weight of what is fixed to a column, a pier or the stub of a girder."""

from collections.abc import Sequence

import numpy as np

from bim_bridge.model import Dim, Quantity, format_quantity, grouped
from bim_bridge_calc.recognition import Body
from .carried import on_post
from .declared import Post
from .differences import WEIGHT_KEY, Difference
from .limits import WEIGHT_SHARE
from .solids import round_all
from .weighing import STEEL, Scales
from .weight import Weighed, named, unknown_weight


def weigh_post(post: Post, scales: Scales, free: Sequence[Body], others: Sequence[Body]) -> Weighed:
    """A thing of unknown weight is taken as steel, and asked for only if that would matter."""
    things, share = on_post(post, free, others)
    weighed = Weighed(model=np.array([post.own]))
    if not things:
        return weighed
    known = [scales.unit_weight(body) for body in things]
    weights = scales.weigh(
        things, np.array([STEEL if each is None else each for each in known]), post.space, may_be_open=True
    )
    weights = weights._replace(force=weights.force * share)
    total, is_known = float(weights.force.sum()), np.array([each is not None for each in known])
    weighed.model += weights.force[is_known[weights.owner]].sum()
    is_negligible = total - post.allowance <= WEIGHT_SHARE * (post.own + post.allowance)
    heading, advice = f"The loads leave out {named(things)}", ""
    if post.allowance and total <= post.allowance:
        heading = f"The typed {post.key} are taken to include the weight of {named(things)}"
    elif not is_known.all():
        unknown = [body for body, each in zip(things, known, strict=True) if each is None]
        heading, advice = unknown_weight(grouped(unknown, lambda body: body.element.materials)[0])
    elif post.allowance:
        typed = format_quantity(Quantity(post.allowance, Dim.FORCE), "si")
        heading, advice = f"The typed {post.key} of {typed} are less than the weight of {named(things)}", ""
    box = round_all(post.space.boxes(things))
    start, end = np.clip(box[:, 0], *post.box[:, 0]).tolist()
    solid, advice = post.space.solid(box), "" if is_negligible else advice
    weighed.differences = [
        Difference(
            WEIGHT_KEY, (heading,), post.element, (start, end), total, solid, things, is_negligible, advice=advice
        )
    ]
    said = "a finding says that its weight is left out" if not is_negligible else "its weight changes no load"
    weighed.reasons = dict.fromkeys(things, f"it is not checked; {said}")
    return weighed
