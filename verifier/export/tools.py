"""Have Boogie or Coq confirm a proof that rests on its heuristics, where the tool is installed."""

import re
import shutil
from pathlib import Path
from typing import Literal, NamedTuple

from ..engines.tools import run_program
from .steps import NotExportable

Tool = Literal["boogie", "coq"]


class Checker(NamedTuple):
    command: str
    file: str
    doubtful: re.Pattern[str]  # in a proof: what the tool does not always decide
    accepted: re.Pattern[str]  # in its output. Boogie exits with 0 whatever it finds.


CHECKERS: dict[Tool, Checker] = {
    "boogie": Checker(
        "boogie",
        "proof.bpl",
        re.compile(r"\(forall |\(exists |^function Value\.|[A-Za-z_')\]]\d* \* [A-Za-z_(]| (div|mod) ", re.MULTILINE),
        re.compile(r"finished with [1-9]\d* verified, 0 errors\s*\Z"),
    ),
    "coq": Checker(
        "coqc",
        "proof.v",
        re.compile(r"; nonlinear\."),
        re.compile(r"\AClosed under the global context\s*\Z"),
    ),
}


def confirm(text: str, tool: Tool, seconds: float, folder: Path) -> None:
    """Call this in a worker. Raises `NotExportable` unless the tool accepts the proof, or is not asked."""
    command, file, doubtful, accepted = CHECKERS[tool]
    if doubtful.search(text) and (path := shutil.which(command)):
        (folder / file).write_text(text, encoding="ascii")
        if not accepted.search(run_program([path, file], seconds, folder).stdout):
            raise NotExportable(f"`{command}` does not confirm it")
