"""`cor check`."""

import argparse
import sys

from ..translator.diagnostics import InputError, printable
from ..translator.load import name_and_text, read_target, refusals
from .options import FILE_HELP, add_entry_options, request_of
from .status import BAD_INPUT, DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help=FILE_HELP)
    add_entry_options(parser)


def run(arguments: argparse.Namespace) -> int:
    status = DONE
    for file in arguments.files:
        try:
            target = read_target(file)
            errors = dict.fromkeys(map(str, refusals(target, request_of(arguments))))  # entries may share one
            print("\n".join(errors) or f"{printable(name_and_text(target)[0])}: ok", file=sys.stderr)
            status = BAD_INPUT if errors else status
        except InputError as error:
            print(error, file=sys.stderr)
            status = BAD_INPUT
    return status
