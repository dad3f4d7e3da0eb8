import copy
from types import SimpleNamespace

from bim_bridge_calc.core.cache import cached_method


@cached_method
def scaled(owner, factor, *, offset=0):
    owner.calls.append(factor)
    return owner.size * factor + offset


def test_each_result_is_worked_out_once():
    owner = SimpleNamespace(size=2, calls=[])
    assert [scaled(owner, 3), scaled(owner, 3), scaled(owner, 4), scaled(owner, 3, offset=1)] == [6, 6, 8, 7]
    assert owner.calls == [3, 4, 3]


def test_a_changed_copy_does_not_get_the_results_of_its_original():
    owner = SimpleNamespace(size=2, calls=[])
    scaled(owner, 3)
    other = copy.copy(owner)
    other.size = 5
    assert (scaled(other, 3), scaled(owner, 3)) == (15, 6)
