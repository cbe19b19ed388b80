"""Boogie and Coq accept the proof of each program here, and reject it for the program's twin."""

import difflib
import re
from functools import cache, partial
from pathlib import Path

import cor2x
import pytest
from cor2x.backends import print_program
from cor2x.backends.logic import explicit
from cor2x.cli.translate import translate
from cor2x.translator.entries import Request
from cor2x.translator.functional import functional_program
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import find_entries, lower, read_target
from cor2x.verifier.engines.arrays import prove_by_lemmas
from cor2x.verifier.engines.spacer import prove
from cor2x.verifier.export.problem import Problem
from cor2x.verifier.export.search import written
from cor2x.verifier.export.states import prove_by_states
from cor2x.verifier.export.steps import NotExportable
from cor2x.verifier.export.tools import confirm
from cor2x.verifier.portfolio.strategies import Strategy, _proving
from cor2x.verifier.proving.plans import PLANS
from support import EXAMPLES, PROGRAMS, needs, run

SOURCE = Path(__file__).with_name("exported.rs")
CLOSED = "Closed under the global context\n"
FIRST, CANDIDATES, RELATIONAL, TUPLES = (
    partial(prove, PLANS[name]) for name in ("first", "candidates", "relational", "unfolded")
)
# For each kind of invariant a program, and the prover that finds it: the whole race would only take longer.
PROVERS = {
    "list_grows": CANDIDATES,
    "list_holds": FIRST,
    "list_is_copied": TUPLES,
    "short_run": prove_by_states,
    "vector_is_cleared": prove_by_lemmas,
    "vector_has_its_least": prove_by_lemmas,
    "vector_sum_is_kept": prove_by_lemmas,
    "vector_is_copied": prove_by_lemmas,
    "loop_is_recursion": RELATIONAL,
    "division_truncates": FIRST,
    "awkward_names": FIRST,
}


@cache
def programs(path):
    target = read_target(str(path))
    entries = find_entries(target, Request(None, "public"))
    return {each.name: with_deep_stack(lambda each=each: lower(target, each, False)) for each in entries}


@cache
def proofs(name):
    def work():
        problem = Problem(program, explicit(functional_program(program), ""), with_tuples=True)
        proof = next(answer.proof for answer in PROVERS[name](problem, 60) if answer.proof)
        tools = ("coq",) if proof.encoding == "tupled" else ("boogie", "coq")
        return {tool: written(problem, proof, tool) for tool in tools}

    program = programs(SOURCE)[name]
    return with_deep_stack(work)


def plain(path, name, tool):
    return print_program(functional_program(programs(path)[name]._replace(file=str(SOURCE))), tool)


@pytest.fixture(scope="module")
def twins(tmp_path_factory):
    path = tmp_path_factory.mktemp("twins") / "exported_broken.rs"
    path.write_text(re.sub(r"^.* // twin:", "", SOURCE.read_text(encoding="utf-8"), flags=re.MULTILINE), "utf-8")
    return path


def boogie(text, folder):
    """The number of errors. Boogie exits with 0 whatever it finds."""
    (folder / "program.bpl").write_text(text, encoding="ascii")
    output = run("boogie", "program.bpl", cwd=folder).stdout
    counts = re.search(r"finished with (\d+) verified, (\d+) errors?\n\Z", output)
    assert counts and counts.groups() != ("0", "0"), output
    return int(counts[2])


def coqc(text, folder):
    (folder / "program.v").write_text(text, encoding="ascii")
    return run("coqc", "program.v", cwd=folder)


def in_modules(texts):
    """One file, since Coq takes longer to start than to check a proof."""
    modules = (f"Module M{index}.\n{text}End M{index}.\n" for index, text in enumerate(texts))
    return 'Set Warnings "-all". Require Import Bool ZArith Lia ZifyBool.\n' + "".join(modules)


@needs("rustc")
@needs("boogie")
@needs("coqc")
def test_both_tools_accept_each_proof_and_reject_it_for_the_twin(twins, tmp_path):
    """It is one test, so that each proof is found once however the tests are shared out."""
    for name in PROVERS:
        assert proofs(name)["coq"].startswith(plain(SOURCE, name, "coq")), name
        assert PROVERS[name] is TUPLES or boogie(proofs(name)["boogie"], tmp_path) == 0, name
    done = coqc(in_modules(proofs(name)["coq"] for name in PROVERS), tmp_path)
    assert (done.returncode, done.stdout) == (0, CLOSED * len(PROVERS)), done.stderr

    for name in ("list_grows", "vector_is_cleared"):
        text = proofs(name)["boogie"]
        safe, broken = (plain(path, name, "boogie").splitlines() for path in (SOURCE, twins))
        for kind, start, end, other_start, other_end in difflib.SequenceMatcher(None, safe, broken).get_opcodes():
            if kind != "equal":
                text = text.replace("\n".join(safe[start:end]), "\n".join(broken[other_start:other_end]))
        assert boogie(text, tmp_path) > 0, name

        definitions = plain(twins, name, "coq")
        done = coqc(definitions + proofs(name)["coq"].removeprefix(plain(SOURCE, name, "coq")), tmp_path)
        assert done.returncode and CLOSED not in done.stdout
        assert int(re.search(r"line (\d+)", done.stderr)[1]) > definitions.count("\n"), done.stderr


