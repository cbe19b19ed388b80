"""Counterexamples as tests that `cargo test` runs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..translator.diagnostics import printable

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Failure, Result

HEADING = "// Counterexamples from cor2x. Each test panics until its bug is repaired."

_PUBLIC = "// Put this file in the crate's `tests/` folder."
_INNER = '// These tests call private items. Add `#[cfg(test)] include!("THIS FILE");` to the crate\'s first file.'


def playback(results: Sequence[Result]) -> str:
    pairs = [(result, failure) for result in results for failure in result.failures]
    inner = any(failure.test and not failure.is_public for _, failure in pairs)
    lines, taken = [HEADING, _INNER if inner else _PUBLIC], set[str]()
    for result, failure in pairs:
        stem = (
            "_".join(re.findall(r"[a-z0-9]+", (result.entry or "").lower()))
            + f"_at_line_{failure.position.split(':')[-2]}"
        )
        stem = stem if stem[0].isalpha() else f"call_{stem}"
        taken.add(
            name := next(
                one for count in range(1, len(taken) + 2) if (one := stem + f"_{count}" * (count > 1)) not in taken
            )
        )
        lines += ["", *_test(name, result, failure)]
    return "\n".join(lines) + "\n"


def unplayable(results: Sequence[Result]) -> list[str]:
    return [
        str(one.entry)
        for one in results
        if one.verdict == "unsafe" and not (one.failures and all(each.test for each in one.failures))
    ]


def _test(name: str, result: Result, failure: Failure) -> Iterator[str]:
    remarks = [f"{result.entry} at {failure.position}: {failure.cause}", *failure.notes]
    remarks += ["Its docs have a `# Panics` section."] * result.documented
    remarks += ["No test can make this run. Replay it with `cor run --native --witness`."] * (not failure.test)
    yield from (f"// {printable(remark)}" for remark in remarks)
    if failure.test:
        yield from ("#[test]", "#[allow(warnings, unconditional_panic)]", f"fn {name}() {{")
        yield from (f"    {line}" for statement in failure.test for line in statement.split("\n"))
        yield "}"
