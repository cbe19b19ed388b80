"""Positions in source text, and errors in the user's input, printed the way rustc prints them."""

import os
from collections.abc import Sequence
from typing import NamedTuple

_WIDTH = 160  # of the part of a source line that a message shows


class Span(NamedTuple):
    """Where a construct starts, counted from 1 in characters, and how far it reaches on that line."""

    line: int
    column: int
    length: int = 1
    file: str = ""  # as users are shown it; empty for the one file that they named

    def position(self, named: str) -> str:
        """`file:line:column`, where `named` is the file that the user named."""
        return f"{self.file or named}:{self.line}:{self.column}"

    def line_position(self) -> str:
        return f"{self.file}:{self.line}" if self.file else f"line {self.line}"


class Label(NamedTuple):
    span: Span
    text: str = ""


class InputError(Exception):
    """Input that we refuse: exit status 2. The first label is the place at fault, the rest are involved."""

    def __init__(self, code: str, message: str, labels: Sequence[Label] = (), help: str = "") -> None:
        super().__init__(code, message, labels, help)
        self.code = code
        self.message = message
        self.labels = tuple(labels)
        self.help = help
        self.file = ""
        self.text = ""
        self.details = ""  # another tool's own message, shown in full

    def locate(self, file: str, text: str = "") -> "InputError":
        """Name the file that labels without one of their own point into, unless that is already done."""
        if not self.file:
            self.file, self.text = file, text
        return self

    @property
    def position(self) -> str:
        return self.labels[0].span.position(self.file) if self.labels else self.file

    def summary(self) -> str:
        """The error on one line."""
        return printable(f"{self.position}: error[{self.code}]: {self.message}")

    def __str__(self) -> str:
        margin = " " * max((len(str(label.span.line)) + 1 for label in self.labels), default=2)
        lines = [f"error[{self.code}]: {self.message}"]
        if self.position:
            lines.append(f"{margin}--> {self.position}")
        lines += excerpt(self.file, self.text, self.labels)
        if self.help:
            lines.append(f"{margin} = help: {self.help}")
        lines += self.details.rstrip().split("\n") if self.details else []
        return "\n".join(map(printable, lines))


class InternalError(Exception):
    """A fault of our own: exit status 4."""


def printable(text: str) -> str:
    """Escape whatever a terminal would act on, so that users' text stays text."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def excerpt(named: str, text: str, labels: Sequence[Label]) -> list[str]:
    """The labelled source lines, with the first label's span marked `^` and the others `-`.

    `text` is that of the file that the user named. Any other file is read now.
    """
    margin = " " * (len(str(max((label.span.line for label in labels), default=0))) + 1)
    lines: list[str] = []
    for index, file in enumerate(dict.fromkeys(label.span.file for label in labels)):
        here = [label for label in labels if label.span.file == file]
        lines += [f"{margin}::: {here[0].span.position(named)}"] if index else []
        lines += _marked(text_of(file) if file else text, here, labels[0], margin)
    return lines


def text_of(file: str) -> str:
    """Nothing if it is gone, or is no plain file. Only rustc leads us to other files, and it reads only UTF-8."""
    try:
        if not os.path.isfile(file):
            return ""
        with open(file, encoding="utf-8-sig", errors="replace", newline="") as opened:
            return opened.read().replace("\r\n", "\n")
    except (OSError, ValueError):
        return ""


def _marked(text: str, labels: Sequence[Label], first: Label, margin: str) -> list[str]:
    source = text.split("\n")
    shown = sorted((label for label in labels if text and label.span.line <= len(source)), key=lambda label: label.span)
    if not shown:
        return []
    lines = [f"{margin} |"]
    previous = None
    for label in shown:
        line, column, length, _ = label.span
        start = 0 if column < _WIDTH - 20 else column - _WIDTH // 2
        visible = "".join(char if char.isprintable() else " " for char in source[line - 1][start : start + _WIDTH])
        if previous != (line, start):
            lines.append(f"{line:>{len(margin)}} | {visible}".rstrip())
        previous = (line, start)
        indent = column - 1 - start
        marks = ("^" if label is first else "-") * max(1, min(length, len(visible) - indent))
        lines.append(f"{margin} | {' ' * indent}{marks} {label.text}".rstrip())
    return lines
