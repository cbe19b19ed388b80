"""The front end under generated programs, their mutants, and noise. COR2X_FUZZ multiplies the number of cases."""

import random
import re
from collections import Counter

from cor2x.translator.cor import load_cor
from cor2x.translator.cor.minimise import minimise
from cor2x.translator.core.inputs import RandomInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.diagnostics import InputError
from cor2x.translator.explain import codes
from cor2x.translator.source import Source
from generate_cor import coverage, generate, mutate, programs
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import FUZZ, seeds


def examples(number):
    """The same cases in each ordinary run, and new ones in each long run."""
    quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
    return settings(max_examples=len(seeds(number)), derandomize=FUZZ == 1, **quiet)


def load(text):
    return load_cor(Source("generated.cor", text, "cor"))


def verdict(text):
    """`accepted` if the program also runs without touching dead memory, else the code of a well-formed refusal."""
    try:
        program = load(text)
    except InputError as error:
        assert error.code in codes()
        assert error.help
        assert str(error).startswith(f"error[{error.code}]")
        return error.code
    Interpreter(program).run(RandomInputs(0), fuel=2000)
    return "accepted"


@examples(80)
@given(programs())
def test_generated_program_is_accepted_and_ends(text):
    interpreter = Interpreter(load(text))
    for seed in range(3):
        assert interpreter.run(RandomInputs(seed), fuel=1_000_000).status != "unfinished"


def test_generator_covers_the_language():
    counts = coverage(generate(random.Random(seed)) for seed in range(80))
    pointers = ("own", "mut", "immut")
    wanted = [f"{instruction} {pointer}" for instruction in ("box", "split", "match") for pointer in pointers]
    wanted += [f"deref {outer} {inner}" for outer in pointers for inner in pointers]
    wanted += [f"match {pointer} bool" for pointer in pointers]
    wanted += [f"operation {operator}" for operator in re.split(" ", "+ - * / % == != < <= > >= && ||")]
    wanted += [f"drop own with mut in a {holder}" for holder in ("box", "pair", "sum", "recursive type")]
    for instruction in ("swap", "copy", "immut", "drop mut to", "drop immut to"):
        wanted += [f"{instruction} data", f"{instruction} references"]
    wanted += ["borrow own", "borrow mut", "cast", "call", "function with bounds", "intro", "now", "order", "literal"]
    wanted += ["rand", "inject", "pair", "assert", "assume", "goto", "return", "drop own without mut"]
    assert [kind for kind in wanted if not counts[kind]] == []


def test_mutant_is_refused_or_runs():
    verdicts = Counter()
    for seed in seeds(40):
        rng = random.Random(seed)
        text = generate(rng, 8)
        verdicts.update(verdict(mutate(text, rng)) for _ in range(5))
    assert verdicts["accepted"]
    assert any(code.startswith(("C02", "C03")) for code in verdicts)


def test_shuffled_tokens_give_only_input_errors():
    verdicts = Counter()
    for seed in seeds(20):
        rng = random.Random(seed)
        tokens = re.findall(r"'?\w+|->|[<>=!]=|&&|\|\||\S", generate(rng, 3))
        noise = [*tokens, "/*", "*/", "//", "'", "μ", ".", "\n", "\0", "é", "²", "\u0301", "-", "9" * 30, ""]
        for _ in range(20):
            changed = tokens[: rng.randrange(len(tokens))] if rng.random() < 0.1 else tokens[:]
            start = rng.randint(0, len(changed))
            changed[start : start + rng.randrange(3)] = rng.choices(noise, k=rng.randrange(3))
            verdicts[verdict(" ".join(changed))] += 1
    assert verdicts["C0102"]


@examples(100)
@given(st.text())
def test_any_text_gives_only_input_errors(text):
    assert verdict(text) != "accepted"


def test_minimise_merges_exactly_the_nodes_that_unfold_alike():
    for seed in seeds(200):
        rng = random.Random(seed)
        nodes = range(rng.randint(1, 12))
        edges = [rng.choices(nodes, k=rng.choice([0, 1, 1, 2, 2, 2])) for _ in nodes]
        shapes = [len(targets) for targets in edges]
        found = minimise(nodes, shapes.__getitem__, edges.__getitem__)
        for _ in nodes:
            deeper = [(shapes[node], [shapes[target] for target in edges[node]]) for node in nodes]
            shapes = [deeper.index(shape) for shape in deeper]
        assert found == dict(enumerate(shapes))