@needs("boogie")
def test_a_program_without_loops_or_recursion_needs_no_contract(tmp_path):
    assert boogie(cor2x.translate(EXAMPLES / "inc_max.cor", "boogie"), tmp_path) == 0
    assert boogie(cor2x.translate(EXAMPLES / "inc_max_broken.cor", "boogie"), tmp_path) == 1


@needs("coqc")
def test_the_statement_can_be_proved_by_hand_and_is_false_of_a_broken_program(tmp_path):
    proved = """Goal no_run_fails.
      intros a b. apply (by_contracts body (fun _ _ _ => False)) with (Q := fun _ => True); [easy |].
      cbn. intros. unfold take_max. destruct (a >=? b) eqn:?; cbn; lia. Qed.\n"""
    refuted = """Goal ~ no_run_fails.
      intro safe. apply (safe 1 0). eapply run_bind; [| apply run_early, run_fail, diff_false_true].
      eapply run_bind; [apply (run_guess _ _ 1) |]. eapply run_bind; [apply (run_guess _ _ 1) |].
      repeat (eapply run_bind || apply run_ret || (apply run_assume; reflexivity)). Qed.\n"""
    texts = (cor2x.translate(EXAMPLES / name, "coq") for name in ("inc_max.cor", "inc_max_broken.cor"))
    done = coqc(in_modules(text + goal for text, goal in zip(texts, (proved, refuted), strict=True)), tmp_path)
    assert done.returncode == 0, done.stderr


@needs("boogie")
def test_a_loop_with_two_entries_gets_an_invariant_for_each(tmp_path):
    done = run("cor2bpl", PROGRAMS / "cor" / "irreducible_loop.cor", "--proof")
    assert (done.returncode, done.stderr) == (0, "")
    assert "invariant head != 1 || " in done.stdout and boogie(done.stdout, tmp_path) == 0


@needs("boogie")
def test_a_doubtful_proof_that_the_tool_rejects_is_not_given_out(tmp_path):
    with pytest.raises(NotExportable, match="`boogie` does not confirm it"):
        confirm("procedure p(a: [int]int) { assert (forall k: int :: a[k] > 0); }", "boogie", 60, tmp_path)


def test_an_unsafe_program_gets_no_output(tmp_path):
    done = run("cor2coq", EXAMPLES / "inc_max_broken.cor", "--proof", "-o", tmp_path / "out.v")
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (1, "", [])
    assert "inc_max: unsafe" in done.stderr


@needs("cargo")
def test_a_documented_panic_is_no_success_either(tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "Cargo.toml").write_text('[package]\nname = "a"\nedition = "2021"\n')
    (tmp_path / "src/lib.rs").write_text("/// # Panics\npub fn f(a: u8) { assert!(a != 0) }\n")
    done = run("cor2bpl", tmp_path, "--proof")
    assert (done.returncode, done.stdout) == (1, "") and "f: unsafe, as documented" in done.stderr


@needs("rustc")
def test_a_kind_of_proof_that_cannot_be_exported_is_named(tmp_path):
    source = "#[kani::proof]\n#[kani::should_panic]\nfn check() { assert!(kani::any::<u8>() < 9); }\n"
    (tmp_path / "panics.rs").write_text(source)
    done = run("cor2bpl", tmp_path / "panics.rs", "--proof")
    assert (done.returncode, done.stdout) == (3, "")
    assert "a proof that an entry panics as it should cannot be exported" in done.stderr


@needs("rustc")
def test_boogie_gets_no_proof_by_tuples(monkeypatch, capsys):
    """Each race has only the prover that can win it."""
    monkeypatch.setattr(
        "cor2x.verifier.portfolio.search.strategies", lambda *_: (Strategy("z3", _proving("unfolded")),)
    )
    monkeypatch.setattr("cor2x.verifier.export.search._provers", lambda _: [partial(prove, PLANS["unfolded"][:1])])
    monkeypatch.setattr("sys.argv", ["cor2bpl", str(SOURCE), "--entry", "list_is_copied", "--proof"])
    assert translate("cor2bpl") == 3
    output, errors = capsys.readouterr()
    assert not output and "its proof by tuples of calls cannot be exported" in errors


@needs("rustc")
@pytest.mark.parametrize("target", ["boogie", "coq"])
def test_arithmetic_on_floats_is_refused_by_name(target, tmp_path):
    (tmp_path / "half.rs").write_text("fn half(x: f64) { assert!(x * 0.5 != 3.0); }\n")
    with pytest.raises(cor2x.InputError, match=rf"T0203.*the {target.capitalize()} output cannot express `mul`"):
        cor2x.translate(tmp_path / "half.rs", target)
