"""Programs on sequences of any length are proved, and their twins fail. All are tried with COR2X_FUZZ=2."""

import re
from pathlib import Path

import cor2x
import pytest
from cor2x.backends import smt
from cor2x.translator.entries import Request
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import find_entries, lower, read_target
from cor2x.verifier.answers import Answer
from cor2x.verifier.engines.arrays import Abstraction, prove_by_cells, prove_by_lemmas
from cor2x.verifier.engines.long_runs import run_long
from cor2x.verifier.engines.trials import all_runs
from cor2x.verifier.engines.unrolling import unroll
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.questions import is_panic, is_point, question
from cor2x.verifier.task import Task
from support import FUZZ, needs, run

pytestmark = needs("rustc")

HERE = Path(__file__).parent
SAFE = (HERE / "sequences.rs").read_text(encoding="utf-8")
# One for each kind of lemma and of clause.
SOME = """sift_down fill_sum init_even maximum_is_element histogram_total fill_sum_gauss
    rows_iter_mut filter_subset""".split()  # noqa: SIM905
NAMES = re.findall(r"^pub fn (\w+)", SAFE, re.MULTILINE) if FUZZ > 1 else SOME


def tasks_of(path):
    target = read_target(str(path))
    entries = {entry.name: entry for entry in find_entries(target, Request(None, "public"))}

    def task(name):
        program = with_deep_stack(lambda: lower(target, entries[name], True))
        return Task(question(program, lambda site: is_panic(site) or is_point(site)).program)

    return task


@pytest.fixture(scope="module")
def twins(tmp_path_factory):
    path = tmp_path_factory.mktemp("twins") / "sequences_broken.rs"
    path.write_text(re.sub(r"^.* // twin:", "", SAFE, flags=re.MULTILINE), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def safe():
    return tasks_of(HERE / "sequences.rs")


@pytest.fixture(scope="module")
def bugs():
    return tasks_of(HERE / "particular_inputs.rs")


def first_checked(answers, task):
    findings = ((answer, check(answer, task, 60, explain=True)) for answer in answers)
    return with_deep_stack(lambda: next((each for each in findings if each[1].verdict != "unknown"), (None, None)))


def test_each_program_has_one_twin():
    assert [part.count("// twin:") for part in SAFE.split("\npub fn ")[1:]] == [1] * SAFE.count("\npub fn ")


@pytest.mark.parametrize("name", NAMES)
def test_a_program_is_proved_by_lemmas(name, safe):
    task = safe(name)
    _, finding = first_checked(prove_by_lemmas(task, 30, rounds=2), task)
    assert finding and (finding.verdict, finding.evidence) == ("safe", "invariants")


@pytest.mark.parametrize("name", NAMES)
def test_its_twin_fails(name, twins):
    (result,) = cor2x.verify(twins, entry=name, overflow=True)
    assert (result.verdict, result.evidence) == ("unsafe", "replay")


@pytest.mark.parametrize("name", NAMES if FUZZ > 1 else SOME[1:3])
def test_no_lemmas_are_offered_for_its_twin(name, twins):
    assert not [
        answer for answer in with_deep_stack(lambda: list(prove_by_lemmas(tasks_of(twins)(name), 2))) if answer.proof
    ]


@pytest.mark.parametrize(("contents", "name"), [("none", "strcpy"), ("one cell", "maximum"), ("all", "copy")])
def test_spacer_proves_what_its_abstraction_keeps(contents, name, safe):
    task = safe(name)
    _, finding = first_checked(prove_by_cells(task, 60, [Abstraction(contents, seconds=30)]), task)
    assert (finding and finding.verdict) == (None if contents == "none" else "safe")


def test_a_certificate_has_no_quantifier_in_a_query_and_holds_in_another_process(safe):
    task = safe("two_sums")
    _, finding = first_checked(prove_by_lemmas(task, 30), task)
    assert "sum0(a, n) is the sum of `a[k]` for k in 0..n" in finding.invariants
    assert not re.search(r"^\(assert .*(forall|exists)", finding.certificate, re.MULTILINE)
    assert set(run("z3", "-in", stdin=finding.certificate).stdout.split()) == {"unsat"}


@pytest.mark.parametrize("name", ["init", "maximum_is_element"])
def test_a_proof_without_any_one_of_its_facts_about_cells_is_refused(name, safe):
    task = safe(name)
    answer, _ = first_checked(prove_by_lemmas(task, 30), task)
    model, verdicts = answer.proof.model, []
    for predicate, definition in model.items():
        parts = smt.operands("and", definition.body)
        for part in (part for part in parts if isinstance(part, smt.Quantified)):
            weaker = definition._replace(body=smt.conjunction(each for each in parts if each != part))
            proof = answer.proof._replace(model=model | {predicate: weaker})
            verdicts.append(check(Answer("safe", proof=proof), task, 60).verdict)
    assert len(verdicts) >= 2 and set(verdicts) == {"unknown"}


@pytest.mark.parametrize("name", ["equal_bytes", "three_of_one_length", "line_ends", "long_and_sorted"])
def test_a_long_input_with_a_pattern_is_found(name, bugs):
    task = bugs(name)
    assert first_checked(run_long(task, 60), task)[1].verdict == "unsafe"


@pytest.mark.parametrize("name", ["magic_words", "equal_after_a_copy", "length_beyond_u16"])
def test_a_particular_input_is_found(name, bugs):
    task = bugs(name)
    assert first_checked(unroll(task, 60), task)[1].verdict == "unsafe"


@pytest.mark.parametrize(("name", "verdict"), [("every_order", "safe"), ("one_order_in_24", "unsafe")])
def test_the_choices_of_a_program_without_inputs_are_all_run(name, verdict, bugs):
    task = bugs(name)
    assert first_checked(all_runs(task, 60), task)[1].verdict == verdict
    assert "inlined" not in vars(task)
