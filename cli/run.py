"""`cor run`."""

import argparse
import sys

from ..translator.core import interpreter, ir
from ..translator.core.inputs import RandomInputs
from ..translator.core.values import show
from ..translator.diagnostics import InputError, printable
from ..translator.limits import with_deep_stack
from ..translator.load import load, load_one
from ..translator.source import Source, read_source
from ..verifier.evidence.runs import describe_failure
from ..verifier.evidence.witness import Witness, read_witness
from .options import FILE_HELP, add_program_options, count
from .status import DONE, UNKNOWN, UNSAFE

_NATIVE_SECONDS = 60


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
    source = read_source(arguments.file)
    if arguments.native and source.language != "rust":
        raise InputError("U0104", "`--native` runs Rust, and this is COR", help="leave it out").locate(source.name)
    if arguments.witness and arguments.values:
        raise InputError("U0104", "both a witness and arguments are given", help="a witness holds the arguments too")
    if arguments.witness:
        inputs = read_witness(arguments.witness)
        program = _program_for(inputs, source, arguments.entry, arguments.overflow or inputs.overflow)
        inputs.require_arguments(program)
    else:
        program, inputs = load_one(source, arguments.entry, arguments.overflow), RandomInputs(arguments.seed)
        if arguments.values:
            inputs = Witness.of_arguments(arguments.values, program, inputs)
    outcome = interpreter.run(program, inputs, arguments.steps)
    if isinstance(inputs, Witness) and inputs.unused:
        print(f"note: the run did not ask for the last {inputs.unused} of the witness's values", file=sys.stderr)
    if outcome.status == "unfinished":
        print(f"unfinished: no end and no failure in {arguments.steps:,} steps")
        return UNKNOWN
    if arguments.native:
        return _run_natively(source, program, outcome)
    if outcome.status == "returned":
        print(printable(with_deep_stack(lambda: _returned(outcome, program))))
    else:
        print(describe_failure(outcome, program, source))
    return UNSAFE if outcome.status == "failed" else DONE


def _program_for(witness: Witness, source: Source, entry: str | None, overflow: bool) -> ir.Program:
    """The witness names its entry, so `--entry` need not be repeated."""
    try:
        return load_one(source, entry or witness.entry, overflow)
    except InputError as error:
        if entry:
            raise
        try:
            others = ", ".join(f"`{program.entry}`" for program in load(source, None, overflow))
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


def _run_natively(source: Source, program: ir.Program, outcome: interpreter.Outcome) -> int:
    from ..translator.rust.native import run_native

    status, output = run_native(source, program, outcome, _NATIVE_SECONDS)
    for line in output.strip("\n").splitlines():
        print(printable(line.expandtabs()))
    if status is None:
        print(f"unfinished: the native run did not end in {_NATIVE_SECONDS} s")
        return UNKNOWN
    print(f"failure: the native run ended with status {status}" if status else "ok: the native run passed")
    return UNSAFE if status else DONE
