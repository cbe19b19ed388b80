"""The verdict on an entry marked `should_panic`."""

import re
from typing import NamedTuple

from ...translator.core import ir
from ...translator.entries import AS_EXPECTED, NOT_AS_EXPECTED, Entry
from ...translator.graphs import on_cycles
from ..evidence.choices import open_choices
from ..evidence.claims import Finding
from ..evidence.runs import describe_inputs
from ..questions import Site, is_end, is_panic, is_point, nodes
from .search import Reply, Search, find_failure, find_run

# What stands for text that we don't know: a placeholder, and whatever else has braces.
_UNKNOWN_TEXT = re.compile(r"\{[^{}]*\}|[{}]")
_ANY_PAYLOAD = "Box<dyn Any>"
_CONTINUED = ("index out of bounds", "assertion `left")  # Rust goes on with the values
_WHOLE_IN_LIBRARY = ("called `Option::unwrap()` on a `None` value",)


class Ruling(NamedTuple):
    reply: Reply  # its finding has the entry's verdict, and a run only as a counterexample or at an unsupported point
    note: str = ""


def judge(program: ir.Program, entry: Entry, search: Search) -> Ruling:
    if entry.should_panic == "test":
        return _every_run_panics(program, entry.expected, search)
    return _some_run_panics(program, search)


def _some_run_panics(program: ir.Program, search: Search) -> Ruling:
    panic = find_failure(program, search)
    if panic.run and not panic.blocked:
        if left := open_choices(panic.run):
            return _unknown(panic, f"a run panics as it should, but that may depend on {left}, which is left open")
        return _as_it_should(panic, program)
    return _never_panics(program, panic, search) if panic.is_impossible else Ruling(panic)


def _every_run_panics(program: ir.Program, expected: str | None, search: Search) -> Ruling:
    def is_wrong(site: Site) -> bool:
        return is_end(site) or (is_panic(site) and _says(site, expected) is False)

    def is_obstacle(site: Site) -> bool:
        return is_point(site) or (is_panic(site) and _says(site, expected) is None)

    wrong = find_run(program, is_wrong, search, is_obstacle)
    if wrong.site and wrong.run:
        if is_point(wrong.site):
            return Ruling(wrong)
        if wrong.blocked:
            reason = f"a run panics with `{wrong.run.message}`, but we don't know the whole text of that message"
            return _unknown(wrong, f"{reason}, and so whether it contains `{expected}`")
        message = "the test returns, but it should panic"
        if is_panic(wrong.site):
            said = wrong.run.message.removesuffix(NOT_AS_EXPECTED)
            message = f"the test panics with `{said}`, which does not contain `{expected}`"
        return Ruling(_with(wrong, wrong.decision.finding._replace(outcome=wrong.run._replace(message=message))))
    if not wrong.is_impossible:
        return Ruling(wrong)
    # No run returns or panics otherwise, but one may still exit or go on for ever.
    panic = find_failure(program, search)
    if panic.is_impossible:
        return _never_panics(program, panic, search)
    if not panic.run or panic.blocked:
        return Ruling(panic)
    if not (panic.run.arguments or panic.run.rands):
        return _as_it_should(panic, program)
    if _may_stop_or_go_on(program):
        return _unknown(panic, "a run panics as it should and none returns, but it is not shown that every run panics")
    return Ruling(wrong, "every run panics, as it should")


def _says(site: Site, expected: str | None) -> bool | None:
    """Whether Rust's message for this panic contains the text; None if our message does not tell."""
    assert not isinstance(site.node, ir.Return)
    message = site.node.message
    if expected is None or message.endswith((AS_EXPECTED, NOT_AS_EXPECTED)):
        return not message.endswith(NOT_AS_EXPECTED)
    if message == _ANY_PAYLOAD:
        return None
    pieces = _UNKNOWN_TEXT.split(message)
    if any(expected in piece for piece in pieces):
        return True
    is_whole = message in _WHOLE_IN_LIBRARY if site.library else len(pieces) == 1 and not message.startswith(_CONTINUED)
    return False if is_whole else None


def _as_it_should(panic: Reply, program: ir.Program) -> Ruling:
    assert panic.run is not None
    inputs = describe_inputs(panic.run, program)
    note = f"it panics, as it should: {panic.run.message}{f', with {inputs}' if inputs else ''}"
    return Ruling(_with(panic, Finding("safe", "replay")), note)


def _never_panics(program: ir.Program, proof: Reply, search: Search) -> Ruling:
    """It is proved that no run panics. The witness is any run that returns."""
    if not program.overflow and any(isinstance(node, ir.Fits) for node in nodes(program)):
        proof = find_failure(program._replace(overflow=True), search)
        if proof.run:
            return _unknown(proof, "it panics only if arithmetic overflows, and such runs are left aside")
        if not proof.is_impossible:
            return Ruling(proof)
    run = find_run(program, is_end, search.aside(search.seconds / 10)).run
    outcome = run and run._replace(message="this run returns, but one should panic")
    finding = Finding("unsafe", proof.decision.finding.evidence, outcome=outcome)
    return Ruling(_with(proof, finding), "it should panic, and no run does")


def _may_stop_or_go_on(program: ir.Program) -> bool:
    return (
        any(isinstance(node, ir.Assume) for node in nodes(program))
        or any(map(ir.has_loop, program.functions.values()))
        or bool(on_cycles([program.entry], lambda name: ir.callees(program.functions[name])))
    )


def _unknown(reply: Reply, reason: str) -> Ruling:
    return Ruling(_with(reply, Finding("unknown", reason=reason)))


def _with(reply: Reply, finding: Finding) -> Reply:
    """What the engine itself said was about another question, so it is left out."""
    return Reply(reply.decision._replace(finding=finding, claim=None))
