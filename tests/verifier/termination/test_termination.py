"""`--termination` and `--progress`: proofs beside their twins, witnesses, and checks that have teeth."""

import json
from functools import cache
from pathlib import Path

import cor2x
import pytest
from cor2x.backends import smt
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.entries import Request
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import find_entries, lower, read_target
from cor2x.verifier.evidence.witness import Witness, read_witness, witness_of
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.termination import check, ranking
from cor2x.verifier.termination.endless import by_trials, by_unrolling
from cor2x.verifier.termination.goal import Goal
from cor2x.verifier.termination.names import functions_named
from cor2x.verifier.termination.steps import clauses_of
from support import EXAMPLES, needs, run

HERE, SHOWN = Path(__file__).parent, EXAMPLES / "termination"
NAMES = [
    line.split()[2].partition("_broken")[0]
    for line in (HERE / "endings.rs").read_text(encoding="utf-8").splitlines()
    if line.startswith("pub fn") and "_broken(" in line
]
RARE = ("resets", "digits")  # random runs seldom meet these
rust = needs("rustc")


@cache
def programs(file):
    target = read_target(str(HERE / file))
    return {entry.name: lower(target, entry, False) for entry in find_entries(target, Request(kind="public"))}


def prove(goal, in_place=4_000):
    def work():
        found = ranking.find_ranking(goal, system := clauses_of(goal, in_place), 30)
        return found if isinstance(found, list) else check.check_ranking(goal, system, found, 30, explain=True)

    return with_deep_stack(work)


@rust
@pytest.mark.parametrize("name", NAMES)
def test_a_rank_is_found_and_the_twin_has_an_endless_run(name):
    proof = prove(Goal(programs("endings.rs")[name]))
    assert (proof.verdict, proof.evidence) == ("safe", "invariants")
    twin = Goal(programs("endings.rs")[f"{name}_broken"])
    found = with_deep_stack(lambda: next(by_unrolling(twin, 30) if name in RARE else by_trials(twin, 30, False)))
    assert found.verdict == "unsafe" and found.outcome.endless
    witness = Witness.of_json(witness_of(found.outcome, twin.core))
    assert twin.watcher().run(witness, 10**6).message == found.outcome.message
    if name not in ("adapters", "cursor"):  # which take long to give up on
        assert isinstance(prove(twin), list)


@rust
def test_calls_can_be_summed_up():
    assert prove(Goal(programs("endings.rs")["adapters"]), in_place=0).verdict == "safe"


@rust
@pytest.mark.parametrize("name", ["growing", "branching", "counting", "filling"])
def test_no_rank_rests_on_a_guess_or_on_a_limit_of_the_machine(name):
    goal = Goal(programs("traps.rs")[name])
    assert prove(goal) == [f"{name}_loop1"]
    assert goal.watcher().run(ScalarInputs([1]), 20_000).status == "unfinished"


@rust
def test_the_check_refuses_the_size_of_a_future(monkeypatch):
    goal = Goal(programs("traps.rs")["growing"])
    monkeypatch.setattr(ranking, "_barred", lambda *_: set())
    assert "may still be borrowed" in prove(goal).reason
    monkeypatch.setattr(check, "_uses_only_fixed_sizes", lambda *_: True)
    assert prove(goal).verdict == "safe", "the solver alone would take this rank"


@rust
def test_the_check_refuses_a_wrong_rank():
    goal = Goal(programs("endings.rs")["ackermann"])
    system = clauses_of(goal, 0)
    found = ranking.find_ranking(goal, system, 30)
    [(point, rank)] = found.ranks.items()
    stray = smt.Var("stray.0", smt.INT)
    for wrong in (rank[::-1], rank[:1], (), tuple(("-", part) for part in rank), (stray, *rank)):
        assert check.check_ranking(goal, system, found._replace(ranks={point: wrong}), 30).verdict == "unknown"
    assert check.check_ranking(goal, system, found, 30).verdict == "safe"


@rust
def test_the_check_needs_the_invariants():
    system = clauses_of(goal := Goal(programs("endings.rs")["subtraction"]), 0)
    found = ranking.find_ranking(goal, system, 30)
    never = {name: each._replace(body=smt.FALSE) for name, each in found.model.items()}
    verdicts = [
        check.check_ranking(goal, system, found._replace(model=m), 30).verdict for m in (found.model, {}, never)
    ]
    assert verdicts == ["safe", "unknown", "unknown"]


@rust
def test_equal_values_at_other_addresses_are_another_state(tmp_path):
    (file := tmp_path / "turns.rs").write_text(
        """fn main() {
            let (mut a, mut b) = (0, 0);
            let (mut one, mut other) = (&mut a, &mut b);
            let mut rounds = [0u8; 2];
            let mut rest = &mut rounds[..];
            while let [_, more @ ..] = rest { std::mem::swap(&mut one, &mut other); rest = more; }
            twice(0); twice(0);
        }
        fn twice(n: u8) { if n == 0 { twice(1); twice(1) } }"""
    )
    target = read_target(str(file))
    program = lower(target, find_entries(target, Request())[0], False)
    assert Goal(program).watcher().run(ScalarInputs(()), 10_000).status == "returned"


