"""A solver that gives up, and a limit that is reached, prove nothing."""

from itertools import count, islice
from types import SimpleNamespace

import core_text
import functional_text
import pytest
from cor2x.translator.functional import ir
from cor2x.verifier.answers import Answer, Proof
from cor2x.verifier.engines import trials, unrolling, words
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.portfolio.termination import _exhaustion
from cor2x.verifier.proving.known_results import without_idle_calls
from cor2x.verifier.smt.sexpr import Definition
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.task import Task
from cor2x.verifier.termination.check import Ranking, check_ranking
from cor2x.verifier.termination.endless import by_trials
from cor2x.verifier.termination.goal import Goal
from cor2x.verifier.termination.steps import clauses_of, loops_to_rank
from cor2x.verifier.words import runs

LOOP = """@label(main)
def loop(a, n):
    assert a != {}
    if a < n: jump.loop(a + 1, n)
fits(x, 0, {}); fits(y, 0, 0); jump.loop(0, x)"""
COUNTS = "n = x + 0\nwhile n > 0: n = n - 1"
ENGINES = {
    "unrolling": lambda program: unrolling.unroll(SimpleNamespace(inlined=program), 600),
    "words": lambda program: words.solve(program, 600),
}


@pytest.fixture
def give_up(monkeypatch):
    send = Solver.send

    def at(is_lost):
        """Given the number of a check. What is returned counts them."""
        checks = count()

        def sent(solver, script):
            said = send(solver, script)
            if "(check-sat)" not in script:
                return said
            return "\n".join("unknown" if is_lost(next(checks)) else each for each in said.split())

        monkeypatch.setattr(Solver, "send", sent)
        return checks

    return at


def verdicts(answers):
    return {answer.verdict for answer in islice(answers, 8)} - {"unknown"}


@pytest.mark.parametrize("engine", ENGINES)
def test_a_failure_is_not_proved_away_whichever_check_is_lost(engine, give_up):
    program, checks = functional_text.parse(LOOP.format(3, 3)), give_up(lambda _: False)
    assert verdicts(ENGINES[engine](program)) == {"unsafe"}
    for lost in range(next(checks)):
        give_up(lost.__eq__)
        assert "safe" not in verdicts(ENGINES[engine](program))


@pytest.mark.parametrize("engine", ENGINES)
def test_without_loops_the_one_check_decides(engine, give_up):
    program = functional_text.parse("fits(x, 0, 3); fits(y, 0, 3); assert x - y != (y - x) + 1")
    assert verdicts(ENGINES[engine](program)) == {"safe"}
    give_up(lambda _: True)
    assert not verdicts(ENGINES[engine](program))


@pytest.mark.parametrize(
    ("engine", "module", "limit"),
    [
        ("unrolling", unrolling, "_DEEPEST"),
        ("unrolling", unrolling, "_LARGEST"),
        ("words", words, "_DEEPEST"),
        ("words", runs, "_LARGEST"),
    ],
)
def test_a_failure_beyond_a_limit_is_not_proved_away(engine, module, limit, monkeypatch):
    monkeypatch.setattr(module, limit, 1)
    assert not verdicts(ENGINES[engine](functional_text.parse(LOOP.format(3, 3))))


def test_a_failure_that_is_too_long_to_replay_is_not_proved_away():
    program = functional_text.parse("assume(x == 9000000); a = any(ints, x); assert read(a, 0) != 7")
    assert [answer.verdict for answer in ENGINES["unrolling"](program)] == ["unknown"]


def test_a_failure_that_is_too_long_to_replay_is_not_proved_away_if_no_run_is_cut():
    start = "assume(x == 9000000); b = any(ints, x); assert read(b, 0) != 7; fits(y, 0, 0); jump.loop(0, y)"
    program = functional_text.parse(f"{LOOP.format(3, 3).partition('fits')[0]}{start}")
    assert [answer.verdict for answer in islice(ENGINES["unrolling"](program), 2)] == ["unknown"] * 2


def test_the_query_of_an_induction_does_not_trust_the_search_for_invariants(monkeypatch):
    monkeypatch.setattr(words, "_ask", lambda *_: ("unsat", []))
    answer = next(words._by_induction(functional_text.parse(LOOP.format(30, 30)), 600))
    assert check(answer, Task(core_text.parse("pass")), 600).verdict == "unknown"


def test_invariants_need_an_unsat_for_each_clause(give_up):
    answer, task = (
        Answer("safe", proof=Proof("forward", {})),
        Task(core_text.parse(COUNTS + "\nassert n < n + y + 1 - y")),
    )
    checks = give_up(lambda _: False)
    verdict, needed = check(answer, task, 600).verdict, next(checks)
    assert verdict == "safe" and needed > 2
    for lost in range(needed):
        give_up(lost.__eq__)
        assert check(answer, task, 600).reason == "it says safe, but its invariants could not be confirmed"


def test_a_query_on_bit_vectors_needs_its_unsat(give_up):
    answer, task = Answer("safe", query="(assert false)(check-sat)"), Task(core_text.parse("pass"))
    assert check(answer, task, 600)[:2] == ("safe", "invariants")
    assert check(answer, Task(core_text.parse("fail()")), 600).verdict == "unsafe"
    give_up(lambda _: True)
    assert check(answer, task, 600).verdict == "unknown"


