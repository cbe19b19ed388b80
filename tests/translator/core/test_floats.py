"""Floats: the arithmetic against real Rust's, and the functional program against the heap."""

import itertools
import random
from typing import get_args

import pytest
from agreement import assert_agree, ocaml_of, python_of
from cor2x.backends.chc import print_system
from cor2x.backends.horn import Style, horn_clauses
from cor2x.translator.core import interpreter, ir, libm
from cor2x.translator.core.floats import FLOATS, OPEN_NAN
from cor2x.translator.core.inputs import RandomInputs, ScalarInputs
from cor2x.translator.core.types import BOOL, F32, F64, INT, Tuple, TypeFacts
from cor2x.translator.core.values import float_as_json, float_from_json
from cor2x.translator.diagnostics import InputError
from cor2x.translator.functional import functional_program
from cor2x.translator.functional import ir as functional
from cor2x.translator.functional.folding import fold
from cor2x.translator.functional.passes import INLINING, floats, optimise
from cor2x.verifier.engines.crosshair import solve
from cor2x.verifier.smt.solver import Solver
from core_generator.graph import Graph
from support import SEED, needs, run

TYPES = {32: F32, 64: F64}
UNARY = ["sqrt", "abs", "floor", "ceil", "trunc", "round", "round_ties_even"]
RENAMED = {"expm1": "exp_m1", "log": "ln", "log1p": "ln_1p", "pow": "powf"}
# Each with its operands, of the floats `x`, `y`, `z` and the integers `n`, `k`. Rust has formulas for `asinh`.
IN_RUST = {
    **{name: ("xy", f"x {sign} y") for name, sign in zip(["add", "sub", "mul", "div", "rem"], "+-*/%", strict=True)},
    **{name: ("xy", f"x {sign} y") for name, sign in {"eq": "==", "lt": "<", "le": "<="}.items()},
    **{
        name: ("x", f"x.{RENAMED.get(name, name)}()")
        for name in [*UNARY, *sorted(ir.INEXACT - {"asinh", "acosh", "atanh"})]
    },
    **{name: ("xy", f"x.{RENAMED.get(name, name)}(y)") for name in ("atan2", "hypot", "pow")},
    "powi": ("xk", "x.powi(k)"),
    "mul_add": ("xyz", "x.mul_add(y, z)"),
    "neg": ("x", "-x"),
    "from_int": ("n", "n as Float"),
    "to_int": ("xlh", "x as i64"),
    "resize": ("x", "x as Other"),
}
PROGRAM = """
trait Shown { fn shown(self) -> i128; }
impl Shown for f32 { fn shown(self) -> i128 { if self.is_nan() { -1 } else { self.to_bits() as i128 } } }
impl Shown for f64 { fn shown(self) -> i128 { if self.is_nan() { -1 } else { self.to_bits() as i128 } } }
impl Shown for i64 { fn shown(self) -> i128 { self as i128 } }
impl Shown for bool { fn shown(self) -> i128 { self as i128 } }
fn main() {
    for line in std::io::stdin().lines() {
        let v: Vec<i128> = line.unwrap().split(' ').map(|word| word.parse().unwrap()).collect();
        let [x, y, z] = [0, 1, 2].map(|at| Float::from_bits(v[at] as _));
        let (n, k) = (v[3], v[4] as i32);
        println!("{:?}", [RESULTS]);
    }
}
"""


def samples(width, count):
    format_, rng, inputs = FLOATS[width], random.Random(SEED), RandomInputs(SEED)
    ties = [format_.encode(x) for x in (0.5, -0.5, 1.5, 2.5, 2.0**63, -(2.0**63), 2.0**23 + 1, 2.0**52 + 1, 1e38)]
    chosen = [*format_.edges(), *ties, format_.encode(0.5) - 1]
    drawn = [inputs.rand(None, TYPES[width], TypeFacts({})) for _ in range(2 * count)]
    for x, y in [*itertools.product(chosen, repeat=2), *zip(drawn[::2], drawn[1::2], strict=True)]:
        # One that nearly cancels the product, and one next to a tie between two floats.
        z = rng.choice([rng.choice(chosen), max(0, format_.neg(format_.mul(x, y)))])
        shift = rng.randint(1, 70)
        n = rng.choice([1, -1]) * ((rng.choice([2**24 + 1, 2**53 + 1, 3]) << shift) + rng.randint(-1, 1))
        yield {"x": x, "y": y, "z": z, "n": n, "k": rng.randint(-40, 40), "l": -(2**63), "h": 2**63 - 1}


def computed(name, width, given):
    operands = [given[letter] for letter in IN_RUST[name][0]]
    return libm.compute(name, width, *operands) if name in ir.INEXACT else getattr(FLOATS[width], name)(*operands)


@needs("rustc")
@pytest.mark.parametrize("width", TYPES)
def test_the_arithmetic_is_rusts(width, tmp_path):
    assert set(get_args(ir.ExactOnFloats)) <= set(IN_RUST)
    text = PROGRAM.replace("RESULTS", ", ".join(f"({rust}).shown()" for _, rust in IN_RUST.values()))
    (tmp_path / "floats.rs").write_text(f"type Float = f{width}; type Other = f{96 - width};{text}")
    built = run("rustc", "--edition=2021", "floats.rs", cwd=tmp_path)
    assert built.returncode == 0, built.stderr
    cases = list(samples(width, 500))
    done = run(tmp_path / "floats", stdin="".join("{x} {y} {z} {n} {k}\n".format(**given) for given in cases))
    for given, line in zip(cases, done.stdout.splitlines(), strict=True):
        for name, real in zip(IN_RUST, map(int, line.strip("[]").split(",")), strict=True):
            ours = computed(name, width, given)
            keeps_nan = name in ("neg", "abs") and real == OPEN_NAN and not FLOATS[width].eq(ours, ours)
            assert ours == real or keeps_nan, (name, given)