@rust
@pytest.mark.parametrize(("name", "option"), [("euclid", "--termination"), ("event_loop", "--progress=respond")])
def test_the_commands(name, option, tmp_path):
    good, bad, witness, proof = SHOWN / f"{name}.rs", SHOWN / f"{name}_broken.rs", tmp_path / "w", tmp_path / "p"
    done = run("cor", "verify", option, "--json", "--witness", witness, "--certificate", proof, good, bad)
    safe, unsafe = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, safe["verdict"], unsafe["verdict"]) == (1, "safe", "unsafe")
    assert "ranking functions" in safe["notes"][0] and any(line.startswith("rank") for line in safe["invariants"])
    with Solver(10) as solver:
        assert set(solver.send(proof.read_text()).split()) == {"unsat"}
    assert unsafe["witness"]["format"] == 2 and "never ends" in unsafe["cause"]
    replayed = run("cor", "run", bad, "--witness", witness)
    assert replayed.returncode == 1 and replayed.stdout.startswith(f"failure: {unsafe['cause']}")


@rust
def test_short_runs_need_no_rank_and_an_open_question_is_unknown(tmp_path):
    (file := tmp_path / "bits.rs").write_text(
        """pub fn shift(mut x: u8) { while x != 0 { x <<= 1 } }
        pub fn shift_broken(mut x: u8) { while x != 0 { x = x << 1 | 1 } }
        pub fn count(mut n: i64) { while n > 0 { n += 1 } }"""
    )
    proved, broken = (cor2x.verify(file, entry=name, termination=True)[0] for name in ("shift", "shift_broken"))
    assert (proved.verdict, broken.verdict) == ("safe", "unsafe")
    [result] = cor2x.verify(file, entry="count", termination=True, timeout=2)
    assert result.verdict == "unknown" and result.evidence is None


def test_cor_programs_and_failures_besides():
    [proved] = cor2x.verify(EXAMPLES / "mc91.cor", termination=True)
    assert (proved.verdict, proved.notes) == ("safe", ("every run ends (ranking functions checked step by step)",))
    [failing] = cor2x.verify(EXAMPLES / "mc91_broken.cor", termination=True)
    assert (failing.verdict, failing.witness["format"]) == ("unsafe", 1)
    [endless] = cor2x.verify(EXAMPLES / "just_rec.cor", termination=True)
    assert endless.verdict == "unsafe" and "repeats inside itself" in endless.cause
    [itself] = cor2x.verify(EXAMPLES / "just_rec.cor", progress="just_rec")
    assert itself.verdict == "safe"


@rust
def test_a_crate(tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "Cargo.toml").write_text('[package]\nname = "pump"\nversion = "0.1.0"\nedition = "2021"\n')
    (tmp_path / "src" / "lib.rs").write_text(
        """struct Pump(u8);
        impl Pump { fn beat<T>(&mut self, _: T) { self.0 = self.0.wrapping_add(1) } }
        pub fn serve(n: u8) { let mut pump = Pump(0); loop { for _ in 0..=n { pump.beat(n) } } }
        pub fn serve_broken(n: u8) { let mut pump = Pump(0); loop { for _ in 0..n { pump.beat(n) } } }
        pub fn halve(mut n: u8) { while n > 0 { n /= 2 } }
        pub fn halve_broken(mut n: u8) { while n > 0 { n -= n / 2 } }"""
    )
    results = {result.entry: result for result in cor2x.verify(tmp_path, progress="Pump::beat", jobs=1)}
    assert {name: result.verdict for name, result in results.items()} == {
        name: "unsafe" if name.endswith("broken") else "safe"
        for name in ("serve", "serve_broken", "halve", "halve_broken")
    }
    assert "`halve` never calls `Pump::beat`" in results["halve"].notes


@rust
def test_the_name_of_the_function_that_shows_progress(tmp_path):
    (file := tmp_path / "names.rs").write_text(
        """fn rand<T>() -> T { unimplemented!() }
        trait Tick { fn tick(&self); }
        struct A; struct B<T>(T);
        impl Tick for A { fn tick(&self) {} }
        impl<T> Tick for B<T> { fn tick(&self) {} }
        mod inner { pub fn tock<T>(_: T) {} }
        fn idle() {}
        fn r#loop() {}
        struct Both; trait Put { fn put(&self) {} }
        impl Both { fn put(&self) {} }
        impl Put for Both { fn put(&self) {} }
        struct Unused; impl Put for Unused { fn put(&self) {} } impl Unused { fn put(&self) {} }
        fn main() { Put::put(&Unused); r#loop(); Both.put(); Put::put(&Both);
            A.tick(); B(1).tick(); inner::tock(1); inner::tock::<bool>(rand()); }"""
    )
    target = read_target(str(file))
    program = lower(target, find_entries(target, Request())[0], False)
    counts = {"A::tick": 1, "B::tick": 1, "Tick::tick": 2, "tock": 2, "crate::inner::tock": 2, "idle": 0}
    counts |= {"loop": 1, "r#loop": 1, "Both::put": 1, "Put::put": 2, "Unused::put": 0}
    assert {name: len(functions_named(name, program, target)) for name in counts} == counts
    for name, said in {
        "tick": "not clear",
        "C::tick": "not clear",
        "tik": "no function",
        "": "no function",
        "rand": "input",
    }.items():
        with pytest.raises(cor2x.InputError, match=said):
            functions_named(name, program, target)


@pytest.mark.parametrize("endless", [[], {"without": ""}, {"without": 1, "repeat": 0}, {"without": "", "repeat": 1}])
def test_a_damaged_witness_gets_an_error(endless, tmp_path):
    witness = {"format": 2, "entry": "main", "arguments": {"n": 1}, "rand": [], "endless": endless}
    (file := tmp_path / "w.json").write_text(json.dumps(witness))
    with pytest.raises(cor2x.InputError, match="U0201"):
        read_witness(str(file))
