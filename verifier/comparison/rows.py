"""One engine's result on one program. A row says all that is needed to judge it, so stored rows can be joined."""

import hashlib
from dataclasses import dataclass

from ...translator.source import Source

DEFINITE = ("safe", "unsafe")
SOME_UNSAFE = "some-unsafe"  # expected of a file with several harnesses: one of them fails, and nothing says which

Program = tuple[str, str | None]  # a file and an entry


@dataclass(frozen=True)
class Row:
    file: str
    entry: str | None
    engine: str | None  # none for a file that was refused before any engine ran
    answer: str = "unknown"  # the engine's own
    answer_seconds: float | None = None
    verdict: str = "unknown"  # after our check
    evidence: str | None = None
    seconds: float = 0.0  # with the front end and our check
    expected: str | None = None
    marks: tuple[str, ...] = ()
    contradicts: tuple[str, ...] = ()  # the engines with the opposite answer
    reason: str = ""
    refuted: bool = False
    internal: bool = False
    entries: int = 1  # that the file has
    timeout: float = 60.0
    overflow: bool = False
    digest: str = ""  # of the source text
    version: str = ""  # of the engine
    cor2x: str = ""
    machine: str = ""

    @property
    def program(self) -> Program:
        return self.file, self.entry

    @property
    def title(self) -> str:
        return f"{self.file}: {self.entry}" if self.entries > 1 else self.file

    @property
    def is_checked(self) -> bool:
        return self.verdict in DEFINITE and self.evidence not in (None, "unchecked")

    @property
    def word(self) -> str:
        return "error" if self.verdict == "error" else self.answer


def digest(source: Source) -> str:
    return hashlib.sha256(source.text.encode(errors="surrogatepass")).hexdigest()
