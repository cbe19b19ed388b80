"""`cor2ml --abstract` loses no failure, and keeps enough for a proof. Spacer judges it, so MoCHi need not be there."""

import core_text
import functional_text
import pytest
from cor2x.backends import smt
from cor2x.backends.horn import horn_clauses
from cor2x.translator.core.types import Variant
from cor2x.translator.functional import ir
from cor2x.translator.load import load
from cor2x.translator.source import Source, read_source
from cor2x.verifier.engines.spacer import spacer
from cor2x.verifier.proving.abstract_program import _expression, abstract_program
from cor2x.verifier.proving.measures import Detail
from cor2x.verifier.task import Task
from support import EXAMPLES, PROGRAMS, needs, run

RUST = ["list_count", "list_max", "list_of_structs", "list_sorted", "list_cursor", "tree_expression", "tree_rose"]
BROKEN = [
    *sorted(EXAMPLES.glob("inc_*_broken.cor")),
    *(PROGRAMS / "cor" / f"{name}_broken.cor" for name in ("reference_in_sum", "references_in_list")),
    *(pytest.param(PROGRAMS / "proofs" / f"{name}_broken.rs", marks=needs("rustc")) for name in RUST),
]
TOTAL = """pub enum List { Nil, Cons(i32, Box<List>) }
fn total(list: &List) -> i32 { match list { List::Nil => 0, List::Cons(x, rest) => { CHECK x + total(rest) } } }
pub fn check(list: List) { let before = total(&list); assert!(total(&List::Cons(1, Box::new(list))) == before + 1) }"""


def abstract(source, detail=Detail.FOLDS):
    return abstract_program(Task(load(source)[0]).printed, detail)


def verdict(program):
    answer = spacer(horn_clauses(program), (), 60)
    return "safe" if isinstance(answer, dict) else {"unsat": "unsafe"}.get(answer, answer)


@pytest.mark.parametrize("wrong", [0, 1, 3, 4])
def test_a_narrow_bound_is_kept_as_it_is(wrong):
    program = abstract_program(functional_text.parse(f"n = x + y; fits(n, 1, 3); assert n != {wrong}"))
    assert verdict(program) == ("unsafe" if 1 <= wrong <= 3 else "safe")


def test_a_function_that_makes_up_a_value_may_still_fail():
    text = """def make() -> List:
    n = any(int); assert n != 7
    if n > 0:
        rest = make(); return Cons(n, rest)
    else: return Nil()
xs = make()
match xs:
    case Nil(): pass
    case Cons(h, t): assert h < h + 1"""
    program = functional_text.parse(text)
    program = abstract_program(program._replace(types={"List": program.types["List"]}))
    assert (program.types, verdict(program)) == ({}, "unsafe")


@pytest.mark.parametrize("failing", range(5))
def test_each_arm_of_a_match_is_kept(failing):
    arms = "".join(f"    case {at}: {'fail()' if at == failing else 'pass'}\n" for at in range(5))
    core = core_text.parse(f"def f(m: Many):\n  if any(bool): f(m)\n  match m:\n{arms}", "f")
    core = core._replace(adts={"Many": (Variant("First", ()), *core.adts["Many"][1:])})
    program = abstract_program(Task(core).printed)
    assert (program.types, verdict(program)) == ({}, "unsafe")


@pytest.mark.parametrize(
    ("term", "value"),
    [
        (("-", 2), -2),
        (("-", 7, 2, 1), 4),
        (("ite", ("or", smt.FALSE, smt.TRUE), 1, 2), 1),
        (("ite", ("and", smt.TRUE, smt.FALSE), 1, 2), 2),
        (("ite", ("not", ("=", 3, 3)), 1, 2), 2),
    ],
)
def test_the_case_of_a_measure_is_computed_as_it_is_written(term, value):
    statements = []
    result, program = _expression(term, {}, statements), functional_text.parse("assert x == y")
    main = program.functions[program.main]
    claim = main.body.statements[-1]._replace(condition=ir.Apply("==", (result, ir.integer(value))))
    main = main._replace(body=ir.Block((*statements, claim), main.body.end))
    assert verdict(program._replace(functions={main.name: main})) == "safe"


@pytest.mark.parametrize("path", BROKEN, ids=lambda path: path.stem)
def test_no_failure_is_lost(path):
    source = read_source(str(path))
    assert [verdict(abstract(source, detail)) for detail in (Detail.FOLDS, Detail.SHAPE)] == ["unsafe"] * 2


@pytest.mark.parametrize("name", ["inc_some", "inc_tree"])
def test_folds_are_enough_for_a_proof(name):
    program = abstract(read_source(str(EXAMPLES / f"{name}.cor")))
    assert (program.types, verdict(program)) == ({}, "safe")


@needs("rustc")
@pytest.mark.parametrize(("check", "calls", "wanted"), [("", False, "safe"), ("assert!(*x != 7);", True, "unsafe")])
def test_the_call_of_a_fold_goes_only_if_it_cannot_fail(check, calls, wanted):
    program = abstract(Source("total.rs", TOTAL.replace("CHECK", check), "rust"))
    assert (any(map(ir.callees, program.functions.values())), verdict(program)) == (calls, wanted)


@needs("rustc")
@pytest.mark.parametrize(("kind", "bound", "wanted"), [("u8", 255, "safe"), ("u32", 2**32 - 1, "unsafe")])
def test_only_wide_bounds_are_left_out(kind, bound, wanted):
    text = f"pub fn check(x: {kind}) {{ let y = x as i64; assert!(0 <= y && y <= {bound}) }}"
    assert verdict(abstract(Source("bound.rs", text, "rust"))) == wanted


@needs("ocamlc")
def test_the_command_prints_ocaml_that_says_what_counts(tmp_path):
    file = tmp_path / "program.ml"
    assert run("cor2ml", "--abstract", EXAMPLES / "inc_tree.cor", "-o", file).returncode == 0
    assert "Unsafe! says nothing" in file.read_text() and "type " not in file.read_text()
    done = run("ocamlc", "-c", file)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("option", ["--runnable", "--no-passes"])
def test_it_does_not_go_with_the_other_forms(option):
    done = run("cor2ml", "--abstract", option, EXAMPLES / "inc_tree.cor")
    assert (done.returncode, done.stdout) == (2, "")
    assert "not allowed with" in done.stderr
