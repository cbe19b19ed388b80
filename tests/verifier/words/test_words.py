"""The engine on bit-vectors: its arithmetic against Python's, its runs against the heap's, and its verdicts."""

import random
from collections import Counter
from pathlib import Path

import pytest
from agreement import core_of
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.bits import MEANINGS
from cor2x.translator.core.constants import MEANING
from cor2x.translator.core.floats import FLOATS, OPEN_NAN
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import Source, read_source
from cor2x.verifier.engines.words import _ask, _by_induction, _failing_inputs, on_words, solve
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.task import Task
from cor2x.verifier.words.circuit import Circuit, OutOfReach, bounds
from cor2x.verifier.words.floats import Floats
from cor2x.verifier.words.runs import Runs
from core_generator import generate
from generate_cor import generate as generate_cor
from pinning import pinned
from support import FUZZ, SEED, needs, seeds

PROGRAMS = Path(__file__).with_name("programs.rs")


def variable(circuit, rng, value, least=None):
    """A word that is known only to lie near the value, and has it."""
    low, high = value - rng.choice([0, 1, 9, 300]), value + rng.choice([0, 1, 9, 2**40] if least is None else [0, 3])
    word = circuit.any_number(low if least is None else max(low, least), high)
    if (has_it := circuit.compare("==", word, value)) is not True:
        circuit.lines.append(f"(assert {has_it.text})")
    return word


def evaluated(circuit, terms):
    with Solver(60) as solver:
        assert solver.send("\n".join([*circuit.lines, "(check-sat)"])) == "sat"
        return circuit.values(solver, terms)


def test_words_compute_what_integers_do():
    rng, circuit, cases = random.Random(SEED), Circuit(), []
    numbers = [0, 1, -1, 2, -2, 3, 7, 8, -8, 127, 128, -128, -129, 255, 256, 2**31, -(2**31), 2**64 - 1]
    operators = [*(name for name in MEANING if name not in ("&&", "||", "not")), *MEANINGS]
    for operator in operators * 25 * FUZZ:
        x, y = rng.choice(numbers), rng.choice(numbers)
        given, words = [x, y], [variable(circuit, rng, x), variable(circuit, rng, y)]
        if operator in ("div", "mod"):
            given[1] = words[1] = abs(y) or 5
        elif operator.startswith("shift"):
            given[1] = rng.randint(-1, 70)
            words[1] = variable(circuit, rng, given[1], -2)
        elif operator == "reversed":
            given[1:] = words[1:] = [8, 0]
        elif operator in ("ones", "length", "zeros_at_end"):
            del given[1], words[1]
        elif operator in "/%" and y == 0:
            continue
        is_test = operator in ("==", "!=", "<", "<=", ">", ">=")
        result = (circuit.compare if is_test else circuit.compute)(operator, *words)
        wanted = (MEANINGS.get(operator) or MEANING[operator])(*given)
        assert is_test or bounds(result)[0] <= wanted <= bounds(result)[1], (operator, given, words)
        if is_test and not isinstance(result, bool):
            for word, low, high in result.if_true if wanted else result.if_false:
                assert low <= given[words.index(word)] <= high, (operator, given, words)
        cases.append((result, wanted, operator, given))
    found = evaluated(circuit, [result for result, *_ in cases])
    assert [case for case, value in zip(cases, found, strict=True) if value != case[1]] == []


@pytest.mark.parametrize("width", FLOATS)
def test_the_theory_of_floats_computes_what_runs_do(width):
    rng, format_, circuit, cases = random.Random(SEED), FLOATS[width], Circuit(), []
    floats = Floats(circuit)
    numbers = [OPEN_NAN, *format_.edges(), *map(format_.encode, (0.1, 2.5, -0.5, -3.5, 255.9, 256, -128.5, 2.0**63))]
    for operator in [name for name in ir.ExactOnFloats.__args__ if name != "rem"] * 12 * FUZZ:
        arity = getattr(format_, operator).__code__.co_argcount - 1
        given = [
            rng.choice([-7, 0, 2**24 + 1, 2**63 + 1025] if operator == "from_int" else numbers) for _ in range(arity)
        ]
        words = [variable(circuit, rng, value, None if operator == "from_int" else OPEN_NAN) for value in given]
        if operator == "to_int":
            given[1:] = words[1:] = rng.choice([(0, 255), (-128, 127), (-(2**63), 2**63 - 1), (0, 2**128 - 1)])
        cases.append((floats.apply(operator, width, words), getattr(format_, operator)(*given), operator, given))
    found = evaluated(circuit, [result for result, *_ in cases])
    assert [case for case, value in zip(cases, found, strict=True) if value != case[1]] == []


def with_bounded_inputs(program):
    """Generated programs read integers without bounds, which have no words."""

    def bounded(type_):
        fields = {name: getattr(type_, name) for name in type(type_).__slots__}
        if fields.get("name") == "int" and "low" in fields:
            return type(type_)("wide", -(2**70), 2**70)
        inner = {name: bounded(part) for name, part in fields.items() if name in ("target", "element")}
        return type(type_)(
            **fields | inner | ({"items": tuple(map(bounded, type_.items))} if "items" in fields else {})
        )

    def function(f):
        locals_ = tuple(local._replace(type=bounded(local.type)) for local in f.locals)
        return f._replace(locals=locals_, result=bounded(f.result))

    adts = {
        name: tuple(v._replace(fields=tuple(map(bounded, v.fields))) for v in vs) for name, vs in program.adts.items()
    }
    return program._replace(functions={name: function(f) for name, f in program.functions.items()}, adts=adts)


