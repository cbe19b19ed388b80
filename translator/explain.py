"""What each error code means, with an example and its repair."""

import tomllib
from functools import cache
from pathlib import Path
from textwrap import indent
from typing import NamedTuple

# Each part keeps the explanations of its own codes.
_FOLDERS = (".", "cor", "rust", "../verifier")


class Explanation(NamedTuple):
    title: str
    text: str
    example: str
    repair: str


def codes() -> list[str]:
    return sorted(explanations())


def explain(code: str) -> str | None:
    """The page for a code, in either case; None if there is no such code."""
    code = code.strip().upper()
    if code not in explanations():
        return None
    title, text, example, repair = (part.strip("\n") for part in explanations()[code])
    sections = [f"{code}: {title}", text]
    for heading, body in (("Example", example), ("Repair", repair)):
        if body:
            sections += [f"{heading}:", indent(body, "    ")]
    return "\n\n".join(sections)


@cache
def explanations() -> dict[str, Explanation]:
    files = (Path(__file__).parent / folder / "explanations.toml" for folder in _FOLDERS)
    tables = (tomllib.loads(file.read_text(encoding="utf-8")) for file in files if file.is_file())
    return {code: Explanation(**entry) for table in tables for code, entry in table.items()}
