"""From the answers of races to a verdict. Runs on all inputs stand in for a race, and any of them may be lost."""

from itertools import count, product
from types import SimpleNamespace

import pytest
from built_entries import SOURCE, at
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import AS_EXPECTED, NOT_AS_EXPECTED, Entry
from cor2x.translator.limits import OutOfTime
from cor2x.verifier.evidence import choices
from cor2x.verifier.evidence.claims import Finding
from cor2x.verifier.portfolio import judgement, search, termination
from cor2x.verifier.portfolio.expected_panics import _says
from cor2x.verifier.portfolio.judgement import Turn, verify_entry
from cor2x.verifier.portfolio.race import Contradiction, Decision
from cor2x.verifier.portfolio.settings import Settings
from cor2x.verifier.questions import Site, is_end, is_panic, question
from core_text import parse

SAFE, UNKNOWN = Decision(Finding("safe", "invariants"), "z3"), Decision(Finding("unknown", reason="lost"))
SPINS, COUNTS = "label(0); goto(0)", "n = x + 0\nwhile n > 0: n = n - 1"
TEST, HARNESS = {"should_panic": "test"}, {"should_panic": "harness"}


def runs(program):
    return (interpreter.run(program, ScalarInputs(inputs), 300) for inputs in product(range(4), repeat=2))


def by_runs(program):
    failed = next((run for run in runs(program) if run.status == "failed"), None)
    return Decision(Finding("unsafe", "replay", outcome=failed), "random") if failed else SAFE


@pytest.fixture
def judged(monkeypatch):
    def result(text, lost=None, ends=SAFE, turn=None, settings=None, entry="main", **marks):
        """Race number `lost` has no answer, and that for termination `ends` so."""
        program, races = parse(text, entry), count()
        monkeypatch.setattr(search, "_race", lambda asked, _: UNKNOWN if next(races) == lost else by_runs(asked))
        monkeypatch.setattr(termination, "race", ends if callable(ends) else lambda *_, **__: ends)
        made = Entry(entry, at(1), lambda overflow: program._replace(overflow=overflow), **marks)
        return verify_entry(SOURCE, made, Settings(timeout=600, remarks=False, **settings or {}), turn)

    return result


def callers(wider=None, has_history=True):
    known = {"instance": "", "has_history": has_history, "scope": lambda wide: ["wide" if wide else "narrow"]}
    return SimpleNamespace(wider=lambda _: wider and parse(wider), **known)


# The verdict, and how many races it needs.
@pytest.mark.parametrize(
    ("text", "marks", "verdict", "needed"),
    [
        ("assert x < 4", {}, "safe", 1),
        ("assert x < 3", {}, "unsafe", 1),
        ("if x > 3: unsupported()", {}, "safe", 1),
        ("if x > 2: unsupported()", {}, "error", 1),
        ("assert x < 3", HARNESS, "safe", 1),
        ("assert x < 4", HARNESS, "unsafe", 1),
        ("fits(x, 0, 3)", HARNESS, "unsafe", 2),
        ("fits(x, 0, 2)", HARNESS, "unknown", 2),
        ("if x > 2: unsupported()", HARNESS, "error", 1),
        ("assert below(2) > 0", HARNESS, "unknown", 1),
        ("fail()", TEST, "safe", 2),
        ("assert x > 2", TEST, "unsafe", 1),
        (SPINS, TEST, "unsafe", 2),
        (f"fits(x, 0, 3); {SPINS}", TEST, "unsafe", 3),
        ("assume(x > 0); fail()", TEST, "unknown", 2),
        (f"assert x > 0; {SPINS}", TEST, "unknown", 2),
        ("def f(): f()\ndef g(): f()\nassert x > 0; g()", TEST, "unknown", 2),
        ("def f(): assert any(small) > 0; assume(False)", TEST | {"entry": "f"}, "unknown", 2),
        ("def f(): assert any(small) > 3", TEST | {"entry": "f"}, "safe", 2),
        ("def f(): fail()", TEST | {"entry": "f", "expected": "fails"}, "safe", 2),
        ("def f(): fail()", TEST | {"entry": "f", "expected": "other"}, "unsafe", 1),
        ("@library\ndef f(): fail()\nf()", TEST | {"expected": "other"}, "unknown", 1),
    ],
)
def test_a_verdict_needs_the_answer_to_each_of_its_questions(judged, text, marks, verdict, needed):
    assert [judged(text, lost, **marks).verdict for lost in range(needed + 1)] == ["unknown"] * needed + [verdict]


