"""Repeat the paper's experiment: futures against addresses, on the same solver, by group of benchmarks.

FOLDER holds `expected.tsv`, and a folder of programs for each group. It runs `cor compare`, one job at a time, so use a
machine that is otherwise idle. The exit status is 1 if any answer is wrong.
"""

import argparse
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from pathlib import Path

from cor2x.cli.options import seconds
from cor2x.translator.diagnostics import InputError
from cor2x.verifier.comparison.rows import Row
from cor2x.verifier.comparison.scoring import marked, scores
from cor2x.verifier.comparison.storage import read_rows

COLUMNS = {"spacer": "Futures", "spacer-addresses": "Addresses", "z3": "Futures, with cor2x's provers"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", metavar="FOLDER", nargs="?", default="")
    add("--timeout", metavar="SECONDS", type=seconds, default=10.0, help="for one program (default: 10)")
    add("--output", metavar="OUT.csv", type=Path, default=Path("build/addresses.csv"), help="where the rows are kept")
    arguments = parser.parse_args()
    table = Path(arguments.folder, "expected.tsv")
    if not arguments.folder or not table.is_file():
        parser.error("RustHorn's benchmarks are not part of cor2x: name the folder with expected.tsv, as BENCHMARKS=…")
    command = [Path(sysconfig.get_path("scripts"), "cor"), "compare", arguments.folder, "--expected", table]
    command += [f"--timeout={arguments.timeout}", "--csv", arguments.output, *(f"--engine={e}" for e in COLUMNS)]
    try:
        arguments.output.parent.mkdir(parents=True, exist_ok=True)
        if (status := subprocess.run(command, stdout=subprocess.DEVNULL).returncode) not in (0, 1):
            return status
        rows = marked(read_rows(str(arguments.output))[0])
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    print("\n".join(summary(rows)))
    return int(any(score.wrong for score in scores(rows)))


def summary(rows: Sequence[Row]) -> Iterator[str]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(Path(row.file).parent.name.lstrip("0123456789-"), []).append(row)
    yield _line("Group", "Safe + unsafe", *COLUMNS.values())
    yield "|---|" + "--:|" * (1 + len(COLUMNS))
    for name, members in (*groups.items(), ("All", list(rows))):
        halves = [[row for row in members if row.expected == verdict] for verdict in ("safe", "unsafe")]
        sizes = " + ".join(str(len({row.program for row in half})) for half in halves)
        yield _line(name, sizes, *(_solved(halves, engine) for engine in COLUMNS))
    totals = {score.engine: score for score in scores(rows)}
    yield _line("With checked evidence", "", *(totals[engine].checked for engine in COLUMNS))
    yield _line("Wrong", "", *(totals[engine].wrong for engine in COLUMNS))
    yield _line("PAR-2", "", *(f"{totals[engine].par2:.1f} s" for engine in COLUMNS))
    yield f"\nZ3 {rows[0].version}, {rows[0].timeout:g} s for each program, on {rows[0].machine}"
    for row in (row for row in rows if row.marks):
        yield f"{row.file}: {row.engine} says {row.answer}, marked {', '.join(row.marks)}"


def _solved(halves: list[list[Row]], engine: str) -> str:
    """How many of each half, and the time for those."""
    times = [[time for score in scores(half) if score.engine == engine for time in score.times] for half in halves]
    return f"{' + '.join(str(len(each)) for each in times)} in {sum(map(sum, times)):.1f} s"


def _line(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    sys.exit(main())
