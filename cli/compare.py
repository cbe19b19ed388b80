"""`cor compare`."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager

from ..translator.diagnostics import InputError, printable
from ..verifier.comparison.campaign import Campaign, Settings
from ..verifier.comparison.corpus import find_files
from ..verifier.comparison.expectations import Expectations
from ..verifier.comparison.jobs import Pool
from ..verifier.comparison.local import LocalPool
from ..verifier.comparison.machine import this_host
from ..verifier.comparison.rows import Row
from ..verifier.comparison.scoring import by_program
from ..verifier.comparison.storage import csv_header, csv_line, json_line, read_rows
from ..verifier.engines.tools import TOOLS
from ..verifier.portfolio.strategies import ENGINES
from .files import refuse_overwriting, write_file
from .options import add_timeout, count
from .status import BAD_INPUT, DONE, FAULT, UNSAFE, gravest

_CONTRADICTED = UNSAFE
_STATUSES = """Exit status: 0 done, whatever the answers; 1 an answer is contradicted or refuted; 2 bad usage, or a file
was refused that should not be; 4 a fault in cor2x."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _STATUSES
    add = parser.add_argument
    add("files", metavar="FILE|FOLDER", nargs="*", help=".cor and .rs files, or folders to look for them in")
    engines = f"one of {', '.join(ENGINES)}, or all that are installed; may be repeated (default: auto)"
    add("--engine", metavar="E", choices=(*ENGINES, "all"), action="append", help=engines)
    add_timeout(parser, "one engine on one program")
    add("--overflow", action="store_true", help="in Rust, an arithmetic overflow is a failure")
    add("--expected", metavar="TABLE", help="a table of files and their verdicts, which goes before `// expect:`")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="N", type=count, default=1, help="run so many at a time (default: 1)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--json", action="store_true", help="print one JSON object a line, in place of the tables")
    add("--csv", metavar="OUT", help="write the rows here as they arrive")
    add("--report", metavar="OUT.html", help="write a page with scores, plots and translations")
    stored = "stored JSON lines or CSV: show them, or with FILE, run only what they lack; may be repeated"
    add("--from", metavar="RESULTS", dest="stored", action="append", default=[], help=stored)


def run(arguments: argparse.Namespace) -> int:
    from ..verifier.comparison.terminal import print_tables, progress

    files = find_files(arguments.files)
    stored = [row for path in arguments.stored for row in _read_stored(path)]
    if not files and not stored:
        raise InputError("U0302", "there is nothing to compare", help="name files, folders, or results with `--from`")
    expectations = _expectations(arguments.expected, files)
    _check_outputs(arguments, [*files, *arguments.stored, *filter(None, [arguments.expected])])
    engines = _engines(arguments) if files else ()
    settings = Settings(engines, arguments.timeout, arguments.overflow, bool(arguments.report))
    campaign = Campaign(settings, expectations, stored)
    has_tables = not arguments.json and "-" not in (arguments.csv, arguments.report)
    has_bar = sys.stderr.isatty() and (has_tables or not sys.stdout.isatty())
    try:
        with ExitStack() as stack:
            pool = stack.enter_context(_pool(arguments, engines))
            write_csv = stack.enter_context(_csv(arguments.csv))
            show = stack.enter_context(progress(has_bar, lines=has_tables and bool(files)))
            for row in campaign.run(files, pool) if files else campaign.recall(pool):
                if row:
                    write_csv(row)
                if row and arguments.json:
                    print(json_line(row), end="", flush=True)
                show(row, campaign.planned)
    finally:  # an interrupted run shows what it has
        if rows := campaign.rows():
            _save(arguments, campaign, rows)
            if has_tables:
                print_tables(rows)
    return _status(rows)


def _note(text: str) -> None:
    print(printable(f"note: {text}"), file=sys.stderr)


def _read_stored(path: str) -> list[Row]:
    rows, is_cut = read_rows(path)
    if is_cut:
        _note(f"the last line of {path} is cut short, and is left out")
    return rows


def _expectations(table: str | None, files: Sequence[str]) -> Expectations:
    expectations = Expectations(table)
    if table and (unlisted := [file for file in files if not expectations.in_table(file)]):
        _note(f"{table} has no verdict for {unlisted[0]}" + f" and {len(unlisted) - 1} more" * (len(unlisted) > 1))
    return expectations


