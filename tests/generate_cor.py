"""Random well-typed COR programs that always end, mutants of programs, and a count of what programs contain.

`python tests/generate_cor.py COUNT` prints the coverage of that many programs.
"""

import random
import sys

from cor2x.translator.limits import with_deep_stack
from cor_generator.body import Body
from cor_generator.census import coverage
from cor_generator.context import Program
from cor_generator.mutation import mutate
from cor_generator.types import BOOL, INT, PRELUDE, own
from hypothesis import strategies as st

__all__ = ["coverage", "generate", "mutate", "programs"]

# The first load raises Python's recursion limit, and hypothesis warns if that happens inside one of its tests.
with_deep_stack(lambda: None)


def programs(size=30):
    """A hypothesis strategy. It shrinks towards fewer steps."""
    return st.builds(lambda steps, seed: generate(random.Random(seed), steps), st.integers(1, size), st.integers(0))


def generate(rng, size=20):
    """A program of about `size` steps. Its `main` takes a few small values, and returns what its lenders end up as."""
    program = Program(rng, size)
    lenders = [INT, INT, rng.choice([INT, BOOL, ("list", "", INT), ("*", "", INT, INT), ("+", "", INT, INT)])]
    parameters = {name: own(type_) for name, type_ in zip("abc", lenders, strict=True)}
    main = Body(program, parameters, {}, depth=0)
    main.pinned = {*parameters, main.build(main.random_type(2, []))}
    while program.steps > 0:
        main.step()
    main.end_lifetimes()
    result, *others = [name for name, type_ in main.variables.items() if type_[0] == "own"]
    for name in others:
        result = main.pair(name, result)
    return "\n".join([PRELUDE, *program.texts, main.finish("main", result)])


if __name__ == "__main__":
    for kind, number in sorted(coverage(generate(random.Random(seed)) for seed in range(int(sys.argv[1]))).items()):
        print(f"{number:8}  {kind}")
