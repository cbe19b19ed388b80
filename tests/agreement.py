"""Run one program on the same inputs in three ways: on the heap, as generated Python and as generated OCaml.

A flat result has one item for each result of the functional entry: an integer, a bool, `(constructor, *fields)`, a
list of an array's first cells, or `None` for a future, which the heap does not have and a run may leave open. In the
list that an output shows, the last item stands for all further cells.
"""

import random
import re
import tempfile
from functools import lru_cache
from itertools import chain, repeat
from pathlib import Path
from typing import NamedTuple

from cor2x.backends.names import plain
from cor2x.backends.ocaml import print_ocaml
from cor2x.backends.python import print_python
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.types import Adt, Box, MutRef, Seq, SharedRef, Tuple
from cor2x.translator.functional import functional_program
from cor2x.translator.functional.flatten import Flattening
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import load
from cor2x.translator.source import Source, read_source
from support import EXAMPLES, PROGRAMS, run

COR_FILES = sorted([*EXAMPLES.glob("*.cor"), *(PROGRAMS / "cor").glob("*.cor")])


class Ending(NamedTuple):
    status: str  # returned, failed, stopped or unfinished
    result: tuple | None = None  # only where the run returned


def core_of(source):
    """From a path, or from COR text."""
    return load(read_source(str(source)) if isinstance(source, Path) else Source("test.cor", source, "cor"))[0]


def python_of(core, passes=True):
    return with_deep_stack(lambda: print_python(functional_program(core, passes)))


def ocaml_of(core, passes=True, runnable=False):
    return with_deep_stack(lambda: print_ocaml(functional_program(core, passes), runnable))


def sample_inputs(count, seed=0):
    """Many are 0 or 1, since a bool reads the same list."""
    rng = random.Random(seed)
    pools = [(0, 1), (0, 0, 1, 2, 3), (0, 0, 0, 1, -1, 2, -2, 5, -7), (0, 1, 100, 101, 102, -9)]
    return [[], *([rng.choice(pools[index % 4]) for _ in range(rng.randint(1, 12))] for index in range(count - 1))]


def heap_run(core, scalars, fuel=20_000):
    outcome = interpreter.run(core, ScalarInputs(scalars), fuel)
    if outcome.status != "returned" or outcome.result is None:
        return Ending(outcome.status)
    return Ending("returned", _flat(outcome.result, core.functions[core.entry].result, Flattening(core.adts)))


def python_run(text, scalars, steps=20_000):
    module = _python_module(text)
    given = module["Run"](steps, scalars)
    status, _ = given.attempt()
    return _ending(status, ", ".join([module["show"](value) for value in given.result]))


def ocaml_runs(text, runs, steps=20_000):
    """`text` is the runnable variant. All runs share one process."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "program.ml"
        file.write_text(text, encoding="utf-8")
        words = [word for scalars in runs for word in ("--inputs", *map(int, scalars))]
        done = run("ocaml", file, "--steps", steps, *words)
    endings = [_ending(*line.split(":", 1)) for line in done.stdout.splitlines()]
    assert len(endings) == len(runs), done.stderr
    assert done.returncode == any(ending.status == "failed" for ending in endings), done.stderr
    return endings


def agree(heap, other):
    """Whether a functional run matches the heap's. The passes may turn a run that never ends into one that stops."""
    if heap.status == "unfinished":
        return other.status in ("unfinished", "stopped")
    return heap.status == other.status and _matches(heap.result, other.result)


def _matches(wanted, found):
    if isinstance(wanted, list):
        return isinstance(found, list) and all(map(_matches, wanted, chain(found, repeat(found[-1]))))
    if isinstance(wanted, tuple):
        return isinstance(found, tuple) and len(wanted) == len(found) and all(map(_matches, wanted, found))
    return wanted is None or (type(wanted) is type(found) and wanted == found)


def _flat(value, type_, flat):
    match type_:
        case Box(target) | SharedRef(target):
            return _flat(value, target, flat)
        case MutRef(target):
            now = _flat(value, target, flat)
            return now + (None,) * len(now)
        case Tuple(items):
            return tuple(part for item, inner in zip(value, items, strict=True) for part in _flat(item, inner, flat))
        case Seq(element):
            rows = [_flat(item, element, flat) for item in value]
            rows = [(("Element", *row),) for row in rows] if flat.wraps(type_) else rows
            return (len(rows), *([row[at] for row in rows] for at in range(len(flat.sorts(type_)) - 1)))
        case Adt(name):
            variant = flat.facts.adts[name][value.variant]
            fields = _flat(value.fields, Tuple(variant.fields), flat)
            return ((plain(variant.name, "Case"), *fields),) if flat.is_variant(type_) else fields
    return (value,)


@lru_cache(maxsize=4)
def _python_module(text):
    module = {"__name__": "generated"}
    exec(compile(text, "<generated>", "exec"), module)
    module["lift_limits"]()
    return module


def _ending(status, shown):
    if status != "returned":
        return Ending(status)
    stack = [[]]
    for word in re.findall(r"-?\w+\(?|[][?)]", shown):
        if word == "[":
            stack.append([])
        elif word == "]":
            cells = stack.pop()
            stack[-1].append(cells)
        elif word.endswith("("):
            stack.append([word[:-1]])
        elif word == ")":
            value = tuple(stack.pop())
            stack[-1].append(value)
        elif word[0] in "-0123456789":
            stack[-1].append(int(word))
        else:
            stack[-1].append({"true": True, "false": False, "?": None}.get(word, (word,)))
    return Ending(status, tuple(stack[0]))


def assert_agree(core, runs, passes, ocaml=False, steps=20_000):
    if ocaml:
        found = ocaml_runs(ocaml_of(core, passes, runnable=True), runs, steps)
    else:
        text = python_of(core, passes)
        found = [python_run(text, scalars, steps) for scalars in runs]
    for scalars, ending in zip(runs, found, strict=True):
        heap = heap_run(core, scalars, steps)
        assert agree(heap, ending), f"on {scalars}, the heap gives {heap} and the output {ending}"