def test_a_bare_unsafe_is_not_believed_if_no_run_is_found(give_up):
    give_up(lambda _: True)
    finding = check(Answer("unsafe"), Task(core_text.parse("assert x < 4")), 0.01)
    assert (finding.verdict, finding.refuted) == ("unknown", False)


def test_a_rank_needs_an_unsat_for_each_query(give_up):
    goal = Goal(core_text.parse(COUNTS))
    [[step]] = loops_to_rank(system := clauses_of(goal, 99), goal)
    name, checks = step.source.predicate, give_up(lambda _: False)
    ranking = Ranking({name: (rank := system.predicates[name].parameters)}, {}, None)
    assert check_ranking(goal, system, ranking, 600).verdict == "safe"
    needed = next(checks)
    for body, trouble in ((("nonsense", 1), "cannot be checked"), (("<", *rank, 0), "do not hold")):
        finding = check_ranking(goal, system, Ranking({}, {name: Definition(rank, body)}, None), 600)
        assert finding.verdict == "unknown" and trouble in finding.reason
    for lost in range(needed):
        give_up(lost.__eq__)
        assert check_ranking(goal, system, ranking, 600).verdict == "unknown"


@pytest.mark.parametrize(
    ("last", "is_lost", "is_dropped"),
    [
        ("return a", False, True),
        ("return a", True, False),
        ("return a + 1", False, False),
        ("assert a != 2; return a", False, False),
    ],
)
def test_a_call_goes_only_if_it_is_proved_to_return_its_argument(last, is_lost, is_dropped, give_up):
    text = f"def f(a, n) -> int:\n    if n > 0:\n        b = f(a, n - 1); return b\n    else:\n        {last}\n"
    give_up(lambda _: is_lost)
    program = without_idle_calls(functional_text.parse(text + "r = f(x, y); assert r == x"))
    assert bool(ir.callees(program.functions[program.main])) != is_dropped


@pytest.mark.parametrize("wrong", ["", "f", "g", "h"])
def test_a_result_is_known_only_if_those_of_its_callees_are(wrong):
    one = "def {}(n, a) -> int:\n    if n > 0:\n        b = {}(n - 1, a); return b\n    else: return {}\n"
    text = "".join(one.format(name, callee, 1 if name == wrong else "a") for name, callee in ("fg", "gh", "hf"))
    for name in "fgh":
        program = without_idle_calls(functional_text.parse(f"{text}assume(x > 0); r = {name}(x, y); assert r == y"))
        assert verdicts(ENGINES["unrolling"](program)) == {"unsafe" if wrong else "safe"}


@pytest.mark.parametrize(
    ("body", "found"),
    [
        ("assert any(small) + any(small) != 7", {"safe"}),
        ("assert any(small) + any(small) != 6", {"unsafe"}),
        ("assume(any(bool)); assert any(small) != 3", {"unsafe"}),
        ("if any(small) == 3: unsupported()", {"unsafe"}),
        ("if any(small) == 3: label(0); goto(0)", set()),
        ("assert any(int) != 1000", set()),
        ("assert any(char) != 1000", set()),
        ("if any(small) + any(small) + any(small) == 9: assert any(int) != 1000", set()),
    ],
)
def test_all_runs_are_all_or_none(body, found, monkeypatch):
    monkeypatch.setattr(trials, "time", SimpleNamespace(monotonic=lambda: 0.0))
    task = Task(core_text.parse(f"def f():\n    {body}", "f"))
    assert verdicts(trials.all_runs(task, 0.001)) == found
    assert not verdicts(trials.all_runs(task, 0.001, most=3))


@pytest.mark.parametrize(
    ("body", "found"),
    [("pass", {"safe"}), ("label(0); goto(0)", set()), ("b = any(bool)", set()), ("unsupported()", {"unsafe"})],
)
def test_a_random_run_is_a_proof_only_if_it_is_the_only_one_and_ends(body, found):
    assert verdicts(trials.run_trials(Task(core_text.parse(f"def f(): {body}", "f")), 0.0)) == found


@pytest.mark.parametrize(("step", "found"), [(1, {"safe"}), (0, set())])
def test_runs_are_exhausted_only_if_each_ends(step, found, monkeypatch):
    """The invariant that nothing fails holds of an endless loop too."""
    monkeypatch.setattr(words, "_DEEPEST", 8)
    monkeypatch.setattr(trials, "_STEPS_PER_SECOND", 10)
    task = Task(core_text.parse(f"n = x + 0\nwhile n > 0: n = n - {step}\nassert y < 3"))
    assert verdicts(_exhaustion(task, 600, None)) == found


@pytest.mark.parametrize(
    ("body", "found"),
    [("pass", {"safe"}), ("n = 0; label(0); n = n + 1; goto(0)", set()), ("b = any(bool)", set())],
)
def test_a_trial_shows_that_runs_end_only_if_it_is_the_only_run_and_ends(body, found):
    assert verdicts(by_trials(Goal(core_text.parse(f"def f(): {body}", "f")), -1.0, failures=False)) == found


def test_a_bool_has_two_runs():
    task = Task(core_text.parse("def f(): b = any(bool)", "f"))
    assert [verdicts(trials.all_runs(task, 600, most=most)) for most in (2, 3)] == [set(), {"safe"}]
