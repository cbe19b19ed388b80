"""Results as SARIF 2.1.0, which code hosts show beside the lines of a change."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from .. import __version__
from ..translator.diagnostics import printable

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Result

_RULES = {
    "panic": ("error", "A call of this function can panic."),
    "documented-panic": ("note", "A call can panic, and the function's docs have a section on panics."),
    "unknown": ("note", "Neither a proof nor a failing call was found."),
    "refused": ("note", "The function needs something that cor2x does not support."),
}
_POSITION = re.compile(r"(.*):(\d+):(\d+)", re.S)


def sarif(results: Sequence[Result]) -> str:
    rules = [
        {"id": name, "shortDescription": {"text": text}, "defaultConfiguration": {"level": level}}
        for name, (level, text) in _RULES.items()
    ]
    errors = [one for one in results if one.verdict == "error" and not one.refused]
    run = {
        "tool": {"driver": {"name": "cor2x", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "invocations": [
            {
                "executionSuccessful": not errors,
                "toolExecutionNotifications": [{"level": "error", "message": _message(one.reason)} for one in errors],
            }
        ],
        "results": [found for result in results for found in _findings(result)],
    }
    schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _findings(result: Result) -> Iterator[dict[str, object]]:
    own, name = f"{result.file}:{result.lines[0] or 1}:1", f"`{result.instance or result.entry}`"
    if result.verdict == "unsafe":
        rule = "documented-panic" if result.documented else "panic"
        places = [(one.position, one.cause, one.call) for one in result.failures]
        for position, cause, call in places or [(result.position, result.cause, "")]:
            yield _finding(rule, result, position or own, f"{name} can fail: {cause}", *call.split("\n"))
    elif result.verdict == "unknown":
        yield _finding("unknown", result, own, f"{name} is not decided: {result.reason}")
    elif result.refused:
        yield _finding("refused", result, result.position or own, f"{name} is refused: {result.cause}")


def _finding(rule: str, result: Result, position: str, *lines: str) -> dict[str, object]:
    found = _POSITION.fullmatch(position)
    file = found[1] if found else position
    place: dict[str, object] = {
        "artifactLocation": {"uri": Path(file).as_uri() if os.path.isabs(file) else quote(os.fsencode(file))}
    }
    if found:
        place["region"] = {"startLine": int(found[2]), "startColumn": int(found[3])}
    identity = ascii((rule, result.entry, lines[0] if "panic" in rule else ""))
    return {
        "ruleId": rule,
        "ruleIndex": list(_RULES).index(rule),
        "level": _RULES[rule][0],
        "message": _message(*lines),
        "locations": [
            {
                "physicalLocation": place,
                "logicalLocations": [{"fullyQualifiedName": result.entry or "", "kind": "function"}],
            }
        ],
        "partialFingerprints": {"entry/v1": hashlib.sha256(identity.encode()).hexdigest()[:32]},
    }


def _message(*lines: str) -> dict[str, str]:
    """SARIF reads braces as placeholders, and `[text](target)` as a link."""
    text = "\n".join(map(printable, filter(None, lines))).replace("{", "{{").replace("}", "}}")
    return {"text": re.sub(r"[][\\]", r"\\\g<0>", text) if "](" in text else text}
