"""Horn solvers as engines, on the very text that `cor2chc` prints. Their models are checked like our own."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from ...backends.chc import print_system
from ...backends.smt import Datatypes
from ...translator.diagnostics import InputError
from ..answers import Answer, Proof
from ..smt.sexpr import Unreadable, read, read_model
from ..task import Task
from .model_folds import with_folds
from .tools import TOOLS, Output, run_tool

_FILE = "program.smt2"
_ENCODING = "printed"
_COMMENT = re.compile(r"^[ \t]*;.*\n?", re.MULTILINE)
_NO_MODEL = re.compile(r'\s*\(error "\s*no model available\s*"\)\s*')
_TERM_SIZE = "(_size "  # Eldarica's own function, which has no meaning in our check


def solve(engine: str, task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    system = task.system(_ENCODING)
    if engine == "golem" and system.datatypes:
        yield Answer("unknown", "Golem has no datatypes, and this program needs them")
        return
    (folder / _FILE).write_text(print_system(system) + ("(get-model)\n" if engine == "hoice" else ""), encoding="utf-8")
    yield read_answer(run_tool(TOOLS[engine], [*arguments(engine, seconds), _FILE], seconds, folder), system.datatypes)


def arguments(engine: str, seconds: float) -> list[str]:
    limit = max(1, math.ceil(min(seconds, 1e6)))  # HoIce takes whole seconds, and 0 for no limit
    return {
        "hoice": ["-t", str(limit)],
        "eldarica": [f"-t:{limit}", "-ssol"],
        "golem": ["-l", "QF_LIA", "--print-witness"],
    }[engine]


def solve_by_spacer(task: Task, seconds: float, encoding: str = _ENCODING) -> Iterator[Answer]:
    """Z3 as it comes, with none of our rewriting. Only slicing is off, since it leaves wrong models."""
    from ..smt.solver import Solver

    script = "(set-option :fp.xform.slice false)\n" + print_system(task.system(encoding))
    try:
        with Solver(seconds) as solver:
            said = solver.send(script)
            answer = read_answer(Output(0, f"sat\n{solver.send('(get-model)')}" if said == "sat" else said))
    except Unreadable as error:
        answer = Answer("unknown", str(error))
    yield answer._replace(proof=answer.proof and answer.proof._replace(encoding=encoding))


def solve_with_addresses(task: Task, seconds: float) -> Iterator[Answer]:
    try:
        task.system("addresses")
    except InputError as error:  # in a comparison, a program that only the baseline cannot express is no bad input
        yield Answer("unknown", error.message)
    else:
        yield from solve_by_spacer(task, seconds, "addresses")


def read_answer(output: Output, datatypes: Datatypes | None = None) -> Answer:
    """The verdict must come first: after an `(error`, HoIce drops the clause and solves the rest."""
    verdict, _, rest = _COMMENT.sub("", output.stdout).lstrip().partition("\n")
    match output.status, verdict.strip():
        case 0, "sat" if '(error "' not in rest:
            return _read_proof(rest, datatypes or {})
        case 0, "unsat" if '(error "' not in rest and "sat" not in rest.split():
            return Answer("unsafe")
        case 2, "unsat" if _NO_MODEL.fullmatch(rest):  # HoIce, asked for a model
            return Answer("unsafe")
        case (None, "") | (_, "timeout"):
            return Answer("unknown", "it ran out of time")
        case 0, "unknown":
            return Answer("unknown", "it gave up, or ran out of time")
    return Answer("unknown", output.describe())


def _read_proof(text: str, datatypes: Datatypes) -> Answer:
    try:
        terms, model = read(text), read_model(text)
        for term in terms:
            match term:
                case () | ("model" | "define-fun" | ("define-fun" | "define-fun-rec" | "define-funs-rec", *_), *_):
                    pass
                case _:
                    raise Unreadable("something other than a model follows")
        folded = with_folds(terms, model, datatypes)
    except Unreadable as error:
        return Answer("unknown", f"it says sat, but its output cannot be read: {error}")
    if not terms or _TERM_SIZE in text or folded is None:
        return Answer("safe")
    return Answer("safe", proof=Proof(_ENCODING, folded[0], folds=folded[1]))
