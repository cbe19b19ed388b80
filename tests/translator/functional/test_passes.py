"""Each pass by itself, and each list of passes, keeps the runs of small programs that aim at its rules."""

import pytest
from agreement import python_run
from cor2x.backends.python import print_python
from cor2x.translator.core.types import BOOL, INT, Adt
from cor2x.translator.functional import ir, passes
from functional_cases import arrays, long_copy
from support import seeds

OPTION = Adt("Option")
TYPES = {"Option": (ir.Constructor("No", ()), ir.Constructor("Yes", (INT,)))}
X, Y, A, B, R, S = (ir.Var(name, INT) for name in "xyabrs")
ZERO, ONE = ir.integer(0), ir.integer(1)
GRID = [(x, y) for x in (0, 1, 2) for y in (0, 1, 2)]


def apply(operator, *arguments):
    return ir.Apply(operator, arguments)


def yes(value):
    return ir.Construct(OPTION, 1, (value,))


def block(*statements, values=()):
    return ir.Block(statements, ir.Return(values))


def branch(condition, then, otherwise):
    return ir.Case(condition, (ir.Arm((), then), ir.Arm((), otherwise)))


def equal(left, right):
    return ir.Assert(apply("==", left, right), "", None)


def program(*statements, callee=None):
    functions = {"main": ir.Function("main", (X, Y), (), block(*statements), (1, 1))}
    if callee:
        parameters, body = callee
        functions["f"] = ir.Function("f", parameters, (), body, (1,) * len(parameters))
    return ir.Program("built", "main", "main", functions, TYPES)


def with_future(body):
    """`f` settles the future of a borrow of `x`, in which `main` then expects `y`."""
    future = ir.Var("a'", INT, is_future=True)
    return program(ir.Guess(R), ir.Call((), "f", (X, R)), equal(R, Y), callee=((A, future), body(future)))


def called_with(*rows):
    return program(*(ir.Call((), "f", row) for row in rows), callee=((A, B), block(equal(A, B))))


def chosen(*rows):
    """`r` and `s` are the first row where `x < 1`, and else the second."""
    bind = ir.Bind((R, S), branch(apply("<", X, ONE), *(block(values=row) for row in rows)))
    return program(bind, ir.Call((), "f", (R, S)), callee=((A, B), block(equal(A, B))))


def matched(then, otherwise):
    option = ir.Var("option", OPTION)
    bind = ir.Bind((option,), branch(apply("<", X, ONE), block(values=(then,)), block(values=(otherwise,))))
    case = ir.Case(option, (ir.Arm((), block(equal(X, Y))), ir.Arm((R,), block(equal(R, ONE)))))
    built = program()
    return built._replace(functions={"main": built.functions["main"]._replace(body=ir.Block((bind,), case))})


def settled_in_arms(then, otherwise):
    arms = (block(ir.Settle(R, value)) for value in (then, otherwise))
    return program(ir.Guess(R), ir.Bind((), branch(apply("<", X, ONE), *arms)), equal(R, ZERO))


def learned(kind):
    """What one arm knows must not outlive it."""
    flag, test = ir.Var("flag", BOOL), apply("<", Y, ONE)
    check = ir.Assert(flag, "", None) if kind is ir.Assert else ir.Assume(flag)
    inner = ir.Bind((), branch(apply("<", X, ONE), block(check), block()))
    return program(ir.Let(flag, test), inner, ir.Assert(test, "", None))


PROGRAMS = {
    "the fields of a variant are settled": lambda: program(ir.Guess(R), ir.Settle(yes(R), yes(X)), equal(R, Y)),
    "a guess is settled with a guess": lambda: program(
        ir.Guess(R), ir.Guess(S), ir.Settle(R, S), ir.Settle(S, X), equal(R, Y)
    ),
    "a guess is settled through a copy": lambda: program(ir.Guess(R), ir.Let(S, R), ir.Settle(S, X), equal(R, Y)),
    "both arms settle": lambda: settled_in_arms(Y, X),
    "a callee settles": lambda: with_future(lambda future: block(ir.Settle(future, apply("+", A, ONE)))),
    "a callee settles in each arm": lambda: with_future(
        lambda future: ir.Block((), branch(apply("<", A, ONE), *(block(ir.Settle(future, v)) for v in (ONE, A))))
    ),
    "a callee settles in the one arm that returns": lambda: with_future(
        lambda future: ir.Block((), branch(apply("<", A, ONE), ir.Block((), ir.Stop()), block(ir.Settle(future, A))))
    ),
    "a variant that each arm has built": lambda: matched(yes(Y), ir.Construct(OPTION, 0, ())),
    "the same variant from both arms": lambda: matched(yes(Y), yes(X)),
    "equal arguments": lambda: called_with((X, X), (Y, Y)),
    "arguments that are equal once": lambda: called_with((X, X), (X, Y)),
    "constants that are equal once": lambda: called_with((ONE, ONE), (ONE, ZERO)),
    "a constant that differs": lambda: called_with((ZERO, X), (ONE, Y)),
    "other operators on the same operands": lambda: called_with((apply("+", X, Y), apply("-", X, Y))),
    "the same operator on other operands": lambda: called_with((apply("-", X, Y), apply("-", Y, X))),
    "results that are equal in each arm": lambda: chosen((X, X), (Y, Y)),
    "results that are equal in the first arm": lambda: chosen((X, X), (X, Y)),
    "results that are equal in the last arm": lambda: chosen((X, Y), (Y, Y)),
    "an assertion in one arm": lambda: learned(ir.Assert),
    "an assumption in one arm": lambda: learned(ir.Assume),
    "a bound that is checked twice": lambda: program(ir.Fits(X, 0, 2), ir.Fits(X, 0, 1), equal(X, Y)),
}
EACH = [(one, passes.simplify) for one in dict.fromkeys(passes.PASSES)]  # which repairs what a pass binds twice


def endings(built, runs):
    text = print_python(built)
    return [python_run(text, list(scalars)).status for scalars in runs]


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_passes_keep_each_run(name):
    wanted, seen = endings(PROGRAMS[name](), GRID), set()
    for chain in (*EACH, passes.PASSES, passes.INLINING):
        changed = passes.optimise(PROGRAMS[name](), chain)
        if (text := print_python(changed)) not in seen:
            seen.add(text)
            assert endings(changed, GRID) == wanted, chain[0]


def test_operations_on_arrays_are_folded_to_what_they_compute():
    for number, ((built, _), _) in enumerate([long_copy(8), long_copy(9), long_copy(9, True), *map(arrays, seeds(20))]):
        inputs = [node.low for node in ir.walk(built.functions["main"].body) if isinstance(node, ir.Input)]
        assert endings(passes.simplify(built), [inputs]) == ["returned"], number


@pytest.mark.parametrize(
    "pair", [(ZERO, ONE), (yes(X), ir.Construct(OPTION, 0, ())), (yes(ZERO), yes(ONE)), (yes(X), yes(Y))]
)
def test_a_run_stops_where_two_values_that_differ_are_settled(pair):
    built = program(ir.Settle(*pair), equal(X, ZERO))
    assert endings(passes.simplify(built), GRID) == endings(built, GRID)