@pytest.mark.parametrize("width", TYPES)
def test_a_float_comes_back_from_json(width):
    for given in samples(width, 200):
        assert float_from_json(float_as_json(given["x"], width), width) == given["x"]
    assert [float_as_json(FLOATS[width].encode(x), width) for x in (0.1, -1e999)] == [0.1, "NEG_INFINITY"]
    assert [float_from_json(data, width) for data in (2, True, "2", [])] == [FLOATS[width].encode(2), None, None, None]


def evaluated(expr, var, value):
    if isinstance(expr, functional.Apply):
        return fold(expr.operator, tuple(evaluated(argument, var, value) for argument in expr.arguments))
    return functional.integer(value) if expr is var else expr


@pytest.mark.parametrize("width", TYPES)
def test_the_provers_integers_admit_each_result_and_only_it_where_they_are_exact(width):
    cases = list(samples(width, 50))
    names = ["eq", "lt", "le", "neg", "abs", "to_int", "from_int", "resize", "div"]
    for given, name in itertools.product([*cases, *({**each, "x": OPEN_NAN} for each in cases[:30])], names):
        result, var = computed(name, width, given), functional.Var("", INT)
        arguments = tuple(functional.integer(given[letter]) for letter in IN_RUST[name][0])
        last = floats._approximated(functional.Let(var, functional.FloatOp(name, width, arguments)))[-1]
        if isinstance(last, functional.Let):
            assert last.value.value == result, (name, given)
        else:
            assert evaluated(last.condition, var, result) == functional.TRUE, (name, given)
            assert name not in ("neg", "abs") or evaluated(last.condition, var, result ^ 1) == functional.FALSE


def program(write, width=64):
    """A function of two floats. `write` gets a way to add an operation, and gives the places to return."""
    graph = Graph(itertools.count(1))
    x, y = graph.local(TYPES[width]), graph.local(TYPES[width])

    def apply(name, *operands):
        type_ = {"eq": BOOL, "lt": BOOL, "le": BOOL, "to_int": INT}.get(name, TYPES[width])
        given = tuple(ir.Const(each) if isinstance(each, int) else ir.Copy(each) for each in operands)
        return graph.let(type_, ir.FloatOp(name, width, given))

    results = write(graph, apply, x, y) or []
    type_ = Tuple(tuple(graph.locals[place.local].type for place in results))
    graph.end(ir.Return(ir.Copy(graph.let(type_, ir.Build(tuple(map(ir.Copy, results))))), graph.span()))
    main = ir.Function("main", 2, tuple(graph.locals), type_, graph.blocks(), graph.span())
    return ir.Program("built", "rust", "main", {"main": main}, {})


def everything(graph, apply, x, y):
    given = {"x": x, "y": apply("div", y, x), "z": y, "n": apply("to_int", y, -99, 99), "l": 0, "h": 255}
    return [apply(name, *map(given.get, IN_RUST[name][0])) for name in get_args(ir.ExactOnFloats)]


@pytest.mark.parametrize("width", TYPES)
def test_python_has_the_heaps_runs(width):
    runs = [[given["x"], given["y"]] for given in samples(width, 20)][::7]
    for passes in (True, False):
        assert_agree(program(everything, width), runs, passes)


def comes_back(graph, apply, x, y):
    graph.emit(ir.Assume, ir.Copy(apply("lt", FLOATS[64].encode(1), x)))
    graph.emit(ir.Assert, ir.Copy(apply("eq", apply("sub", apply("add", x, y), y), x)), "lost")


def test_crosshair_finds_a_rounding_error(tmp_path):
    answer = solve(functional_program(program(comes_back)), 30, tmp_path)
    assert interpreter.run(program(comes_back), ScalarInputs(answer.inputs)).status == "failed"


@pytest.mark.parametrize(("comparison", "answer"), [("le", "sat"), ("lt", "unsat")])
def test_a_prover_knows_signs_and_order(comparison, answer):
    def write(graph, apply, x, y):
        graph.emit(ir.Assume, ir.Copy(apply("le", y, product := apply("mul", x, x))))
        graph.emit(ir.Assert, ir.Copy(apply(comparison, y, apply("abs", product))), "above")

    inlined = optimise(functional_program(program(write), passes=False), INLINING)
    with Solver(20) as solver:
        assert solver.send(print_system(horn_clauses(inlined, Style()))) == answer


def test_an_inexact_result_is_reported_and_refused_by_name():
    core = program(lambda graph, apply, x, y: [apply("sin", x)])
    assert interpreter.run(core, ScalarInputs([])).approximated == {"sin"}
    assert interpreter.run(program(everything), ScalarInputs([])).approximated == set()
    for output, name in ((python_of, "Python"), (ocaml_of, "OCaml")):
        with pytest.raises(InputError, match=f"the {name} output cannot express `sin` on `f64`"):
            output(core)