@pytest.mark.parametrize(
    ("message", "library", "says"),
    [
        ("too big", False, True),
        ("too small", False, False),
        ("too {}", False, None),
        ("{big}", False, None),
        ("too small", True, None),
        ("called `Option::unwrap()` on a `None` value", True, False),
        ("assertion `left == right` failed", False, None),
        ("index out of bounds", False, None),
        ("Box<dyn Any>", False, None),
        (f"too {{}}{AS_EXPECTED}", False, True),
        (f"big{NOT_AS_EXPECTED}", False, False),
    ],
)
def test_only_a_whole_message_is_known_to_lack_a_text(message, library, says):
    assert _says(Site(ir.Fail(message, at(1)), library), "big") is says


@pytest.mark.parametrize(
    ("wider", "lost", "scope"),
    [
        ("assert x < 4", None, "wide"),
        ("if x > 3: unsupported()", None, "wide"),
        ("assert x < 4", 0, "narrow"),
        ("assert x < 3", None, "narrow"),
        ("if x > 2: unsupported()", None, "narrow"),
        ("assert x < 3\nif x > 3: unsupported()", None, "narrow"),
    ],
)
def test_only_a_proof_carries_over_from_arbitrary_fields(judged, wider, lost, scope):
    result = judged("pass", lost, callers=callers(wider))
    assert (result.verdict, result.notes) == ("safe", (scope,))
    assert scope == "wide" or judged("assert x < 3", lost, callers=callers(wider)).verdict == "unsafe"


def endless():
    return Decision(
        Finding("unsafe", "replay", outcome=by_runs(parse("fail()")).finding.outcome._replace(endless=("", 0)))
    )


@pytest.mark.parametrize("settings", [{"termination": True}, {"progress": "tick"}])
@pytest.mark.parametrize(
    ("ends", "lost", "known", "verdict"),
    [
        (SAFE, None, None, "safe"),
        (SAFE, 0, None, "unknown"),
        (UNKNOWN, None, None, "unknown"),
        (endless(), None, None, "unsafe"),
        (SAFE, None, callers(), "unknown"),
        (endless(), None, callers(), "unknown"),
        (SAFE, None, callers(has_history=False), "safe"),
        (SAFE, None, callers(COUNTS), "safe"),
        (UNKNOWN, None, callers(COUNTS), "unknown"),
        (endless(), None, callers(COUNTS), "unknown"),
    ],
)
def test_that_runs_end_needs_a_proof_of_its_own(judged, settings, ends, lost, known, verdict, monkeypatch):
    monkeypatch.setattr(termination, "functions_named", lambda name, *_: frozenset({name}))
    assert judged(f"def tick(): pass\n{COUNTS}", lost, ends, settings=settings, callers=known).verdict == verdict


def test_a_program_without_loops_ends_and_one_that_ends_may_fail(judged):
    settings = {"termination": True}
    assert judged("pass", ends=UNKNOWN, settings=settings).notes == (
        "every run ends (it has no loop and no recursion)",
    )
    assert judged(f"{COUNTS}\nassert x < 3", settings=settings).verdict == "unsafe"


@pytest.mark.parametrize(
    ("engine", "evidence", "verdict"),
    [
        ("random", "all-paths", "safe"),
        ("z3", "all-paths", "safe"),
        ("crosshair", "all-paths", "unknown"),
        ("z3", "invariants", "unknown"),
    ],
)
def test_only_our_own_paths_show_that_runs_end(judged, engine, evidence, verdict, monkeypatch):
    monkeypatch.setattr(judgement, "find_failure", lambda *_: search.Reply(Decision(Finding("safe", evidence), engine)))
    assert judged(COUNTS, ends=UNKNOWN, settings={"termination": True}).verdict == verdict


@pytest.mark.parametrize(
    ("run", "found"), [(by_runs(parse("fail()")), ("unsafe", False)), (endless(), ("error", True))]
)
def test_a_rank_contradicts_an_endless_run_but_no_failure(judged, run, found):
    def both(*_, **__):
        raise Contradiction(SAFE, run)

    result = judged(COUNTS, ends=both, settings={"termination": True})
    assert (result.verdict, result.internal) == found


@pytest.mark.parametrize(
    ("text", "lost", "known", "is_provisional"),
    [
        ("pass", None, None, False),
        ("pass", 0, None, True),
        ("pass", 0, callers("pass"), True),
        ("if x < 1: unsupported()\nassert x < 3", None, None, False),
        ("if x < 1: unsupported()\nassert x < 3", 1, None, True),
        ("if x < 1: unsupported()\nassert x < 4", None, None, False),
    ],
)
def test_a_short_try_is_final_only_if_more_time_would_change_nothing(judged, text, lost, known, is_provisional):
    assert judged(text, lost, turn=Turn(cut=1.0), callers=known).provisional == is_provisional


