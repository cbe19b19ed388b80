"""Results in words: each entry's lines, and the summary of a crate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..translator.diagnostics import printable

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Result

_EVIDENCE = {
    "invariants": "invariants checked clause by clause",
    "all-paths": "all paths explored",
    "replay": "replayed on the heap interpreter",
    "unchecked": "unchecked: only the engine's word",
}
_MOST_CAUSES = 20


def describe_result(result: Result, invariants: bool) -> str:
    where = ": ".join(filter(None, (result.file, result.entry)))
    if result.refused:
        heading = f"refused ({result.code})"
        lines = [result.cause, *(result.calls or filter(None, [result.position and f"at {result.position}"]))]
    elif result.verdict == "error":
        heading, lines = "error", [result.reason]
    else:
        how = [_EVIDENCE[result.evidence]] if result.evidence else []
        verdict = "unsafe, as documented" if result.documented else result.verdict
        heading = f"{verdict} ({', '.join([*how, result.engine, f'{result.seconds:.2f} s'])})"
        lines = [result.reason, result.caveat, *(result.invariants if invariants else ())]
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
    groups = {kind: [result for result in results if _kind(result) == kind] for kind in kinds}
    sections = {
        "failures": map(_failure, groups["unsafe"]),
        "failures in functions whose docs have a `# Panics` section": map(_failure, groups["documented"]),
        "unknown": (str(result.entry) for result in groups["unknown"]),
        "refused, most frequent cause first": _causes(groups["refused"]),
        "errors": (f"{result.entry}: {result.reason}" for result in groups["error"]),
    }
    lines = [""]
    for title, items in sections.items():
        if listed := [f"  {printable(item)}" for item in items]:
            lines += [f"{title}:", *listed]
    warned = sum(bool(result.warnings) for result in results)
    words = {"safe": f"safe ({warned:,} with a warning)" if warned else "safe", "documented": "unsafe as documented"}
    words["error"] = "with an error"
    counts = (
        f"{len(group):,} {words.get(kind, kind)}"
        for kind, group in groups.items()
        if group or kind not in ("documented", "error")
    )
    return "\n".join([*lines, f"{len(results):,} {'entry' if len(results) == 1 else 'entries'}: {', '.join(counts)}"])


def _kind(result: Result) -> str:
    return "refused" if result.refused else "documented" if result.documented else result.verdict


def _failure(result: Result) -> str:
    return f"{result.entry} at {result.position}: {result.cause}"


def _causes(refused: Sequence[Result]) -> Iterator[str]:
    causes = Counter(f"{result.code}: {result.cause}" for result in refused).most_common()
    for cause, times in causes[:_MOST_CAUSES]:
        yield f"{times:>{len(str(causes[0][1]))}}  {cause}"
    if rest := causes[_MOST_CAUSES:]:
        yield f"and {sum(times for _, times in rest):,} for {len(rest):,} rarer causes"
