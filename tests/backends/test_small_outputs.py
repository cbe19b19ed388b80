"""The Horn clauses and the Python of small programs."""

import re

import pytest
from clause_text import show_system
from cor2x.backends import smt
from cor2x.backends.chc import print_system
from cor2x.backends.hoisting import hoist
from cor2x.backends.horn import Style, horn_clauses
from cor2x.backends.python import print_python
from cor2x.translator.core.types import INT
from cor2x.translator.functional import ir
from cor2x.verifier.smt.solver import Solver
from functional_text import CASES, GRID, endings, failing, on_grid, parse
from small_cases import assert_as_committed

STYLES = {
    "plain": Style(),
    "backward": Style(forward=False, quantifiers=True),
    "with contexts": Style(contexts=True),
    "in place": Style(contexts=True, in_place=9),
    "short": Style(path_length=3, paths=1),
}
HORN = [name for name, (_, words) in CASES.items() if "horn" in words]


def test_the_committed_clauses_are_current():
    """Of each further style, only what the first does not have."""
    sections = {}
    for name in HORN:
        plain = []
        for title, style in STYLES.items():
            lines = show_system(horn_clauses(parse(CASES[name][0]), style))
            sections |= {f"{name}, {title}": "\n".join(new)} if (new := [x for x in lines if x not in plain]) else {}
            plain = plain or lines
    assert_as_committed("horn", sections)


def test_the_committed_python_is_current():
    """Without the runtime, which all outputs share."""
    shared, sections = set(re.split("\n\n+", print_python(parse("p = f32.lt(x, y)")))), {}
    for name in (name for name, (_, words) in CASES.items() if "python" in words):
        parts = re.split("\n\n+", print_python(parse(CASES[name][0])))
        own = (part for part in parts if part not in shared)
        sections[name] = "\n".join(part for part in own if re.match("def |@", part))
    assert_as_committed("python", sections)


def at_points(name, points):
    program = on_grid(name)
    (x, y), body = (main := program.functions["main"]).parameters, main.body
    number = ir.Apply("+", (ir.Apply("*", (ir.integer(4), x)), y))
    others = (ir.Assume(ir.Apply("!=", (number, ir.integer(at)))) for at, each in enumerate(GRID) if each not in points)
    main = main._replace(body=body._replace(statements=(*others, *body.statements)))
    return program._replace(functions=program.functions | {"main": main})


@pytest.mark.parametrize("name", [name for name in HORN if name not in ("ranges of unknown length", "divisions")])
def test_the_clauses_of_each_style_keep_a_failure(name):
    for style in (Style(forward=False, path_length=3, paths=1), STYLES["in place"]):
        with Solver(30) as solver:
            assert solver.send(print_system(horn_clauses(at_points(name, failing(name)[-1:]), style))) == "unsat"


def test_python_takes_any_depth_of_branches_and_brackets():
    branches = "".join(f"{' ' * depth}if x > -{depth + 1}:\n" for depth in range(70))
    program = parse(f"{branches}{' ' * 70}assert {'x + ' * 250}y != 251")
    assert endings(program) == "....." + "F" + "." * 10


def test_terms():
    cells, number, flag = smt.Var("a.0", smt.Array(smt.BOOL)), smt.Var("n.0", smt.INT), smt.Var("p.0", smt.BOOL)
    written, bound = ("store", cells, -1, flag), smt.Quantified("forall", (number,), ("<", number, 0))
    let = smt.Let((("u", ("+", number, 1)), ("v", flag)), ("u",))
    terms = [written, ("select", written, 0), ("ite", flag, 1, 2), (smt.Filled(cells.sort), smt.TRUE), bound, let]
    assert list(map(smt.sort_of, terms)) == [cells.sort, smt.BOOL, smt.INT, cells.sort, None, None]
    assert {smt.sort_of((sign, 1, 2)) for sign in ("+", "-", "*", "div", "mod")} == {smt.INT}
    assert {smt.sort_of((sign, 1, 2)) for sign in ("and", "or", "not", "=", "<", "<=", ">", ">=")} == {smt.BOOL}
    assert list(smt.subterms(let)) == [let, ("+", number, 1), number, 1, flag, ("u",)]
    assert smt.variables([bound, written]) == (cells, flag)
    assert [smt.is_within(written, size) for size in (3, 4)] == [False, True]
    assert smt.show(smt.rename(("and", let, ("u", bound), (smt.Tester("u"), 0)), {"u": "w"})) == (
        "(and (let ((u (+ n.0 1)) (v p.0)) w) (w (forall ((n.0 Int)) (< n.0 0))) ((_ is u) 0))"
    )
    assert smt.substitute(("+", number, ("-", number, 2)), {number: 5}) == ("+", 5, ("-", 5, 2))
    symbols = smt.Symbols()
    assert [symbols.stem(hint) for hint in ("a b", "a_b", "1'", "é" + "x" * 70)] == ["a_b", "a_b.2", "v1!", "x" * 59]
    assert [symbols.variable(hint, smt.INT).name for hint in ("n", "n", "")] == ["n.0", "n.1", "v.0"]


def test_python_jumps_from_any_depth():
    branches = "".join(f"{' ' * depth}if x > -{depth + 1}:\n" for depth in range(40))
    program = parse(f"@label(main)\ndef end(a): assert a != 1\n{branches}{' ' * 40}jump.end(y)")
    assert endings(program) == ".F.." * 4
    assert any(each.owner == "main" for name, each in hoist(program)[0].functions.items() if name.startswith("part"))


def test_python_keeps_a_bound_on_one_side():
    main = (program := parse("pass")).functions["main"]
    main = main._replace(body=main.body._replace(statements=(ir.Input(ir.Var("n", INT), 1),)))
    assert 'any_int("n", 1, None)' in print_python(program._replace(functions={"main": main}))


def test_a_drop_that_calls_another_waits_for_its_value():
    drop = "def {}(o: Opt):\n    match o:\n        case No(): pass\n        case Yes(f_): {}\n"
    text = drop.format("inner", "settle(f_, 1)") + drop.format("outer", "inner(o)")
    assert (
        endings(parse(f"{text}o_ = guess(Opt); a_ = guess(int); outer(o_); settle(o_, Yes(a_)); assert a_ != y"))
        == ".F.." * 4
    )
