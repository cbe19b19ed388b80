"""`cor check`."""

import argparse
import sys

from ..translator.diagnostics import InputError, printable
from ..translator.load import check
from ..translator.source import read_source
from .options import FILE_HELP
from .status import BAD_INPUT, DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help=FILE_HELP)


def run(arguments: argparse.Namespace) -> int:
    status = DONE
    for file in arguments.files:
        try:
            source = read_source(file)
            check(source)
            print(f"{printable(source.name)}: ok", file=sys.stderr)
        except InputError as error:
            print(error, file=sys.stderr)
            status = BAD_INPUT
    return status