def _engines(arguments: argparse.Namespace) -> tuple[str, ...]:
    installed = [name for name in ENGINES if name != "auto" and (name not in TOOLS or TOOLS[name].find())]
    chosen = (installed if name == "all" else [name] for name in arguments.engine or ["auto"])
    engines = tuple(dict.fromkeys(name for names in chosen for name in names))
    for name in engines:
        if name in TOOLS and not arguments.scheduler:
            TOOLS[name].require()
    return engines


def _check_outputs(arguments: argparse.Namespace, inputs: Sequence[str]) -> None:
    """Before the run, which may take hours."""
    taken = {"-"} if arguments.json else set()
    for path in (path for path in (arguments.csv, arguments.report) if path is not None):
        refuse_overwriting(path, inputs)
        place = path if path == "-" else os.path.realpath(path)
        if place in taken:
            raise InputError("U0102", "two outputs would be written here", help="name a file for each").locate(path)
        taken.add(place)
        is_new = not os.path.exists(path) or os.path.isfile(path)  # a file is replaced, from within its folder
        folder = os.path.dirname(place)
        if path != "-" and (
            os.path.isdir(place) or (is_new and not (os.path.isdir(folder) and os.access(folder, os.W_OK)))
        ):
            help = "name a file in a folder that exists, and that you may write to"
            raise InputError("U0102", "the file cannot be written", help=help).locate(path)


def _pool(arguments: argparse.Namespace, engines: Sequence[str]) -> AbstractContextManager[Pool]:
    if arguments.scheduler is None:
        return LocalPool(arguments.jobs, this_host(engines))
    return _cluster(arguments.scheduler)


@contextmanager
def _cluster(address: str) -> Iterator[Pool]:
    if not address.rpartition("://")[2].partition(":")[0]:  # without a host, Dask would choose one, or start a cluster
        raise InputError("U0305", "the scheduler's address has no host", help="write it as `tcp://HOST:PORT`")
    try:
        from ..verifier.comparison.cluster import ClusterPool
    except ImportError:
        help = 'in a clone of cor2x, run `pip install ".[cluster]"`'
        raise InputError("U0305", "`--scheduler` needs Dask, which is not installed", help=help) from None
    with ClusterPool(address) as pool:
        if not pool.has_workers:
            _note("the cluster has no workers yet, so the jobs wait")
        yield pool


@contextmanager
def _csv(path: str | None) -> Iterator[Callable[[Row], None]]:
    """Unbuffered, so that even SIGKILL loses no row."""
    if path is None:
        yield lambda row: None
        return

    def write(text: str) -> None:
        data = text.encode("utf-8", "backslashreplace")
        try:
            while data:
                data = data[file.write(data) :]
        except OSError as error:
            raise InputError("U0102", f"the file cannot be written: {error.strerror}").locate(path) from None

    with open(sys.stdout.fileno() if path == "-" else path, "wb", buffering=0, closefd=path != "-") as file:
        write(csv_header())
        yield lambda row: write(csv_line(row))


def _save(arguments: argparse.Namespace, campaign: Campaign, rows: Sequence[Row]) -> None:
    # A row that was written early knows nothing of those that contradict it later. A stream cannot be rewritten.
    if arguments.csv not in (None, "-") and os.path.isfile(arguments.csv) and not arguments.csv.startswith("/dev/"):
        write_file(arguments.csv, csv_header() + "".join(map(csv_line, rows)))
    if arguments.report:
        from ..verifier.comparison.report import report

        missing = max(0, campaign.planned - len(rows)) if arguments.files else 0
        write_file(arguments.report, report(rows, campaign.sources, campaign.translations, missing))


def _status(rows: Sequence[Row]) -> int:
    statuses = [_CONTRADICTED for row in rows if row.marks]
    statuses += [BAD_INPUT for row in rows if row.verdict == "error" and row.expected != "error"]
    statuses += [FAULT for row in rows if row.internal]
    for peers in by_program(rows).values():
        if len({row.verdict for row in peers.values() if row.is_checked}) > 1:
            statuses.append(FAULT)  # checked evidence contradicts itself
    return gravest([DONE, *statuses])
