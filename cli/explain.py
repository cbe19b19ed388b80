"""`cor explain`."""

import argparse

from ..translator.diagnostics import InputError
from ..translator.explain import codes, explain, explanations
from .status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", nargs="?", help="such as C0203; without one, list all")


def run(arguments: argparse.Namespace) -> int:
    if arguments.code is None:
        print("\n".join(f"{code}  {explanations()[code].title}" for code in codes()))
        return DONE
    page = explain(arguments.code)
    if page is None:
        raise InputError("U0103", f"there is no error code `{arguments.code[:40]}`", help="`cor explain` lists them")
    print(page)
    return DONE
