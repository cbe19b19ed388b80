"""Mark the answers that something contradicts, and score each engine."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .rows import DEFINITE, SOME_UNSAFE, Program, Row

MARKS = {
    "expected": "contradicts the expected verdict",
    "evidence": "contradicts checked evidence",
    "refuted": "our check refuted it, or its evidence",
    "engines": "contradicts another engine",
}
_OPPOSITE = {"safe": "unsafe", "unsafe": "safe"}


class Score(NamedTuple):
    engine: str
    runs: int
    times: tuple[float, ...]  # of the programs solved, in rising order
    checked: int  # of those solved
    wrong: int
    par2: float

    @property
    def solved(self) -> int:
        return len(self.times)


def mark(row: Row, same_file: Sequence[Row]) -> Row:
    """`same_file` holds the row itself."""
    peers = [other for other in same_file if other.entry == row.entry]
    opposite = _OPPOSITE.get(row.answer)
    rivals = tuple(sorted(other.engine for other in peers if other.engine and other.answer == opposite))
    applies = {
        "expected": _is_unexpected(row, same_file),
        "evidence": any(other.is_checked and other.verdict == opposite for other in peers),
        "refuted": row.refuted,
        "engines": bool(rivals),
    }
    return replace(row, marks=tuple(name for name in MARKS if applies[name]), contradicts=rivals)


def _is_unexpected(row: Row, same_file: Sequence[Row]) -> bool:
    if row.engine is None:
        return row.expected not in (None, "error")
    if row.expected == SOME_UNSAFE:
        return sum(other.engine == row.engine and other.answer == "safe" for other in same_file) == row.entries
    return row.answer in DEFINITE and row.expected not in (None, row.answer)


def marked(rows: Sequence[Row]) -> list[Row]:
    files: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        files[row.file].append(row)
    return [mark(row, files[row.file]) for row in rows]


def is_wrong(row: Row) -> bool:
    return row.engine is not None and ("expected" in row.marks or "evidence" in row.marks)


def solved_in(row: Row, peers: Iterable[Row]) -> float | None:
    """The engine's own time, if it solved the program. A dispute that nothing settles counts for neither side."""
    if row.answer not in DEFINITE or row.answer_seconds is None or row.answer_seconds > row.timeout:
        return None
    is_backed = row.expected == row.answer or any(other.is_checked and other.verdict == row.answer for other in peers)
    return None if is_wrong(row) or row.refuted or (row.contradicts and not is_backed) else row.answer_seconds


def by_program(rows: Iterable[Row]) -> dict[Program, dict[str | None, Row]]:
    programs: dict[Program, dict[str | None, Row]] = defaultdict(dict)
    for row in rows:
        programs[row.program][row.engine] = row
    return dict(programs)


def engines_of(rows: Iterable[Row]) -> list[str]:
    return list(dict.fromkeys(row.engine for row in rows if row.engine))


def scores(rows: Sequence[Row]) -> list[Score]:
    """Of marked rows. PAR-2 is the total time, with twice the limit for each program that is not solved."""
    programs = by_program(rows).values()
    found: list[Score] = []
    for engine in engines_of(rows):
        runs = [(peers[engine], solved_in(peers[engine], peers.values())) for peers in programs if engine in peers]
        times = tuple(sorted(time for _, time in runs if time is not None))
        checked = sum(time is not None and row.is_checked for row, time in runs)
        par2 = sum(2 * row.timeout if time is None else time for row, time in runs)
        found.append(Score(engine, len(runs), times, checked, sum(is_wrong(row) for row, _ in runs), par2))
    return found


def objections(row: Row) -> str:
    """A row's marks in words."""
    words = MARKS | {
        "expected": f"expected {row.expected}",
        "engines": f"contradicts {', '.join(row.contradicts)}",
    }
    return "; ".join(words[name] for name in row.marks)
