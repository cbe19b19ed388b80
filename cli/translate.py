"""`cor2ml`, `cor2py`, `cor2chc`, `cor2bpl` and `cor2coq`."""

import argparse

from .. import __version__
from ..backends import OUTPUTS, print_core
from ..translator.load import load_one, read_target
from .files import refuse_overwriting, write_file
from .options import FILE_HELP, add_program_options, add_timeout, request_of
from .status import DONE


def translate(command: str) -> int:
    target, summary = next((name, each.summary) for name, each in OUTPUTS.items() if each.command == command)
    parser = argparse.ArgumentParser(prog=command, description=f"Translate a Rust or COR program to {summary}.")
    parser.add_argument("file", metavar="FILE", help=FILE_HELP)
    parser.add_argument("-o", "--output", metavar="OUT", default="-", help="write here, not to standard output")
    add_program_options(parser)
    parser.add_argument("--no-passes", action="store_true", help="print the translation before it is cleaned up")
    if target == "ocaml":
        text = "write a program that plain `ocaml` runs, with random inputs and guesses"
        forms = parser.add_mutually_exclusive_group()
        forms.add_argument("--runnable", action="store_const", dest="target", const="ocaml-runnable", help=text)
        text = "leave out wide bounds, and put measures in the place of lists and trees: only MoCHi's Safe! then counts"
        forms.add_argument("--abstract", action="store_true", help=text)
    if target == "chc":
        text = "how references are written: as values with futures (the default), or as indices into arrays"
        parser.add_argument("--memory", choices=("futures", "addresses"), default="futures", help=text)
    if target in ("boogie", "coq"):
        parser.add_argument("--proof", action="store_true", help="verify the program first, and add the proof")
        add_timeout(parser)
    parser.add_argument("--version", action="version", version=f"cor2x {__version__}")
    parser.set_defaults(target=target)
    arguments = parser.parse_args()
    if target == "ocaml" and arguments.abstract and arguments.no_passes:
        parser.error("argument --abstract: not allowed with argument --no-passes")
    refuse_overwriting(arguments.output, [arguments.file])
    if target in ("boogie", "coq") and arguments.proof:
        from .proof import write_proof

        return write_proof(arguments, target)
    program = load_one(read_target(arguments.file), None, arguments.overflow, ["jinja2"], request_of(arguments))
    if target == "ocaml" and arguments.abstract:
        from ..verifier.proving.abstract_program import print_abstract

        write_file(arguments.output, print_abstract(OUTPUTS[target].source(program, True)))
        return DONE
    target = "chc-addresses" if target == "chc" and arguments.memory == "addresses" else arguments.target
    write_file(arguments.output, print_core(program, target, not arguments.no_passes))
    return DONE