def test_an_entry_that_is_not_read_in_time_is_unknown_for_now():
    def lower(_):
        raise OutOfTime

    result = verify_entry(SOURCE, Entry("f", at(1), lower), Settings())
    assert (result.verdict, result.cut_short) == ("unknown", True)


@pytest.mark.parametrize(
    ("text", "sought", "statuses"),
    [
        ("assert x != 1", is_panic, "rfrr"),
        ("assert x != 1", is_end, "fsff"),
        ("if x == 1: fail()", is_end, "fsff"),
        ("if x == 1: unsupported()", is_panic, "rsrr"),
        ("fits(x, 1, 2)", is_panic, "frrf"),
        ("fits(move(x), 1, 2)", is_panic, "frrf"),
        ("fits(x, 1, 2)", is_end, "sffs"),
        ("cover(x == 1)", lambda site: isinstance(site.node, ir.Cover), "rfrr"),
        ("if x > 0: main(0, y); fail()", is_end, "fsss"),
        ("def f(): pass\nf(); assume(x == 1)", is_end, "sfss"),
    ],
)
def test_a_question_fails_just_where_a_run_is_sought(text, sought, statuses):
    """For each `x`, the run has returned, failed or stopped."""
    asked = question(parse(text)._replace(overflow=True), sought).program
    assert "".join(run.status[0] for run in runs(asked))[::4] == statuses


@pytest.mark.parametrize(("text", "statuses"), [("fits(x, 1, 2)", "srrs"), ("return x < 1", "rrrr")])
def test_a_question_adds_no_failure_that_is_not_sought(text, statuses):
    asked = question(parse(text)._replace(overflow=False, false_fails=True), is_panic).program
    assert "".join(run.status[0] for run in runs(asked))[::4] == statuses


@pytest.mark.parametrize(("other", "verdict"), [("any(bool)", "unknown"), ("False", "unsafe")])
def test_two_looks_at_a_nan_that_differ_are_no_counterexample(judged, other, verdict, monkeypatch):
    def with_signs(program, _):
        finding = by_runs(program).finding
        rands = tuple(each._replace(choice=choices._NAN_SIGN) for each in finding.outcome.rands)
        return search.Reply(Decision(finding._replace(outcome=finding.outcome._replace(rands=rands))))

    monkeypatch.setattr(judgement, "find_failure", with_signs)
    monkeypatch.setattr(judgement, "dependence", lambda *_: "")
    assert judged(f"def f(): assert any(bool) == {other}", entry="f").verdict == verdict


@pytest.mark.parametrize("ends", [UNKNOWN, endless()])
def test_a_loop_on_arbitrary_fields_says_nothing_of_the_real_ones(judged, ends):
    result = judged("pass", ends=ends, settings={"termination": True}, callers=callers(COUNTS, has_history=False))
    assert (result.verdict, result.notes[-1]) == ("safe", "narrow")


@pytest.mark.parametrize(("marks", "verdict"), [({}, "unsafe"), (HARNESS, "safe")])
def test_a_panic_that_is_wanted_does_not_refute_that_runs_end(judged, marks, verdict):
    def first_trials(task, team, *_, **__):
        return next((Decision(each) for each in team[0].answers(task, 0.0, None) if each.verdict == "unsafe"), SAFE)

    assert judged(f"{COUNTS}\nfail()", ends=first_trials, settings={"termination": True}, **marks).verdict == verdict


def test_that_runs_end_is_not_weakened_to_progress(judged):
    assert judged(COUNTS, settings={"termination": True, "progress": "main"}).notes[0].startswith("every run ends")


def test_a_program_that_no_engine_takes_is_not_proved(monkeypatch):
    def refuses(*_):
        raise InputError("T0201", "too large")

    monkeypatch.setattr(search, "_run", refuses)
    reply = search.prove(parse("pass"), search.Search("auto", 600, 0.0, optional=True))
    assert reply.decision.finding[:3] == ("unknown", None, "too large")


def test_no_race_looks_for_a_run_to_a_place_that_does_not_exist(monkeypatch):
    monkeypatch.setattr(search, "_race", lambda *_: UNKNOWN)
    settings = search.Search("auto", 600, 0.0)
    assert search._ask(parse("return x"), is_panic, settings, only_runs=True).is_impossible
    assert not search._ask(parse("assert x < 4"), is_panic, settings, only_runs=True).is_impossible


def test_a_proof_about_a_rewritten_program_comes_without_its_sample_runs(monkeypatch):
    asked = []
    monkeypatch.setattr(search, "_race", lambda _, settings: asked.append(settings.with_samples) or SAFE)
    for text in ("assert x < 4", "if x > 3: unsupported()"):
        search.find_failure(parse(text), search.Search("auto", 600, 0.0, with_samples=True))
    assert asked == [True, False]
