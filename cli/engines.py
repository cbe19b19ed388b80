"""`cor engines`."""

import argparse
import json

from ..translator.diagnostics import printable
from ..verifier.engines.inventory import installations
from ..verifier.portfolio.strategies import ENGINES
from .status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(arguments: argparse.Namespace) -> int:
    for found in installations(ENGINES):
        if arguments.json:
            print(json.dumps(found._asdict()))
            continue
        version = (found.version or "installed") if found.installed else "not installed"
        place = found.path or ("built in" if found.installed else "")
        print(printable(f"{found.engine:<16} {version:<14} {'; '.join(filter(None, [place, found.note]))}"))
    return DONE
