"""`cor run`."""

import argparse
import sys
from contextlib import suppress

from ..translator.core import interpreter, ir
from ..translator.core.inputs import RandomInputs
from ..translator.core.values import show
from ..translator.diagnostics import InputError, printable
from ..translator.entries import Entry, Request
from ..translator.limits import with_deep_stack
from ..translator.load import Target, counts_overflow, find_entries, lower, name_and_text, only_entry, read_target
from ..translator.source import Source
from ..verifier.evidence.choices import open_choices
from ..verifier.evidence.runs import describe_failure
from ..verifier.evidence.witness import Witness, read_witness
from .options import FILE_HELP, add_program_options, count, request_of
from .status import BAD_INPUT, DONE, UNKNOWN, UNSAFE

_NATIVE_SECONDS = 60
_LISTED = 8


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=FILE_HELP)
    text = "the entry's arguments, written as in a witness: 3, true, '[1, 2]' (default: random)"
    parser.add_argument("values", metavar="ARGUMENT", nargs="*", help=text)
    add_program_options(parser)
    parser.add_argument("--witness", metavar="W", help="take all inputs from a witness that `cor verify` saved")
    parser.add_argument("--seed", metavar="N", type=int, help="for random inputs (default: a new one each time)")
    text = "give up after this many steps (default: 20,000,000)"
    parser.add_argument("--steps", metavar="N", type=count, default=20_000_000, help=text)
    parser.add_argument("--native", action="store_true", help="compile a Rust program with these inputs, and run that")


def run(arguments: argparse.Namespace) -> int:
    target, request = read_target(arguments.file), request_of(arguments)
    overflow = counts_overflow(target, arguments.overflow)
    if arguments.native and isinstance(target, Source) and target.language != "rust":
        raise InputError("U0104", "`--native` runs Rust, and this is COR", help="leave it out").locate(target.name)
    if arguments.witness and arguments.values:
        raise InputError("U0104", "both a witness and arguments are given", help="a witness holds the arguments too")
    if arguments.witness:
        inputs = read_witness(arguments.witness)
        overflow |= inputs.overflow and arguments.overflow is None
        program = lower(target, entry := _entry_for(inputs, target, request), overflow)
        inputs.require_arguments(program)
    else:
        program, inputs = lower(target, entry := only_entry(target, request), overflow), RandomInputs(arguments.seed)
        if arguments.values:
            inputs = Witness.of_arguments(arguments.values, program, inputs)
    if isinstance(inputs, Witness) and inputs.endless:
        outcome = _watch(program, target, inputs, inputs.endless[0], arguments.steps)
    else:
        outcome = interpreter.run(program, inputs, arguments.steps)
    if outcome.endless and arguments.native:
        raise InputError("U0104", "this run never ends, so `--native` cannot show it", help="leave it out")
    if isinstance(inputs, Witness) and inputs.unused and not inputs.endless:
        print(f"note: the run did not ask for the last {inputs.unused} of the witness's values", file=sys.stderr)
    if outcome.status == "unfinished":
        print(f"unfinished: no end and no failure in {arguments.steps:,} steps")
        return UNKNOWN
    if outcome.status == "refused":
        print(describe_failure(outcome, program, target), file=sys.stderr)
        return BAD_INPUT
    if arguments.native:
        return _run_natively(target, entry, program, outcome)
    if outcome.status == "returned":
        print(printable(with_deep_stack(lambda: _returned(outcome, program))))
    else:
        print(describe_failure(outcome, program, target))
    return UNSAFE if outcome.status == "failed" else DONE


def _watch(program: ir.Program, target: Target, inputs: Witness, progress: str, steps: int) -> interpreter.Outcome:
    from ..translator.core.repetition import Watcher
    from ..verifier.termination.names import functions_named

    counted = functions_named(progress, program, target) if progress else ()
    return with_deep_stack(lambda: Watcher(program, progress, counted).run(inputs, steps))


def _entry_for(witness: Witness, target: Target, request: Request) -> Entry:
    """The witness names its entry, so neither `--entry` nor `--entries tests` need be repeated."""
    if request.entry:
        return only_entry(target, request)
    named = request._replace(entry=witness.entry)
    try:
        return only_entry(target, named)
    except InputError as error:
        if error.code == "U0101":  # several have its name
            raise
        if request.kind is None:
            with suppress(InputError):
                return only_entry(target, named._replace(kind="tests"))
        try:
            others = ", ".join(f"`{entry.name}`" for entry in find_entries(target, request)[:_LISTED])
        except InputError:
            raise error from None
        message = f"the inputs do not fit the program at entry: they are for `{witness.entry}`, not {others}"
        raise InputError("U0202", message, help="name the function to run with `--entry`").locate(
            witness.file
        ) from None


def _returned(outcome: interpreter.Outcome, program: ir.Program) -> str:
    given = ", ".join(show(each.value, each.type, program.adts, program.language) for each in outcome.arguments)
    result = "a value too large to show"
    if outcome.result is not None:
        result = show(outcome.result, program.functions[program.entry].result, program.adts, program.language)
    return f"ok: {program.entry}({given}) returned {result}"


def _run_natively(target: Target, entry: Entry, program: ir.Program, outcome: interpreter.Outcome) -> int:
    from ..translator.rust.entries.native import run_native

    try:
        status, output = run_native(entry, program, outcome, _NATIVE_SECONDS)
    except InputError as error:
        raise error.locate(*name_and_text(target)) from None
    for line in output.strip("\n").splitlines():
        print(printable(line.expandtabs()))
    if status is None:
        print(f"unfinished: the native run did not end in {_NATIVE_SECONDS} s")
        return UNKNOWN
    ending = f"status {status}" if status > 0 else f"signal {-status}"
    print(f"failure: the native run ended with {ending}" if status else "ok: the native run passed")
    if not status and outcome.status == "failed" and (left := open_choices(outcome)):
        print(f"note: the recorded run fails, but there the library chose {left}, and here it chooses for itself")
    return UNSAFE if status else DONE
