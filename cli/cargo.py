"""`cargo cor`: `cor verify` on the crate that the current folder lies in."""

import argparse
import os
import sys
from pathlib import Path

from .. import __version__
from ..translator.diagnostics import InputError
from ..translator.load import MANIFEST, manifest_of
from . import verify


def run() -> int:
    description = "Prove that the functions of this crate never panic, or show inputs on which they do."
    parser = argparse.ArgumentParser(prog="cargo cor", description=description)
    text = f"the crate's {MANIFEST} (default: the nearest one in this folder or above)"
    parser.add_argument("--manifest-path", metavar="PATH", help=text)
    verify.add_options(parser, files=False)
    parser.add_argument("--version", action="version", version=f"cor2x {__version__}")
    # Cargo passes the subcommand's name first.
    arguments = parser.parse_args(sys.argv[2:] if sys.argv[1:2] == ["cor"] else sys.argv[1:])
    arguments.files = [_manifest(arguments.manifest_path)]
    return verify.run(arguments)


def _manifest(named: str | None) -> str:
    if named is not None:
        if manifest_of(named):
            return named
        raise InputError("U0105", f"this is no `{MANIFEST}`", help="check the path").locate(named)
    here = Path.cwd()
    for folder in (here, *here.parents):
        if manifest := manifest_of(str(folder)):
            return os.path.relpath(manifest)
    help = "go to a crate's folder, or verify a single file with `cor verify FILE`"
    raise InputError("U0105", f"there is no `{MANIFEST}` in this folder or above it", help=help).locate(str(here))
