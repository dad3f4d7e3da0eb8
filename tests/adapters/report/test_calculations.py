import random

import pytest

import bim_bridge
from bim_bridge.model import Input
from bim_bridge.model.units import INCH, KSI, Dim
from bim_bridge.model.working import UNTRACED, Apply, Source, Symbol, Working
from bim_bridge_adapters.report import anchors
from bim_bridge_adapters.report.blocks import Calculation
from bim_bridge_adapters.report.calculations import Calculations
from bim_bridge_adapters.report.citations import Citations
from bim_bridge_adapters.report.index import Index
from bim_bridge_adapters.report.notation import MATHML, TYPST, Typesetter, symbol
from bim_bridge_adapters.report.steps import Worker
from tests.support.mathml_calculator import calculate, keyed, sides, spread
from tests.support.project_folders import typed_project
from tests.support.report_results import SYSTEMS, check, results_of, sample


def worked(results):
    return [block for block in Calculations(Index(results), MATHML).governing() if isinstance(block, Calculation)]


def follow(calculation):
    """Key in each line that has numbers, and compare with what is printed. Gives the last printed result."""
    for step in calculation.steps:
        printed, forms = calculate(sides(step.answer)[1]), sides("".join(step.pieces))
        if len(forms) == 3 and step.title.startswith("Ratio, rounded up"):
            assert -2e-5 <= printed - calculate(forms[2]) < 0.00102, calculation.name
        elif len(forms) == 3 and not step.title.startswith("There is no capacity"):
            slack = spread(forms[2]) + 1e-5 * abs(printed) + 1e-9
            assert abs(calculate(forms[2]) - printed) <= slack, (calculation.name, forms, printed)
    return printed


@pytest.mark.slow
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", SYSTEMS)
def test_every_calculation_of_a_sample_can_be_followed_with_a_calculator(name, units):
    results = sample(name).model_copy(update={"units": units})
    followed = {}
    for calculation in worked(results):
        id = calculation.name.aside or calculation.name.text
        followed[id] = max(follow(calculation), followed.get(id, 0))
    assert followed.keys() == {row.id for row in results.checks if row.ratio is not None} != set()
    for id, ratio in followed.items():
        assert ratio == pytest.approx(max(row.ratio or 0 for row in results.checks if row.id == id), abs=0.001)


def test_a_rating_is_worked_to_its_factor(tmp_path):
    results = bim_bridge.rate(typed_project(tmp_path, "girder"))
    least = min(row.factor for row in results.ratings if (row.vehicle, row.level) == ("HL-93", "inventory"))
    factors = {calculation.name.text: follow(calculation) for calculation in worked(results)}
    assert factors["HL-93, inventory"] == pytest.approx(least, rel=1e-5)


def _tree(chance, depth):
    """An expression and its value."""
    if not depth or chance.random() < 0.15:
        value = chance.choice([-3.5, 2.0, 0.25, -2e7, 4.5e8, 1.5e-5])
        return chance.choice([value, Symbol("x", value)]), value
    (a, x), (b, y) = _tree(chance, depth - 1), _tree(chance, depth - 1)
    options = [
        ("+", (a, b), x + y),
        ("−", (a, b), x - y),
        ("×", (a, b), x * y),
        ("neg", (a,), -x),
        ("abs", (a,), abs(x)),
    ]
    options += [("^", (a, 2.0), x * x), ("min", (a, b), min(x, y)), *([("/", (a, b), x / y)] if y else [])]
    operator, operands, value = chance.choice(options)
    return Apply(operator, operands), value


def test_any_expression_reads_as_it_computes():
    chance, setter = random.Random(1), Typesetter(MATHML, lambda named: named.number("si"))
    for _ in range(1500):
        expression, value = _tree(chance, 3)
        keys = keyed("".join(setter.terms(expression)))
        assert calculate(keys) == pytest.approx(value, rel=1e-2), keys  # sums of unlike sizes round by their order


@pytest.mark.parametrize(
    ("name", "mathml", "typst"),
    [
        ("phi_f", "<msub><mi>ϕ</mi><mi>f</mi></msub>", "attach(ϕ, br: f)"),
        ("M_DC1", "<msub><mi>M</mi><mi>DC1</mi></msub>", 'attach(M, br: upright("DC1"))'),
        ("lambda_rw", "<msub><mi>λ</mi><mi>rw</mi></msub>", 'attach(λ, br: upright("rw"))'),
        ("Delta_2", "<msub><mi>Δ</mi><mn>2</mn></msub>", "attach(Δ, br: 2)"),
        ("D_p_max", "<msub><mi>D</mi><mi>p,max</mi></msub>", 'attach(D, br: upright("p,max"))'),
        ("metal", "<mi>metal</mi>", 'upright("metal")'),
    ],
)
def test_names_become_letters_and_subscripts(name, mathml, typst):
    assert (symbol(name, MATHML), symbol(name, TYPST)) == (mathml, typst)


def test_an_empirical_result_is_also_given_in_the_units_of_the_next_step():
    strength = Symbol("f_c", 4.0, Dim.STRESS, "ksi")
    working = Working(Symbol("t", 2.0, Dim.LENGTH, "in"), Apply("sqrt", (strength,)))
    (step,) = Worker(MATHML, "si").steps([working])
    assert [calculate(side) for side in sides(step.answer)[1:]] == [2, 2 * INCH]
    assert f"<mn>{4 * KSI:.4f}".rstrip("0") + "</mn><mtext>\u00a0MPa" in step.remarks[0].formula


def test_a_value_has_its_meaning_and_its_own_source_and_an_equal_value_is_not_taken_for_it():
    spacing = Symbol("S", 3000.0, Dim.LENGTH, meaning="spacing", source=Source("input", "spacing"))
    width = Working(Symbol("b", 3000.0, Dim.LENGTH), Apply("×", (1.0, spacing)))
    renamed = Symbol("b_s", 3000.0, Dim.LENGTH, meaning="width", source=Source("step", step=width))
    lost = Symbol("c", 3000.0, Dim.LENGTH, meaning="cover", source=UNTRACED)
    total = Working(Symbol("d", 6000.0, Dim.LENGTH), Apply("+", (renamed, lost)))
    given = Input(key="spacing", structure="Main", value=3000.0, origin="assumed")
    steps = Worker(MATHML, "si", Citations(results_of(inputs=(given,)), "Main")).steps([width, total])
    assert [remark[2:] for step in steps for remark in step.remarks] == [
        ("spacing (assumed input spacing)", anchors.of_input("Main", "spacing")),
        ("width (step 1)", ""),
        ("cover (source not traced)", ""),
    ]


def test_every_cause_of_failure_is_worked_on_paper():
    rows = (
        check("web.shear", 1.2, reason="buckles", remedy="a 14 mm web"),
        check("web.shear", 1.1, reason="buckles", element="G2", location="span 2"),
        check("web.shear", 1.05, reason="yields", element="G3"),
        check("web.shear", 0.5, element="G4"),
    )
    results = results_of(*rows)
    first, same_cause, second = worked(results)
    assert (first.result.text, second.result.text) == ("1.200", "1.050")
    assert dict(first.notes) == {"Fails also at": "G2 span 2", "What would pass": "a 14 mm web"}
    assert [first.anchor, same_cause.anchor, second.anchor] == [row.anchor for row in rows[:3]]
