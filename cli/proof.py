"""`cor2bpl --proof` and `cor2coq --proof`."""

import argparse
import sys

from ..translator.diagnostics import printable
from ..translator.load import counts_overflow, lower, manifest_of, only_entry, read_target
from ..verifier.export.search import export_proof
from ..verifier.export.steps import NotExportable
from ..verifier.export.tools import Tool
from ..verifier.portfolio.judgement import verify_entry
from ..verifier.portfolio.results import Result
from ..verifier.portfolio.settings import Settings
from .files import write_file
from .options import request_of
from .status import BAD_INPUT, DONE, FAULT, UNKNOWN, UNSAFE
from .wording import describe_result


def write_proof(arguments: argparse.Namespace, tool: Tool) -> int:
    """Only a proof goes to the output. All else is said on standard error."""
    target = read_target(arguments.file)
    entry = only_entry(target, request_of(arguments), ["jinja2"])
    settings = Settings(timeout=arguments.timeout, overflow=arguments.overflow, remarks=False)
    result = verify_entry(target, entry, settings)
    if result.verdict != "safe":
        print(result.details if result.verdict == "error" else describe_result(result, False), file=sys.stderr)
        return _status(result, is_crate=manifest_of(arguments.file) is not None)
    if entry.should_panic:
        return _refuse(result, "a proof that an entry panics as it should cannot be exported")
    program = lower(target, entry, counts_overflow(target, arguments.overflow))
    try:
        text = export_proof(program, tool, arguments.timeout, not arguments.no_passes)
    except NotExportable as error:
        method = result.method or "by exploring all paths"
        return _refuse(result, f"its proof {method} cannot be exported as it is; {error}")
    write_file(arguments.output, text)
    return DONE


def _status(result: Result, is_crate: bool) -> int:
    if result.verdict != "error":
        return UNSAFE if result.verdict == "unsafe" else UNKNOWN
    return FAULT if result.internal else UNKNOWN if result.refused and is_crate else BAD_INPUT


def _refuse(result: Result, reason: str) -> int:
    print(describe_result(result, False), printable(f"  no output: {reason}"), sep="\n", file=sys.stderr)
    return UNKNOWN