@pytest.mark.parametrize("sequences", [True, False])
def test_the_formulas_have_the_heaps_runs(sequences):
    tally = Counter()
    for number in seeds(6):
        rng = random.Random(number)
        core = generate(rng, 8) if sequences else core_of(generate_cor(rng, 12))
        while sequences and core.functions["main"].arity:  # whose lengths no depth would exhaust
            core = generate(rng, 8)
        for program, fails in pinned(with_bounded_inputs(core), number):
            words = on_words(program)
            try:
                runs = Runs(words, 16)
            except OutOfReach:  # the engine gives up on it too
                tally[False] += 1
                continue
            said, inputs = _failing_inputs(runs, runs.circuit.any(*runs.failures), 60)
            is_whole = _ask(runs, runs.circuit.any(*runs.cuts), 60)[0] == "unsat"
            assert not is_whole or said == ("sat" if fails else "unsat"), number
            assert inputs is None or interpreter.run(program, ScalarInputs(inputs)).status == "failed", number
            assert not fails or not list(_by_induction(words, 0.2)), number
            tally[is_whole] += 1
    assert tally[True] >= tally.total() / 4


@needs("rustc")
def test_programs_on_bits_and_floats_are_decided():
    source, evidence = read_source(str(PROGRAMS)), {}
    for entry in find_entries(source, Request(kind="public")):
        task = Task(lower(source, entry, overflow=True))
        answer = next(each for each in solve(on_words(task.core), 300) if each.verdict != "unknown")
        finding = check(answer, task, 300)
        assert finding.verdict == ("unsafe" if entry.name.endswith("_broken") else "safe"), entry.name
        assert task.need_for_words == "own", entry.name
        evidence[entry.name] = finding.evidence
        if entry.name in ("shares_broken", "flags_broken", "clearing_broken")[:FUZZ]:
            assert list(_by_induction(on_words(task.core), 300)) == []
    assert [name for name, kind in evidence.items() if kind == "invariants"] == ["shares", "flags"]


MIXED = [
    "(a / (b | 1)) as i64 + (a % 5) as i64 * (b.rem_euclid(7)) as i64",
    "if a < b { (b as i64 - a as i64) >> (a & 3) } else if a > 0 { a.wrapping_mul(b) as i64 } else { -(a as i64) }",
    "a.checked_add(b).map_or(a.saturating_mul(b), |sum| sum.rotate_left(b as u32) ^ !a) as i64",
    "{ let mut t = [3, a, 9, b]; t[(a & 3) as usize] ^= 5; t.swap(0, b as usize % 4); t[0] as i64 - t[1] as i64 }",
    "{ let (mut x, mut y) = (a, b); let r = if a & 1 == 0 { &mut x } else { &mut y }; *r |= 6; x as i64 - y as i64 }",
    "{ let (mut n, mut k) = (a as u8, 0); while n > b as u8 { n >>= 1; k += n.trailing_zeros() as i64 } k }",
    "{ let mut v = [a, b, 1]; let (l, r) = v.split_at_mut(1 + (a & 1) as usize); l[0] = r[0]; (v[0] + v[1]) as i64 }",
    "((a as f32 / 3.0 - b as f32).floor().max(-9.0) as i8).abs() as i64",
]


@needs("rustc")
def test_a_formula_with_open_inputs_has_the_heaps_results():
    """The inputs are fixed only in the solver, so that no bound and no constant can come from them."""
    functions = (
        f"pub fn f{n}(a: i8, b: i8, result: i64) {{ assert!(result != ({text})) }}" for n, text in enumerate(MIXED)
    )
    values = (f"pub fn value{n}(a: i8, b: i8) -> i64 {{ {text} }}" for n, text in enumerate(MIXED))
    source, rng = Source("mixed.rs", "\n".join([*functions, *values]), "rust"), random.Random(SEED)
    programs = {
        entry.name: lower(source, entry, overflow=True) for entry in find_entries(source, Request(kind="public"))
    }
    for number, text in enumerate(MIXED):
        runs, heap = Runs(on_words(programs[f"f{number}"]), 12), interpreter.Interpreter(programs[f"value{number}"])
        circuit, (a, b, result) = runs.circuit, (each.value for each in runs.inputs[:3])
        failure, wrong = circuit.any(*runs.failures), [*runs.cuts]
        for x, y in [(-128, -1), (127, 127), *((rng.randint(-128, 127), rng.randint(-9, 9)) for _ in range(6 * FUZZ))]:
            outcome = heap.run(ScalarInputs([x, y]))
            given = circuit.all(circuit.compare("==", a, x), circuit.compare("==", b, y))
            is_right = circuit.compare("==", result, outcome.result) if outcome.status == "returned" else True
            wrong.append(circuit.all(given, circuit.either(is_right, circuit.negation(failure), failure)))
        assert _ask(runs, circuit.any(*wrong), 300)[0] == "unsat", text
