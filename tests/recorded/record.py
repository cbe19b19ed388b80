"""Record what the real engines print on our examples: `python tests/recorded/record.py`, with all four on PATH."""

import json
import tempfile
from pathlib import Path

import cor2x
from cor2x.verifier.engines import horn_solvers, mochi
from cor2x.verifier.engines.inventory import installations
from cor2x.verifier.engines.tools import TOOLS, run_tool

HERE = Path(__file__).parent
EXAMPLES = HERE.parent.parent / "examples"

# A case is an example, a time limit, and an edit of the translation that provokes a fault.
COMMON = {"safe": ("mc91", 30, None), "unsafe": ("mc91_broken", 30, None)}
UNKNOWN_SYMBOL = ("mc91_broken", 30, ("(not v.0)", "(nope v.0)"))
HARD = """(declare-fun sums (Int Int) Bool)
(assert (forall ((n Int)) (=> (= n 0) (sums n n))))
(assert (forall ((n Int) (s Int)) (=> (sums n s) (sums (+ n 1) (+ s n)))))
(assert (forall ((n Int) (s Int)) (=> (and (sums n s) (= s 499999500000)) false)))
"""
CASES = {
    "mochi": {
        **COMMON,
        "time-out": ("inc_tree", 1, None),
        "syntax-error": ("mc91", 30, ("let ", "lett ")),
        "conditional": ("mc91", 30, ("assert ", "(object method get = () end)#get; assert ")),
    },
    "hoice": {
        **COMMON,
        "fold": ("inc_tree", 30, None),
        "time-out": ("inc_some", 1, ("(check-sat)", HARD + "(check-sat)")),
        "dropped-clause": UNKNOWN_SYMBOL,
    },
    "eldarica": {**COMMON, "time-out": ("inc_tree", 1, None), "unknown-symbol": UNKNOWN_SYMBOL},
    "golem": {**COMMON, "datatypes": ("inc_some", 30, None), "unknown-symbol": UNKNOWN_SYMBOL},
}


def record(engine, example, seconds, edit):
    text = cor2x.translate(EXAMPLES / f"{example}.cor", "ocaml" if engine == "mochi" else "chc")
    if edit:
        assert edit[0] in text
        text = text.replace(*edit, 1)
    if engine == "mochi":
        arguments = [*mochi.arguments(seconds), "program.ml"]
    else:
        arguments = [*horn_solvers.arguments(engine, seconds), "program.smt2"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, arguments[-1]).write_text(text + "(get-model)\n" * (engine == "hoice"))
        output = run_tool(TOOLS[engine], arguments, 60, Path(folder))
    return {"example": example, "arguments": arguments, **output._asdict()}


if __name__ == "__main__":
    for found in installations(CASES):
        runs = {name: record(found.engine, *case) for name, case in CASES[found.engine].items()}
        text = json.dumps({"version": found.version, "runs": runs}, indent=2)
        (HERE / f"{found.engine}.json").write_text(text + "\n")
