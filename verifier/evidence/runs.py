"""A heap run in words: where it ended, on which inputs, and through which calls."""

from collections.abc import Sequence

from ...translator.core import ir
from ...translator.core.interpreter import Named, Outcome
from ...translator.core.types import Seq
from ...translator.core.values import pointee, show
from ...translator.diagnostics import Label, excerpt, printable
from ...translator.limits import with_deep_stack
from ...translator.load import Target, name_and_text, refusal_at

_MOST_LINES = 24  # of one list
_WIDEST = 400


def describe_failure(
    outcome: Outcome, program: ir.Program, target: Target, call: Sequence[str] = (), with_inputs: bool = True
) -> str:
    """Also of a run that was stopped, or that reached an unsupported point. `call` is the run as Rust statements."""
    return with_deep_stack(lambda: "\n".join(map(printable, _lines(outcome, program, target, call, with_inputs))))


def _lines(outcome: Outcome, program: ir.Program, target: Target, call: Sequence[str], with_inputs: bool) -> list[str]:
    name, text = name_and_text(target)
    if outcome.unsupported:
        lines = str(refusal_at(outcome.unsupported, outcome.calls).locate(name, text)).split("\n")
    else:
        lines = [f"{'failure' if outcome.status == 'failed' else 'stopped'}: {outcome.message}"]
        if span := outcome.span:
            lines += [f"  --> {span.position(name)}", *excerpt(name, text, [Label(span)])]
    cycle = outcome.endless[1] if outcome.endless else 0
    again = f", of which the last {f'{cycle:,} come' if cycle > 1 else 'comes'} again and again" if cycle else ""
    lines += _section(f"inputs{again}", _inputs(outcome, program)) if with_inputs else []
    lines += _section("this fails", [line if len(line) <= _WIDEST else f"{line[:_WIDEST]}…" for line in call])
    lines += _section("last values", [f"{each.name} = {_value(each, program)}" for each in outcome.locals])
    return lines + _section("calls", describe_calls(outcome, target))


def describe_calls(outcome: Outcome, target: Target) -> list[str]:
    return _abridged([f"{name} at {at.position(name_and_text(target)[0])}" for name, at in outcome.calls])


def describe_inputs(outcome: Outcome, program: ir.Program) -> str:
    """On one line; empty if the run has none."""
    return with_deep_stack(lambda: ", ".join(_abridged(_inputs(outcome, program, gap=" "))))


def _inputs(outcome: Outcome, program: ir.Program, gap: str = "  ") -> list[str]:
    drawn = (each for each in outcome.rands if not each.choice)
    return [f"{each.name} = {_value(each, program)}" for each in outcome.arguments] + [
        f"{each.name or 'rand'} = {_value(each, program)}{gap}({each.span.line_position()})" for each in drawn
    ]


def _value(named: Named, program: ir.Program) -> str:
    text = show(named.value, named.type, program.adts, program.language)
    if len(text) <= _WIDEST:
        return text
    is_sequence = isinstance(pointee(named.type), Seq)
    return f"{text[:_WIDEST]}…" + (
        f" (of length {len(named.value):,})" if isinstance(named.value, tuple) and is_sequence else ""
    )


def _abridged(items: Sequence[str]) -> list[str]:
    if len(items) <= _MOST_LINES + 1:
        return list(items)
    half = _MOST_LINES // 2
    return [*items[:half], f"… {len(items) - 2 * half:,} more …", *items[-half:]]


def _section(title: str, items: Sequence[str]) -> list[str]:
    return [f"{title}:", *(f"  {item}" for item in _abridged(items))] if items else []
