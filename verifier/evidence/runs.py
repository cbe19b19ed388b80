"""A heap run in words: where it ended, on which inputs, and through which calls."""

from collections.abc import Sequence

from ...translator.core import ir
from ...translator.core.interpreter import Named, Outcome
from ...translator.core.values import show
from ...translator.diagnostics import Label, excerpt, printable
from ...translator.limits import with_deep_stack
from ...translator.source import Source

_MOST_LINES = 24  # of one list
_WIDEST = 400


def describe_failure(outcome: Outcome, program: ir.Program, source: Source) -> str:
    return with_deep_stack(lambda: "\n".join(map(printable, _lines(outcome, program, source))))


def _lines(outcome: Outcome, program: ir.Program, source: Source) -> list[str]:
    def value(named: Named) -> str:
        text = show(named.value, named.type, program.adts, program.language)
        return text if len(text) <= _WIDEST else f"{text[:_WIDEST]}…"

    lines = [f"{'failure' if outcome.status == 'failed' else 'stopped'}: {outcome.message}"]
    if span := outcome.span:
        lines += [f"  --> {source.name}:{span.line}:{span.column}", *excerpt(source.text, [Label(span)])]
    inputs = [f"{each.name} = {value(each)}" for each in outcome.arguments]
    inputs += [f"{each.name or 'rand'} = {value(each)}  (line {each.span.line})" for each in outcome.rands]
    calls = [f"{name} at {source.name}:{at.line}:{at.column}" for name, at in outcome.calls]
    values = [f"{each.name} = {value(each)}" for each in outcome.locals]
    return lines + _section("inputs", inputs) + _section("last values", values) + _section("calls", calls)


def _section(title: str, items: Sequence[str]) -> list[str]:
    if len(items) > _MOST_LINES:
        half = _MOST_LINES // 2
        items = [*items[:half], f"… {len(items) - 2 * half:,} more …", *items[-half:]]
    return [f"{title}:", *(f"  {item}" for item in items)] if items else []
