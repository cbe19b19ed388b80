"""Look for a run of some kind, in a program that may have points beyond which we cannot follow a run."""

import time
from typing import NamedTuple

from ...translator.core import ir
from ...translator.core.interpreter import Outcome
from ...translator.diagnostics import InputError
from ..evidence.claims import Finding
from ..questions import Site, Sought, is_panic, is_point, nodes, question
from ..task import Task
from .race import Decision, race
from .strategies import strategies

_DETOUR_SHARE = 0.1  # of the time-out, for the runs that avoid the obstacles, once one run has met an obstacle
_LEAST_DETOUR = 3.0


class Search(NamedTuple):
    engine: str
    seconds: float
    began: float  # on the monotonic clock
    explain: bool = False
    races: int = 1  # that share the machine
    optional: bool = False  # the verdict does not rest on this search, so a program that no engine takes is no error

    @property
    def left(self) -> float:
        return self.seconds - (time.monotonic() - self.began)

    def aside(self, seconds: float) -> "Search":
        """A brief, optional search within this one's time."""
        seconds = max(0.001, min(seconds, self.left))
        return self._replace(seconds=seconds, began=time.monotonic(), explain=False, optional=True)


class Reply(NamedTuple):
    """The decision is `unsafe` if a run was found, and `safe` if it is proved that there is none."""

    decision: Decision
    site: Site | None = None  # where that run ends; not given for a failure of a program without obstacles
    blocked: bool = False  # the run ends at an obstacle, and none was found that is sought

    @property
    def run(self) -> Outcome | None:
        return self.decision.finding.outcome

    @property
    def is_impossible(self) -> bool:
        return self.decision.finding.verdict == "safe"


def find_failure(program: ir.Program, search: Search) -> Reply:
    if any(isinstance(node, ir.Unsupported) for node in nodes(program)):
        return find_run(program, is_panic, search)
    return Reply(_race(program, search))


def find_run(program: ir.Program, sought: Sought, search: Search, obstacle: Sought = is_point) -> Reply:
    """It is proved that there is none only if no run meets an obstacle either."""
    reply = _ask(program, lambda site: sought(site) or obstacle(site), search)
    if reply.site is None or reply.run is None or not obstacle(reply.site):
        return reply
    if reply.run.arguments or reply.run.rands:  # or else it is the only run
        detour = search.aside(max(search.seconds * _DETOUR_SHARE, _LEAST_DETOUR))
        other = _ask(program, lambda site: sought(site) and not obstacle(site), detour, only_runs=True)
        if other.run:
            return other
    return reply._replace(blocked=True)


def _ask(program: ir.Program, sought: Sought, search: Search, only_runs: bool = False) -> Reply:
    asked = question(program, sought)
    if only_runs and not asked.sites:
        return Reply(Decision(Finding("unknown")))
    decision = _race(asked.program, search)
    if (outcome := decision.finding.outcome) is None:
        return Reply(decision)
    site = asked.sites[outcome.message]
    calls = tuple((program.entry if name == asked.program.entry else name, at) for name, at in outcome.calls)
    outcome = outcome._replace(calls=calls, message="" if isinstance(site.node, ir.Return) else site.node.message)
    if isinstance(site.node, ir.Unsupported):
        outcome = outcome._replace(status="refused", unsupported=site.node, locals=())
    return Reply(decision._replace(finding=decision.finding._replace(outcome=outcome)), site)


def _race(program: ir.Program, search: Search) -> Decision:
    spent = time.monotonic() - search.began
    try:
        return race(Task(program), strategies(search.engine), search.seconds, search.explain, spent, search.races)
    except InputError as error:
        if search.optional:
            return Decision(Finding("unknown", reason=error.message))
        raise
