"""Options that several commands share."""

import argparse
import math

from ..translator.entries import EDITIONS, ENTRY_KINDS, Request, make_request

FILE_HELP = "a .cor or .rs file, a crate's folder or its Cargo.toml, or - for COR on standard input"


def add_entry_options(parser: argparse.ArgumentParser, files: bool = True) -> None:
    """Those that `request_of` reads. Without `files`, the command takes only a crate."""
    text = "the entry function (default for a file: its Kani harnesses, else main, else the last function)"
    parser.add_argument("--entry", metavar="F", help=text if files else "the one function to verify, such as Ring::put")
    text = "which functions of Rust are entries (default for a crate: harnesses, else public functions and main)"
    parser.add_argument("--entries", choices=ENTRY_KINDS, help=text)
    crate = parser.add_argument_group("for a crate")
    crate.add_argument("-p", "--package", metavar="P", help="the package of a workspace")
    text = "features to turn on, parted by commas or spaces"
    crate.add_argument("-F", "--features", metavar="F", action="append", default=[], help=text)
    crate.add_argument("--all-features", action="store_true", help="turn on all features")
    crate.add_argument("--no-default-features", action="store_true", help="leave the default features off")
    text = "stop a build that has not moved for this long (default: 300)"
    crate.add_argument("--build-timeout", metavar="SECONDS", type=seconds, help=text)
    parser.set_defaults(edition=None, cfg=[])
    if files:
        file = parser.add_argument_group("for a single Rust file")
        file.add_argument("--edition", metavar="YEAR", choices=EDITIONS, help="default: the first that compiles")
        file.add_argument("--cfg", metavar="NAME", action="append", help="set this configuration option, as for rustc")


def add_program_options(parser: argparse.ArgumentParser, files: bool = True) -> None:
    add_entry_options(parser, files)
    overflow = parser.add_mutually_exclusive_group()
    text = "in Rust, count an arithmetic overflow as a failure (the default for a crate)"
    overflow.add_argument("--overflow", action="store_const", const=True, help=text)
    text = "leave aside the runs that overflow (the default for a single file)"
    overflow.add_argument("--no-overflow", action="store_const", const=False, dest="overflow", help=text)


def request_of(arguments: argparse.Namespace) -> Request:
    return make_request(
        arguments.entry,
        arguments.entries,
        arguments.package,
        arguments.features,
        arguments.all_features,
        arguments.no_default_features,
        arguments.edition,
        arguments.cfg,
    )._replace(build_timeout=arguments.build_timeout)


def add_timeout(parser: argparse.ArgumentParser, what: str = "one entry") -> None:
    text = f"wall time for {what} (default: 60)"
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
