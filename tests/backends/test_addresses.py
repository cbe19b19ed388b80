"""The baseline with addresses has the heap's runs, and its clauses have the program's verdict."""

import random
import sys

import cor2x
import core_generator
import generate_cor
from agreement import COR_FILES, core_of
from cor2x.backends import smt
from cor2x.backends.addresses import addressed_program, print_addresses
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.addresses import with_addresses
from cor2x.translator.core.inputs import RandomInputs
from cor2x.translator.core.types import Seq, Tuple, TypeFacts
from cor2x.translator.core.values import Data, pointee
from cor2x.verifier.engines.unrolling import Formula
from cor2x.verifier.smt.solver import Solver
from pinning import _BySite, pinned
from support import EXAMPLES, ROOT, needs, run, seeds


class Words:
    """The inputs of a heap run, as the program with addresses asks for them."""

    def __init__(self, outcome, adts):
        drawn = (*outcome.arguments, *outcome.rands)
        self._words = iter([word for each in drawn for word in self._flat(each.value, each.type, adts)])

    def _flat(self, value, type_, adts):
        type_ = pointee(type_)
        if isinstance(value, Data):
            yield from [value.variant] * (len(adts[type_.name]) > 1)
            value, type_ = value.fields, Tuple(adts[type_.name][value.variant].fields)
        if isinstance(type_, Seq):
            yield from [len(value)] * (type_.length is None)
            type_ = Tuple((type_.element,) * len(value))
        if isinstance(type_, Tuple):
            yield from (word for pair in zip(value, type_.items, strict=True) for word in self._flat(*pair, adts))
        else:
            yield value

    def rand(self, span, type_, facts):
        return 10**6 if getattr(type_, "name", "") == "room" else next(self._words)

    def choice(self, type_, facts):
        return next(self._words)


def hold(core, inputs, addressed=None):
    outcome = interpreter.run(core, inputs, 20_000)
    if outcome.status != "unfinished":
        again = interpreter.run(addressed or with_addresses(core), Words(outcome, core.adts), 10**8)
        assert again.status == outcome.status
        assert again.message == outcome.message or outcome.result is False
    return outcome.status


def hold_pinned(core, seed):
    """Each of these fails if the result is another."""
    return [hold(program, _BySite(seed, TypeFacts(core.adts))) for program, _ in pinned(core, seed)[:1]]


def test_generated_programs_with_sequences_have_the_same_runs():
    statuses = [s for seed in seeds(12) for s in hold_pinned(core_generator.generate(random.Random(seed)), seed)]
    assert "returned" in statuses


def test_generated_cor_programs_have_the_same_runs():
    statuses = [s for seed in seeds(6) for s in hold_pinned(core_of(generate_cor.generate(random.Random(seed))), seed)]
    assert "returned" in statuses


def test_the_cor_examples_have_the_same_runs_and_no_borrows():
    statuses = set()
    for core in (core_of(path) for path in COR_FILES if path.parent == EXAMPLES):
        addressed = with_addresses(core)
        blocks = [block for function in addressed.functions.values() for block in function.blocks]
        assert not any(isinstance(getattr(s, "value", s), ir.Borrow | ir.Drop) for b in blocks for s in b.statements)
        statuses |= {hold(core, RandomInputs(seed), addressed) for seed in range(4)}
    assert {"returned", "failed"} <= statuses


def answer(name, seconds):
    with Solver(seconds) as solver:
        return solver.send(print_addresses(addressed_program(core_of(EXAMPLES / f"{name}.cor"))))


def test_z3_decides_small_examples():
    assert answer("inc_max", 20) == "sat"
    assert {answer(f"{name}_broken", 20) for name in ("inc_max", "just_rec", "linger_dec", "inc_some")} == {"unsat"}


def test_the_papers_false_alarm_is_not_raised():
    """A careless choice of fresh addresses lets `just_rec` fail three calls deep. A proof would need a quantifier."""
    formula = Formula(addressed_program(core_of(EXAMPLES / "just_rec.cor")), 6)
    with Solver(20) as solver:
        assert (
            solver.send(f"{formula.script()}(assert {smt.show(smt.disjunction(formula.failures))})(check-sat)")
            == "unsat"
        )


@needs("rustc")
def test_a_vector_that_grows_and_a_map_that_is_refused(tmp_path):
    text = "fn main() { let (mut v, w) = (vec![1], vec![2]); v.push(3); v[0] += 1; assert!(v[0] + v[1] + w[0] == %d) }"
    for total, said in ((7, "sat\n"), (6, "unsat\n")):
        (file := tmp_path / "grows.rs").write_text(text % total)
        assert run("z3", "-in", stdin=run("cor2chc", "--memory", "addresses", file).stdout).stdout == said
    file.write_text("fn main() { let mut m = std::collections::HashMap::new(); m.insert(1, 2); }")
    done = run("cor2chc", "--memory", "addresses", file)
    assert done.returncode == 2 and "T0204" in done.stderr
    [result] = cor2x.verify(file, engine="spacer-addresses")
    assert result.verdict == "unknown" and "cannot express" in result.reason


def test_the_benchmark_prints_a_row_for_each_group(tmp_path):
    (tmp_path / "01-first").mkdir()
    for name in ("inc_max.cor", "inc_max_broken.cor"):
        (tmp_path / "01-first" / name).write_text((EXAMPLES / name).read_text())
    (tmp_path / "expected.tsv").write_text("01-first/inc_max.cor\tsafe\n01-first/inc_max_broken.cor\tunsafe\n")
    done = run(sys.executable, ROOT / "benchmarks" / "addresses.py", tmp_path, "--output", tmp_path / "rows.csv")
    assert done.returncode == 0, done.stderr
    lines = done.stdout.splitlines()
    assert lines[2].startswith("| first | 1 + 1 |") and lines[2].count("1 + 1 in") == 3
    assert "| Wrong |  | 0 | 0 | 0 |" in lines
