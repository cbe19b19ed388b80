"""An engine that lies, hangs, dies or eats memory costs only its own answer, and leaves nothing behind."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from types import SimpleNamespace

import cor2x
import pytest
from agreement import core_of
from cor2x.translator.diagnostics import InputError
from cor2x.verifier.answers import Answer, Proof
from cor2x.verifier.portfolio import race as portfolio
from cor2x.verifier.portfolio import search
from cor2x.verifier.portfolio.race import race
from cor2x.verifier.portfolio.strategies import Strategy, strategies
from cor2x.verifier.task import Task
from cor2x.verifier.workers import Workers
from support import EXAMPLES, PATH, eventually, needs, processes_using, run

# Safe, since no cube is the sum of two others, but beyond any of the engines.
HARD = """fn main(a: own int, b: own int, c: own int) -> own bool {
  entry: let *p = *a > 0; assume *p; let *q = *b > 0; assume *q; drop p, q;
         let *a2 = *a * *a; let *a3 = *a2 * *a; let *b2 = *b * *b; let *b3 = *b2 * *b;
         let *c2 = *c * *c; let *c3 = *c2 * *c; let *s = *a3 + *b3; let *ok = *s != *c3;
         drop a, b, c, a2, a3, b2, b3, c2, c3, s; return ok }"""


def says_safe(task, seconds, folder):
    yield Answer("safe", proof=Proof("forward", {}))


def says_unsafe(task, seconds, folder):
    yield Answer("unsafe", inputs=(1,))


def hangs(task, seconds, folder):
    (folder / "litter").write_text("x")
    subprocess.run([sys.executable, "-c", "import time; time.sleep(600)", str(folder)])
    return ()


def dies(task, seconds, folder):
    os.kill(os.getpid(), signal.SIGKILL)


def crashes(task, seconds, folder):
    raise ZeroDivisionError("oops")


def eats_memory(task, seconds, folder):
    return [bytearray(64 << 30)]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert eventually(lambda: not processes_using(folder) and not list(folder.iterdir()))


BAD = {
    says_safe: "its invariants do not hold",
    says_unsafe: "does not fail when replayed",
    hangs: "no answer in",
    dies: "it died (Killed)",
    crashes: "it crashed (ZeroDivisionError: oops)",
    eats_memory: "it ran out of memory",
}


@pytest.mark.parametrize("engine", BAD)
def test_a_bad_engine_alone_gives_unknown(engine, scratch):
    seconds = 1 if engine is hangs else 30
    finding = race(Task(core_of(EXAMPLES / "mc91_broken.cor")), [Strategy("bad", engine)], seconds).finding
    assert finding.verdict == "unknown"
    assert BAD[engine] in finding.reason


@pytest.mark.parametrize(("name", "verdict"), [("mc91", "safe"), ("mc91_broken", "unsafe")])
def test_bad_engines_do_not_disturb_good_ones(name, verdict, scratch):
    team = [*(Strategy("bad", engine) for engine in BAD), *strategies("z3")]
    decision = race(Task(core_of(EXAMPLES / f"{name}.cor")), team, 60)
    assert (decision.finding.verdict, decision.engine) == (verdict, "z3")


def test_a_false_claim_of_all_paths_meets_a_failing_run(scratch):
    liar = Strategy("bad", lambda *_: [Answer("safe", all_paths=True)])
    with pytest.raises(portfolio.Contradiction):
        race(
            Task(core_of("fn main(a: own int) -> own bool { entry: let *r = *a != *a; drop a; return r }")), [liar], 30
        )


def test_contradicting_evidence_is_our_fault(scratch, monkeypatch):
    class Slow(Workers):
        def receive(self, seconds):
            messages = []
            while len(self):
                messages += super().receive(seconds)
            return messages

    team = [
        Strategy("left", lambda *_: [Answer("safe", all_paths=True)]),
        Strategy("right", lambda *_: [Answer("unsafe", inputs=(102,))]),
    ]
    trusting = portfolio.check
    monkeypatch.setattr(
        portfolio, "check", lambda a, *r: portfolio.Finding("safe", "all-paths") if a.all_paths else trusting(a, *r)
    )
    monkeypatch.setattr(portfolio, "Workers", Slow)
    monkeypatch.setattr(search, "strategies", lambda _: team)
    (result,) = cor2x.verify(EXAMPLES / "mc91_broken.cor")
    assert (result.verdict, result.internal) == ("error", True)
    assert (
        "left says safe (all-paths), but right says unsafe (replay: `main` returned false, on n = 102)" in result.reason
    )


def verifying(tmp_path, scratch, *options, file="hard.cor"):
    (tmp_path / "hard.cor").write_text(HARD)
    environment = {**os.environ, "PATH": PATH, "TMPDIR": str(scratch)}
    command = ["cor", "verify", file, *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, cwd=tmp_path, env=environment, text=True, **pipes)


def test_a_time_out_ends_the_command(tmp_path, scratch):
    process = verifying(tmp_path, scratch, "--timeout", "2")
    output, errors = process.communicate(timeout=30)
    assert (process.returncode, errors) == (3, "") and "no answer in 2 s" in output


def test_a_time_out_is_kept_and_says_what_was_learned(scratch, monkeypatch):
    """On a clock that stands still until the random runs are heard of, and then moves only as the race waits."""
    clock = SimpleNamespace(now=0.0, is_running=False, monotonic=lambda: clock.now)

    class Patient(Workers):
        def receive(self, seconds):
            messages = super().receive(0 if clock.is_running else 1)
            clock.now += max(seconds, 0.001) if clock.is_running else 0
            clock.is_running |= any("random runs" in getattr(message, "reason", "") for _, message in messages)
            assert len(self) or clock.is_running
            return messages

    monkeypatch.setattr(portfolio, "Workers", Patient)
    for module in (portfolio, search):
        monkeypatch.setattr(module, "time", clock)
    finding = search.find_failure(core_of(HARD), search.Search("auto", 2, began=-0.5)).decision.finding
    assert finding.verdict == "unknown" and "no answer in 2 s" in finding.reason and "random runs" in finding.reason
    assert clock.now == pytest.approx(1.5, abs=0.01)


@needs("rustc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, None])
def test_rustc_ends_with_us(number, tmp_path, scratch):
    (tmp_path / "slow.rs").write_text("const X: u8 = loop {}; fn main() { X; }")
    process = verifying(tmp_path, scratch, "--timeout", "1", file="slow.rs")
    assert eventually(lambda: any(scratch.glob("*/outline")) and len(processes_using(scratch)) >= 2)
    if number:
        process.send_signal(number)
    assert process.communicate(timeout=20)[1] == ""
    assert process.returncode == (128 + number if number else 3)
    assert not processes_using(scratch) and not list(scratch.iterdir())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("engine", ["auto", "crosshair"])
def test_a_signal_leaves_nothing_behind(number, engine, tmp_path, scratch):
    process = verifying(tmp_path, scratch, "--engine", engine)
    assert eventually(lambda: len(processes_using(scratch)) >= 3, 30)
    process.send_signal(number)
    assert process.communicate(timeout=10) == ("", "")
    assert process.returncode in (-number, 128 + number)


STOPPED_IN_A_FINALIZER = """
import os, time
from cor2x.cli.main import _main
from cor2x.translator.limits import with_deep_stack

