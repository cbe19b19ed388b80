"""Plain rustc, with nothing of cor2x in between: as the filter of generated programs, and as their judge."""

import json
import os
from collections import Counter
from pathlib import Path

from support import run

from .text import lines, show, strike

PRELUDE = Path(__file__).with_name("prelude.rs").read_text(encoding="utf-8")
_RUSTC = (os.environ.get("RUSTC", "rustc"), "--edition=2021", "--cap-lints=allow")
_ROUNDS = 6  # after these, a function that is still refused goes whole

_MAIN = """
fn main() {{
    std::panic::set_hook(Box::new(|_| ()));
    let cases: &[fn(i32, i32, i32) -> i32] = &[{cases}];
    for case in cases {{
        for (a, b, c) in {inputs} {{
            {before}
            match std::panic::catch_unwind(|| case(a, b, c)) {{
                Ok(result) => println!("{{result}}"),
                Err(_) => println!("panic"),
            }}
        }}
    }}
}}
"""


def keep_accepted(cases, folder, prelude=PRELUDE):
    """Strike statements out of the cases, each a list of items, until rustc accepts them all."""
    file, doubtful, rounds = folder / "draft.rs", cases, Counter()
    while doubtful:
        numbered = [(*line, items) for items in doubtful for line in lines(items)]
        file.write_text("".join(f"{line}\n" for line, _, _ in numbered) + prelude, encoding="utf-8")
        done = run(*_RUSTC, "--crate-type=lib", "--emit=metadata", "--error-format=json", file, cwd=folder)
        errors = [error for error in map(json.loads, done.stderr.splitlines()) if error.get("spans")]
        assert bool(errors) == bool(done.returncode), done.stderr
        blamed = [numbered[_line(error) - 1] for error in errors]
        faulty = [items for items in doubtful if any(items is case for _, _, case in blamed)]
        for items in faulty:
            rounds[id(items)] += 1
            strike(items, set(items) if rounds[id(items)] > _ROUNDS else {statement for _, statement, _ in blamed})
        # An error in one case can hide those that a later stage would find in another.
        doubtful = faulty or (cases if len(doubtful) < len(cases) else [])


def _line(error):
    span = next(span for span in error["spans"] if span["is_primary"])
    while span["expansion"]:
        span = span["expansion"]["span"]
    return span["line_start"]


def by_halves(calls, low=0):
    """The call with the index `number`. The interpreter would try the arms of a `match` one by one."""
    half = len(calls) // 2
    if not half:
        return calls[0]
    first, second = by_halves(calls[:half], low), by_halves(calls[half:], low + half)
    return f"if number < {low + half} {{ {first} }} else {{ {second} }}"


def native_results(cases, inputs, folder):
    return results_of("".join(map(show, cases.values())) + PRELUDE, cases, inputs, folder)


def results_of(text, cases, inputs, folder, before=""):
    """For each case by name, its result on each input: an integer, or None for a panic."""
    text += _MAIN.format(cases=", ".join(cases), inputs=list(inputs), before=before)
    (folder / "native.rs").write_text(text, encoding="utf-8")
    built = run(*_RUSTC, "-Coverflow-checks=on", "native.rs", cwd=folder)
    assert built.returncode == 0, built.stderr
    results = iter(run(folder / "native", check=True).stdout.split())
    return {name: [None if (word := next(results)) == "panic" else int(word) for _ in inputs] for name in cases}
