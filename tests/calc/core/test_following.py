import numpy as np

from bim_bridge.model.working import CONSTANT, UNTRACED, Source, spell
from bim_bridge_calc.codes.aashto.vehicles import IMPACT
from bim_bridge_calc.core import analysed, as_array, as_float, entered, following, sourced
from bim_bridge_calc.core.provenance import source_at

A, B = Source("input", "a"), Source("input", "b")


def sources(values):
    return [source_at(values, np.shape(values), position) for position in range(np.size(values))]


def test_an_ordinary_run_follows_nothing():
    assert type(sourced(2.0, A)) is float
    assert type(as_array([sourced(2.0, A)])) is np.ndarray


def test_equal_numbers_keep_their_own_sources_wherever_they_are_moved():
    with following():
        pair = as_array([sourced(3.0, A), sourced(3.0, B)])
        assert sources(np.concatenate([pair[::-1], pair[[0]]])) == [B, A, A]
        assert sources(np.where([False, True], pair[0], pair[1])) == [B, A]
        assert sources(as_float(pair[1])) == [B]
        assert sources(float(pair[1])) == [UNTRACED]
        assert sources(as_array([sourced(1.0, A), sourced(3.0, B)]).max()) == [B]


def test_a_change_in_place_changes_the_source_from_then_on():
    with following():
        pair = as_array([sourced(3.0, A), sourced(3.0, A)])
        before = pair.copy()
        pair[1] = sourced(5.0, B)
        assert (sources(before), sources(pair)) == ([A, A], [A, B])
        pair[:1] += sourced(1.0, B)
        assert set(sources(pair)[0].parts) == {A, B}


def test_arithmetic_is_spelled_unless_a_number_in_it_may_have_a_unit():
    with following():
        a, b = sourced(3.0, A), sourced(4.0, B)
        (short,), (lost,) = sources(a - b / 2), sources(a + float(b))
    assert spell(short.formula, lambda term: term.source.name) == "a − b / 2"
    assert (lost.formula, lost.parts) == (None, (A, UNTRACED))


def test_a_constant_is_known_by_identity_and_not_by_its_value():
    assert (sources(IMPACT), sources(float(str(IMPACT)))) == ([CONSTANT], [UNTRACED])


def test_a_result_is_tabulated_only_where_a_table_holds_it():
    with following():
        moments = analysed(np.array([1.0, 2.0, 3.0]), "the beam")
        entered(moments[1:], "moment", "G1", np.array([10.0, 20.0]))
    assert sources(moments)[::2] == [Source("analysis", "the beam"), Source("table", "moment", "G1", (20.0,))]
