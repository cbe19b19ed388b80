"""`cor verify`."""

from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING

from ..translator.diagnostics import InputError, printable
from ..translator.limits import with_deep_stack
from ..verifier.portfolio.strategies import ENGINES
from ..verifier.portfolio.verdicts import verify_file
from .files import refuse_overwriting, write_file
from .options import FILE_HELP, add_program_options, add_timeout
from .status import BAD_INPUT, DONE, FAULT, UNKNOWN, UNSAFE, gravest

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Result

_STATUS = {"safe": DONE, "unsafe": UNSAFE, "unknown": UNKNOWN, "error": BAD_INPUT}
_EVIDENCE = {
    "invariants": "invariants checked clause by clause",
    "all-paths": "all paths explored",
    "replay": "replayed on the heap interpreter",
    "unchecked": "unchecked: only the engine's word",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help=FILE_HELP)
    add_program_options(parser)
    parser.add_argument("--engine", metavar="E", choices=ENGINES, default="auto", help=f"one of {', '.join(ENGINES)}")
    add_timeout(parser)
    parser.add_argument("--witness", metavar="W", help="save the first counterexample here")
    parser.add_argument("--invariants", action="store_true", help="print a proof's invariants")
    parser.add_argument("--certificate", metavar="OUT", help="save the check of each proof here, as SMT-LIB")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(arguments: argparse.Namespace) -> int:
    for output in (arguments.witness, arguments.certificate):
        refuse_overwriting(output, arguments.files)
    explain = bool(arguments.invariants or arguments.certificate)
    statuses: list[int] = []
    certificates: list[str] = []
    witnessed = False
    for file in arguments.files:
        for result in verify_file(
            file, arguments.entry, arguments.engine, arguments.timeout, arguments.overflow, explain
        ):
            _print(result, arguments.json, arguments.invariants)
            statuses.append(FAULT if result.internal else _STATUS[result.verdict])
            if arguments.witness and result.witness and not witnessed:
                from ..verifier.evidence.witness import witness_text

                statuses.append(_save(arguments.witness, witness_text(result.witness)))
                witnessed = True
            if arguments.certificate and result.certificate:
                certificates.append(result.certificate)
                statuses.append(_save(arguments.certificate, "(reset)\n".join(certificates)))
            elif arguments.certificate and result.verdict == "safe":
                print(f"note: this proof by {result.engine} has no SMT-LIB form, so none was saved", file=sys.stderr)
    return gravest(statuses)


def _save(path: str, text: str) -> int:
    try:
        write_file(path, text)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    return DONE


def _print(result: Result, as_json: bool, invariants: bool) -> None:
    if result.verdict == "error":
        print(result.details, file=sys.stderr)
    if as_json:
        import json

        print(with_deep_stack(lambda: json.dumps(result.to_json())))
    elif result.verdict != "error":
        how = [_EVIDENCE[result.evidence]] if result.evidence else []
        how += [result.engine, f"{result.seconds:.2f} s"]
        where = ": ".join(filter(None, (result.file, result.entry)))
        print(printable(f"{where}: {result.verdict} ({', '.join(how)})"))
        for line in (result.reason, result.caveat, *(result.invariants if invariants else ())):
            if line:
                print(f"  {printable(line)}")
        if result.details:
            print(result.details)
    sys.stdout.flush()
