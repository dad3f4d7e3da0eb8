"""The bars of a model that the program writes."""

import numpy as np
import pytest

from bim_bridge_calc.superstructure import Framing
from bim_bridge_calc.systems.girder.deck_bars.solids import bar_parts
from tests.support.typed_bridges import brief, typed

WHOLE = {"area": "800 mm2/m", "depth": "75 mm"}
OVER_THE_PIER = WHOLE | {"from": "15 m", "to": "45 m"}


@pytest.mark.parametrize(
    "layers",
    [[WHOLE] * 2, [WHOLE] * 3, [WHOLE, OVER_THE_PIER, OVER_THE_PIER], [WHOLE | {"area": "1600 mm2/m"}, OVER_THE_PIER]],
)
def test_layers_at_one_depth_lie_side_by_side(layers):
    """Bars that lay in each other would be read back as one, drawn twice."""
    parts = bar_parts(Framing(typed(brief("girder", deck={"bars": layers}))), 300.0)
    along = [part for part in parts if part.name.startswith("Bars along")]
    offsets = np.sort([prism.origin[1] for part in along for prism in part.prisms])
    assert len(along) == len(layers)
    assert np.diff(offsets).min() >= 16