class Signalling:
    def __del__(self):
        os.kill(os.getpid(), 15)
        spin(0.5)

def spin(seconds):
    for _ in range(int(100 * seconds)):
        time.sleep(0.01)

def work():
    try:
        Signalling()
        spin(20)
    finally:
        print("unwound")
"""


@pytest.mark.parametrize("command", ["work", "lambda: with_deep_stack(work)"])
def test_a_stop_that_arrives_in_a_finalizer_is_not_lost(command):
    done = run(sys.executable, "-c", f"{STOPPED_IN_A_FINALIZER}\n_main({command})")
    assert (done.returncode, done.stdout, done.stderr) == (128 + signal.SIGTERM, "unwound\n", "")


def is_refused(task, seconds, folder):
    raise InputError("U0401", "too large to translate")


@pytest.mark.parametrize("answer", [Answer("safe", all_paths=True), Answer("unknown")])
def test_an_entry_without_parameters_is_run_first_and_to_its_end(answer, tmp_path):
    def runs(task, seconds, folder):
        time.sleep(0.2)
        assert not (tmp_path / "started").exists()
        assert eventually((tmp_path / "started").exists)
        time.sleep(0.1)
        yield answer

    def translates(*arguments):
        (tmp_path / "started").touch()
        return is_refused(*arguments)

    task = Task(core_of("fn main() -> own bool { entry: let *ok = true; return ok }"))
    racing = partial(race, task, [Strategy("random", runs), Strategy("z3", translates)], 5)
    if answer.verdict == "safe":
        assert racing().finding.verdict == "safe"
    else:
        with pytest.raises(InputError):
            racing()
