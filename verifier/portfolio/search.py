"""Look for a run of some kind, in a program that may have points beyond which we cannot follow a run."""

import time
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...translator.core import ir
from ...translator.core.interpreter import Outcome
from ...translator.diagnostics import InputError
from ..evidence.claims import Finding
from ..questions import Site, Sought, is_panic, is_point, nodes, question
from .opening import Opener, load_provers
from .race import Decision, race
from .strategies import strategies

if TYPE_CHECKING:
    from .cache import Cache

_DETOUR_SHARE = 0.1  # of the time-out, for the runs that avoid the obstacles, once one run has met an obstacle
_LEAST_DETOUR = 3.0


class Search(NamedTuple):
    engine: str
    seconds: float
    began: float  # on the monotonic clock
    explain: bool = False
    races: int = 1  # that share the machine
    optional: bool = False  # the verdict does not rest on this search, so a program that no engine takes is no error
    cut: float | None = None  # seconds for each race, in a short first try
    cache: "Cache | None" = None
    scheduler: str | None = None
    opener: Opener | None = None
    with_samples: bool = False  # are wanted with a proof

    @property
    def left(self) -> float:
        return self.seconds - (time.monotonic() - self.began)

    def aside(self, seconds: float) -> "Search":
        """A brief, optional search within this one's time."""
        seconds = max(0.001, min(seconds, self.left))
        return self._replace(seconds=seconds, began=time.monotonic(), explain=False, optional=True, cut=None)


class Reply(NamedTuple):
    """The decision is `unsafe` if a run was found, and `safe` if it is proved that there is none."""

    decision: Decision
    site: Site | None = None  # where that run ends; not given for a failure of a program without obstacles
    blocked: bool = False  # the run ends at an obstacle, and none was found that is sought
    hurried: bool = False  # with more time, one may be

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


def prove(program: ir.Program, search: Search) -> Reply:
    """For a program whose failures mean nothing, so that no time goes into telling them from obstacles."""
    if any(isinstance(node, ir.Unsupported) for node in nodes(program)):
        return _ask(program, lambda site: is_panic(site) or is_point(site), search)
    return Reply(_race(program, search))


def find_run(program: ir.Program, sought: Sought, search: Search, obstacle: Sought = is_point) -> Reply:
    """It is proved that there is none only if no run meets an obstacle either."""
    reply = _ask(program, lambda site: sought(site) or obstacle(site), search)
    if reply.site is None or reply.run is None or not obstacle(reply.site):
        return reply
    if reply.run.arguments or reply.run.rands:  # or else it is the only run
        detour = search.aside(max(search.seconds * _DETOUR_SHARE, _LEAST_DETOUR))._replace(cut=search.cut)
        other = _ask(program, lambda site: sought(site) and not obstacle(site), detour, only_runs=True)
        if other.run:
            return other
        reply = reply._replace(hurried=search.cut is not None and not other.is_impossible)
    return reply._replace(blocked=True)


def _ask(program: ir.Program, sought: Sought, search: Search, only_runs: bool = False) -> Reply:
    asked = question(program, sought)
    if only_runs and not asked.sites:
        return Reply(Decision(Finding("safe")))
    decision = _race(asked.program, search._replace(with_samples=False))
    if (outcome := decision.finding.outcome) is None:
        return Reply(decision)
    site = asked.sites[outcome.message]
    calls = tuple((program.entry if name == asked.program.entry else name, at) for name, at in outcome.calls)
    outcome = outcome._replace(calls=calls, message="" if isinstance(site.node, ir.Return) else site.node.message)
    if isinstance(site.node, ir.Unsupported):
        outcome = outcome._replace(status="refused", unsupported=site.node, locals=())
    return Reply(decision._replace(finding=decision.finding._replace(outcome=outcome)), site)


def _race(program: ir.Program, search: Search) -> Decision:
    is_cut = search.cut is not None and search.cut < search.left
    seconds, spent = (search.cut or 0.0, 0.0) if is_cut else (search.seconds, time.monotonic() - search.began)
    run = partial(_run, program, search, seconds, spent)
    try:
        if search.cache is None:
            return run()
        from .recall import recalled

        return recalled(search.cache, program, search.engine, search.explain, seconds, run)
    except InputError as error:
        if search.optional:
            return Decision(Finding("unknown", reason=error.message))
        raise


def _run(program: ir.Program, search: Search, seconds: float, spent: float) -> Decision:
    if search.scheduler is None:
        team, began = strategies(search.engine), time.monotonic()
        brief = [one for one in team if one.is_brief and not search.explain]
        opener = search.opener if brief else None
        if opener and (decision := opener.decide(program, brief, search.left, search.with_samples)):
            return decision
        if opener:
            load_provers()  # since the entry is not easy, many processes will need them
        from ..task import Task

        spent += 0.0 if seconds == search.cut else time.monotonic() - began
        return race(Task(program), team, seconds, search.explain, spent, search.races, seconds == search.cut)
    from .cache import fingerprint
    from .remote import Job, race_on

    return race_on(
        search.scheduler, Job(program, search.engine, max(seconds - spent, 0.01), search.explain, fingerprint())
    )
