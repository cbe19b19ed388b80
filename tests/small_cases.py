"""The small programs in `small/`, and what we make of them, which is committed so that each change shows in review."""

import os
import re

from support import ROOT

SMALL = ROOT / "tests" / "small"


def cases(name):
    """The text under each line `# title`. After a `|` in that line come words for the test."""
    parts = re.split(r"^# (.*?)(?: \| (.*))?\n", (SMALL / f"{name}.txt").read_text(encoding="utf-8"), flags=re.M)[1:]
    return {title: (text, (words or "").split()) for title, words, text in zip(*[iter(parts)] * 3, strict=True)}


def assert_as_committed(name, sections):
    path = SMALL / "expected" / f"{name}.txt"
    text = "\n".join(f"# {title}\n{body.rstrip()}\n" for title, body in sections.items())
    if os.environ.get("COR2X_UPDATE"):
        path.write_text(text, encoding="utf-8")
    assert path.read_text(encoding="utf-8") == text, "run `make generated`, and review the change"
