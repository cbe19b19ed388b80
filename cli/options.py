"""Options that several commands share."""

import argparse
import math

FILE_HELP = "a .cor or .rs file, or - for COR on standard input"


def add_program_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--entry", metavar="F", help="the entry function (default: main, else the last one)")
    parser.add_argument("--overflow", action="store_true", help="in Rust, count an arithmetic overflow as a failure")


def add_timeout(parser: argparse.ArgumentParser) -> None:
    text = "wall time for one program (default: 60)"
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds, default=60.0, help=text)


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return value


def count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)
