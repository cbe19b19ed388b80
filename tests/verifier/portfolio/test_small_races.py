"""What a race makes of its strategies' findings, without processes or a clock."""

from contextlib import AbstractContextManager
from types import SimpleNamespace

import pytest
from cor2x.verifier.answers import Answer, Proof
from cor2x.verifier.evidence.claims import Finding
from cor2x.verifier.portfolio import race as portfolio
from cor2x.verifier.portfolio.race import Contradiction, race
from cor2x.verifier.portfolio.strategies import Strategy
from cor2x.verifier.task import Task
from cor2x.verifier.workers import Ended
from core_text import parse

PROVED, EXPLORED, SAID = (Finding("safe", evidence) for evidence in ("invariants", "all-paths", "unchecked"))
FAILED, NEITHER = Finding("unsafe", "replay"), Finding("unknown")


class AllAtOnce(list, AbstractContextManager):
    def start(self, key, work):
        self += [(key, message) for message in (*work(None), Ended(""))]

    def receive(self, seconds):
        messages, self[:] = self[:], []
        return messages

    def __exit__(self, *_):
        pass


@pytest.fixture
def decide(monkeypatch):
    monkeypatch.setattr(portfolio, "Workers", AllAtOnce)
    monkeypatch.setattr(portfolio, "time", SimpleNamespace(monotonic=lambda: 0.0))

    def decision(*said):
        team = [Strategy(f"engine {at}", lambda *_, answers=answers: answers) for at, answers in enumerate(said)]
        return race(Task(parse("assert x != 1")), team, 600)

    return decision


@pytest.mark.parametrize(
    ("findings", "winner"),
    [
        ([SAID, FAILED], 1),
        ([FAILED, SAID], 0),
        ([EXPLORED, PROVED], 1),
        ([PROVED, EXPLORED], 0),
        ([PROVED, SAID], 0),
        ([NEITHER, EXPLORED, NEITHER], 1),
        ([FAILED._replace(against=SAID)], 0),
    ],
)
def test_the_best_evidence_wins(decide, findings, winner):
    assert decide(*([each] for each in findings))[:2] == (findings[winner], f"engine {winner}")


@pytest.mark.parametrize("proof", [PROVED, EXPLORED])
def test_checked_evidence_for_both_verdicts_gives_neither(decide, proof):
    for said in ([[proof], [FAILED]], [[FAILED], [proof]], [[FAILED._replace(against=proof)]]):
        with pytest.raises(Contradiction):
            decide(*said)


@pytest.mark.parametrize("claim", [Answer("safe", proof=Proof("forward", {})), Answer("unsafe", inputs=(2, 0))])
def test_a_refuted_claim_is_no_verdict_and_its_strategy_goes_on(decide, claim):
    decision = decide([claim])
    assert (decision.finding.verdict, decision.claim) == ("unknown", (claim.verdict, 0.0, True))
    assert decide([claim, Answer("unsafe", inputs=(1, 0))]).finding[:2] == ("unsafe", "replay")


def test_a_check_gets_the_time_that_is_left(monkeypatch):
    monkeypatch.setattr(portfolio, "time", SimpleNamespace(monotonic=lambda: 100.0))
    monkeypatch.setattr(portfolio, "check", lambda answer, task, seconds, explain: NEITHER._replace(reason=seconds))
    [finding] = portfolio._work(Strategy("engine", lambda *_: [Answer("unknown")]), None, 107.0, False, None)
    assert finding.reason == 7.0
