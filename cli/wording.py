"""Results in words: each entry's lines, and the summary of a crate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..translator.diagnostics import printable

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Result

EVIDENCE = {
    "invariants": "invariants checked clause by clause",
    "all-paths": "all paths explored",
    "replay": "replayed on the heap interpreter",
    "unchecked": "unchecked: only the engine's word",
}
_MOST_CAUSES = 20
_WIDEST = 200


def describe_result(result: Result, invariants: bool) -> str:
    where = ": ".join(filter(None, (result.file, result.entry)))
    if result.refused:
        heading = f"refused ({result.code})"
        lines = [result.cause, *(result.calls or filter(None, [result.position and f"at {result.position}"]))]
    elif result.verdict == "error":
        heading, lines = "error", [result.reason]
    else:
        how = [EVIDENCE[result.evidence]] if result.evidence else []
        verdict = "unsafe, as documented" if result.documented else result.verdict
        time = "from the cache" if result.cached else f"{result.seconds:.2f} s"
        heading = f"{verdict} ({', '.join([*how, result.engine, time])})"
        instance = result.instance and f"for the instance `{result.instance}`"
        lines = [instance, result.reason, result.caveat, *(result.invariants if invariants else ())]
    shown = [printable(f"{where}: {heading}"), *(f"  {printable(line)}" for line in lines if line), *remarks(result)]
    return "\n".join(shown + [result.details] * (result.verdict == "unsafe" and bool(result.details)))


def remarks(result: Result) -> list[str]:
    lines = [*result.notes, *(f"warning: {warning}" for warning in result.warnings), *map(_cover, result.covers)]
    return [f"  {printable(line)}" for line in lines]


def _cover(cover: dict[str, object]) -> str:
    named = f" ({cover['message']})" if cover["message"] else ""
    how = f" with {cover['inputs']}" if cover.get("inputs") else f": {cover['reason']}" if "reason" in cover else ""
    return f"cover at {cover['position']}{named}: {cover['status']}{how}"


def summarize(results: Sequence[Result]) -> str:
    """The counts come last, where they stay on the screen."""
    kinds = ("safe", "unsafe", "documented", "unknown", "refused", "error")
    groups = {kind: [result for result in results if kind_of(result) == kind] for kind in kinds}
    sections = {
        "failures": _failures(groups["unsafe"]),
        "failures in functions whose docs have a `# Panics` section": _failures(groups["documented"]),
        "unknown": (str(result.entry) for result in groups["unknown"]),
        "refused, most frequent cause first": _causes(groups["refused"]),
        "errors": (f"{result.entry}: {result.reason}" for result in groups["error"]),
    }
    lines = [""]
    for title, items in sections.items():
        if listed := [f"  {printable(item)}" for item in items]:
            lines += [f"{title}:", *listed]
    if cached := sum(result.cached for result in results):
        lines.append(f"{cached:,} answered from the cache; `--no-cache` verifies everything again")
    warned = sum(bool(result.warnings) for result in results)
    words = {"safe": f"safe ({warned:,} with a warning)" if warned else "safe", "documented": "unsafe as documented"}
    words["error"] = "with an error"
    counts = (
        f"{len(group):,} {words.get(kind, kind)}"
        for kind, group in groups.items()
        if group or kind not in ("documented", "error")
    )
    return "\n".join([*lines, f"{len(results):,} {'entry' if len(results) == 1 else 'entries'}: {', '.join(counts)}"])


def kind_of(result: Result) -> str:
    return "refused" if result.refused else "documented" if result.documented else result.verdict


def _failures(results: Sequence[Result]) -> Iterator[str]:
    for result in results:
        for failure in result.failures or [result]:
            yield f"{result.entry} at {failure.position}: {failure.cause}"
            if call := " ".join(failure.call.split("\n")):
                yield f"    {call if len(call) <= _WIDEST else f'{call[:_WIDEST]}…'}"


def _causes(refused: Sequence[Result]) -> Iterator[str]:
    causes = Counter(f"{result.code}: {result.cause}" for result in refused).most_common()
    for cause, times in causes[:_MOST_CAUSES]:
        yield f"{times:>{len(str(causes[0][1]))}}  {cause}"
    if rest := causes[_MOST_CAUSES:]:
        yield f"and {sum(times for _, times in rest):,} for {len(rest):,} rarer causes"
