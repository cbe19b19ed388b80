"""What each pass makes of small programs that aim at its rules, and that it keeps their runs."""

import pytest
from cor2x.translator.core import ir as core
from cor2x.translator.core.constants import fold_binary
from cor2x.translator.core.types import BOOL, INT
from cor2x.translator.functional import analysis, ir, passes
from cor2x.translator.functional.folding import fold
from functional_text import CASES, endings, on_grid, parse, show
from small_cases import assert_as_committed

AIMED = {name: getattr(passes, words[0]) for name, (_, words) in CASES.items() if words and hasattr(passes, words[0])}


def test_the_committed_results_are_current():
    results = {f"{name}, after {one.__name__}": show(one(parse(CASES[name][0]))) for name, one in AIMED.items()}
    assert_as_committed("passes", results)


@pytest.mark.parametrize("name", CASES)
def test_the_runs_are_kept(name):
    wanted = endings(on_grid(name))
    assert "F" in wanted and set(wanted) != {"F"}
    own = [(AIMED[name], passes.simplify)] if name in AIMED else []  # which repairs what a pass binds twice
    for chain in (*own, (*passes.ON_WORDS, *passes.PAIRING, passes.nest_expressions)):
        assert endings(passes.optimise(on_grid(name), chain)) == wanted


def test_facts_about_blocks():
    program = parse(CASES["futures become results"][0])
    graph, body = analysis.CallGraph(program), program.functions["passes"].body
    assert (analysis.size(body), analysis.depth(body), analysis.depth(program.functions["inc"].body)) == (8, 2, 0)
    assert analysis.returned(body.end) == [(ir.integer(0),), (ir.integer(1),)]
    assert graph.reaching(ir.Stop) == {"passes", "main"} and graph.deterministic() == set(graph.order) - {"main"}


@pytest.mark.parametrize(
    ("left", "right", "is_folded"),
    [(2**61 - 1, 2, True), (2**61, 2, False), (2**62, 2, True), (2**246, 2, True), (2**247, 2, False)],
)
def test_folding_makes_no_long_literal_from_short_ones(left, right, is_folded):
    sides = (ir.integer(left), ir.integer(right))
    assert fold("*", sides) == (ir.integer(left * right) if is_folded else ir.Apply("*", sides))


def test_only_neutral_and_absorbing_sides_are_folded_away():
    number, truth, found = ir.Var("n", INT), ir.Var("p", BOOL), set()
    for signs, var, constants in (
        (("+", "-", "*", "/", "%", "div", "mod", "==", "!=", "<"), number, [ir.integer(n) for n in (-1, 0, 1, 2)]),
        (("&&", "||", "==", "!="), truth, [ir.TRUE, ir.FALSE]),
    ):
        for sign, sides in ((sign, pair) for sign in signs for c in constants for pair in ((var, c), (c, var))):
            if (result := fold(sign, sides)) != ir.Apply(sign, sides):
                left, right, result = (getattr(e, "name", getattr(e, "value", "!p")) for e in (*sides, result))
                found.add(f"{left}{sign}{right}:{result}")
    wanted = """n+0:n 0+n:n n-0:n n*1:n 1*n:n n*0:0 0*n:0 n/1:n ndiv1:n p&&True:p True&&p:p p&&False:False
    False&&p:False p||False:p False||p:p p||True:True True||p:True p==True:p True==p:p p==False:!p False==p:!p
    p!=False:p False!=p:p p!=True:!p True!=p:!p"""
    assert found == set(wanted.split())
    assert fold("/", (ir.integer(1), ir.integer(0))).operator == "/"


@pytest.mark.parametrize(
    ("count", "calls", "is_inlined"), [(120, 2, True), (121, 2, False), (480, 1, True), (481, 1, False)]
)
def test_a_model_is_inlined_up_to_a_size(count, calls, is_inlined):
    checks = "; ".join(f"assert a != {number}" for number in range(count - 1))
    program = passes.simplify(parse(f"@library\ndef f(a): {checks}\n" + "f(x)\n" * calls))
    assert (ir.callees(program.functions["main"]) == []) == is_inlined


def test_operands_of_the_core_are_folded():
    two, unknown = core.Const(2), core.Copy(core.Place(0))
    pairs = [(two, two), (unknown, core.Const(1)), (core.Const(1), unknown), (two, unknown)]
    assert [fold_binary("*", *pair) for pair in pairs] == [core.Const(4), unknown, unknown, None]
